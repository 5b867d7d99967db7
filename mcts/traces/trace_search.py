"""A trace as a search that can be rewound and read like any other, but not extended."""

import math

import numpy as np

from games.protocol import Game, State
from mcts.search.rules.returns import Returns
from mcts.search.search import Search
from mcts.search.settings import Settings
from mcts.search.tree import CHANCE_NODE, ROOT, Tree, relink
from mcts.traces.rules import Replay
from mcts.traces.trace_format import RANGES, Trace
from mcts.traces.trace_game import TraceGame, largest_sum, with_strays
from mcts.traces.workings import Workings
from mcts_messages import Message


class TraceSearch(Search):
    """Its figures are what the trace's paths and returns add up to, from the mover's viewpoint.

    With a `replay` that can be shown, moves are the game's actions, and players have its numbers.
    """

    registry, is_scored = (), False

    def __init__(self, trace: Trace, workings: Workings, replay: Replay | None = None) -> None:
        header, count = trace.header, len(trace.labels)
        self.trace, self.workings, self.priors = trace, workings, np.array(trace.priors)
        used = {"rewards": workings.rewards is not None, "sums": header.players > 1}
        tree = Tree(header.players, count, trace.iterations, **used)
        columns = {"parent": trace.parents, "born": trace.born, "moves": trace.children}
        for name, column in columns.items():
            tree.nodes[name][:count] = column
        relink(tree, count)
        game, state = self._choose_game(tree, replay)
        self.is_replayed = not isinstance(game, TraceGame)
        self._renumbering = workings.renumbering if self.is_replayed else 0
        self.returns = self._renumbered(np.array(trace.returns).reshape(-1, header.players))
        tree.nodes["player"][:count] = (workings.movers - self._renumbering) % header.players
        is_unit = header.value_range == "unit" or (self.is_replayed and self._looks_like_unit())
        settings = Settings(
            selection="puct" if header.selection == "puct" else "uct",
            value_range="unit" if is_unit else "signed",
            c=min(workings.scoring.c if workings.scoring else header.c or 0, 1e6),
        )
        super().__init__(game, state, settings)
        self.plan.discount, self.texts = workings.discount, trace.texts
        self.tree, self.iterations = tree, trace.iterations
        self.rules = [Returns(settings, game, tree, self.plan)]
        self.rules[0].attach()
        self._fill_values()

    def _choose_game(self, tree: Tree, replay: Replay | None) -> tuple[Game, State]:
        trace, count = self.trace, len(self.trace.labels)
        # Truth is in the game's unit, so the trace's sums must fit in that too.
        if replay and largest_sum(trace, self.workings) * replay.game.unit < 2**62:
            if shown := with_strays(replay):
                tree.nodes["action"][:count] = shown[1]
                return shown[0], replay.state
            trace.warnings.append(Message("traces.not_drawn"))
        tree.nodes["action"][:count] = trace.ranks
        game = TraceGame(trace, tree, self.workings)
        return game, game.start()

    def _renumbered(self, by_player: np.ndarray) -> np.ndarray:
        return np.roll(by_player, -self._renumbering, axis=1) if self._renumbering else by_player

    def _looks_like_unit(self) -> bool:
        totals = self.returns.sum(axis=1)
        is_open = self.trace.header.value_range == "any" and self.returns.shape[1] == 2
        return bool(is_open and len(totals) and self.returns.min() >= 0 and np.median(totals) == 1)

    def _fill_values(self) -> None:
        tree, last, trace, workings = self.tree, self.iterations, self.trace, self.workings
        visits = np.array([node.visits for node in trace.finished])
        sums = np.array([node.value_sum for node in trace.finished])
        if workings.start_visits is not None and workings.start_sums is not None:
            visits, sums = workings.start_visits.clip(0, 2**30), workings.start_sums
        tree.nodes["visits"][: len(visits)] = visits
        tree.nodes["value_sum"][: len(sums)] = np.round(sums * float(self.unit))
        self.knows_every_player = not tree.nodes["visits"][ROOT]
        ends = np.frombuffer(trace.ends, np.int64)
        tree.leaves[1 : last + 1] = np.frombuffer(trace.path_nodes, np.int32)[ends[1:] - 1]
        tree.results[1 : last + 1] = np.round(self.returns * float(self.unit))
        tree.computed = tree.descended = last
        values = [self.returns.ravel(), sums[visits > 0] / visits[visits > 0]]
        if workings.rewards is not None:
            self._fill_rewards(self._renumbered(workings.rewards))
            count = self.seek(last)
            values.append(
                tree.nodes["value_sum"][:count] / tree.nodes["visits"][:count] / self.unit
            )
        spanned = np.concatenate(values)
        self.bounds = RANGES.get(trace.header.value_range) or (
            (float(spanned.min()), float(spanned.max())) if len(spanned) else (0.0, 1.0)
        )

    def _fill_rewards(self, rewards: np.ndarray) -> None:
        """The engine takes a move and its outcome as one step, which pays at the outcome."""
        tree, discounted = self.tree, self.workings.discounted
        parents, is_outcome = np.array(self.trace.parents), np.array(self.trace.is_outcome, bool)
        if discounted is not None and not discounted.all():
            tree.nodes["kind"][parents[is_outcome]] = CHANCE_NODE
            rewards = rewards + is_outcome[:, None] * rewards[parents]
        tree.rewards[: len(rewards)] = np.round(rewards * float(self.unit))

    def priors_of(self, nodes: list[int]) -> list[float | None]:
        return [None if math.isnan(prior) else prior for prior in self.priors[nodes].tolist()]
