"""Commands on a workspace in the library."""

import numpy as np
import pytest

from mcts import Workspace
from tests.support import EVERYTHING


@pytest.mark.parametrize("reuse", [True, False])
def test_reuse_keeps_exactly_the_played_subtree(reuse):
    workspace = Workspace("connect_four", search={"reuse": reuse}, seed=1)
    workspace.iterate(500)
    child = workspace.best_move()["children"][1]

    def figures(**query):
        nodes = workspace.tree(max_nodes=EVERYTHING, **query)["nodes"]
        return sorted((n["visits"], n["value_sum"], n["player"], n["board"]) for n in nodes)

    subtree = figures(node=child["id"])
    played = workspace.apply_move(child["action"])["line"][0]
    assert figures() == (subtree if reuse else [(0, 0, 0, child["board"])])
    kept = (len(subtree), child["visits"]) if reuse else (0, 0)
    assert (played["kept_nodes"], played["kept_visits"]) == kept
    assert (played["nodes"], played["visits"]) == (workspace.tree(ply=0)["total_nodes"], 500)


def test_the_library_takes_numpy_numbers_and_tuples():
    workspace = Workspace("sum", params={"actions": (1, 2)}, moves=np.array([1]), seed=np.int64(3))
    assert workspace.iterate(np.int32(5))["iterations"] == 5
