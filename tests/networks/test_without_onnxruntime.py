"""Some machines have no wheel of onnxruntime."""

import sys

import pytest

from mcts.networks.model import can_run_models
from mcts.networks.network import _session


@pytest.fixture
def no_onnxruntime(monkeypatch):
    monkeypatch.setitem(sys.modules, "onnxruntime", None)
    can_run_models.cache_clear()
    _session.cache_clear()
    yield
    can_run_models.cache_clear()


def test_a_search_and_a_lesson_work_and_those_with_a_network_say_what_they_need(
    no_onnxruntime, make_api
):
    api = make_api()
    assert not any(game["has_network"] for game in api.get("/games")["games"])
    assert api.post(f"{api.create(search={'selection': 'puct'})}/step")["iteration"] == 1
    wanted = {"game": "connect_four", "search": {"evaluator": "network"}}
    assert "need onnxruntime" in api.post("/workspaces", wanted, 400)["error"]["message"]
    assert "need onnxruntime" in api.get("/lessons/8-network", 422)["error"]["message"]
    assert api.get("/lessons/7-solver")["steps"]
