"""Every request keeps to the time limit, and nobody else waits for it."""

import re
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
import requests

from mcts import Workspace
from mcts.cli import check
from mcts.custom import checking
from mcts.search.sources import slices
from mcts.workspace import played_game
from tests.servers import ForkedServer, capped
from tests.support import run_command

# Line 9 is reached, and marks that in a file, once the file `armed` exists.
GAME = """import pathlib, time
HERE = pathlib.Path(__file__).parent
class Slow:
    def start(self): return (40, 0, ())
    def legal_actions(self, state): return [1, 2, 3]
    def next_state(self, state, take):
        if state[0] < 10 and (HERE / "armed").exists():
            (HERE / "reached").touch()
            {}
        return (state[0] - take, 1 - state[1], (*state[2], take))
    def to_play(self, state): return state[1]
    def returns(self, state): return None if state[0] > 0 else [0, 0]
def stubborn():
    while True:
        try: time.sleep(0.01)
        except Exception: pass
"""


def slow_game(folder, line):
    (path := folder / "slow.py").write_text(GAME.format(line))
    return path


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.parametrize(
    "search", [{"batch": 16, "rollouts": 5, "solver": True}, {"selection": "puct", "rollouts": 9}]
)
def test_a_batch_played_in_parts_gives_the_same_search_and_can_be_read_meanwhile(
    monkeypatch, search
):
    whole = Workspace("tic_tac_toe", search=search, seed=3)
    whole.iterate(300)
    monkeypatch.setattr(slices, "LARGEST_SLICE", 4)
    parts, waits = Workspace("tic_tac_toe", search=search, seed=3), 0
    while (done := parts.summary()["iterations"]) < 100:
        assert parts.tree(at=done // 2) == whole.tree(at=done // 2)
        waits += parts.iterate(seconds=1e-9)["stopped_by"] == "seconds"
    parts.iterate(300 - done)
    assert waits > 50 and parts.tree(max_nodes=5000) == whole.tree(max_nodes=5000)


@pytest.mark.slow
def test_a_batch_that_takes_minutes_keeps_to_the_seconds_and_lets_viewers_in(tmp_path):
    server = ForkedServer(tmp_path / "lab.db", "--max-seconds", 1)
    with capped(server, seconds=60), ThreadPoolExecutor(1) as pool:
        path = server.create("go", params={"size": 19}, search={"rollouts": 1000, "batch": 256})
        run = pool.submit(server.ask, "POST", f"{path}/iterate", {"seconds": 1})
        while not run.done():
            assert server.get(f"{path}/tree")["nodes"][0]["visits"] == 0
        assert (run.result().json()["completed"], run.result().json()["stopped_by"]) == (
            0,
            "seconds",
        )
        refusal = server.ask("POST", f"{path}/step")
        assert (refusal.status_code, refusal.json()["error"]["code"]) == (429, "out_of_time")
        assert server.get(path)["revision"] == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "place"),
    [
        ("while True: pass", "line 9: while"),
        ("time.sleep(999)", "line 9: time"),
        ("stubborn()", "line 1[45]"),
    ],
)
def test_a_game_that_hangs_is_named_by_its_line_and_holds_nobody_up(tmp_path, line, place):
    flags = "--game", slow_game(tmp_path, line), "--max-seconds", 2, "--max-long-runs", 2
    with capped(ForkedServer(tmp_path / "lab.db", *flags)) as server, ThreadPoolExecutor(1) as pool:
        path, other = server.create("slow", 5), server.create("connect_four")
        before = server.get(f"{path}/tree")
        (tmp_path / "armed").touch()
        hung = pool.submit(server.ask, "POST", f"{path}/iterate", {"iterations": 50})
        wait_until((tmp_path / "reached").exists)
        (tmp_path / "armed").unlink()
        assert server.get(f"{path}/tree") == before
        assert server.post(f"{other}/iterate", {"iterations": 50_000})["stopped_by"] is None
        assert not hung.done()
        error = hung.result().json()["error"]
        assert (hung.result().status_code, error["code"]) == (422, "game_failed")
        assert re.search(f"endless loop.\\nin slow.py, {place}", error["message"])
        assert server.post(f"{path}/iterate", {"iterations": 50})["iterations"] == 55


@pytest.mark.slow
def test_a_slow_game_keeps_what_it_has_searched_and_its_truth_gives_up_in_time(make_api, tmp_path):
    api = make_api(game=[str(slow_game(tmp_path, "time.sleep(0.005)"))], max_seconds=0.3)
    path = api.create("slow")
    (tmp_path / "armed").touch()
    progress = api.post(f"{path}/iterate", {"iterations": 10_000})
    assert progress["stopped_by"] == "seconds" and progress["completed"] > 0
    truth = api.get(f"{path}/truth")
    assert not truth["solved"] and 0 < truth["budget"] < 1000


@pytest.mark.slow
def test_check_reports_a_game_that_hangs(tmp_path, monkeypatch):
    monkeypatch.setattr(check, "HUNG_AFTER_SECONDS", 0.1)
    monkeypatch.setattr(checking, "check_game", partial(checking.check_game, games=1))
    (tmp_path / "armed").touch()
    result = run_command("check", slow_game(tmp_path, "while True: pass"))
    assert result.exit_code == 1 and "slow.py, line 9: while True" in result.output


@pytest.mark.slow
def test_a_run_ends_when_its_client_has_gone_and_keeps_its_work(tmp_path):
    with capped(ForkedServer(tmp_path / "lab.db"), seconds=60) as server:
        path = server.create("connect_four", 1, search={"rollouts": 100})
        with pytest.raises(requests.Timeout):
            server.ask("POST", f"{path}/iterate", {"seconds": 300}, timeout=0.5)
        assert server.post(f"{path}/step")["iteration"] > 2


def test_reopening_replays_no_search_that_was_undone_or_reset(make_api, monkeypatch):
    api, follower = make_api(), make_api()
    path = api.create("connect_four")
    for route in ["iterate", "apply-move", "iterate", "apply-move", "iterate"]:
        api.post(f"{path}/{route}", {"iterations": 500} if route == "iterate" else {"action": 3})
    follower.get(path)
    for route in ["undo", "reset", "step", "apply-move", "step", "reset", "step", "undo"] * 2:
        api.post(f"{path}/{route}", {"action": 2} if route == "apply-move" else None)
    replayed, read_run = [], played_game.read_run
    monkeypatch.setattr(
        played_game, "read_run", lambda *given: (replayed.append(given[1].length), read_run(*given))
    )
    assert make_api().everything(path) == api.everything(path)
    assert replayed == [1]
    assert follower.everything(path) == api.everything(path)
