"""Exact expected values, for games with chance, rewards or a range of their own.

The positions that can be reached form a graph, in which the number of moves played does not tell
them apart. After k sweeps over it, each has its value with k moves left. So sweeping up to the
horizon is exact, also where play can go round in circles, and may stop once nothing changes.
"""

from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from games.gridworld import CELL, DIRECTIONS, GridWorld
from games.protocol import CHANCE, GAME_OVER, RETURNS, TO_PLAY, Game, State
from mcts.analysis.minimax import Solution, SolvedCell
from mcts.errors import LabError
from mcts.rationing.allowance import current
from mcts.rationing.memory import borrowed, claim

MOST_POSITIONS = 400_000
MOST_SWEEPS = 20_000  # without a horizon
SETTLED = 1e-13  # as a share of the game's range
EDGE_BYTES, CLAIMED_AT_ONCE = 250, 1000


class _Sampled(Exception):  # noqa: N818
    """Draws give no exact value."""


class _Graph:
    """Position 0 is the start. Each position's edges lie side by side, from its `firsts` on."""

    def __init__(self, game: Game, state: State) -> None:
        self.game, self._tail = game, game.players + 1
        self.moves_left = game.horizon and game.horizon - int(state[-self._tail])
        self.states, self._numbers = list[bytes](), dict[bytes, int]()
        self.sources, self.firsts = list[int](), list[int]()
        self.depths = list[int]()  # the fewest moves to each of the sources
        self.targets, self.weights, self.rewards = list[int](), list[float](), list[Any]()
        self._waiting = deque[tuple[int, int]]()  # positions, and the fewest moves to each
        self._number(state[None].copy(), 0)

    def explore(self, budget: int) -> bool:
        """False if there are more moves and outcomes than that."""
        game, claimed, check = self.game, 0, current().check
        while self._waiting:
            check()
            number, depth = self._waiting.popleft()
            state = np.frombuffer(self.states[number], np.int64).copy()
            is_chance = state[TO_PLAY] == CHANCE
            if state[TO_PLAY] == GAME_OVER or (depth == self.moves_left and not is_chance):
                continue
            steps = (
                game.outcomes(state) if is_chance else dict.fromkeys(game.legal_actions(state), 1.0)
            )
            if not steps or game.samples_moves:
                raise _Sampled
            following = game.branch(state, np.zeros(len(steps), np.int64), np.array(list(steps)))[
                1:
            ]
            self.sources.append(number)
            self.depths.append(depth)
            self.firsts.append(len(self.targets))
            self.weights += steps.values()
            self.rewards += game.rewards(following).ravel().tolist()
            self.targets += self._number(following, depth + (not is_chance))
            if len(self.targets) > budget:
                return False
            if len(self.targets) > claimed:
                claim(CLAIMED_AT_ONCE * (EDGE_BYTES + 2 * state.nbytes))
                claimed += CLAIMED_AT_ONCE
        return True

    def _number(self, states: NDArray[np.int64], depth: int) -> list[int]:
        states[:, -self._tail :] = 0
        numbers = []
        for state in states:
            numbers.append(self._numbers.setdefault(packed := state.tobytes(), len(self.states)))
            if numbers[-1] == len(self.states):
                self.states.append(packed)
                # Outcomes go first, since they belong to the move that has just been counted.
                place = 0 if state[TO_PLAY] == CHANCE else len(self._waiting)
                self._waiting.insert(place, (numbers[-1], depth))
        return numbers


def expected_values(game: Game, state: State) -> Solution:
    budget = min(MOST_POSITIONS, game.solve_budget)
    if not budget or state[TO_PLAY] == GAME_OVER:
        return Solution({} if budget else None, budget)
    with borrowed():
        graph = _Graph(game, state)
        try:
            values = _sweep(graph) if graph.explore(budget) else None
        except _Sampled:
            return Solution(None, budget, is_sampled=True)
        except LabError as error:
            if error.code != "out_of_time":
                raise
            return Solution(None, len(graph.targets), was_cut_short=True)
    if values is None:
        return Solution(None, budget)
    own = (values[:, state[TO_PLAY]] * game.unit).tolist()
    cells = tuple(sorted(_cells(graph, own))) if isinstance(game, GridWorld) else ()
    by_action = dict(zip(game.legal_actions(state), own, strict=False))
    has_odds = any(0 < weight < 1 for weight in graph.weights)
    return Solution(by_action, budget, cells=cells, has_odds=has_odds)


def _cells(graph: _Graph, values: list[float]) -> Iterator[SolvedCell]:
    for source, first, depth in zip(graph.sources, graph.firsts, graph.depths, strict=True):
        state = np.frombuffer(graph.states[source], np.int64)
        if state[TO_PLAY] != CHANCE:
            moves_left = (graph.moves_left or 0) - depth
            yield SolvedCell(int(state[CELL]), moves_left, values[first : first + len(DIRECTIONS)])


def _sweep(graph: _Graph) -> NDArray[np.float64] | None:
    """[edge, player] the value of each move, with the moves left at the soonest chance to make it.

    None if there is no horizon and the values never settle.
    """
    game = graph.game
    states = np.frombuffer(b"".join(graph.states), np.int64).reshape(len(graph.states), -1)
    turns, sources, firsts = states[:, TO_PLAY], np.array(graph.sources), np.array(graph.firsts)
    targets, weights = np.array(graph.targets), np.array(graph.weights)[:, None]
    rewards = np.array(graph.rewards).reshape(-1, game.players)
    discounts = np.where(turns[targets] == CHANCE, 1, game.discount)[:, None]
    ends = states[:, RETURNS : RETURNS + game.players] / game.unit
    values = np.where(turns[:, None] == GAME_OVER, ends, 0)
    draws, edges = turns[sources] == CHANCE, np.arange(len(targets))
    groups = np.repeat(np.arange(len(firsts)), np.diff(firsts, append=len(targets)))
    choosers = np.maximum(turns[sources], 0)[groups]
    sweeps, depths = graph.moves_left or MOST_SWEEPS, np.array(graph.depths)[groups, None]
    found = np.zeros(rewards.shape)
    for done in range(sweeps):
        current().check()
        for _ in range(game.max_draws):
            worth = weights * (rewards + discounts * values[targets])
            values[sources[draws]] = np.add.reduceat(worth, firsts)[draws]
        worth = rewards + discounts * values[targets]
        np.copyto(found, worth, where=depths < sweeps - done)
        own = worth[edges, choosers]
        is_best = own == np.maximum.reduceat(own, firsts)[groups]
        best = worth[np.minimum.reduceat(np.where(is_best, edges, len(edges)), firsts)][~draws]
        change = np.abs(best - values[sources[~draws]]).max()
        values[sources[~draws]] = best
        if change <= SETTLED * game.value_scale:
            return found
    return found if graph.moves_left else None
