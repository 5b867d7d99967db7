"""One budget covers runs, forks, loads, traces and replies."""

import gc
import gzip
import json
import threading
from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from mcts import LabError
from mcts.rationing.budget import LARGE_SHARE, MemoryBudget
from mcts.storage.sql_store import SqlStore
from mcts.storage.stored_workspace import StoredWorkspace
from tests.servers import ForkedServer, capped

WIDE = {"params": {"size": 19}, "search": {"selection": "puct"}}
HEADER = '{"format": "mcts-trace", "version": 1}\n'
HUNG_SECONDS = 60  # only a test that has already failed waits this long


def outcomes(replies):
    """Each one's status, with the code of its error."""
    return [
        (each.status_code, None if each.ok else each.json()["error"]["code"]) for each in replies
    ]


@pytest.fixture
def small(make_api):
    """The test process is itself larger than this budget, which leaves its work one half."""
    return make_api(max_memory_mb=60)


@pytest.fixture
def loads(monkeypatch):
    loaded, load = [], StoredWorkspace._load
    monkeypatch.setattr(StoredWorkspace, "_load", lambda own: (loaded.append(own.id), load(own)))
    return loaded


@pytest.fixture
def even_slices(monkeypatch):
    """A run stops at the first slice that does not fit, whose size would depend on the clock."""
    monkeypatch.setattr("mcts.search.search.next_slice", lambda rollouts, *_: rollouts)


def test_a_run_stops_at_the_budget_and_all_that_it_did_opens_again(small, make_api, even_slices):
    path = small.create("gomoku", **WIDE)
    progress = small.post(f"{path}/iterate", {"iterations": 100_000})
    # A node takes 44 bytes, and a run may fill 24 of the 30 MB.
    assert progress["stopped_by"] == "memory"
    assert 15e6 < 44 * small.get(f"{path}/tree")["total_nodes"] < 24e6
    assert small.post(f"{small.create()}/iterate", {"iterations": 500})["stopped_by"] is None
    again = make_api(max_memory_mb=60)
    assert again.get(f"{path}/tree") == small.get(f"{path}/tree")
    assert again.get(path)["iterations"] == progress["completed"]
    assert small.post(f"{path}/reset")["iterations"] == 0


def test_a_fork_or_a_reply_that_does_not_fit_is_refused_and_nothing_is_lost(small, even_slices):
    path = small.create("gomoku", **WIDE)
    view_id = small.post(f"{path}/iterate", {"iterations": 100_000})["view_id"]
    before = small.get(f"{path}/tree")
    refusals = [
        small.post(f"/views/{view_id}/fork", status=429),
        small.get(f"{path}/tree", 429, max_nodes=100_000),
        small.get(f"{path}/tree", 429, max_nodes=100_000, boards="false"),
    ]
    assert {each["error"]["code"] for each in refusals} == {"memory_full"}
    assert small.get(f"{path}/tree") == before


@pytest.mark.parametrize(
    ("route", "make"),
    [
        ("files", lambda: gzip.compress(b" " * 10**8, 1)),
        ("files", lambda: b"[" + b"[]," * 10**6 + b"[]]"),
        ("files", lambda: b"(;GM[1]" + b";C[]" * 10**6 + b")"),
        ("traces", lambda: gzip.compress(HEADER.encode() + b" " * 10**8, 1)),
        ("traces", lambda: HEADER + json.dumps({"path": list(range(10**6)), "returns": [1, -1]})),
        (
            "traces",
            lambda: (
                HEADER
                + "\n".join(json.dumps({"path": [n] * 50, "returns": [1, -1]}) for n in range(5000))
            ),
        ),
    ],
)
def test_a_file_that_would_grow_past_the_budget_is_refused(small, route, make):
    assert small.post(f"/{route}", status=429, data=make())["error"]["code"] == "memory_full"


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_trace_that_can_never_fit_is_refused_before_it_is_read(small, monkeypatch, pack):
    def trace(iterations):
        line = json.dumps({"path": list(range(20)), "returns": [1, -1]})
        return pack((HEADER + f"{line}\n" * iterations).encode())

    assert small.post("/traces", status=201, data=trace(10_000))["iterations"] == 10_000
    monkeypatch.delattr("mcts.traces.trace_file.Records")
    error = small.post("/traces", status=429, data=trace(20_000))["error"]
    assert error["message"].startswith("This trace needs at least 4")


def test_work_that_nearly_fills_the_budget_alone_does_not_blame_other_work():
    budget = MemoryBudget(100_000_000)
    budget.take(2_000_000, 0, LARGE_SHARE)
    budget.take(97_000_000, 0, LARGE_SHARE)
    with pytest.raises(LabError, match="This needs more than the server's 100 MB"):
        budget.take(2_000_000, 97_000_000, LARGE_SHARE)
    with pytest.raises(LabError, match="Other work"):
        budget.take(20_000_000, 0, LARGE_SHARE)


def test_a_python_games_large_states_count_and_few_are_kept(make_api, tmp_path):
    (game := tmp_path / "heavy.py").write_text(
        "class Heavy:\n"
        "    def start(self): return [0, b'']\n"
        "    def legal_actions(self, state): return range(50)\n"
        "    def next_state(self, state, action): return [state[0] + 1, bytes(100_000)]\n"
        "    def to_play(self, state): return state[0] % 2\n"
        "    def returns(self, state): return [0, 0] if state[0] == 3 else None\n"
    )
    api = make_api(game=[str(game)], max_memory_mb=200)
    assert api.post(f"{api.create('heavy')}/iterate", {"iterations": 2000})["stopped_by"] is None
    assert 30e6 < api.app.extensions["mcts"].memory.used < 70e6


def test_all_memory_is_given_back(small):
    path = small.create("connect_four", search={"batch": 4})
    small.post(f"{path}/iterate", {"iterations": 50_000})
    small.post(f"{path}/apply-move", {"action": 3})
    small.get(f"{path}/truth", 429)
    small.get(f"{path}/tree", ply=0, at=7000, max_nodes=5000)
    memory = small.app.extensions["mcts"].memory
    assert memory.used > 50 * 50_000
    small.call("DELETE", path, status=204)
    gc.collect()
    assert memory.used == 0


@pytest.mark.parametrize("options", [{"max_memory_mb": 60}, {"memory_mb": 2}])
def test_a_large_workspace_stays_in_memory_while_others_step(make_api, loads, options):
    api = make_api(**options)
    large, others = api.create("connect_four"), [api.create() for _ in range(3)]
    api.post(f"{large}/iterate", {"iterations": 250_000})
    for path in [*others, large] * 3:
        api.post(f"{path}/step")
    assert loads == []


def test_a_run_takes_the_room_of_an_idle_large_workspace_and_not_of_the_class(small, loads):
    student, *large = small.create(), *(small.create("gomoku", **WIDE) for _ in range(2))
    done = [small.post(f"{path}/iterate", {"iterations": 1000}) for path in large]
    assert [each["stopped_by"] for each in done] == [None, None]
    small.post(f"{student}/step")
    assert small.get(large[0])["iterations"] == 1000
    assert loads == [done[0]["id"]]


def test_forks_in_progress_keep_another_out_and_finished_ones_make_room(make_api, monkeypatch):
    api = make_api(max_memory_mb=100)
    path = api.create("gomoku", **WIDE)
    view_id = api.post(f"{path}/iterate", {"iterations": 900})["view_id"]
    # A copy has no room to grow, so it takes 900 * 360 nodes * 44 bytes: three fit in 50 MB.
    fork = f"/views/{api.post(f'/views/{view_id}/fork', status=201)['view_id']}/fork"
    api.call("DELETE", path, status=204)
    copied, may_finish, create = threading.Semaphore(0), threading.Event(), SqlStore.create

    def create_when_allowed(*arguments):
        copied.release()
        assert may_finish.wait(HUNG_SECONDS)
        create(*arguments)

    with ThreadPoolExecutor(2) as pool:
        try:
            held = []
            with monkeypatch.context() as patch:
                patch.setattr(SqlStore, "create", create_when_allowed)
                for _ in range(2):
                    held.append(pool.submit(api.post, fork, status=201))
                    assert copied.acquire(timeout=HUNG_SECONDS)
            assert api.post(fork, status=429)["error"]["code"] == "memory_full"
        finally:
            may_finish.set()
    assert [each.result()["iterations"] for each in held] == [900, 900]
    assert api.post(fork, status=201)["iterations"] == 900


@pytest.mark.slow
def test_a_crowd_of_large_requests_keeps_the_process_within_the_budget(tmp_path):
    budget = 500
    server = ForkedServer(tmp_path / "lab.db", "--max-memory-mb", budget)
    with capped(server, 1.3 * budget), ThreadPoolExecutor(10) as pool:
        student = server.create()

        def crowd(method, paths, body=None):
            asked = [pool.submit(server.ask, method, path, body) for path in paths]
            while wait(asked, 0.05).not_done:
                server.post(f"{student}/step", {"tree": {}})
            return [each.result() for each in asked]

        paths = [server.create("gomoku", **WIDE) for _ in range(10)]
        runs = crowd("POST", [f"{path}/iterate" for path in paths], {"iterations": 100_000})
        assert [run.json()["stopped_by"] for run in runs] == ["memory"] * 10

        # How the ten runs divided the memory depends on their timing, so none of them is forked.
        # Ten copies of 14 MB fit at once, but only in the room of those idle workspaces.
        modest = server.get(server.create("gomoku", 900, **WIDE))
        forks = crowd("POST", [f"/views/{modest['view_id']}/fork"] * 10)
        assert outcomes(forks) == [(201, None)] * 10

        # 100,000 nodes take 150 MB without their boards, and more than the whole budget with them.
        tree = f"{server.create('go', 300, **WIDE)}/tree"
        assert len(server.get(tree, max_nodes=10_000)["nodes"]) == 10_000
        assert outcomes(crowd("GET", [f"{tree}?max_nodes=100000&boards=false"])) == [(200, None)]
        trees = crowd("GET", [f"{tree}?max_nodes=100000"] * 3)
        assert outcomes(trees) == [(429, "memory_full")] * 3

        # A run by itself takes over half of the room, which leaves none for even one copy.
        huge = server.post(f"{server.create('gomoku', **WIDE)}/iterate", {"iterations": 100_000})
        forks = crowd("POST", [f"/views/{huge['view_id']}/fork"] * 10)
        assert outcomes(forks) == [(429, "memory_full")] * 10
        assert server.get(f"/views/{huge['view_id']}")["iterations"] == huge["completed"]
