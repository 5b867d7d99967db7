"""Rollouts with a game's own moves, and those that a heuristic cuts off."""

import random
import warnings

import numpy as np
import pytest

from mcts import LabError, Workspace
from tests.support import make_game, run_command

CHIPS = """
import random

class Chips:
    "Take 1 or 2; the last chip wins. The player to move loses at a multiple of 3."
    def start(self): return 20, 0
    def legal_actions(self, state): return [take for take in (1, 2) if take <= state[0]]
    def next_state(self, state, take): return state[0] - take, 1 - state[1]
    def to_play(self, state): return state[1]
    def returns(self, state): return None if state[0] else [[-1, 1], [1, -1]][state[1]]
"""
POLICY = "def rollout_action(self, state, rng): return state[0] % 3 or rng.choice([1, 2])"
HEURISTIC = "def heuristic(self, state): return 0.75 if state[0] % 3 else -0.75"


def source(*methods):
    return CHIPS + "".join(f"    {each}\n" for each in methods)


def chips(*methods):
    exec(source(*methods), names := {})
    return names["Chips"]


def records(game, count=25, **options):
    workspace = Workspace(game, seed=1, **options)
    return workspace, [workspace.step()["simulation"] for _ in range(count)]


def chips_left(workspace, node):
    nodes = workspace.tree()["nodes"]
    by_id, left = {each["id"]: each for each in nodes}, 20
    while node:
        left, node = left - by_id[node]["action"], by_id[node]["parent"]
    return left


def test_a_perfect_policy_gives_every_leaf_its_true_value():
    workspace, rollouts = records(chips(POLICY), search={"rollout_policy": "own"})
    for rollout in rollouts:
        is_won = chips_left(workspace, rollout["start"]) % 3 != 0
        assert rollout["returns"][rollout["moves"][0]["player"]] == (1 if is_won else -1)
        assert "is_cut" not in rollout


@pytest.mark.parametrize("policy", ["random", "decisive"])
@pytest.mark.parametrize("depth", [0, 3])
def test_a_cut_rollout_gets_the_heuristics_value_for_the_player_to_move(depth, policy):
    search = {"rollout_depth": depth, "rollout_policy": policy}
    workspace, rollouts = records(chips(HEURISTIC), search=search)
    turns = {node["id"]: node["to_play"] for node in workspace.tree()["nodes"]}
    for rollout in rollouts:
        left = chips_left(workspace, rollout["start"]) - sum(rollout["actions"])
        player = (turns[rollout["start"]] + depth) % 2
        assert (len(rollout["actions"]), rollout["is_cut"]) == (depth, True)
        assert rollout["estimate"][player] == (0.75 if left % 3 else -0.75)
        assert rollout["returns"] == rollout["estimate"] == [-x for x in rollout["returns"][::-1]]


def test_a_rollout_that_ends_in_time_is_not_cut():
    _, rollouts = records(chips(HEURISTIC), search={"rollout_depth": 20})
    assert all("is_cut" not in each and abs(each["returns"][0]) == 1 for each in rollouts)


class Mine:
    """Each day's digging pays 1 or 3, for ever."""

    players, discount, value_range = 1, 0.5, (0, 8)

    def start(self):
        return 0

    def legal_actions(self, state):
        return ["dig", "rest"]

    def outcomes(self, state, action):
        return [(0.5, 0, 1), (0.5, 0, 3)] if action == "dig" else [(1, 0, 0)]

    def to_play(self, state):
        return 0

    def returns(self, state):
        return None

    def rollout_action(self, state, rng):
        return "dig"

    def heuristic(self, state):
        return 4


def test_rewards_are_counted_up_to_the_cut_and_the_estimate_is_discounted():
    game = type("Mine", (Mine,), {"max_moves": 30})
    _, rollouts = records(game, search={"rollout_policy": "own", "rollout_depth": 2})
    for rollout in rollouts:
        first, second = (move["rewards"][0] for move in rollout["moves"])
        assert {first, second} <= {1, 3}
        assert (rollout["estimate"], rollout["returns"]) == ([4], [first + second / 2 + 4 / 4])


@pytest.mark.parametrize(
    ("game", "search"),
    [
        ("connect_four", {"rollout_depth": 4, "value_range": "unit"}),
        ("connect_four", {"rollout_policy": "own", "rollout_depth": 5, "rave": {"k": 9}}),
        ("connect_four", {"rollout_policy": "decisive", "rollout_depth": 3}),
        ("othello", {"rollout_depth": 2, "batch": 8, "rollouts": 3}),
    ],
)
def test_a_built_in_games_cut_rollouts_are_saved_and_replayed(game, search, tmp_path):
    workspace, rollouts = records(game, search=search)
    assert all(each["estimate"] == each["outcomes"][0] for each in rollouts if "is_cut" in each)
    assert any("is_cut" in each for each in rollouts)
    workspace.save(tmp_path / "saved.json")
    loaded = Workspace.load(tmp_path / "saved.json")
    assert [loaded.step_record(k + 1)["simulation"] for k in range(25)] == rollouts


def test_connect_fours_policy_fills_the_columns_from_the_centre():
    _, rollouts = records("connect_four", search={"rollout_policy": "own"})
    for rollout in rollouts:
        distances = [abs(action - 3) for action in rollout["actions"]]
        assert distances == sorted(distances)


@pytest.mark.parametrize(
    ("name", "moves", "first"),
    [
        ("connect_four", [3], 2 / (2 + 8)),  # a disc in the centre
        ("connect_four", [0, 3, 0, 3, 0], (4 - 4) / 8),  # a threat against two such discs
        ("connect_four", [0, 3, 0, 3, 0, 3], 1),  # a win in one
        ("othello", [19], 0),  # three moves each
    ],
)
def test_a_built_in_heuristic_has_its_worked_value(name, moves, first):
    game = make_game(name)
    state = game.states_along(game.start(), moves)[-1]
    assert game.judged(state) == pytest.approx([first, -first])


@pytest.mark.parametrize("size", [4, 8])
def test_othellos_heuristic_counts_corners_and_moves(size):
    game, chance = make_game("othello", size=size), random.Random(size)
    state = game.start()
    while game.returns(state) is None:
        corners = game.boards(state[None])[0].reshape(size, size)[:: size - 1, :: size - 1]
        points = []
        for player in (0, 1):
            own = state if state[0] == player else game.with_other_to_play(state)
            moves = sum(action < size * size for action in game.legal_actions(own))
            points.append(10 * np.sum(corners == player + 1) + moves)
        lead = points[0] - points[1]
        assert game.judged(state)[0] == pytest.approx(lead / (abs(lead) + 10))
        state = game.after(state, chance.choice(game.legal_actions(state)))


def test_a_method_that_is_not_in_use_is_named():
    with pytest.warns(UserWarning) as caught:
        workspace = Workspace(chips(POLICY, HEURISTIC))
    assert [str(each.message).split()[4] for each in caught] == ["rollout_action,", "heuristic,"]
    assert workspace.reset(search={"rollout_policy": "own", "rollout_depth": 1})["warnings"] == []


@pytest.mark.parametrize("search", [{"rollout_policy": "own"}, {"rollout_depth": 0}])
@pytest.mark.parametrize("game", ["tic_tac_toe", chips()])
def test_a_game_without_the_method_refuses_its_setting(game, search):
    with pytest.raises(LabError, match="In a class, that is the method"):
        Workspace(game, search=search)


@pytest.mark.parametrize(
    ("method", "words"),
    [
        (POLICY, "No findings"),
        (HEURISTIC, "No findings"),
        ("def heuristic(self, state): return 0", "No findings"),
        ("def heuristic(self, state): return state[0] / 20", "No findings"),
        ("def rollout_action(self, state, rng): return 2", "gave 2, which is not a legal move"),
        (POLICY.replace("rng.choice", "random.choice"), "draw only from the rng"),
        (HEURISTIC.replace("0.75 if", "75 if"), "heuristic gave 75, but each value should be"),
        ("def heuristic(self, state): return None", "heuristic gave None"),
        (HEURISTIC.replace("% 3", "% 3 == 0"), "not for the one who has just moved"),
        (
            HEURISTIC.replace("% 3", "% 3 > 0 == state[1] or state[0] % 3 == 0 < state[1]"),
            "player 1",
        ),
    ],
)
def test_check_finds_a_faulty_method_and_its_line(method, words, tmp_path):
    (path := tmp_path / "chips.py").write_text(source(method))
    result = run_command("check", path)
    assert words in result.output
    assert ("chips.py, line 11" in result.output) == bool(result.exit_code)


def test_a_faulty_method_matters_only_to_a_search_that_uses_it():
    game = chips(POLICY.replace("rng.choice", "random.choice"), HEURISTIC.replace("3", "3 == 0"))
    with warnings.catch_warnings(action="ignore"):
        workspace = Workspace(game)
    with pytest.raises(LabError, match="draw only from the rng"):
        workspace.reset(search={"rollout_policy": "own"})
    with pytest.warns(UserWarning, match="wrong player"):
        workspace.reset(search={"rollout_depth": 1})
