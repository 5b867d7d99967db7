"""The game under which a trace is shown: its own labels, or the rules that its header names."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from games.protocol import CHANCE, OWN, TO_PLAY, Game, Ints, Rules, State, Strict, new_state
from mcts.long_labels import LONG
from mcts.search.tree import ROOT, Tree, children_below
from mcts.traces.labels import short_labels_of
from mcts.traces.rules import STRAY, Replay
from mcts.traces.trace_format import Trace
from mcts.traces.workings import Ids, Workings
from mcts_trace import MAX_CHILDREN

SHORT_LABEL = 8
PICTURE_LINES, PICTURE_WIDTH = 30, 60
NODE_AT = OWN


class TraceGame(Game):
    """The moves that a trace happens to hold. A state is a node, and an action its child's rank."""

    name = "trace"
    is_zero_sum, has_short_labels = False, True
    solve_budget = 0
    rules = Rules()  # nothing is ever played

    def __init__(self, trace: Trace, tree: Tree, workings: Workings) -> None:
        super().__init__(Strict())
        self.title, self.players = trace.header.title or "Trace", trace.header.players
        self._trace, self._tree, self._rewards = trace, tree, workings.rewards
        self._short_labels = dict[int, list[str]]()  # of each node's children, once asked for
        self._to_play = (workings.movers + 1) % self.players
        is_outcome = np.array(trace.is_outcome[1:], bool)
        self._to_play[trace.parents[1:]] = np.where(is_outcome, CHANCE, workings.movers[1:])
        self.has_chance, self.has_rewards = bool(is_outcome.any()), workings.rewards is not None
        self.discount = workings.discount
        self.layout = {"kind": _layout(trace), "rows": 0, "columns": 0}
        self.action_limit = self.max_legal = self.max_moves = 0
        # As many decimal digits as leave room for any sum.
        largest = largest_sum(trace, workings)
        self.unit = 10 ** min(math.floor(18 - math.log10(largest)), 100) if largest else 1

    def start(self) -> State:
        return np.array(self.branch(new_state(ROOT), *np.zeros((2, 0), np.int64))[0])

    def legal_actions(self, state: State) -> list[int]:
        return list(range(self._tree.nodes["children"][state[NODE_AT]]))

    def label(self, state: State, action: int) -> str:
        return self._trace.labels[self._child(state[NODE_AT], action)]

    def short_label(self, state: State, action: int) -> str | None:
        if len(label := self.label(state, action)) <= LONG:
            return None
        if (node := int(state[NODE_AT])) not in self._short_labels:
            self._short_labels[node] = short_labels_of(self._trace, node, self._children(node))
        return None if (short := self._short_labels[node][action]) == label else short

    def boards(self, states: Ints) -> Ints:
        """The code points of each node's picture, filled up with zeros."""
        if self.layout["kind"] != "text":
            return states[:, :0]
        pictures = [self._trace.texts.get(node, "") for node in states[:, NODE_AT].tolist()]
        return np.array(pictures, str).view(np.uint32).reshape(len(pictures), -1).astype(np.int64)

    def branch(self, state: State, parents: Ints, actions: Ints) -> Ints:
        nodes = [int(state[NODE_AT])]
        for parent, action in zip(parents.tolist(), actions.tolist(), strict=True):
            nodes.append(self._child(nodes[parent], action))
        states = np.zeros((len(nodes), len(state)), np.int64)
        states[:, NODE_AT], states[:, TO_PLAY] = nodes, self._to_play[nodes]
        return states

    def outcomes(self, state: State) -> dict[int, float]:
        """Those whose probability the trace gives, as their prior."""
        priors = enumerate(self._trace.priors[child] for child in self._children(state[NODE_AT]))
        return {rank: prior for rank, prior in priors if not math.isnan(prior)}

    def rewards(self, states: Ints) -> NDArray[np.float64]:
        if self._rewards is None:
            return super().rewards(states)
        return self._rewards[states[:, NODE_AT]]

    def _children(self, node: int) -> list[int]:
        return list(children_below(self._tree, node, len(self._to_play)).tolist())

    def _child(self, node: int, action: int) -> int:
        return int(self._tree.links[self._tree.nodes["links"][node] + action])


def _layout(trace: Trace) -> str:
    if trace.texts and all(map(_is_picture, trace.texts.values())):
        return "text"
    return "prose" if trace.texts or max(map(len, trace.labels)) > SHORT_LABEL else "labels"


def _is_picture(text: str) -> bool:
    """Short lines of much the same length, with no words in them."""
    lines = text.strip("\n").split("\n")
    widths, words = list(map(len, lines)), text.split()
    is_drawn = sum(len(word) > 3 and word.isalpha() and len(set(word)) > 3 for word in words) < 3
    return 1 < len(lines) <= PICTURE_LINES and max(widths) <= PICTURE_WIDTH and is_drawn


def largest_sum(trace: Trace, workings: Workings) -> float:
    largest = np.abs(np.frombuffer(trace.returns)).max(initial=0)
    if workings.rewards is not None:
        largest += np.abs(workings.rewards).max() * np.diff(trace.ends).max()
    kept = 0 if workings.start_sums is None else np.abs(workings.start_sums).max()
    kept = max(kept, max((abs(node.value_sum) for node in trace.finished), default=0))
    return float(max(largest * max(trace.iterations, 1000), kept * 1000))


def with_strays(replay: Replay) -> tuple[Game, Ids] | None:
    """The game, with actions past its own for the moves that it refuses; and each node's action.

    Such a move leaves the position as it is. None if there are too many.
    """
    game, labels, actions = replay.game, replay.trace.labels, replay.actions.copy()
    strays = np.flatnonzero(actions[1:] == STRAY) + 1
    if not len(strays):
        return game, actions
    first = max(int(actions.max()) + 1, min(game.action_limit, MAX_CHILDREN // 2))
    places: dict[str, int] = {}
    actions[strays] = [first + places.setdefault(labels[node], len(places)) for node in strays]
    if first + len(places) > MAX_CHILDREN:
        return None
    names, rules = list(places), type(game)

    def label(self: Game, state: State, action: int) -> str:
        return names[action - first] if action >= first else rules.label(self, state, action)

    def branch(self: Game, state: State, parents: Ints, actions: Ints) -> Ints:
        is_legal = actions < first
        rows = np.concatenate([[0], np.cumsum(is_legal)])
        for index in np.flatnonzero(~is_legal).tolist():
            rows[index + 1] = rows[parents[index]]
        legal = rules.branch(self, state, rows[parents[is_legal]], actions[is_legal])
        return legal.take(rows, axis=0)

    methods: dict[str, Any] = {"label": label, "labels": Game.labels, "branch": branch}
    game.__class__ = type(rules.__name__, (rules,), methods)
    return game, actions
