"""The server's processor time for a step and its tree, beside the released commit's."""

import asyncio
from collections import Counter
from itertools import chain
from typing import Any

import psutil

from benchmarks.common import fresh_server, released_checkout, warm_up
from benchmarks.load import Connection

STUDENTS, STEPS, ROUNDS = 20, 60, 5


async def milliseconds(servers: list[Any]) -> list[float]:
    """One student at a time steps and fetches the whole tree. The servers take turns."""
    statuses, classes = Counter[int](), []
    for server in servers:
        paths = [server.create("connect_four", seed=seed) for seed in range(STUDENTS)]
        classes.append([(await Connection([], statuses).open(server.port), path) for path in paths])
    before = list(map(processor_seconds, servers))
    for students in classes * STEPS:
        for connection, path in students:
            await connection.call("POST", f"{path}/step")
            await connection.call("GET", f"{path}/tree")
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
        fresh_server() as ours,
    ):
        for server in (released, ours):
            warm_up(server, "connect_four")
        for _ in range(ROUNDS):
            old, new = asyncio.run(milliseconds([released, ours]))
            print(f"released {old:.2f} ms, now {new:.2f} ms: {new / old:.0%}")


if __name__ == "__main__":
    main()
