"""Running a test on every game, under settings drawn at random."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcts import Workspace
from tests.support import (
    EVERYTHING,
    IS_THOROUGH,
    SMALL_GAMES,
    BoardEvaluator,
    search_settings,
    settings_for,
)

every_game = pytest.mark.parametrize(
    "game",
    [
        pytest.param(name, marks=[pytest.mark.slow] * (name != "tic_tac_toe"))
        for name in SMALL_GAMES
        if IS_THOROUGH or name not in ("connect_four", "gomoku", "queens")  # each is like another
    ],
)


cases = given(search=search_settings(), seed=st.integers(0, 1000), count=st.integers(1, 70))


quick = settings(max_examples=100 if IS_THOROUGH else 8)


def at_the_start(game, search, seed):
    search, params = settings_for(game, search), SMALL_GAMES[game]
    return Workspace(game, params=params, search=search, seed=seed, evaluator=BoardEvaluator())


def after_a_move(game, search, seed):
    """A workspace one move in, so that a kept subtree is part of every test."""
    workspace = at_the_start(game, search, seed)
    workspace.iterate(2 + seed % 30)
    if game != "bandit":  # its one move ends it
        workspace.apply_move(workspace.best_move()["action"])
    else:
        workspace.reset()
    return workspace


def nodes(workspace, **query):
    return workspace.tree(max_nodes=EVERYTHING, **query)["nodes"]
