"""Requests that cost the sender little, since it shares the machine with the server."""

import asyncio
import time
from collections import Counter

import orjson


class Connection:
    """Just enough HTTP/1.1. It adds each reply's seconds to `waits`, and counts the `statuses`."""

    def __init__(self, waits: list[float], statuses: Counter[int]) -> None:
        self._waits, self._statuses = waits, statuses

    async def open(self, port: int) -> "Connection":
        self._reader, self._writer = await asyncio.open_connection("127.0.0.1", port)
        return self

    async def call(self, method: str, path: str, body: object = None, headers: str = "") -> bytes:
        began, content = time.perf_counter(), "" if body is None else orjson.dumps(body).decode()
        self._writer.write(
            f"{method} /api/v1{path} HTTP/1.1\r\nHost: 127.0.0.1\r\n{headers}Content-Length: "
            f"{len(content)}\r\n\r\n{content}".encode()
        )
        head = await self._reader.readuntil(b"\r\n\r\n")
        _, has_content, rest = head.partition(b"Content-Length: ")
        reply = await self._reader.readexactly(int(rest.split()[0]) if has_content else 0)
        self._statuses[int(head.split()[1])] += 1
        self._waits.append(time.perf_counter() - began)
        return reply

    def close(self) -> None:
        self._writer.close()
