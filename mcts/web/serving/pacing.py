"""Sharing the processor between long runs, so that short requests always find a free core."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from mcts.errors import LabError
from mcts.rationing.allowance import Turn, current
from mcts.rationing.machine import usable_cores
from mcts_messages import Message

LONG_SECONDS = 0.02
# Long work stands back this often and this long at a time for short requests.
YIELDS, YIELD_SECONDS = 30, 0.004
LEASE_SECONDS = 0.25


class Pacer:
    def __init__(self, max_long_runs: int) -> None:
        self._cores = Cores(max(1, usable_cores() - 1))
        self.is_crowded: Callable[[bool], bool] = lambda _: False
        self._max_long_runs = max_long_runs
        self._long_runs, self._lock = set[object](), threading.Lock()

    @contextmanager
    def run(self) -> Iterator[Turn]:
        """Gives what surrounds each slice: nothing at first, then a turn on a shared core."""
        allowance = current()
        long_from = allowance.elapsed() + LONG_SECONDS

        def turn() -> AbstractContextManager[object]:
            if allowance.elapsed() < long_from:
                return nullcontext()
            if allowance not in self._long_runs:
                self._admit(allowance)
                allowance.on_giving_up.append(lambda: self._long_runs.discard(allowance))
            return self._cores.turn()

        try:
            yield turn
        finally:
            self._long_runs.discard(allowance)

    def stand_back(self, needs_gil: bool) -> None:
        for _ in range(YIELDS):
            if not self.is_crowded(needs_gil):
                break
            time.sleep(YIELD_SECONDS)

    def spare_cores(self) -> int:
        """For a long run: those that no other one needs, less one while short requests come in."""
        is_long = current() in self._long_runs
        return is_long * max(0, usable_cores() - len(self._long_runs) - self.is_crowded(True))

    def _admit(self, run: object) -> None:
        with self._lock:
            if len(self._long_runs) >= self._max_long_runs:
                message = Message("server.long_runs", count=self._max_long_runs)
                raise LabError("busy", message)
            self._long_runs.add(run)


class Cores:
    """Turns, in the order asked for. A turn is a lease, so a game that hangs keeps nobody out."""

    def __init__(self, count: int) -> None:
        self._count, self._leases = count, dict[object, float]()
        self._turnstile, self._changed = threading.Lock(), threading.Condition()

    @contextmanager
    def turn(self) -> Iterator[None]:
        allowance = current()
        patience = min(max(allowance.seconds_left(), 0), threading.TIMEOUT_MAX)
        if not self._turnstile.acquire(timeout=patience):
            raise allowance.out_of_time()
        try:
            with self._changed:
                while len(running := self._seconds_leased()) >= self._count:
                    self._changed.wait(min(running))
                self._leases[allowance] = time.monotonic() + LEASE_SECONDS
        finally:
            self._turnstile.release()
        try:
            yield
        finally:
            with self._changed:
                del self._leases[allowance]
                self._changed.notify()

    def _seconds_leased(self) -> list[float]:
        now = time.monotonic()
        return [end - now for end in self._leases.values() if end > now]
