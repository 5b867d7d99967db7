"""Work that would fill the server, beside a student who keeps stepping. Linux only."""

import json
import random
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import click

from benchmarks.common import MILLION, fresh_server, warm_up

CROWD = 10
GOMOKU: dict[str, Any] = {"params": {"size": 19}, "search": {"selection": "puct"}}
Work = Callable[[Any], Counter[str]]


def together(server: Any, method: str, paths: list[str], **options: Any) -> Counter[str]:
    """Counts the outcomes of requests that are made at once."""

    def outcome(path: str) -> str:
        reply = server.ask(method, path, **options)
        stopped_by = reply.json()["stopped_by"] if "iterate" in path and reply.ok else None
        return f"stopped by {stopped_by}" if stopped_by else str(reply.status_code)

    with ThreadPoolExecutor(len(paths)) as pool:
        return Counter(pool.map(outcome, paths))


def runs(server: Any) -> Counter[str]:
    paths = [server.create("gomoku", **GOMOKU) for _ in range(CROWD)]
    iterate = [f"{path}/iterate" for path in paths]
    return together(server, "POST", iterate, body={"iterations": 100_000})


def forks(server: Any) -> Counter[str]:
    view_id = server.get(server.create("gomoku", 15_000, **GOMOKU))["view_id"]
    return together(server, "POST", [f"/views/{view_id}/fork"] * CROWD)


def replies(server: Any) -> Counter[str]:
    path = server.create("go", 1000, params={"size": 19}, search={"selection": "puct"})
    sizes = ["10000", "10000", "50000", "100000", "100000&boards=false"] * 2
    return together(server, "GET", [f"{path}/tree?max_nodes={size}" for size in sizes])


def files(server: Any) -> Counter[str]:
    path = server.create("connect_four", 2 * MILLION)
    saved = server.ask("GET", f"{path}/file").content
    return together(server, "POST", ["/files"] * CROWD, data=saved)


def traces(server: Any) -> Counter[str]:
    header = {"format": "mcts-trace", "version": 1, "players": 2}
    chance = random.Random(1)
    lines = [
        {"path": chance.choices("abc", k=12), "returns": [1, -1], "stats": [[1, 1]] * 13}
        for _ in range(100_000)
    ]
    trace = "\n".join(map(json.dumps, [header, *lines]))
    return together(server, "POST", ["/traces"] * CROWD, data=trace)


def measure(work: Work, megabytes: int) -> str:
    waits, is_done = list[float](), threading.Event()
    with fresh_server("--max-memory-mb", megabytes) as server, ThreadPoolExecutor(1) as pool:
        warm_up(server, "connect_four")
        step = f"{server.create('connect_four')}/step"

        def student() -> None:
            while not is_done.wait(0.05):
                began = time.monotonic()
                server.ask("POST", step).raise_for_status()
                waits.append(time.monotonic() - began)

        stepping = pool.submit(student)
        try:
            outcomes = work(server)
        finally:
            is_done.set()
        stepping.result()
        return (
            f"{work.__name__}: peak {server.peak_bytes() / 1e6 / megabytes:.2f} of the budget; "
            f"slowest step {max(waits) * 1000:.0f} ms; {dict(outcomes)}"
        )


@click.command()
@click.option("--megabytes", default=1000, help="The server's --max-memory-mb.")
def main(megabytes: int) -> None:
    for work in (runs, forks, replies, files, traces):
        print(measure(work, megabytes), flush=True)


if __name__ == "__main__":
    main()
