"""One process's memory, shared between its searches and its requests."""

import gc
import math
import threading
import time
from collections.abc import Callable

from mcts.errors import LabError
from mcts_messages import Message

# How full the budget may get. Runs stop first, which leaves room to store and read what they
# found. Small work may overdraw it, so that large work can never keep a class from stepping.
RUN_SHARE, LARGE_SHARE, SMALL_SHARE = 0.8, 1.0, 1.1
SMALL_BYTES, TRIFLE_BYTES = 8_000_000, 100_000
NEARLY_ALL = 0.9
COLLECTING_SHARE = 0.02  # of the time, at most


class MemoryBudget:
    """Counts the bytes that work says it needs, before it allocates them.

    `fixed` is what the program itself takes. A budget that is hardly more than that still gives
    its work one half.
    """

    def __init__(self, total: int, fixed: int = 0) -> None:
        self.total, self.usable, self.used = total, max(total - fixed, total // 2), 0
        # Frees something, if anything is idle. It is told whether that is for small work.
        self.evict: Callable[[bool], bool] = lambda _: False
        # A garbage collection may give bytes back while this thread holds the lock.
        self._lock = threading.RLock()
        self._collect_at = 0.0

    def take(self, count: int, beside: int, share: float) -> None:
        """Count bytes for work that has `beside` already, or raise `memory_full`."""
        is_small = count + beside <= max(SMALL_BYTES, self.usable // 100)
        # However large a workspace is, it can be reset.
        is_small |= count <= TRIFLE_BYTES and share != RUN_SHARE
        limit = self.usable * (SMALL_SHARE if is_small else share)
        while True:
            with self._lock:
                if self.used + count <= limit:
                    self.used += count
                    return
            if count + beside > limit:
                raise self.too_much()
            if not (self.evict(is_small) or self._collect()):
                # Work that grows by steps reaches the limit a little before it fills it alone.
                if not is_small and count + beside > NEARLY_ALL * limit:
                    raise self.too_much()
                message = Message("server.memory_taken")
                raise LabError("memory_full", message)

    def too_much(self) -> LabError:
        message = Message("server.too_much_memory", megabytes=f"{self.total / 1e6:,.10g}")
        return LabError("memory_full", message)

    def give_back(self, count: int) -> None:
        with self._lock:
            self.used -= count

    def _collect(self) -> bool:
        """A failed request's traceback can keep a search alive until the next collection."""
        if time.monotonic() < self._collect_at:
            return False
        self._collect_at, began = math.inf, time.monotonic()
        gc.collect()
        self._collect_at = began + (time.monotonic() - began) / COLLECTING_SHARE
        return True
