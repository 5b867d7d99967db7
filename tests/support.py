"""Helpers that several test files share."""

import os
from functools import cache

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import strategies as st

from games.protocol import CHANCE, GAME_OVER, TO_PLAY
from mcts.cli.main import main
from mcts.search.expressions import NAMED
from mcts.search.refusals import traits
from mcts.search.settings import REFUSALS
from mcts.workspace.catalog import Catalog

EVERYTHING = 10**6
IS_THOROUGH = bool(os.environ.get("THOROUGH_TESTS"))  # set by `scripts/test --thorough`
thorough = pytest.mark.skipif(not IS_THOROUGH, reason="slow: run scripts/test --thorough")
SMALL_GAMES = {
    "sum": {},
    "tic_tac_toe": {},
    "nim": {"chips": 9},
    "connect_four": {},
    "othello": {"size": 4},
    "gomoku": {"size": 4, "connect": 3},
    "go": {"size": 5},
    "queens": {"size": 7},
    "gridworld": {"discount": 0.9, "horizon": 8},
    "pig": {"target": 10},
    "2048": {"horizon": 6},
    "bandit": {},
    "trap": {},
    "given_tree": {"results": [1, 0.5]},
}


def without_refused(search, facts):
    """Each setting that `REFUSALS` rules out, given these facts, takes its first allowed value."""
    for each in REFUSALS:
        is_ruled_out = each.field in search and search[each.field] not in each.allowed
        if is_ruled_out and each.applies(search | facts):
            return without_refused(search | {each.field: each.allowed[0]}, facts)
    return dict(search)


def settings_for(game, search):
    """Drawn settings, less those that the game refuses."""
    rules = make_game(game, **SMALL_GAMES[game])
    search = without_refused(
        search, traits(rules) | {"reads_priors": "P" in (search.get("formula") or "")}
    )
    if search.get("rollout_policy") == "decisive" and not rules.decisive_rollout:
        search["rollouts"] = min(search["rollouts"], 3)  # trying every move is slow
    return search


def make_game(name, **params):
    return Catalog().game(name, params)


@cache
def minimax(game, state):
    """Returns under best play, by plain recursion. `state` is a tuple."""
    state = np.array(state)
    if state[TO_PLAY] == GAME_OVER:
        return game.returns(state)
    results = [minimax(game, tuple(game.after(state, a))) for a in game.legal_actions(state)]
    return max(results, key=lambda returns: returns[state[TO_PLAY]])


def move_values(game, moves):
    state = game.states_along(game.start(), list(moves))[-1]
    return {
        action: minimax(game, tuple(game.after(state, action)))[state[TO_PLAY]]
        for action in game.legal_actions(state)
    }


class BoardEvaluator:
    """Uneven priors and values that depend on the position alone."""

    def evaluate(self, leaves):
        mix = leaves.boards @ np.arange(1, leaves.boards.shape[1] + 1)
        priors = 1.1 + np.sin(mix[:, None] + np.arange(leaves.legal.shape[1]))
        low, high = leaves._game.value_range
        return priors, np.cos(mix) if low == -1 else low + (high - low) * np.cos(mix) ** 2


# The values that are drawn. One that is listed twice comes up twice as often.
CHOICES = {
    "selection": ["uct", "puct"],
    "c": [0, 0.4, 1.5, 5],
    "expansion": ["one", "all", "all_after_visit"],
    "evaluator": ["rollout", "network"],
    "rollouts": [1, 1, 3, 17],
    "value_range": ["signed", "unit"],
    "final_move": ["visits", "mean", "sample"],
    "noise": [None, {"alpha": 0.3, "epsilon": 0.25}],
    "batch": [1, 1, 2, 8],
    "virtual_loss": [0, 1, 3],
    "reuse": [False, True],
    "solver": [False, True],
    "bug": [None, None, None, "never_flip"],
}
VARIANTS = {
    "formula": [None, NAMED["uct"], NAMED["puct"]],
    "first_play": [None, 0.2],
    "rave": [None, {"k": 20}],
    "transpositions": [False, False, True],
    "graph": [False, True],
    "backup": ["mean", "bellman"],
    "rollout_policy": ["random", "decisive"],
    "widening": [None, None, {"k": 1, "alpha": 0.4}],
    "gumbel": [None, None, None, {"budget": 500, "considered": 4}],
}


@st.composite
def search_settings(draw):
    """Any combination that the engine accepts in some game. Half have none of the `VARIANTS`."""
    choices = CHOICES | (VARIANTS if draw(st.booleans()) else {})
    search = {name: draw(st.sampled_from(values)) for name, values in choices.items()}
    if search.get("gumbel"):
        search |= {"selection": "gumbel", "formula": None}
        return without_refused(search, {"reads_priors": True})
    if search.get("formula"):
        search["selection"] = "formula"
    text = search.get("formula") or NAMED[search["selection"]]
    return without_refused(search, {"reads_priors": "P" in text})


class Api:
    """Flask's test client, with /api/v1 and the expected status built in."""

    def __init__(self, app):
        self.app, self.client = app, app.test_client()

    def call(self, method, path, body=None, status=200, **options):
        response = self.client.open(f"/api/v1{path}", method=method, json=body, **options)
        assert response.status_code == status, response.text
        return response.json if response.data else None

    def get(self, path, status=200, **query):
        return self.call("GET", path, status=status, query_string=query)

    def post(self, path, body=None, status=200, **options):
        return self.call("POST", path, body, status, **options)

    def create(self, game="tic_tac_toe", **body):
        """A new workspace's path."""
        return (
            "/workspaces/" + self.post("/workspaces", {"game": game, "seed": 1, **body}, 201)["id"]
        )

    def everything(self, path):
        """All that can be read of a workspace, but its ids."""
        summary = {**self.get(path), "id": None, "view_id": None}
        plies = range(summary["ply"] + 1)
        return summary, [self.get(f"{path}/tree", ply=ply, max_nodes=50_000) for ply in plies]


def live_positions(game):
    """One line of moves to each reachable, unfinished position."""
    lines, frontier = {}, [((), game.start())]
    while frontier:
        moves, state = frontier.pop()
        if tuple(state) not in lines and game.returns(state) is None:
            lines[tuple(state)] = moves
            frontier += [((*moves, a), game.after(state, a)) for a in game.legal_actions(state)]
    return list(lines.values())


SOLVABLE = [
    ("tic_tac_toe", {}, [4]),
    ("nim", {"chips": 10}, []),
    ("sum", {"target": 9, "max_moves": 4, "actions": [2, 5]}, []),
    ("queens", {"size": 6}, []),
    ("othello", {"size": 4}, [1, 0, 4, 2]),
    ("gomoku", {"size": 3, "connect": 3}, [0]),
]


def run_command(*arguments):
    return CliRunner().invoke(main, " ".join(map(str, arguments)).split(), catch_exceptions=False)


def opening(game):
    """The first position, with chance's first outcomes where it begins."""
    state = game.start()
    while state[TO_PLAY] == CHANCE:
        state = game.after(state, game.legal_actions(state)[0])
    return state
