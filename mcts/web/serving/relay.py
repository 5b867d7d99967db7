"""One thread reads the sockets and answers the requests, until a request takes long.

Then that thread stays with its request, and a new one takes over the rest. Python runs one thread
at a time, so handing each short request to another would only add the cost of passing the GIL.
"""

import math
import threading
import time
from collections import deque
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, NoReturn

LONG_SECONDS = 0.01
SHORT_SECONDS = 0.25  # a request that takes longer without asking is waiting for something else
MAX_THREADS = 500

_task = ContextVar[object]("task")  # a watched request does its work on another thread


class Relay:
    """A task dispatcher for waitress. A task is a connection that has a whole request."""

    def __init__(self) -> None:
        self._queue = deque[Any]()
        self._lock, self._is_active = threading.Lock(), threading.Event()
        self._leader: threading.Thread | None = None
        self._busy_since: float | None = None
        self._began: dict[object, float] = {}  # by task, until it turns out to be long
        self._threads = threading.Semaphore(MAX_THREADS)

    def add_task(self, task: Any) -> None:
        self._queue.append(task)

    def is_leading(self) -> bool:
        return threading.current_thread() is self._leader

    def is_crowded(self, needs_gil: bool) -> bool:
        """Whether the long request that asks would be in the way of short ones."""
        self._began.pop(_task.get(None), None)
        if not needs_gil:
            return len(self._queue) > 1
        newest = max(self._began.copy().values(), default=-math.inf)
        return bool(self._queue) or time.monotonic() < newest + SHORT_SECONDS

    def run(self, poll: Callable[[], None]) -> NoReturn:
        """`poll` waits for the sockets, and adds the tasks that they bring."""
        while True:
            # With a timeout, so that Ctrl+C gets through on Windows.
            if self._leader is None or self._is_active.wait(1):
                self._look(poll)
                busy_for = time.monotonic() - (self._busy_since or time.monotonic())
                time.sleep(max(LONG_SECONDS - busy_for, LONG_SECONDS / 10))

    def _look(self, poll: Callable[[], None]) -> None:
        with self._lock:
            since = self._busy_since
            if since is None:
                self._is_active.clear()
            is_held_up = since is not None and time.monotonic() > since + LONG_SECONDS
            if (is_held_up or self._leader is None) and self._threads.acquire(blocking=False):
                self._leader = threading.Thread(target=self._lead, args=[poll], daemon=True)
                self._busy_since = None
                self._leader.start()

    def _lead(self, poll: Callable[[], None]) -> None:
        try:
            while True:
                if not self._queue:
                    poll()
                elif not self._answer(self._queue.popleft()):
                    break
        finally:
            with self._lock:
                if self.is_leading():  # it has failed
                    self._leader = self._busy_since = None
            self._threads.release()

    def _answer(self, task: Any) -> bool:
        """False if another thread has taken over meanwhile."""
        with self._lock:
            self._began[task] = self._busy_since = time.monotonic()
        if not self._is_active.is_set():
            self._is_active.set()
        _task.set(task)
        task.service()
        self._began.pop(task, None)
        with self._lock:
            if is_still_leading := self.is_leading():
                self._busy_since = None
        return is_still_leading
