"""OpenSpiel's games."""

import pytest

from mcts import LabError, Workspace
from mcts.custom.loading import load_classes
from tests.support import thorough

pyspiel = pytest.importorskip("pyspiel")


@pytest.mark.slow
@thorough
def test_every_suitable_openspiel_game_can_be_searched():
    classes = load_classes("openspiel:all")
    assert {"openspiel:chess", "openspiel:hex", "openspiel:checkers", "openspiel:backgammon"} < {
        c.name for c in classes
    }
    assert len(classes) > 30
    for kind in classes:
        workspace = Workspace(kind, seed=1)
        record = workspace.step()
        assert len(record["simulation"]["returns"]) == kind.game.num_players()
        state, summary = kind.game.new_initial_state(), workspace.summary()
        for outcome in summary["outcomes"]:
            state.apply_action(outcome)
        assert len(summary["position"]["labels"]) == len(state.legal_actions())


def test_openspiel_chess_finds_mate_in_one():
    workspace = Workspace("openspiel:chess", notation="f3 e5 g4", search={"solver": True}, seed=1)
    workspace.iterate(30)
    position = workspace.summary()["position"]
    assert (
        position["labels"][position["legal_actions"].index(workspace.best_move()["action"])]
        == "Qh4#"
    )


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("stones_and_gems", "does not list its outcomes"),
        ("kuhn_poker", "hidden information"),
        ("chess(chess960=true)", "start position by chance"),
        ("goofspiel", "not played in turns"),
    ],
)
def test_other_openspiel_games_are_refused_with_the_reason(name, reason):
    assert name.partition("(")[0] in pyspiel.registered_names()
    with pytest.raises(LabError, match=reason):
        Workspace(f"openspiel:{name}")


@pytest.mark.parametrize(
    ("name", "piece"),
    [("twixt", "."), ("chess", "♞"), ("crazyhouse", "♞"), ("shogi", "K"), ("hive", "  w")],
)
def test_a_position_is_drawn_as_a_board_without_colour_codes(name, piece):
    workspace = Workspace(f"openspiel:{name}")
    position = workspace.apply_move(workspace.summary()["position"]["legal_actions"][0])["position"]
    picture = "".join(map(chr, position["board"]))
    assert piece in picture and picture.count("\n") >= 4
    assert "\x1b" not in picture and "\ufffd" not in picture and "[0m" not in picture


def test_cells_may_be_run_together():
    line = Workspace("openspiel:hex", notation="a1a11B2").summary()["line"]
    assert [move["label"] for move in line] == ["a1", "a11", "b2"]
