"""Models that another program trained, and evaluators in Python files."""

import warnings

import numpy as np
import onnx
import pytest
from onnx import numpy_helper

from mcts import LabError, Workspace
from tests.networks.test_networks import NETWORK, constant_model
from tests.servers import ROOT

GOMOKU = {"params": {"size": 8}, "moves": [27, 10], "search": NETWORK}


@pytest.fixture
def upside_down(tmp_path):
    """It wants the move after the last one, which it looks for in plane 2, bottom row first."""
    model = onnx.load(constant_model(tmp_path / "m.onnx", ("batch", 4, 8, 8), [0] * 64))
    weights = np.zeros((4, 8, 8, 64), np.float32)
    for cell in range(63):
        weights[2, 7 - cell // 8, cell % 8, cell + 1] = 9
    flat = numpy_helper.from_array(weights.reshape(256, 64), "policy_w")
    model.graph.initializer[0].CopyFrom(flat)
    onnx.save(model, tmp_path / "m.onnx")
    return tmp_path / "m.onnx"


def test_a_foreign_model_gets_one_warning_that_states_the_planes(upside_down):
    with pytest.warns(UserWarning, match="not exported by MCTS Lab.*the legal moves") as caught:
        workspace = Workspace("gomoku", **GOMOKU, evaluator=upside_down)
        workspace.iterate(5)
        workspace.reset()
    assert len(caught) == len(workspace.summary()["warnings"]) == 1


def test_so_does_one_that_comes_in_later_and_a_saved_file_keeps_that(upside_down, tmp_path):
    workspace = Workspace("gomoku", params={"size": 8}, evaluator=upside_down)
    with pytest.warns(UserWarning, match="not exported") as caught:
        workspace.reset(search=NETWORK)
        workspace.reset()
    workspace.apply_move(0)
    workspace.save(tmp_path / "saved")
    assert Workspace.load(tmp_path / "saved").summary()["warnings"] == [
        str(*caught[0].message.args)
    ]
    assert len(caught) == 1 and workspace.reset(search={})["warnings"] == []


def test_a_server_warns_as_it_starts_and_in_each_search_with_the_model(
    make_api, upside_down, capsys
):
    api = make_api(model=[f"gomoku={upside_down}"])
    assert capsys.readouterr().err.count("not exported") == 1
    assert len(api.get(api.create("gomoku", **GOMOKU))["warnings"]) == 1


def test_the_example_gives_such_a_model_its_own_planes(make_api, upside_down, monkeypatch):
    monkeypatch.setenv("GOMOKU_MODEL", str(upside_down))
    api = make_api(model=[f"gomoku={ROOT / 'examples' / 'own_planes.py'}"])
    path = api.create("gomoku", **GOMOKU)
    assert api.post(f"{path}/iterate", {"iterations": 5})["warnings"] == []
    assert api.get(f"{path}/best-move")["action"] == 11


def test_a_shipped_model_gets_none():
    with warnings.catch_warnings(action="error"):
        model = ROOT / "mcts" / "networks" / "connect_four.onnx"
        assert (
            Workspace("connect_four", search=NETWORK, evaluator=model).summary()["warnings"] == []
        )


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("class A: pass", "one class with an evaluate method; it has none"),
        ("class A:\n evaluate = 1\nclass B:\n evaluate = 1", "it has A, B"),
        ("import no_such_module", "ModuleNotFoundError.*\nin own.py, line 1"),
        ("class A:\n def evaluate(self, leaves):\n  return 1 / 0", "own.py, line 3: return 1 / 0"),
        ("class A:\n def evaluate(self, leaves):\n  return [1], [0]", "priors of shape"),
    ],
)
def test_a_faulty_evaluator_is_named_with_its_line(tmp_path, source, words):
    (tmp_path / "own.py").write_text(source)
    with pytest.raises(LabError, match=words):
        Workspace("nim", search=NETWORK, evaluator=tmp_path / "own.py").step()


@pytest.mark.slow
def test_an_evaluator_that_hangs_is_stopped_and_nothing_is_lost(make_api, tmp_path):
    (tmp_path / "own.py").write_text("class A:\n def evaluate(self, _):\n  while True: pass")
    api = make_api(model=[f"nim={tmp_path / 'own.py'}"], max_seconds=0.3)
    path = api.create("nim", search=NETWORK)
    assert "own.py, line 3" in api.post(f"{path}/step", status=422)["error"]["message"]
    assert api.get(path)["iterations"] == 0
