"""A server searches a tried c once, however often it is read, and even if it is then kept."""

import pytest

from mcts import Workspace
from mcts.search.search import Search


@pytest.fixture
def searched(monkeypatch):
    """Gives the iterations that were run with each c since it was last called."""
    counts, advance = {}, Search.advance

    def counting(search, *arguments):
        before = search.computed
        has_room = advance(search, *arguments)
        counts[search.settings.c] = counts.get(search.settings.c, 0) + search.computed - before
        return has_room

    def take():
        taken = dict(counts)
        counts.clear()
        return taken

    monkeypatch.setattr(Search, "advance", counting)
    return take


def started(api, game="connect_four", iterations=400, **body):
    path = api.create(game, **body)
    api.post(f"{path}/iterate", {"iterations": iterations})
    return path


def keep(api, path, c, parts=(150, 250), **more):
    """As the page does when the slider is let go."""
    search = {**api.get(path)["search"], "c": c}
    replies = [api.post(f"{path}/reset", {"search": search, "unsearched": True, **more})]
    replies += [api.post(f"{path}/iterate", {"iterations": each}) for each in parts]
    return [{**each, "id": None, "view_id": None} for each in replies]


def stored(api, path):
    """Its rows in the database, without the first, and the file that it saves."""
    store = api.app.extensions["mcts"].workspaces.store
    changes = list(store.changes_from(path.split("/")[-1], 1).in_force())
    return changes, api.get(f"{path}/file")


def test_the_two_latest_trials_are_read_without_searching_again(api, searched):
    path = started(api)
    searched()
    first = api.get(f"{path}/tree", c=1, decision=True)
    api.get(f"{path}/tree", c=2, decision=True)
    api.get(f"{path}/tree", c=1, max_nodes=1500, boards=False)
    api.get(f"{path}/tree", c=2, node=5, depth=0)
    assert api.get(f"{path}/tree", c=1, decision=True) == first
    assert searched() == {1: 400, 2: 400}
    api.get(f"{path}/tree", c=3)
    api.get(f"{path}/tree", c=1)
    assert searched() == {3: 400, 1: 400}


def test_a_trial_serves_no_other_moment_position_or_seed(api):
    path = started(api)
    own = Workspace("connect_four", seed=1)
    own.iterate(400)
    assert api.get(f"{path}/tree", c=1)["nodes"] == own.tree(c=1)["nodes"]
    assert api.get(f"{path}/tree", c=1, at=90)["nodes"] == own.tree(c=1, at=90)["nodes"]
    api.post(f"{path}/apply-move", {"action": 3})
    api.post(f"{path}/iterate", {"iterations": 400})
    own.apply_move(3)
    own.iterate(400)
    for ply in (0, 1):
        assert api.get(f"{path}/tree", c=1, ply=ply)["nodes"] == own.tree(c=1, ply=ply)["nodes"]
    keep(api, path, 1, seed=2)
    own.reset(search={"c": 1}, seed=2)
    own.iterate(400)
    assert api.get(f"{path}/tree")["nodes"] == own.tree()["nodes"]


@pytest.mark.parametrize(
    ("game", "search"),
    [
        ("connect_four", {}),
        ("connect_four", {"rave": {}, "solver": True}),
        ("connect_four", {"selection": "puct", "evaluator": "network", "batch": 8}),
        ("tic_tac_toe", {"graph": True, "final_move": "sample"}),
        ("pig", {"backup": "bellman"}),
    ],
)
@pytest.mark.parametrize("tried_at", [100, 400])
def test_a_kept_trial_is_not_searched_again_and_stores_what_a_new_search_would(
    api, searched, game, search, tried_at
):
    afresh, tried = (started(api, game, search=search) for _ in range(2))
    searched()
    replies = keep(api, afresh, 0.5)
    once = searched()
    api.get(f"{tried}/tree", c=0.5, at=tried_at, decision=True)
    assert keep(api, tried, 0.5) == replies
    assert searched() == once
    assert stored(api, tried) == stored(api, afresh)
    assert api.everything(tried) == api.everything(afresh)


def test_a_trials_memory_is_given_back_at_the_next_change(api):
    path = started(api, iterations=5000)
    memory = api.app.extensions["mcts"].memory
    before = memory.used
    api.get(f"{path}/tree", c=1)
    trial_bytes = memory.used - before
    api.post(f"{path}/step")
    assert trial_bytes > 5000 * 32
    assert memory.used - before < trial_bytes / 2


def test_a_workspace_that_takes_much_of_the_memory_keeps_no_trial(api, searched):
    path = started(api, iterations=5000)
    memory = api.app.extensions["mcts"].memory
    memory.usable = 4 * memory.used
    searched()
    for _ in range(2):
        api.get(f"{path}/tree", c=1, depth=1)
    assert searched() == {1: 10_000}


def test_the_library_keeps_no_trial_since_its_evaluator_may_be_learning(searched):
    workspace = Workspace("nim", seed=1)
    workspace.iterate(50)
    searched()
    assert workspace.tree(c=1) == workspace.tree(c=1)
    assert searched() == {1: 100}
