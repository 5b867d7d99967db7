"""The server's processor time for a step and its tree, beside the released commit's."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable
from itertools import chain
from typing import Any

import psutil

from benchmarks.common import fresh_server, released_checkout, warm_up
from benchmarks.load import Connection

STUDENTS, STEPS, ROUNDS = 20, 60, 5
Step = Callable[[Connection, str], Awaitable[None]]


async def in_two_requests(connection: Connection, path: str) -> None:
    await connection.call("POST", f"{path}/step")
    await connection.call("GET", f"{path}/tree")


async def in_one_request(connection: Connection, path: str) -> None:
    await connection.call("POST", f"{path}/step", {"tree": {}})


async def milliseconds(trials: list[tuple[Any, Step]]) -> list[float]:
    """One student at a time gets a step and the whole tree. The servers take turns."""
    statuses, classes = Counter[int](), []
    servers = [server for server, _ in trials]
    for server in servers:
        paths = [server.create("connect_four", seed=seed) for seed in range(STUDENTS)]
        classes.append([(await Connection([], statuses).open(server.port), path) for path in paths])
    before = list(map(processor_seconds, servers))
    for _ in range(STEPS):
        for students, (_, step) in zip(classes, trials, strict=True):
            for connection, path in students:
                await step(connection, path)
    used = [processor_seconds(server) - was for server, was in zip(servers, before, strict=True)]
    for connection, _ in chain(*classes):
        connection.close()
    assert set(statuses) == {200}, statuses
    return [1000 * seconds / (STUDENTS * STEPS) for seconds in used]


def processor_seconds(server: Any) -> float:
    return float(sum(psutil.Process(server.process.pid).cpu_times()[:2]))


def main() -> None:
    with (
        released_checkout() as start_released,
        fresh_server(**start_released) as released,
        fresh_server() as same,
        fresh_server() as joined,
    ):
        trials: list[tuple[Any, Step]] = [
            (released, in_two_requests),
            (same, in_two_requests),
            (joined, in_one_request),
        ]
        for server, _ in trials:
            warm_up(server, "connect_four")
        for _ in range(ROUNDS):
            old, two, one = asyncio.run(milliseconds(trials))
            print(f"released {old:.2f} ms; now {two / old:.0%}, or in one request {one / old:.0%}")


if __name__ == "__main__":
    main()
