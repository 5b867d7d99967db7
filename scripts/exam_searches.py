"""A small compiled UCT with optional mistakes, on which the exam's positions are tried out."""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numba import njit

from games.bits import call
from games.compiling.block import Floats
from games.protocol import GAME_OVER, RETURNS, TO_PLAY, UNIT, Game, Ints, Rules, State
from games.stream import draw, draw_below


class Mistake(IntEnum):
    """From `FROM_ROOT` on, finished games are scored rightly and only rollouts are wrong."""

    NONE, NO_FLIP, FROM_ROOT, FROM_PARENT, WRONG_PLAYER = range(5)


class Searcher(NamedTuple):
    """Values are from -1 to 1. It plays the most visited move, or the best one `by_mean`."""

    iterations: int
    c: float = math.sqrt(2)
    by_mean: bool = False
    mistake: int = Mistake.NONE


def shares_of_moves(game: Game, state: State, searcher: Searcher, runs: int, seed: int) -> Floats:
    """How often each action is played."""
    shares, own = np.zeros(game.action_limit), searcher._replace(mistake=int(searcher.mistake))
    for run in range(runs):
        key = seed * runs + run
        shares[_search(game.rules, state, own, key, game.action_buffer(), game.max_legal)] += 1
    return shares / runs


@njit
def _search(rules: Rules, root: State, how: Searcher, key: int, out: Ints, width: int) -> int:
    """Node 0 is the root. A node's children lie side by side, in random order."""
    room = 1 + how.iterations * width
    actions, first, count = np.zeros((3, room), np.int64)
    visits, sums = np.zeros((2, room))
    path, used = np.zeros(len(out), np.int64), 1
    for iteration in range(how.iterations):
        state, before, depth, stream = root.copy(), root.copy(), 0, draw(draw(0, key), iteration)
        while state[TO_PLAY] != GAME_OVER and (depth == 0 or visits[path[depth]] > 0):
            node = path[depth]
            if count[node] == 0:
                first[node], count[node] = used, call(rules.legal, (state, out))
                for index in range(count[node]):
                    other = used + draw_below(stream, index + 1, index + 1)
                    actions[used + index] = actions[other]
                    actions[other] = out[index]
                used += count[node]
            depth, before[:] = depth + 1, state
            path[depth] = _best(visits, sums, node, first[node], count[node], how.c)
            call(rules.play, (state, actions[path[depth]]))
        lead = _result(rules, root, before, state, how.mistake, draw(stream, 0), out)
        for level in range(depth + 1):
            mover = root[TO_PLAY] + (0 if how.mistake == Mistake.NO_FLIP else level - 1)
            visits[path[level]] += 1
            sums[path[level]] += -lead if mover % 2 else lead
    if how.by_mean:
        return int(actions[_best(visits, sums, 0, 1, count[0], 0)])
    return int(actions[1 + visits[1 : 1 + count[0]].argmax()])


@njit
def _best(visits: Floats, sums: Floats, node: int, first: int, count: int, c: float) -> int:
    best, best_score, weight = first, -np.inf, c * math.sqrt(math.log(max(visits[node], 1)))
    for child in range(first, first + count):
        if visits[child] == 0:
            return child
        score = sums[child] / visits[child] + weight / math.sqrt(visits[child])
        if score > best_score:
            best, best_score = child, score
    return best


@njit
def _result(
    rules: Rules, root: State, parent: State, leaf: State, mistake: int, key: int, out: Ints
) -> float:
    """For the first player."""
    if leaf[TO_PLAY] == GAME_OVER:
        return float(leaf[RETURNS] / UNIT)
    if mistake == Mistake.FROM_ROOT:
        leaf[:] = root
    elif mistake == Mistake.FROM_PARENT:
        leaf[:] = parent
    elif mistake == Mistake.WRONG_PLAYER:
        leaf[TO_PLAY] ^= 1
    call(rules.rollout, (leaf, key, out))
    return float(leaf[RETURNS] / UNIT)
