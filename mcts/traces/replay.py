"""A trace as a search that can be rewound and read like any other, but not extended."""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from games.protocol import OWN, TO_PLAY, Game, Ints, State, Strict, new_state
from mcts.history.step_records import Candidate, Choice, StepRecord
from mcts.history.steps import updates
from mcts.search.formulas import puct, uct
from mcts.search.search import Search
from mcts.search.settings import Settings
from mcts.search.tree import (
    COMPUTED,
    DESCENDED,
    ROOT,
    Tree,
    children_below,
    new_tree,
    nodes_by,
    path_to,
    relink,
    reserve,
)
from mcts.traces.trace_format import Trace

SHORT_LABEL = 8
NODE_AT = OWN


class TraceGame(Game):
    """The moves that a trace happens to hold. A state is a node, and an action its child's rank."""

    name = "trace"
    is_zero_sum = False
    solve_budget = 0

    def __init__(self, trace: Trace, tree: Tree, to_play: NDArray[np.int32]) -> None:
        super().__init__(Strict())
        self.title, self.players = trace.header.title or "Trace", trace.header.players
        self._labels, self._tree, self._to_play = trace.labels, tree, to_play
        is_prose = any(len(label) > SHORT_LABEL for label in trace.labels)
        self.layout = {"kind": "prose" if is_prose else "labels", "rows": 0, "columns": 0}
        self.action_limit = self.max_legal = self.max_moves = 0
        self.unit = _finest_unit(trace)

    def start(self) -> State:
        return np.array(self.branch(new_state(ROOT), *np.zeros((2, 0), np.int64))[0])

    def legal_actions(self, state: State) -> list[int]:
        return list(range(self._tree.nodes["children"][state[NODE_AT]]))

    def label(self, state: State, action: int) -> str:
        return self._labels[self._child(state[NODE_AT], action)]

    def boards(self, states: Ints) -> Ints:
        return states[:, :0]

    def branch(self, state: State, parents: Ints, actions: Ints) -> Ints:
        nodes = [int(state[NODE_AT])]
        for parent, action in zip(parents.tolist(), actions.tolist(), strict=True):
            nodes.append(self._child(nodes[parent], action))
        states = np.zeros((len(nodes), len(state)), np.int64)
        states[:, NODE_AT], states[:, TO_PLAY] = nodes, self._to_play[nodes]
        return states

    def _child(self, node: int, action: int) -> int:
        return int(self._tree.links[self._tree.nodes["links"][node] + action])


def _finest_unit(trace: Trace) -> float:
    """As many decimal digits as leave room for the largest possible sum."""
    largest = max(
        np.abs(np.frombuffer(trace.returns)).max(initial=0) * max(trace.iterations, 1000),
        max((abs(node.value_sum) for node in trace.finished), default=0) * 1000,
    )
    return 10 ** min(math.floor(18 - math.log10(largest)), 100) if largest else 1


class TraceSearch(Search):
    """Its figures are what the trace's paths and returns add up to, from the mover's viewpoint."""

    def __init__(self, trace: Trace) -> None:
        header, count = trace.header, len(trace.labels)
        self.trace = trace
        self.returns = np.array(trace.returns).reshape(-1, header.players)
        self.path_nodes, self.ends = (
            np.frombuffer(trace.path_nodes, np.int32),
            np.frombuffer(trace.ends, np.int64),
        )
        self.stats = np.frombuffer(trace.stats).reshape(-1, 2)
        self.movers, self.priors = np.array(trace.movers), np.array(trace.priors)
        self.to_play = (self.movers + 1) % header.players
        self.to_play[np.array(trace.parents)[1:]] = self.movers[1:]
        tree = new_tree(header.players, np.zeros(0), priors=False, solver=False)
        reserve(tree, nodes=count, iterations=trace.iterations)
        columns = {
            "parent": trace.parents,
            "action": trace.ranks,
            "player": trace.movers,
            "born": trace.born,
            "moves": trace.children,
        }
        for name, column in columns.items():
            tree.nodes[name][:count] = column
        relink(tree, count)
        game = TraceGame(trace, tree, self.to_play)
        settings = Settings(
            selection=header.selection or "uct",
            value_range="unit" if header.value_range == "unit" else "signed",
            c=min(header.c or 0, 1e6),
        )
        super().__init__(game, game.start(), settings)
        self.tree, self.iterations = tree, trace.iterations
        self._fill_values()

    def _fill_values(self) -> None:
        tree, last = self.tree, self.iterations
        visits = np.array([node.visits for node in self.trace.finished])
        sums = np.array([node.value_sum for node in self.trace.finished])
        values = np.concatenate([self.returns.ravel(), sums[visits > 0] / visits[visits > 0]])
        known = {"signed": (-1.0, 1.0), "unit": (0.0, 1.0)}.get(self.trace.header.value_range)
        self.bounds = known or (
            (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
        )
        tree.nodes["visits"][: len(visits)] = visits
        tree.nodes["value_sum"][: len(sums)] = np.round(sums * float(self.unit))
        tree.leaves[1 : last + 1] = self.path_nodes[self.ends[1:] - 1]
        tree.results[1 : last + 1] = np.round(self.returns * float(self.unit))
        tree.sizes[COMPUTED] = tree.sizes[DESCENDED] = last

    def priors_of(self, nodes: list[int]) -> list[float | None]:
        return [None if math.isnan(prior) else prior for prior in self.priors[nodes].tolist()]


def trace_step(search: TraceSearch, iteration: int) -> StepRecord:
    tree = search.tree
    path = path_to(tree, tree.leaves[iteration])
    added = range(nodes_by(tree, iteration - 1), nodes_by(tree, iteration))
    selected = [node for node in path if node < added.start]
    search.seek(iteration - 1)
    choices = [_choice(search, node, chosen, added.start) for node, chosen in pairwise(selected)]
    changes = updates(search, iteration, path)
    stats = search.stats[search.ends[iteration - 1] : search.ends[iteration]].tolist()
    for change, (visits, value_sum) in zip(changes, reversed(stats), strict=True):
        if not math.isnan(visits):
            change["reported"] = visits, value_sum
    return {
        "iteration": iteration,
        "selection": {"path": selected, "choices": choices},
        "expansion": {"parent": selected[-1], "added": list(added), "untried": []}
        if added
        else None,
        "simulation": {
            "start": path[-1],
            "source": "trace",
            "actions": [],
            "moves": [],
            "outcomes": [],
            "priors": [],
            "returns": search.returns[iteration - 1].tolist(),
        },
        "backpropagation": {"updates": changes},
        "batch": None,
    }


def _choice(search: TraceSearch, node: int, chosen: int, count: int) -> Choice:
    """Scored by the header's formula; where it gives too little for that, by the mean alone."""
    tree, header = search.tree, search.trace.header
    parent_visits, children = (
        int(tree.nodes["visits"][node]),
        children_below(tree, node, count).tolist(),
    )
    candidates: list[Candidate] = []
    for action, (child, prior) in enumerate(zip(children, search.priors_of(children), strict=True)):
        visits, explore = int(tree.nodes["visits"][child]), 0.0
        mean = int(tree.nodes["value_sum"][child]) / (visits * search.unit)
        if header.c and header.selection == "uct":
            explore = uct(header.c, parent_visits, visits)
        elif header.c and header.selection == "puct" and prior is not None:
            explore = puct(header.c, prior, parent_visits, visits)
        candidates.append(
            {
                "action": action,
                "label": search.trace.labels[child],
                "node": child,
                "visits": visits,
                "virtual_visits": 0,
                "mean": mean,
                "prior": prior,
                "proven": False,
                "exploit": mean,
                "explore": explore,
                "score": mean + explore,
            }
        )
    return {
        "node": node,
        "player": int(search.movers[chosen]),
        "visits": parent_visits,
        "chosen": search.trace.ranks[chosen],
        "candidates": candidates,
    }
