"""Limits, guards against other sites, and the read-only views."""

import logging
import re
import threading

import pytest

from mcts.workspace.views import Views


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
    before, pacer = api.everything(path), api.app.extensions["mcts"].workspaces.resources.pacer
    running, go_on = threading.Event(), threading.Event()

    class Paused:
        def __enter__(self):
            running.set()
            go_on.wait(60)

        def __exit__(self, *_):
            pass

    pacer._cores = Paused()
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


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:5000", 200),
        ("127.0.0.1", 200),
        ("[::1]:80", 200),
        ("lab.example:8000", 200),
        ("rebound.example", 400),
        ("localhost.example", 400),
        ("a@localhost", 400),
        ("", 400),
    ],
)
def test_only_known_host_names_are_answered(make_api, host, status):
    client = make_api(allowed_host=["Lab.example"]).client
    for route in ("/", "/api/v1/games"):
        assert client.get(route, environ_overrides={"HTTP_HOST": host}).status_code == status


@pytest.mark.parametrize(
    ("origin", "status"),
    [
        ("http://localhost", 201),
        ("https://friend.example", 201),
        ("https://other.example", 403),
        ("http://localhost:81", 403),
        ("null", 403),
    ],
)
def test_another_site_cannot_drive_the_api_unless_it_is_allowed(make_api, origin, status):
    client = make_api(cors_origin=["https://friend.example"]).client
    response = client.post(
        "/api/v1/workspaces",
        data='{"game": "nim"}',
        content_type="text/plain",
        headers={"Origin": origin},
    )
    assert response.status_code == status
    assert ("Access-Control-Allow-Origin" in response.headers) == ("friend" in origin)


def test_the_page_has_a_content_security_policy_and_sends_no_referrer(api):
    headers = api.client.get("/").headers
    assert headers["Content-Security-Policy"].startswith("default-src 'self'")
    assert headers["Referrer-Policy"] == "no-referrer"


def test_a_crash_shows_no_traceback_and_logs_no_id(api, monkeypatch, caplog):
    path = api.create()
    monkeypatch.setattr(Views, "truth", lambda *_, **__: 1 / 0)
    with caplog.at_level(logging.DEBUG):
        assert "Zero" not in str(api.get(f"{path}/truth", 500))
    assert "ZeroDivisionError" in caplog.text
    assert path.split("/")[-1] not in caplog.text


def routes(api, method, prefix):
    paths = api.get("/openapi.json")["paths"]
    found = [
        path.removeprefix("/api/v1") for path in paths if method in paths[path] and prefix in path
    ]
    return [re.sub(r"\{(k|action)\}", "1", path) for path in found]


def test_a_view_reads_everything_and_never_shows_the_id(api):
    api.post(f"{(path := api.create())}/iterate", {"iterations": 20})
    summary = api.get(path)
    extra = {"find": "?event=terminal_reached", "difference": f"?other={summary['view_id']}"}
    reading = routes(api, "get", "/views/")
    assert len(reading) > len(routes(api, "get", "/workspaces/")) > 10
    for route in reading:
        response = api.client.get(
            "/api/v1"
            + route.format(view_id=summary["view_id"])
            + extra.get(route.split("/")[-1], "")
        )
        assert response.status_code == 200
        assert summary["id"] not in response.text + str(response.headers)


def test_a_view_id_is_refused_by_every_route_that_changes_its_workspace(api):
    api.post(f"{(path := api.create(moves=[0]))}/step")
    view, before = api.get(path)["view_id"], api.everything(path)
    bodies = {
        "iterate": {"iterations": 1},
        "apply-move": {"action": 4},
        "cursor": {"ply": 0, "iteration": 0},
    }
    changing = [
        (method, route)
        for method in ("post", "put", "delete")
        for route in routes(api, method, "/workspaces/")
    ]
    assert len(changing) == 7
    for method, route in changing:
        for address in (
            route.format(id=view),
            route.format(id=view).replace("workspaces", "views"),
        ):
            response = api.client.open(
                f"/api/v1{address}", method=method, json=bodies.get(route.split("/")[-1])
            )
            assert response.status_code in (404, 405)
    assert api.everything(path) == before
    assert api.get(f"/views/{view}/cursor")["cursor"] is None


def test_a_fork_is_a_copy_that_goes_its_own_way(api):
    api.post(f"{(path := api.create())}/iterate", {"iterations": 20})
    copy = "/workspaces/" + api.post(f"/views/{api.get(path)['view_id']}/fork", status=201)["id"]
    assert api.get(f"{copy}/tree") == api.get(f"{path}/tree")
    api.post(f"{copy}/step")
    assert api.get(path)["iterations"] == 20


@pytest.mark.parametrize(
    "search",
    [
        {"c": 0.2},
        {"expansion": "all"},
        {"rollouts": 2},
        {"solver": True},
        {"final_move": "mean"},
        {"value_range": "unit", "c": 2**-0.5},
    ],
)
def test_the_difference_is_the_first_iteration_that_goes_otherwise(api, search):
    paths = (
        api.create("nim", params={"chips": 9}),
        api.create("nim", params={"chips": 9}, search=search),
    )
    courses = []
    for path in paths:
        records = [api.post(f"{path}/step") for _ in range(80)]
        low = 0 if api.get(path)["search"]["value_range"] == "unit" else -1
        courses.append(
            [
                (
                    r["selection"]["path"],
                    r["expansion"],
                    (r["simulation"]["returns"][0] - low) / (1 - low),
                )
                for r in records
            ]
        )
    first = next((k for k, (a, b) in enumerate(zip(*courses, strict=True), 1) if a != b), None)
    assert api.get(f"{paths[0]}/difference", other=api.get(paths[1])["view_id"]) == {
        "iteration": first,
        "compared": 80,
    }
    assert (
        "different positions"
        in api.get(f"{paths[0]}/difference", 400, other=api.get(api.create())["view_id"])["error"][
            "message"
        ]
    )
