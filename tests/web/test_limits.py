"""A server's limits on requests and searches."""

import threading

import pytest


@pytest.mark.parametrize(
    ("options", "route", "data", "status", "words"),
    [
        ({"max_body_kb": 1}, "iterate", " " * 1001, 413, "1,000 bytes"),
        ({}, "iterate", "[" * 17 + "]" * 17, 400, "more than 16 deep"),
        ({}, "iterate", "[" * 100_000, 400, "recursion limit"),
        ({}, "iterate", '{"iterations": 10000001}', 400, "at most 10,000,000"),
        ({"max_seconds": 1}, "iterate", '{"seconds": 2}', 400, "at most 1 "),
        ({"max_storage_mb": 0.01}, "iterate", '{"iterations": 5000}', 507, "storage limit"),
    ],
)
def test_a_request_past_a_limit_is_refused_and_changes_nothing(
    make_api, options, route, data, status, words
):
    api = make_api(**options)
    path = api.create()
    before = api.everything(path)
    assert words in api.post(f"{path}/{route}", status=status, data=data)["error"]["message"]
    assert api.everything(path) == before


@pytest.mark.parametrize(
    ("options", "search", "limit"),
    [
        ({"max_workspace_iterations": 500}, {}, "iterations"),
        ({"max_workspace_nodes": 500}, {}, "nodes"),
        ({"max_workspace_nodes": 500}, {"selection": "puct", "batch": 8}, "nodes"),
        ({"max_seconds": 0.01}, {}, "seconds"),
    ],
)
def test_a_run_stops_at_a_limit_and_keeps_what_it_did(make_api, options, search, limit):
    api = make_api(**options)
    path = api.create("connect_four", search=search)
    progress = api.post(f"{path}/iterate", {"iterations": 10**7})
    assert progress["stopped_by"] == limit
    assert api.get(f"{path}/tree")["nodes"][0]["visits"] == progress["completed"] > 0
    if limit != "seconds":
        assert api.get(f"{path}/tree")["total_nodes"] <= 501
        assert api.post(f"{path}/step", status=409)["error"]["code"] == "workspace_full"
        assert api.post(f"{path}/apply-move", {"action": 3})["moves"] == [3]


def test_a_reply_has_a_limit_on_its_nodes(make_api):
    api = make_api(max_reply_nodes=50)
    api.post(f"{(path := api.create())}/iterate", {"iterations": 200})
    assert len(api.get(f"{path}/tree")["nodes"]) == 50
    assert api.get(f"{path}/tree", 400, max_nodes=51)["error"]["field"] == "max_nodes"


def test_the_classic_routes_are_under_the_same_limits(make_api):
    client = make_api(max_iterations=10, max_body_kb=1).client
    assert "larger" in client.post("/init_game", data=" " * 2000).json["error"]
    client.post("/init_game")
    assert (
        "at most 10" in client.post("/run_mcts_iterations", json={"iterations": 11}).json["error"]
    )


def test_each_address_may_create_only_so_many_workspaces(make_api):
    api = make_api(max_workspaces_per_hour=2)
    path = api.create()
    api.post(f"/views/{api.get(path)['view_id']}/fork", status=201)
    assert (
        "2 workspaces an hour" in api.post("/workspaces", {"game": "nim"}, 429)["error"]["message"]
    )
    api.post("/workspaces", {"game": "nim"}, 201, environ_base={"REMOTE_ADDR": "127.0.0.2"})


def test_a_workspace_can_be_read_as_it_was_while_a_long_run_goes_on(make_api):
    api = make_api(max_long_runs=1)
    path, other = api.create("go"), api.create("go")
    api.post(f"{path}/iterate", {"iterations": 3})
    before, pacer = api.everything(path), api.app.extensions["mcts"].pacer
    running, go_on = threading.Event(), threading.Event()

    class Paused:
        def __enter__(self):
            running.set()
            go_on.wait(60)

        def __exit__(self, *_):
            pass

    pacer._cores.turn = Paused
    run = threading.Thread(
        target=api.app.test_client().post,
        args=[f"/api/v1{path}/iterate"],
        kwargs={"json": {"iterations": 30_000}},
    )
    run.start()
    assert running.wait(60)
    assert api.everything(path) == before
    assert api.post(f"{other}/iterate", {"iterations": 10**6}, 429)["error"]["code"] == "busy"
    go_on.set()
    run.join()
    assert api.get(path)["iterations"] == 30_003
