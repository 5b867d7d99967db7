"""Running until an event, and finding it afterwards."""

import pytest

from mcts import Workspace


def shows(workspace, event, k):
    record = workspace.step_record(k)
    if event == "best_move_changes":
        return workspace.best_move(at=k)["action"] != workspace.best_move(at=k - 1)["action"]
    if event == "node_visited":
        return 12 in record["selection"]["path"]
    return record["simulation"]["source"] == "terminal"


@pytest.mark.parametrize(
    ("event", "node"),
    [("best_move_changes", None), ("node_visited", 12), ("terminal_reached", None)],
)
def test_running_until_an_event_stops_at_its_first_iteration(event, node):
    workspace, plain = (Workspace("tic_tac_toe", seed=4) for _ in range(2))
    workspace.iterate(60)
    progress = workspace.iterate(100_000, until=event, node=node)
    stop = progress["iterations"]
    assert (progress["stopped_by"], progress["completed"]) == ("until", stop - 60)
    assert [k for k in range(61, stop + 1) if shows(workspace, event, k)] == [stop]
    assert workspace.find(event, after=60, node=node) == stop
    assert workspace.find(event, after=stop, node=node) is None
    plain.iterate(stop)
    assert workspace.tree() == plain.tree()
