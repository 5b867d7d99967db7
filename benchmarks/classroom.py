"""200 students step and fetch the tree once a second, while others run million-iteration searches.

The load comes from this process, on loopback, and shares the machine with the server.
"""

import asyncio
import json
import time
from statistics import quantiles

import click
import psutil

from benchmarks.common import MILLION, fresh_server, warm_up

STUDENTS = 200


class Connection:
    """Just enough HTTP/1.1 to keep the load cheap."""

    def __init__(
        self, streams: tuple[asyncio.StreamReader, asyncio.StreamWriter], statuses: list[int]
    ) -> None:
        (self._reader, self._writer), self._statuses = streams, statuses

    async def call(self, method: str, path: str, body: object = None) -> float:
        """The seconds until the whole reply was in."""
        began, content = time.perf_counter(), json.dumps(body) if body else ""
        self._writer.write(
            f"{method} /api/v1{path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: "
            f"{len(content)}\r\n\r\n{content}".encode()
        )
        head = await self._reader.readuntil(b"\r\n\r\n")
        await self._reader.readexactly(int(head.split(b"Content-Length: ")[1].split()[0]))
        self._statuses.append(int(head.split()[1]))
        return time.perf_counter() - began


async def lesson(port: int, students: list[str], heavy: list[str], duration: int, pid: int) -> None:
    statuses, waits, searches, memory = list[int](), list[float](), list[float](), list[int]()
    start = time.monotonic()

    async def connect() -> Connection:
        return Connection(await asyncio.open_connection("127.0.0.1", port), statuses)

    async def student(number: int, path: str) -> None:
        connection = await connect()
        for second in range(duration):
            await asyncio.sleep(start + 1 + second + number / len(students) - time.monotonic())
            waits.append(await connection.call("POST", f"{path}/step"))
            waits.append(await connection.call("GET", f"{path}/tree"))

    async def searcher(path: str) -> None:
        connection = await connect()
        while time.monotonic() < start + duration:
            searches.append(
                await connection.call("POST", f"{path}/iterate", {"iterations": MILLION})
            )
            await connection.call("POST", f"{path}/reset")

    async def watch_memory() -> None:
        for _ in range(duration * 5):
            memory.append(psutil.Process(pid).memory_info().rss)
            await asyncio.sleep(0.2)

    await asyncio.gather(
        watch_memory(), *(student(*pair) for pair in enumerate(students)), *map(searcher, heavy)
    )
    percentile = quantiles(waits, n=100)
    print(
        f"{len(waits):,} replies to students in {time.monotonic() - start:.0f} s, "
        f"{sum(status != 200 for status in statuses)} errors"
    )
    print(
        f"median {percentile[49] * 1000:.0f} ms, 95% within {percentile[94] * 1000:.0f} ms, 99% "
        f"within {percentile[98] * 1000:.0f} ms"
    )
    print(
        f"{len(searches)} million-iteration searches beside them; peak memory "
        f"{max(memory) / 1e6:.0f} MB"
    )


@click.command()
@click.option("--heavy", default=2, help="Users who run million-iteration searches.")
@click.option("--seconds", default=60)
def main(heavy: int, seconds: int) -> None:
    with fresh_server() as server:
        warm_up(server, "connect_four")
        paths = [server.create("connect_four", seed=seed) for seed in range(STUDENTS + heavy)]
        asyncio.run(
            lesson(server.port, paths[:STUDENTS], paths[STUDENTS:], seconds, server.process.pid)
        )


if __name__ == "__main__":
    main()
