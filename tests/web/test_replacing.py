"""A search is replaced whole or not at all, and can be brought back."""

import random

import pytest

from mcts import LabError, Workspace
from mcts.storage.sql_store import SqlStore


def searched(api, game="connect_four", iterations=300, **body):
    path = api.create(game, **body)
    api.post(f"{path}/iterate", {"iterations": iterations})
    return path


def contents(api, path):
    summary, trees = api.everything(path)
    return {**summary, "revision": None}, trees


@pytest.mark.parametrize(
    ("game", "search"),
    [
        ("connect_four", {"c": 0.5}),
        ("connect_four", {"selection": "puct", "evaluator": "network", "batch": 8}),
        ("connect_four", {"selection": "gumbel"}),
        ("pig", {"graph": True, "backup": "bellman"}),
        ("given_tree", {"c": 0.1}),
    ],
)
def test_a_reset_with_iterations_is_a_reset_and_a_run(make_api, game, search):
    api = make_api()
    one, two = searched(api, game), searched(api, game)
    reply = api.post(f"{one}/reset", {"search": search, "iterations": 101})
    api.post(f"{two}/reset", {"search": search})
    api.post(f"{two}/iterate", {"iterations": 101})
    assert reply == api.get(one)
    assert api.everything(one) == api.everything(two) == make_api().everything(one)


def test_an_earlier_position_is_replaced_alone(make_api):
    api = make_api()
    path = searched(api)
    api.post(f"{path}/apply-move", {"action": 3})
    later = api.get(f"{path}/tree")
    reply = api.post(f"{path}/reset", {"search": {"c": 3}, "ply": 0, "iterations": 40})
    assert (reply["ply"], reply["iterations"], reply["search"]["c"]) == (0, 40, 3)
    assert api.get(f"{path}/tree") == later
    assert make_api().everything(path) == api.everything(path)


@pytest.mark.parametrize(
    ("limit", "code"),
    [
        ({"max_iterations": 500}, "over_limit"),
        ({"max_workspace_iterations": 500}, "workspace_full"),
        ({"max_workspace_nodes": 500}, "too_large"),
    ],
)
def test_the_old_search_stays_if_a_limit_keeps_the_new_one_from_being_whole(make_api, limit, code):
    api = make_api(**limit)
    path = searched(api)
    before = api.everything(path)
    reply = api.client.post(f"/api/v1{path}/reset", json={"seed": 2, "iterations": 5000})
    assert reply.json["error"]["code"] == code
    assert api.everything(path) == before == make_api().everything(path)
    assert api.post(f"{path}/reset", {"seed": 2, "iterations": 400})["iterations"] == 400


def test_the_old_search_stays_if_only_the_restart_could_be_stored(make_api, monkeypatch):
    api = make_api()
    path = searched(api)
    before, grow = api.everything(path), SqlStore._grow
    # The second row takes the first one's key, so that the database refuses it.
    monkeypatch.setattr(SqlStore, "_grow", lambda own, head, rows: grow(own, head, [rows[0]] * 2))
    api.post(f"{path}/reset", {"seed": 2, "iterations": 50}, 507)
    assert api.everything(path) == before == make_api().everything(path)


def test_the_library_keeps_the_old_search_when_the_new_ones_evaluator_fails():
    class Failing:
        def evaluate(self, leaves):
            raise KeyboardInterrupt

    workspace = Workspace("tic_tac_toe", seed=1, evaluator=Failing())
    workspace.iterate(50)
    before = workspace.summary(), workspace.tree()
    with pytest.raises(KeyboardInterrupt):
        workspace.reset(search={"evaluator": "network"}, iterations=50)
    assert (workspace.summary(), workspace.tree()) == before


def test_a_finished_game_cannot_be_searched_by_a_reset():
    workspace = Workspace("tic_tac_toe", moves=[0, 3, 1, 4, 2])
    with pytest.raises(LabError) as refusal:
        workspace.reset(iterations=5)
    assert refusal.value.code == "game_over"


@pytest.mark.parametrize("seed", range(4))
def test_any_earlier_revision_comes_back_on_every_server(make_api, seed):
    """Two servers take turns, so that each has to catch up with the other's going back."""
    rng, servers = random.Random(seed), [make_api(), make_api()]
    path = searched(servers[0], iterations=20)
    states = {1: contents(servers[0], path)}
    for _ in range(30):
        api = rng.choice(servers)
        now, wanted = api.get(path), rng.choice(list(states))
        ply = rng.randint(0, now["ply"])
        commands = [
            ("iterate", {"iterations": rng.randint(1, 30), "ply": ply}),
            ("reset", {"seed": rng.randrange(99), "ply": ply, "iterations": rng.choice([None, 9])}),
            ("apply-move", {"action": now["ply"] % 7}),
            *[("undo", None)] * bool(now["ply"]),
            *[("revert", {"revision": wanted})] * 2 * (wanted < now["revision"]),
        ]
        route, body = rng.choice(commands)
        reply = api.post(f"{path}/{route}", body)
        state = states[reply["revision"]] = contents(rng.choice(servers), path)
        if route == "revert":
            assert state == states[wanted]
            assert reply == api.get(path)
    assert contents(make_api(), path) == state
    copy = "/workspaces/" + api.post("/files", api.get(f"{path}/file"), 201)["id"]
    assert contents(api, copy) == state


def test_a_search_that_came_back_goes_on_as_it_would_have(api):
    steady, path = searched(api, iterations=500), searched(api)
    api.post(f"{path}/reset", {"search": {"rave": {}}, "iterations": 10})
    api.post(f"{path}/revert", {"revision": 1})
    api.post(f"{path}/iterate", {"iterations": 200})
    assert contents(api, path) == contents(api, steady)


@pytest.mark.parametrize("revision", [1, 2])
def test_only_an_earlier_revision_can_come_back(api, revision):
    path = searched(api)
    error = api.post(f"{path}/revert", {"revision": revision}, 400)["error"]
    assert (error["code"], error["field"]) == ("out_of_range", "revision")
    assert "revision 1" in error["message"]
