"""A costly class on a server: who may cause a call, and what becomes of its answer."""

import time

import pytest

from mcts.web.app import create_app
from mcts.web.options import Options
from tests.custom import thinking
from tests.custom.thinking import calls_in
from tests.servers import ForkedServer
from tests.support import Api

ELSEWHERE = {"environ_base": {"REMOTE_ADDR": "192.0.2.1"}}


@pytest.fixture
def serve(tmp_path, monkeypatch):
    monkeypatch.setenv("THINKER", str(tmp_path))
    database = f"sqlite:///{tmp_path}/lab.db"
    return lambda **more: Api(
        create_app(Options(**{"database": database, "game": [thinking.__file__], **more}))
    )


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_view_link_causes_no_call(serve, tmp_path):
    api = serve()
    path = api.create("thinking")
    assert calls_in(tmp_path) == []
    view = "/views/" + api.post(f"{path}/iterate", {"iterations": 12})["view_id"]
    made = calls_in(tmp_path)
    for route in ("truth", "history", "decision", "moves/0", "steps/3", "steps/12/tables", "file"):
        api.get(f"{view}/{route}")
    assert api.get(f"{view}/tree", c=0)["nodes"][0]["visits"] < 12
    copy = "/workspaces/" + api.post(f"{view}/fork", status=201)["id"]
    assert api.post(f"{copy}/step", status=403)["error"]["code"] == "calls_refused"
    api.post(f"{copy}/reset")
    progress = api.post(f"{copy}/iterate", {"iterations": 50})
    assert (progress["iterations"], progress["stopped_by"]) == (12, "calls")
    side = {"iterations": 5}
    api.post("/matches", {"game": "thinking", "a": side, "b": side}, 400)
    assert calls_in(tmp_path) == made


def test_another_machine_may_call_only_if_the_server_says_so(serve, tmp_path):
    api = serve()
    path = api.create("thinking")
    for route, body in (("step", {}), ("reset", {"iterations": 2})):
        refusal = api.post(f"{path}/{route}", body, 403, **ELSEWHERE)
        assert "--anyone-may-call" in refusal["error"]["message"]
    assert calls_in(tmp_path) == []
    serve(anyone_may_call=True).post(f"{path}/step", **ELSEWHERE)
    assert len(calls_in(tmp_path)) == 2


def test_a_call_outlasts_its_request_and_is_stored_when_it_ends(serve, tmp_path):
    api = serve(max_seconds=0.3)
    path, other = api.create("thinking"), serve()
    (tmp_path / "hold").touch()
    assert "will be stored" in api.post(f"{path}/step", status=429)["error"]["message"]
    progress = api.post(f"{path}/iterate", {"iterations": 5, "calls": 0, "seconds": 0.05})
    assert (progress["completed"], progress["is_waiting"]) == (0, True)
    (tmp_path / "hold").unlink()
    until(lambda: other.get(path)["costly"]["calls"] == 1)
    assert len(calls_in(tmp_path)) == 1
    # An answer changes no search, so whoever knew the revision before it is not out of date.
    api.post(f"{path}/reset", headers={"If-Match": "0"})
    api.post(f"{path}/reset", status=412, headers={"If-Match": "1"})


def test_answers_outlast_errors_resets_undo_and_going_back(serve, tmp_path):
    api = serve()
    path = api.create("thinking")
    api.post(f"{path}/iterate", {"iterations": 10})
    tree = api.get(f"{path}/tree")
    (tmp_path / "fail").touch()
    assert "the model is down" in api.post(f"{path}/step", status=422)["error"]["message"]
    (tmp_path / "fail").unlink()
    api.post(f"{path}/apply-move", {"action": 0})
    count = api.post(f"{path}/iterate", {"iterations": 10})["costly"]["calls"]
    for route, body in (("undo", {}), ("reset", {}), ("revert", {"revision": 0})):
        assert api.post(f"{path}/{route}", body)["costly"]["calls"] == count
        assert serve().get(path)["costly"]["calls"] == count
    serve().post(f"{path}/iterate", {"iterations": 10, "calls": 0})
    assert api.get(f"{path}/tree") == tree


def test_work_opens_read_only_on_a_server_without_the_class(serve):
    api, bare = serve(), serve(game=[])
    path = api.create("thinking")
    api.post(f"{path}/iterate", {"iterations": 10})
    assert bare.get(path)["costly"]["is_read_only"]
    assert bare.get(f"{path}/steps/4") == api.get(f"{path}/steps/4")
    assert bare.post(f"{path}/step", status=409)["error"]["code"] == "read_only"


@pytest.mark.slow
def test_a_kill_loses_no_answer(tmp_path):
    def start():
        flags = "--game", thinking.__file__
        return ForkedServer(tmp_path / "lab.db", *flags, env={"THINKER": str(tmp_path)})

    with start() as server:
        path = server.create("thinking")
        assert server.post(f"{path}/iterate", {"calls": 1})["iterations"] == 0
    with start() as server:
        assert server.post(f"{path}/iterate", {"iterations": 3})["costly"]["calls"] == 4
    assert len(calls_in(tmp_path)) == 4
