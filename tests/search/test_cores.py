"""Other cores help with a batch, and change nothing."""

import time
from types import SimpleNamespace

import pytest

from mcts import Workspace
from mcts.search.sources.crew import _help

pytestmark = pytest.mark.slow

PATIENCE = 60  # seconds, for a busy machine to give another thread a turn


@pytest.fixture
def use_cores(monkeypatch):
    return lambda count: monkeypatch.setattr("mcts.rationing.allowance.usable_cores", lambda: count)


def read(workspace):
    last = workspace.summary()["iterations"]
    return workspace.tree(max_nodes=2000, boards=False, scores=True), workspace.step_record(last)


@pytest.mark.parametrize(
    "search",
    [
        {"batch": 64},
        {"batch": 64, "selection": "puct", "rave": {}},
        {"batch": 64, "formula": "Q + c * sqrt(N) / n"},
        {"rollouts": 16},
        {"batch": 8, "rollouts": 5, "rave": {}},
    ],
)
def test_more_cores_give_the_same_tree(search, use_cores):
    shared, alone = (Workspace("go", search=search, seed=1) for _ in range(2))
    use_cores(3)
    shared.iterate(256)
    crew, deadline = shared._contents.current.crew, time.monotonic() + PATIENCE
    while crew.helped < 100 and time.monotonic() < deadline:
        shared.iterate(256)
    assert crew.helped >= 100
    use_cores(1)
    alone.iterate(shared.summary()["iterations"])
    assert alone._contents.current.crew.helped == 0
    assert read(shared) == read(alone)


def test_a_helper_with_nothing_to_do_leaves_its_core_until_the_work_is_over(use_cores):
    use_cores(1)
    workspace = Workspace("go", search={"batch": 64}, seed=1)
    workspace.iterate(64)
    search, naps = workspace._contents.current, []

    def wait(seconds):
        naps.append(seconds)
        return len(naps) == 4

    with search.crew.working(search.scratch, 0):
        assert _help(search.crew, search.scratch, SimpleNamespace(wait=wait)) == 0
    assert naps == [0.0005, 0.001, 0.002, 0.004]


def test_more_cores_give_the_same_tree_under_a_network(use_cores):
    search, trees = {"batch": 32, "selection": "puct", "evaluator": "network"}, []
    for cores in (1, 3):
        use_cores(cores)
        workspace = Workspace("connect_four", search=search, seed=1)
        workspace.iterate(1000)
        trees.append(read(workspace))
    assert trees[0] == trees[1]
