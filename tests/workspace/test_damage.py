"""Graph searches that an earlier release stored after an interrupted run."""

import pytest

from mcts import Workspace
from tests.properties import nodes
from tests.released.record import DATA
from tests.released.simulators import Steering


def opened(name):
    with pytest.warns(UserWarning, match="stored damaged"):
        return Workspace.load(DATA / f"workspace-1-interrupted-{name}.json", game=Steering)


def test_a_search_that_strayed_opens_as_it_was_stored_and_says_so(tmp_path):
    workspace = opened("strayed")
    # As that release showed them.
    visits = [child["visits"] for child in workspace.best_move(ply=0)["children"]]
    assert visits == [25, 23, 18, 16, 14, 13, 11, 11, 9]
    assert "move 1 was stored damaged" in workspace.summary()["warnings"][0]
    assert "shown as it was stored" in workspace.summary()["warnings"][0]
    workspace.save(tmp_path / "again")
    with pytest.warns(UserWarning, match="shown as it was stored"):
        assert nodes(Workspace.load(tmp_path / "again", game=Steering)) == nodes(workspace)
    assert workspace.reset(ply=0)["warnings"] == []


@pytest.mark.filterwarnings("error")
def test_iterations_that_cannot_have_happened_are_searched_again(tmp_path):
    workspace = opened("impossible")
    assert "searched again" in workspace.summary()["warnings"][-1]
    assert [workspace.summary(ply=ply)["iterations"] for ply in (0, 1)] == [140, 50]
    workspace.step()
    workspace.save(tmp_path / "again")
    assert nodes(Workspace.load(tmp_path / "again", game=Steering)) == nodes(workspace)


def test_a_server_goes_on_from_such_a_search_and_opens_it_after_a_restart(make_api):
    options = {"game": [str(DATA.parent / "released" / "simulators.py")]}
    api, file = make_api(**options), DATA / "workspace-1-interrupted-impossible.json"
    reply = api.client.post("/api/v1/files", data=file.read_bytes())
    path = f"/workspaces/{reply.json['id']}"
    api.post(f"{path}/iterate", {"iterations": 30})
    assert make_api(**options).everything(path) == api.everything(path)
    assert "searched again" in api.get(path)["warnings"][-1]
