"""Nothing acknowledged is lost, on SQLite and on PostgreSQL."""

import os
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from mcts import LabError, Workspace
from mcts.storage.database import connect, metadata
from tests.servers import ForkedServer

SEARCH = {
    "selection": "puct",
    "batch": 4,
    "solver": True,
    "rollouts": 3,
    "noise": {"alpha": 1, "epsilon": 0.2},
}
COMMANDS = [
    ("iterate", {"iterations": 101}),
    ("step", None),
    ("apply-move", {"action": 3}),
    ("iterate", {"iterations": 30}),
    ("reset", {"search": {"c": 1}, "seed": 9}),
    ("iterate", {"iterations": 500, "until": "best_move_changes"}),
    ("apply-move", {"action": 2}),
    ("undo", None),
    ("step", None),
]


def sql(database, statement):
    engine = connect(database)
    with engine.begin() as connection:
        result = connection.exec_driver_sql(statement)
        rows = result.all() if result.returns_rows else None
    engine.dispose()
    return rows


def test_a_workspace_continues_after_each_restart_as_it_would_have(make_api, database):
    steady = make_api(database="sqlite://")
    reference, path = (
        steady.create("connect_four", search=SEARCH),
        make_api(database=database).create("connect_four", search=SEARCH),
    )
    for route, body in COMMANDS:
        steady.post(f"{reference}/{route}", body)
        make_api(database=database).post(f"{path}/{route}", body)
    assert make_api(database=database).everything(path) == steady.everything(reference)


def test_two_servers_take_turns_on_one_workspace(make_api, database):
    steady, pair = make_api(database="sqlite://"), [make_api(database=database) for _ in range(2)]
    reference, path = (
        steady.create("connect_four", search=SEARCH),
        pair[0].create("connect_four", search=SEARCH),
    )
    for turn, (route, body) in enumerate(COMMANDS):
        steady.post(f"{reference}/{route}", body)
        pair[turn % 2].post(f"{path}/{route}", body)
        assert pair[1 - turn % 2].everything(path) == steady.everything(reference)
    pair[0].call("DELETE", path, status=204)
    pair[1].post(f"{path}/step", status=404)
    assert sql(database, "SELECT count(*) FROM changes") == [(0,)]


@pytest.mark.slow
def test_two_processes_write_to_one_workspace_at_once(database):
    with ThreadPoolExecutor(6) as pool:
        servers = list(pool.map(ForkedServer, [database] * 2))
        with servers[0], servers[1]:
            path = servers[0].create("connect_four")

            def step(turn):
                return requests.post(f"{servers[turn % 2].url}/api/v1{path}/step").json()[
                    "iteration"
                ]

            assert sorted(pool.map(step, range(120))) == list(range(1, 121))
            alone = Workspace("connect_four", seed=1)
            alone.iterate(120)
            assert [server.get(f"{path}/tree") for server in servers] == [alone.tree()] * 2


def test_a_step_appends_only_what_is_new(make_api, database):
    api = make_api(database=database)
    path = api.create("connect_four")
    api.post(f"{path}/iterate", {"iterations": 10_000})
    api.post(f"{path}/step")
    assert sql(database, "SELECT length(data) FROM changes ORDER BY revision") == [
        (0,),
        (60_000,),
        (6,),
    ]


@pytest.mark.parametrize(("route", "body"), COMMANDS[:3] + COMMANDS[4:5] + [("undo", None)])
def test_a_failed_write_is_a_clear_error_and_memory_still_agrees(make_api, database, route, body):
    api = make_api(database=database)
    path = api.create("connect_four", search=SEARCH, moves=[0])
    api.post(f"{path}/iterate", {"iterations": 10})
    before = api.everything(path)
    sql(database, "ALTER TABLE changes RENAME TO away")
    assert api.post(f"{path}/{route}", body, 507)["error"]["code"] == "storage_failed"
    sql(database, "ALTER TABLE away RENAME TO changes")
    assert api.everything(path) == before == make_api(database=database).everything(path)
    api.post(f"{path}/{route}", body)
    assert api.everything(path) == make_api(database=database).everything(path) != before


def test_a_full_disk_is_named(make_api):
    api = make_api(database="sqlite://")
    path = api.create("connect_four")
    store = api.app.extensions["mcts"].workspaces.store
    store._transact("write", lambda cursor: cursor.execute("PRAGMA max_page_count = 20").fetchall())
    assert (
        "disk is full"
        in api.post(f"{path}/iterate", {"iterations": 50_000}, 507)["error"]["message"]
    )
    assert api.post(f"{path}/step")["iteration"] == 1


def test_if_match_refuses_a_stale_writer(make_api, database):
    api, other = make_api(database=database), make_api(database=database)
    path = api.create()
    tag = api.client.get(f"/api/v1{path}").headers["ETag"]
    assert (
        other.client.post(f"/api/v1{path}/step", headers={"If-Match": tag}).headers["ETag"] == '"1"'
    )
    for method, route in (("POST", "/step"), ("DELETE", "")):
        assert (
            api.call(method, path + route, status=412, headers={"If-Match": tag})["error"]["code"]
            == "stale_revision"
        )
    for refused in ('""', "", "x1"):
        api.post(f"{path}/step", status=412, headers={"If-Match": refused})
    for accepted in ("1", '"7", "2"', "*"):
        api.post(f"{path}/step", headers={"If-Match": accepted})


def test_idle_workspaces_leave_memory_and_come_back(make_api, database):
    api = make_api(database=database, memory_mb=2)
    trees = {}
    for seed in range(5):
        api.post(
            f"{(path := api.create('connect_four', seed=seed))}/iterate", {"iterations": 10_000}
        )
        trees[path] = api.get(f"{path}/tree")
    assert len(api.app.extensions["mcts"].workspaces._loaded) <= 3
    assert {path: api.get(f"{path}/tree") for path in trees} == trees


def test_old_work_is_deleted_only_under_a_retention_time(make_api, database):
    old = make_api(database=database).create()
    sql(database, "UPDATE workspaces SET changed_at = changed_at - 3 * 86400")
    new = make_api(database=database).create()
    make_api(database=database).get(old)
    api = make_api(database=database, retention_days=2)
    assert api.get(old, 404)["error"] and api.get(new)["revision"] == 0


def test_the_migrations_build_the_schema_that_the_code_uses(database):
    engine = connect(database)
    with engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
    with engine.begin() as connection:
        connection.execute(sa.text("UPDATE alembic_version SET version_num = '9999'"))
    engine.dispose()
    with pytest.raises(LabError, match="Upgrade MCTS Lab"):
        connect(database)


@pytest.mark.slow
def test_twenty_kills_under_writes_lose_nothing(tmp_path):
    chance, mirror = random.Random(1), Workspace("connect_four", seed=1)
    sent, path, acknowledged = [], None, 0

    def command(revision):
        """The same for a revision whenever it is sent."""
        cycle = [
            ("step", {}),
            ("iterate", {"iterations": 300}),
            ("apply-move", {"action": revision % 7}),
            ("iterate", {"iterations": 40}),
            ("undo", {}),
        ]
        return cycle[revision % 5]

    for _ in range(21):
        with ForkedServer(tmp_path / "lab.db") as server:
            path = path or server.create("connect_four")
            revision = server.get(path)["revision"]
            assert revision in (acknowledged, acknowledged + 1)
            for route, body in map(command, range(mirror.summary()["revision"], revision)):
                getattr(mirror, route.replace("-", "_"))(**body)
            assert server.get(f"{path}/tree") == mirror.tree()
            acknowledged, began = revision, time.monotonic()
            killer = threading.Timer(chance.uniform(0.03, 0.15), server.process.kill)
            try:
                while time.monotonic() < began + 60:
                    route, body = command(acknowledged)
                    server.post(f"{path}/{route}", body)
                    acknowledged += 1
                    if acknowledged == revision + 1:
                        killer.start()
            except requests.RequestException:
                sent.append(acknowledged)
    assert len(set(sent)) == 21


@pytest.mark.skipif(os.name == "nt", reason="Windows does not delete an open file")
@pytest.mark.parametrize("name", ["lab.db", "lab.db-wal"])
@pytest.mark.parametrize("is_replaced", [False, True])
def test_a_deleted_database_takes_no_more_writes_but_its_work_can_be_saved(
    api, tmp_path, name, is_replaced
):
    api.post(f"{(path := api.create())}/step")
    (tmp_path / name).unlink()
    if is_replaced:
        (tmp_path / name).touch()
    for refusal in (
        api.post(f"{path}/step", status=507),
        api.post("/workspaces", {"game": "nim"}, 507),
    ):
        assert "was deleted" in refusal["error"]["message"]
    assert api.get(f"{path}/file")["changes"][1]["command"]["iterations"] == 1
