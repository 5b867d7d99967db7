"""A class steps once a second, as the page does, while others run million-iteration searches.

Then the class follows its teacher, and all answer a question within five seconds.

The load comes from this process, on loopback, and shares the machine with the server.
"""

import asyncio
import time
from collections import Counter
from statistics import quantiles
from typing import Any

import click
import psutil

from benchmarks.common import MILLION, fresh_server, warm_up
from benchmarks.load import Connection
from tests.page_requests import BROWSER_HEADERS, STEP

CONNECTIONS_PER_TAB = 3
ANSWERING_SECONDS, POLL_SECONDS = 5, 0.4


class Lesson:
    def __init__(self, server: Any, seconds: int) -> None:
        self._server, self._seconds = server, seconds
        self._statuses, self._waits, self._searches = Counter[int](), list[float](), list[float]()
        self._peak_bytes = 0

    async def hold(self, students: int, heavy: int) -> str:
        paths = [self._server.create("connect_four", seed=seed) for seed in range(students + heavy)]
        self._start = time.monotonic() + 1
        psutil.cpu_times_percent()
        await asyncio.gather(
            self._watch_memory(),
            *(self._student(path, at / students) for at, path in enumerate(paths[:students])),
            *map(self._searcher, paths[students:]),
        )
        stolen = getattr(psutil.cpu_times_percent(), "steal", 0)
        percentile = [1000 * seconds for seconds in quantiles(self._waits, n=100)]
        return (
            f"{students} students, {len(self._waits):,} replies in "
            f"{time.monotonic() - self._start:.0f} s, "
            f"{self._statuses.total() - self._statuses[200]} errors: median {percentile[49]:.0f} "
            f"ms, 95% within {percentile[94]:.0f} ms, 99% within {percentile[98]:.0f} ms; "
            f"{len(self._searches) // 2} long searches; peak memory {self._peak_bytes / 1e6:.0f} MB"
            f"; the host took {stolen:.0f}% of the processor"
        )

    async def _student(self, path: str, offset: float) -> None:
        connection, *idle = [
            await Connection(self._waits, self._statuses).open(self._server.port)
            for _ in range(CONNECTIONS_PER_TAB)
        ]
        for second in range(self._seconds):
            await asyncio.sleep(self._start + second + offset - time.monotonic())
            headers = f'{BROWSER_HEADERS}If-Match: "{second}"\r\n'
            await connection.call("POST", f"{path}/step", STEP, headers)
        for each in (connection, *idle):
            each.close()

    async def _searcher(self, path: str) -> None:
        connection = await Connection(self._searches, self._statuses).open(self._server.port)
        while time.monotonic() < self._start + self._seconds:
            await connection.call("POST", f"{path}/iterate", {"iterations": MILLION})
            await connection.call("POST", f"{path}/reset")
        connection.close()

    async def _watch_memory(self) -> None:
        process = psutil.Process(self._server.process.pid)
        while time.monotonic() < self._start + self._seconds:
            self._peak_bytes = max(self._peak_bytes, process.memory_info().rss)
            await asyncio.sleep(0.2)


async def ask_the_room(server: Any, students: int) -> str:
    """Each follower polls as the page does, answers once, and one in five changes that answer."""
    room, statuses = server.create("nim"), Counter[int]()
    view = f"/views/{server.get(room)['view_id']}"
    cursor, polls, answers = (
        {"ply": 0, "iteration": 0, "question": "q"},
        list[float](),
        list[float](),
    )
    server.call("PUT", f"{room}/cursor", {**cursor, "concealed": True})
    start = time.monotonic() + 1

    async def follow(number: int) -> None:
        connection = await Connection(polls, statuses).open(server.port)
        await asyncio.sleep(POLL_SECONDS * number / students)
        while time.monotonic() < start + ANSWERING_SECONDS:
            await connection.call("GET", f"{view}/cursor")
            await asyncio.sleep(POLL_SECONDS)
        connection.close()

    async def answer(number: int) -> None:
        await asyncio.sleep(start + ANSWERING_SECONDS * number / students - time.monotonic())
        for action in [9] * (number % 5 == 0) + [number % 3]:
            body = {"question": "q", "device": f"device{number}", "answer": [action]}
            # The server closes a connection after a reply without content.
            connection = await Connection(answers, statuses).open(server.port)
            await connection.call("POST", f"{view}/answers", body)
            connection.close()

    await asyncio.gather(*map(follow, range(students)), *map(answer, range(students)))
    server.call("PUT", f"{room}/cursor", cursor)
    tallied = {each["answer"][0]: each["count"] for each in server.get(f"{view}/answers")["tally"]}
    lost = Counter(number % 3 for number in range(students)) - Counter(tallied)
    percentile = [1000 * seconds for seconds in quantiles(answers, n=100)]
    return (
        f"{students} students answer in {ANSWERING_SECONDS} s: {lost.total()} answers lost, "
        f"{statuses.total() - statuses[200] - statuses[204]} errors; median {percentile[49]:.0f} "
        f"ms, 95% within {percentile[94]:.0f} ms, beside {len(polls):,} polls"
    )


@click.command()
@click.option("--students", default=[200], multiple=True, help="May repeat, for a run each.")
@click.option("--heavy", default=2, help="Users who run million-iteration searches.")
@click.option("--seconds", default=60)
def main(students: list[int], heavy: int, seconds: int) -> None:
    for count in students:
        with fresh_server() as server:
            warm_up(server, "connect_four")
            print(asyncio.run(Lesson(server, seconds).hold(count, heavy)), flush=True)
            print(asyncio.run(ask_the_room(server, count)), flush=True)


if __name__ == "__main__":
    main()
