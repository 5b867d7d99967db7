"""A costly class in the library: only an iteration calls it, and never twice for one thing."""

import itertools
import json
import warnings
from contextlib import suppress

import pytest

from examples.game_of_24 import GameOf24
from mcts import LabError, Workspace
from tests.custom import thinking
from tests.custom.thinking import Thinker, calls_in
from tests.mock_model import MockModel, completion
from tests.support import EVERYTHING, run_command

SEARCHES = [
    {},
    {"selection": "puct"},
    {"expansion": "all_after_visit"},
    {"batch": 4},
    {"graph": True},
    {"transpositions": True},
    {"backup": "bellman"},
    {"widening": {"k": 1, "alpha": 0.4}},
    {"gumbel": {"budget": 80, "considered": 2}},
    {"final_move": "sample", "value_range": "unit"},
]


@pytest.fixture
def calls(tmp_path, monkeypatch):
    monkeypatch.setenv("THINKER", str(tmp_path))
    return lambda: calls_in(tmp_path)


def look_at_everything(workspace, folder):
    last = workspace.summary()["iterations"]
    for at in {0, last // 2, last}:
        workspace.tree(at=at, max_nodes=EVERYTHING, scores=True, best_move=True, decision=True)
        workspace.tree(at=at, c=0.01)
        assert not workspace.truth(at=at)["solved"]
        with suppress(LabError):
            workspace.continuation(at=at)
    for action in workspace.summary()["position"]["legal_actions"]:
        workspace.move_report(action)
    workspace.history()
    workspace.difference(workspace)
    workspace._repr_svg_()
    if last:
        workspace.save_trace(folder / "trace.jsonl")
    return [workspace.step_record(each + 1) for each in range(last)]


@pytest.mark.filterwarnings("ignore:.*Bellman")
@pytest.mark.parametrize("search", SEARCHES, ids=str)
def test_only_iterations_call_and_every_moment_stays_as_it_was(search, calls, tmp_path):
    workspace = Workspace(Thinker, search=search, seed=1)
    look_at_everything(workspace, tmp_path)
    assert calls() == []
    live = [(workspace.step(), workspace.tree()["nodes"]) for _ in range(70)]
    made = calls()
    assert len(made) == len(set(made)) == workspace.summary()["costly"]["calls"]
    workspace.save(tmp_path / "saved.json")
    with pytest.warns(UserWarning, match="is not loaded"):
        alone = Workspace.load(tmp_path / "saved.json")
    for each in (workspace, alone, Workspace.load(tmp_path / "saved.json", game=Thinker)):
        records = look_at_everything(each, tmp_path)
        assert [(x, each.tree(at=x["iteration"])["nodes"]) for x in records] == live
    assert calls() == made
    with pytest.raises(LabError, match="can be looked at, but not changed"):
        alone.step()


def test_a_leaf_is_scored_when_it_is_added_and_asked_for_moves_only_when_it_is_expanded(calls):
    workspace = Workspace(Thinker, seed=1)
    workspace.iterate(3)
    assert [call.split()[0] for call in calls()] == ["propose", "score", "score", "score"]
    record = workspace.step()
    assert [call.split()[0] for call in calls()[4:]] == ["propose", "score"]
    assert record["simulation"]["source"] == "score"


def test_the_same_answers_give_the_same_search_however_many_are_known(calls):
    workspace = Workspace(Thinker, seed=1)
    workspace.iterate(40)
    first = workspace.tree()
    workspace.iterate(500)
    assert len(made := calls()) == 2 * (1 + 3 + 9 + 27) - 1  # the root is never scored
    workspace.reset(iterations=40)
    assert workspace.tree() == first
    workspace.reset(search={"c": 0.1}, seed=2, iterations=200)
    workspace.apply_move(0)
    workspace.undo()
    assert calls() == made


def test_a_run_stops_at_its_limit_of_calls(calls):
    workspace = Workspace(Thinker, seed=1)
    for limit, total, iterations in [(0, 0, 0), (1, 1, 0), (4, 5, 3), (1, 6, 4)]:
        progress = workspace.iterate(1000, calls=limit)
        assert (len(calls()), progress["iterations"]) == (total, iterations)
        assert (progress["stopped_by"], progress["costly"]["calls"]) == ("calls", total)
    assert workspace.reset(iterations=100, calls=0)["iterations"] == 4
    assert workspace.iterate(calls=1000)["stopped_by"] == "iterations"
    with pytest.raises(LabError, match="only a costly class"):
        Workspace("nim").iterate(5, calls=1)


@pytest.mark.parametrize("error", [ConnectionError("down"), KeyboardInterrupt()])
def test_a_failure_loses_no_earlier_answer(error, calls):
    class Flaky(Thinker):
        count = itertools.count(1)

        def score(self, state):
            if next(self.count) == 6:
                raise error
            return super().score(state)

    workspace = Workspace(Flaky, seed=1)
    with pytest.raises((LabError, KeyboardInterrupt)):
        workspace.iterate(20)
    assert workspace.summary()["costly"]["calls"] == len(calls()) > 5
    workspace.iterate(20)
    assert len(calls()) == len(set(calls()))


def costly(first=0, propose=lambda state: [1, 2] if state == 0 else [], score=lambda _: 1, **more):
    methods = {"start": lambda: first, "propose": propose, "score": score}
    return type("Costly", (), {name: staticmethod(each) for name, each in methods.items()} | more)


def test_a_line_that_ends_is_scored_again_and_finishes_the_game():
    workspace = Workspace(costly(score=lambda state: 10 * state, value_range=(0, 20)))
    workspace.iterate(50)
    best = workspace.best_move()["children"][0]
    assert (best["label"], best["mean"], best["is_terminal"]) == ("2", 20, True)
    assert workspace.step()["simulation"]["is_end"]
    assert workspace.apply_move(best["action"])["position"]["returns"] == [20]
    with pytest.raises(LabError, match="over"):
        workspace.step()


def test_a_start_without_proposals_can_be_searched_once(tmp_path):
    workspace = Workspace(costly(first=5), search={"final_move": "sample"})
    assert workspace.iterate(3)["position"]["is_terminal"]
    assert len(look_at_everything(workspace, tmp_path)) == 3


def test_equal_states_are_asked_about_once_even_in_a_circle():
    asked = []

    def propose(state):
        asked.append(state)
        state["a"] = "changed in place"
        return [{"a": 1, "b": [2]}, {"b": (2,), "a": 1}]

    workspace = Workspace(costly({"a": 1, "b": [2]}, propose))
    workspace.iterate(1100)
    assert len(asked) == 1
    assert workspace.summary()["position"]["labels"] == ["a: 1\nb: [2]"]


@pytest.mark.parametrize(
    ("methods", "words"),
    [
        ({"score": lambda _: 7}, "score gave 7, but each value should be from 0 to 1"),
        ({"score": lambda _: "0.5"}, "should give one number"),
        ({"score": lambda _: float("nan")}, "score gave nan"),
        ({"propose": lambda _: "text"}, "should give a list"),
        ({"propose": lambda _: None}, "propose gave None"),
        ({"propose": lambda _: [object()]}, "JSON cannot hold"),
        ({"propose": lambda _: [{1: 2}]}, "the key 1 is not text"),
        ({"players": 2}, "leave out players"),
    ],
)
def test_a_wrong_answer_is_named(methods, words):
    with pytest.raises(LabError, match=words):
        Workspace(costly(**methods)).step()


def test_any_text_survives_saving(tmp_path):
    texts = ["nul \0 and 雪", "half \ud83d", "<b>", 2**70]
    workspace = Workspace(costly(propose=lambda state: texts if state == 0 else []))
    workspace.iterate(9)
    workspace.save(tmp_path / "saved.json")
    with warnings.catch_warnings(action="ignore"):
        assert Workspace.load(tmp_path / "saved.json").tree() == workspace.tree()


def test_cards_show_what_differs(calls):
    workspace = Workspace(Thinker)
    workspace.iterate(3)
    for child in workspace.best_move()["children"]:
        assert child["label"].startswith(f"{Thinker().start()}\n{thinking.OPENING}")
        assert child["short_label"].startswith("…Idea ")


@pytest.mark.parametrize(
    ("command", "code"), [("check {}", 0), ("arena {} --a c=1", 2), ("exam {0} --game {0}", 2)]
)
def test_no_command_calls_it(command, code, calls):
    assert run_command(command.format(thinking.__file__)).exit_code == code
    assert calls() == []


def test_the_example_finds_24_and_keeps_only_steps_that_can_be_made(monkeypatch):
    with MockModel() as model:
        for name, value in {**model.environment, "NO_PROXY": "127.0.0.1"}.items():
            monkeypatch.setenv(name, value)
        model.reply = completion("4 * 8 = 99\n9 + 9\n32 - 6\n26 - 2\n6 + 2\nIt is likely.")
        workspace = Workspace(GameOf24, seed=1)
        workspace.iterate(40)
    won = [node["label"] for node in workspace.tree()["nodes"] if node["mean"] == 1]
    assert won[0].splitlines()[1:] == [
        "4 * 8 = 32, which leaves: 6 2 32",
        "32 - 6 = 26, which leaves: 2 26",
        "26 - 2 = 24, which leaves: 24",
    ]
    cards = [node["short_label"] for node in workspace.tree()["nodes"][1:]]
    assert "…32 - 6 = 26, which leaves: 2 26" in cards
    assert "9 + 9" not in json.dumps(workspace.tree())
