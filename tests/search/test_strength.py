"""The search finds the moves that minimax does."""

import pytest

from mcts import Workspace
from tests.support import (
    EVERYTHING,
    IS_THOROUGH,
    SOLVABLE,
    live_positions,
    make_game,
    minimax,
    move_values,
)

TIC_TAC_TOE = make_game("tic_tac_toe")


@pytest.mark.slow
@pytest.mark.parametrize("fifth", range(5 if IS_THOROUGH else 1))
def test_5000_iterations_play_a_fifth_of_tic_tac_toes_positions_perfectly(fifth):
    positions = live_positions(TIC_TAC_TOE)
    assert len(positions) == 4520
    missed = []
    for moves in positions[fifth::5]:
        workspace = Workspace("tic_tac_toe", moves=moves, seed=0)
        workspace.iterate(5000)
        values = move_values(TIC_TAC_TOE, moves)
        if values[workspace.best_move()["action"]] != max(values.values()):
            missed.append(moves)
    assert missed == []


@pytest.mark.parametrize("chips", [n for n in range(1, 16) if n % 4])
def test_50000_iterations_leave_a_multiple_of_four_in_nim(chips):
    workspace = Workspace("nim", params={"chips": chips}, seed=0)
    workspace.iterate(50_000)
    assert workspace.best_move()["action"] == chips % 4


@pytest.mark.parametrize(("name", "params", "moves"), SOLVABLE)
@pytest.mark.parametrize(
    "search",
    [
        {},
        {"selection": "puct", "batch": 8},
        {"expansion": "all_after_visit", "value_range": "unit"},
    ],
)
def test_a_trees_proofs_are_those_of_minimax(name, params, moves, search):
    game = make_game(name, **params)
    workspace = Workspace(
        name, params=params, moves=moves, search={**search, "solver": True}, seed=2
    )
    workspace.iterate(3000)
    states, inner_proofs = {None: game.states_along(game.start(), moves)[-1]}, 0
    for node in workspace.tree(max_nodes=EVERYTHING)["nodes"]:
        above = states[node["parent"]]
        states[node["id"]] = above if node["parent"] is None else game.after(above, node["action"])
        if node["proven"] is not None:
            value = minimax(game, tuple(states[node["id"]]))[node["player"]]
            assert node["proven"] == pytest.approx(
                (value + 1) / 2 if "value_range" in search else value
            )
            inner_proofs += not node["is_terminal"]
    assert inner_proofs > 0


def test_the_solver_plays_a_proven_win_before_it_has_the_most_visits():
    """Of ten chips, only taking two leaves a multiple of four."""
    workspace = Workspace("nim", params={"chips": 10}, search={"solver": True}, seed=0)
    while workspace.tree(depth=0)["nodes"][0]["proven"] is None:
        workspace.step()
    best = workspace.best_move()
    visits = {child["action"]: child["visits"] for child in best["children"]}
    assert best["action"] == 2
    assert visits[2] < max(visits.values())


def test_the_viewpoint_bug_ignores_a_threat_that_the_right_search_blocks():
    def choice(bug):
        workspace = Workspace("tic_tac_toe", notation="a1 b2 c3 b1", search={"bug": bug}, seed=0)
        workspace.iterate(3000)
        return workspace.best_move()

    assert choice(None)["action"] == 7
    unblocked = [child for child in choice("never_flip")["children"] if child["action"] != 7]
    assert max(child["mean"] for child in unblocked) > 0.8
