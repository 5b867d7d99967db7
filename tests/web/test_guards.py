"""Keeping other sites out, and ids out of logs."""

import logging

import pytest

from mcts.errors import LabError
from mcts.web.options import read_options
from mcts.workspace.views import Views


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
    api = make_api(allowed_host=["Lab.example"])
    for route in ("/", "/api/v1/games", f"/api/v1{api.create()}/tree"):
        assert api.client.get(route, environ_overrides={"HTTP_HOST": host}).status_code == status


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


def test_another_site_cannot_step_a_workspace_whose_id_it_knows(api):
    path = api.create()
    refusal = api.post(f"{path}/step", status=403, headers={"Origin": "https://other.example"})
    assert refusal["error"]["code"] == "forbidden_origin"
    assert api.get(path)["iterations"] == 0


@pytest.mark.parametrize(
    ("method", "route", "headers", "status"),
    [
        ("POST", "step", {}, 200),
        ("POST", "undo", {}, 409),
        ("GET", "tree?depth=1&depth=2", {}, 400),
        ("GET", "file", {}, 200),
        ("GET", "tree", {"Host": "other.example"}, 400),
        ("POST", "step", {"Origin": "https://other.example"}, 403),
    ],
)
def test_replies_downloads_and_refusals_all_have_the_security_headers(
    api, method, route, headers, status
):
    reply = api.client.open(f"/api/v1{api.create()}/{route}", method=method, headers=headers)
    assert reply.status_code == status
    assert reply.headers["Content-Security-Policy"].startswith("default-src 'self'")
    assert reply.headers["Referrer-Policy"] == "no-referrer"
    assert reply.headers["X-Content-Type-Options"] == "nosniff"
    assert reply.headers["Cache-Control"] == "no-store"


def test_the_page_has_a_content_security_policy_and_sends_no_referrer(api):
    headers = api.client.get("/").headers
    assert headers["Content-Security-Policy"].startswith("default-src 'self'")
    assert headers["Referrer-Policy"] == "no-referrer"


def test_only_the_named_sites_may_frame_the_page(make_api):
    def ancestors(route, **options):
        policy = make_api(**options).client.get(route).headers["Content-Security-Policy"]
        return policy.partition("frame-ancestors ")[2].partition(";")[0]

    named = ["https://Blog.example/", "http://*.school.example:8000"]
    assert ancestors("/") == ancestors("/api/v1/docs", frame_ancestor=named) == "'self'"
    assert (
        ancestors("/", frame_ancestor=named)
        == "'self' https://blog.example http://*.school.example:8000"
    )


@pytest.mark.parametrize(
    "origin",
    [
        "",
        "blog.example",
        "https://blog.example/post",
        "https://a.example https://b.example",
        "https://a.example; script-src *",
        "https://a.example,default-src",
        "https://a.example\n",
        "https://a.example\r\nX-Other: 1",
        "https://博客.example",
        "'none'",
    ],
)
def test_a_frame_ancestor_that_is_not_one_origin_is_refused(origin):
    with pytest.raises(LabError, match=r"--frame-ancestor.*is not an origin"):
        read_options(frame_ancestor=["https://blog.example", origin])


def test_a_crash_shows_no_traceback_and_logs_no_id(api, monkeypatch, caplog):
    path = api.create()
    monkeypatch.setattr(Views, "truth", lambda *_, **__: 1 / 0)
    with caplog.at_level(logging.DEBUG):
        assert "Zero" not in str(api.get(f"{path}/truth", 500))
    assert "ZeroDivisionError" in caplog.text
    assert path.split("/")[-1] not in caplog.text


def test_a_hook_that_a_host_adds_sees_every_request(make_api):
    path, guarded = make_api().create(), make_api()
    guarded.app.before_request(lambda: ({"who": "are you"}, 401))
    assert guarded.post(f"{path}/step", status=401) == guarded.get(f"{path}/tree", 401)


def test_a_server_has_no_route_that_runs_code(api):
    api.post("/code", {"text": "class Game: pass"}, 404)
