"""Searching any position of a game, and telling an evaluator how each leaf came about."""

import random

import pytest

from mcts import Workspace
from tests.support import SMALL_GAMES, BoardEvaluator, make_game

SEARCHES = [{}, {"selection": "puct", "batch": 3}, {"c": 0.5, "reuse": False}]


def test_an_earlier_position_is_searched_as_if_the_game_had_stopped_there():
    whole, short = (Workspace("connect_four", moves=moves, seed=1) for moves in ([3, 3, 2], [3]))
    assert whole.iterate(40, ply=1)["line"][1]["is_searched"]
    short.iterate(40)
    assert whole.step(ply=1) == short.step()
    assert [whole.summary(ply=ply)["iterations"] for ply in range(4)] == [0, 41, 0, 0]


def test_a_move_keeps_the_figures_of_the_search_that_it_was_played_in():
    workspace = Workspace("tic_tac_toe", seed=1)
    workspace.iterate(100)
    (before,) = workspace.apply_move(4)["line"]
    workspace.reset(ply=0)
    assert workspace.iterate(7, ply=0)["line"] == [before]


def test_new_settings_reach_only_the_positions_without_visits_and_only_if_asked():
    workspace = Workspace("tic_tac_toe", moves=[0, 1, 2], search={"c": 1})
    workspace.iterate(5, ply=1)
    for c, unsearched, expected in ((2, False, [1, 1, 2, 1]), (3, True, [3, 1, 3, 3])):
        workspace.reset(search={"c": c}, ply=2, unsearched=unsearched)
        assert [workspace.summary(ply=ply)["search"]["c"] for ply in range(4)] == expected


def any_command(api, path, chance):
    summary = api.get(path)
    ply, legal = chance.randint(0, summary["ply"]), summary["position"]["legal_actions"]
    reset = {"search": chance.choice(SEARCHES), "unsearched": chance.random() < 0.3}
    commands = [("reset", {**reset, "ply": ply})]
    if legal or ply < summary["ply"]:
        commands += [("iterate", {"iterations": chance.randint(1, 25), "ply": ply})] * 3
    commands += [("apply-move", {"action": action}) for action in legal[:2]]
    return chance.choice(commands + [("undo", None)] * (summary["ply"] > 0))


@pytest.mark.parametrize("game", ["tic_tac_toe", "pig", "given_tree"])
@pytest.mark.parametrize("seed", range(3))
def test_a_random_row_of_commands_opens_whole_from_the_database_and_from_a_file(
    make_api, game, seed
):
    api, chance = make_api(), random.Random(seed)
    path = api.create(game, params=SMALL_GAMES[game])
    for _ in range(25):
        route, body = any_command(api, path, chance)
        api.post(f"{path}/{route}", body)
    copy = api.post("/files", status=201, data=api.client.get(f"/api/v1{path}/file").data)

    def seen(api, path):
        plies = range(api.get(path)["ply"] + 1)
        apart = dict.fromkeys(["id", "view_id", "revision"])
        return [(api.get(path, ply=p) | apart, api.get(f"{path}/tree", ply=p)) for p in plies]

    assert seen(make_api(), path) == seen(api, f"/workspaces/{copy['id']}") == seen(api, path)


class Remembering(BoardEvaluator):
    def __init__(self):
        self.seen = []

    def evaluate(self, leaves):
        self.seen += zip(leaves.moves, leaves.boards.tolist(), strict=True)
        return super().evaluate(leaves)


@pytest.mark.parametrize("more", [{}, {"batch": 4}, {"graph": True, "batch": 3}])
def test_a_leafs_moves_lead_from_the_games_start_to_its_board(more):
    game, evaluator = make_game("tic_tac_toe"), Remembering()
    search = {"selection": "puct", "evaluator": "network", **more}
    workspace = Workspace("tic_tac_toe", moves=[4], search=search, evaluator=evaluator)
    workspace.iterate(30)
    workspace.apply_move(0)
    workspace.iterate(300)
    assert max(len(moves) for moves, _ in evaluator.seen) > 5
    for moves, board in evaluator.seen:
        assert game.boards(game.states_along(game.start(), moves))[-1].tolist() == board


def test_a_leafs_moves_leave_out_what_chance_did():
    evaluator, search = Remembering(), {"selection": "puct", "evaluator": "network"}
    workspace = Workspace("2048", search=search, evaluator=evaluator, seed=1)
    workspace.iterate(40)
    assert {action for moves, _ in evaluator.seen for action in moves} <= {0, 1, 2, 3}
    assert max(len(moves) for moves, _ in evaluator.seen) > 1
