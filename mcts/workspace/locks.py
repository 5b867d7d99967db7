"""Waiting for a workspace, fairly and within the allowance."""

import threading
from collections.abc import Callable
from typing import Protocol

from mcts.rationing.allowance import current

WAIT_SECONDS = 0.05


class _Lock(Protocol):
    def acquire(self, *, timeout: float) -> bool: ...


def wait_for(lock: _Lock, on_wait: Callable[[float], None] = lambda _: None) -> None:
    """Take a lock. `on_wait` hears how long that has taken so far, and may raise."""
    waited = 0.0
    while not lock.acquire(timeout=WAIT_SECONDS):
        current().check(needs_gil=False)
        on_wait(waited := waited + WAIT_SECONDS)


class FairLock:
    """A thread that lets go and asks again queues behind one that was already waiting.

    A plain lock would let a long run take every slice and starve its readers.
    """

    def __init__(self) -> None:
        self.held = threading.Lock()  # for what must not fail, however long it has to wait
        self._turnstile = threading.Lock()

    def acquire(self, on_wait: Callable[[float], None] = lambda _: None) -> None:
        wait_for(self._turnstile, on_wait)
        try:
            wait_for(self.held, on_wait)
        finally:
            self._turnstile.release()

    def release(self) -> None:
        self.held.release()

    def __enter__(self) -> None:
        self.acquire()

    def __exit__(self, *_: object) -> None:
        self.release()
