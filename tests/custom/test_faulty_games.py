"""Classes that a search would misread, refused alike by every way in; and classes that change."""

import random
import runpy
import textwrap

import pytest

from mcts import LabError, Workspace
from tests.support import run_command

SOUND = """
import random, sys

class Takeaway:
    def start(self): return (4, 0)
    def legal_actions(self, state): return [take for take in (1, 2) if take <= state[0]]
    def next_state(self, state, take): return (state[0] - take, 1 - state[1])
    def to_play(self, state): return state[1]
    def returns(self, state): return None if state[0] else [[-1, 1], [1, -1]][state[1]]
"""


def game_file(folder, *methods):
    """The sound game, with some of its methods written again."""
    (path := folder / "mine.py").write_text(SOUND + textwrap.indent("\n".join(methods), "    "))
    return path


def class_in(path):
    return runpy.run_path(path)["Takeaway"]


@pytest.mark.parametrize(
    ("methods", "words"),
    [
        (["def start(self): return (random.randint(3, 9), 0)"], "start varies"),
        (
            ["def next_state(self, s, take): return (s[0] - random.randint(1, take), 1 - s[1])"],
            "list of outcomes",
        ),
        (
            [
                "dice = random.Random()",
                "def next_state(self, s, n): return (s[0] - self.dice.randint(1, n), 1 - s[1])",
            ],
            "list of outcomes",
        ),
        (
            [
                "def start(self): return [4, 0]",
                "def next_state(self, s, take): s[:] = s[0] - take, 1 - s[1]; return s",
            ],
            "next_state mutated",
        ),
        (["def returns(self, state): return [0, 0]"], "ends before the first move"),
        (["def to_play(self, state): return state[1] == 0"], "to_play gave the bool"),
    ],
)
def test_check_serve_and_the_library_refuse_the_same_games(make_api, tmp_path, methods, words):
    path = game_file(tmp_path, *methods)
    checked = run_command("check", path)
    assert (checked.exit_code, words in checked.output) == (1, True)
    with pytest.raises(LabError, match=words):
        make_api(game=[str(path)])
    with pytest.raises(LabError, match=words):
        Workspace(class_in(path))


def test_returns_in_a_dictionary_are_read_by_key(tmp_path):
    method = "def returns(self, s): return None if s[0] else {s[1]: -1, 1 - s[1]: 1}"
    moves = Workspace(class_in(game_file(tmp_path, method))).truth()["moves"]
    assert [(move["action"], move["optimal"]) for move in moves] == [(1, True), (2, False)]


@pytest.mark.parametrize("leaving", ["sys.exit(0)", "raise GeneratorExit", "raise BaseException"])
def test_leaving_the_program_is_an_error_with_its_line(tmp_path, leaving):
    method = f"def to_play(self, state):\n  if state[0] == 1: {leaving}\n  return state[1]"
    path = game_file(tmp_path, method)
    checked = run_command("check", path)
    assert (checked.exit_code, "in mine.py, line 11" in checked.output) == (1, True)
    workspace = Workspace(class_in(path), seed=1)
    with pytest.raises(LabError, match=r"in mine\.py, line 11"):
        workspace.iterate(50)
    assert workspace.summary()["iterations"] == 0


def test_scores_out_of_range_are_one_finding(tmp_path):
    method = "def returns(self, s): return None if s[0] else [7 + s[1], -7]"
    output = run_command("check", game_file(tmp_path, method)).output
    assert (output.count("value_range"), "1 finding" in output) == (1, True)


def test_the_checks_draw_nothing_from_the_users_random_numbers(tmp_path):
    before = random.getstate()
    Workspace(class_in(game_file(tmp_path)), seed=1)
    assert random.getstate() == before


def test_a_workspace_says_that_its_rules_changed_and_can_be_deleted(make_api, tmp_path):
    def serve(*methods):
        return make_api(game=[str(game_file(tmp_path, *methods))])

    api = serve()
    api.post(f"{(path := api.create('mine'))}/iterate", {"iterations": 30})
    assert serve("# Only a comment.").everything(path) == api.everything(path)
    (warning,) = serve("def unused(self): pass").get(path)["warnings"]
    assert "has been edited" in warning
    reversed_rules = serve(
        "def returns(self, s): return None if s[0] else [[1, -1], [-1, 1]][s[1]]"
    )
    assert reversed_rules.get(path, 409)["error"]["code"] == "rules_changed"
    assert serve().everything(path) == api.everything(path)
    make_api().call("DELETE", path, status=204)
    serve().get(path, 404)


def test_a_saved_file_moves_between_the_library_and_a_server(make_api, tmp_path):
    source = game_file(tmp_path)
    workspace, api = Workspace(class_in(source), seed=1), make_api(game=[str(source)])
    workspace.iterate(20)
    workspace.save(saved := tmp_path / "saved")
    path = "/workspaces/" + api.post("/files", status=201, data=saved.read_bytes())["id"]
    assert api.get(f"{path}/best-move")["children"] == workspace.best_move()["children"]
    api.post(f"{(path := api.create('mine'))}/iterate", {"iterations": 20})
    saved.write_bytes(api.client.get(f"/api/v1{path}/file").data)
    assert Workspace.load(saved, game=class_in(source)).best_move() == workspace.best_move()


def test_difference_refuses_other_positions_of_a_game_without_a_picture(tmp_path):
    game = class_in(game_file(tmp_path, "def start(self): return (9, 0)"))
    first, second, third = (Workspace(game, moves=m, seed=1) for m in ([1, 2], [2, 2], [2, 1]))
    assert first.difference(third)["iteration"] is None
    with pytest.raises(LabError, match="different positions"):
        first.difference(second)
