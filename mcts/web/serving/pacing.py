"""Sharing the processor between long runs, so that short requests always find a free core."""

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext

from mcts.errors import LabError
from mcts.workspace.locks import FairLock

LONG_SECONDS = 0.02
# Before each slice, a long run stands back this often and this long while requests are queued.
YIELDS, YIELD_SECONDS = 30, 0.005


class Pacer:
    def __init__(self, max_long_runs: int) -> None:
        self._cores = FairLock(max(1, (os.cpu_count() or 1) - 1))
        self.is_crowded: Callable[[], bool] = lambda: False
        self._max_long_runs = max_long_runs
        self._places = threading.Semaphore(max_long_runs)

    @contextmanager
    def run(self) -> Iterator[Callable[[], AbstractContextManager[object]]]:
        """Gives what surrounds each slice: nothing at first, then a turn on a shared core."""
        began, is_long = time.monotonic(), False

        def turn() -> AbstractContextManager[object]:
            nonlocal is_long
            if not is_long and time.monotonic() > began + LONG_SECONDS:
                if not self._places.acquire(blocking=False):
                    message = f"{self._max_long_runs} long searches are running; try again soon."
                    raise LabError("busy", message)
                cleanup.callback(self._places.release)
                is_long = True
            return self._core() if is_long else nullcontext()

        with ExitStack() as cleanup:
            yield turn

    @contextmanager
    def _core(self) -> Iterator[None]:
        with self._cores:
            for _ in range(YIELDS):
                if not self.is_crowded():
                    break
                time.sleep(YIELD_SECONDS)
            yield
