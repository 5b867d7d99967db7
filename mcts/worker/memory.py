"""The memory that a browser gives its worker."""

import numpy as np

from mcts.errors import LabError
from mcts.rationing.budget import RUN_SHARE, MemoryBudget
from mcts_messages import Message

TRIED_FROM_BYTES = 1_000_000


class BrowserMemory(MemoryBudget):
    """No browser says how much it will give, and a phone's may give less than the budget."""

    def take(self, count: int, beside: int, share: float) -> None:
        # A run's arrays may be copied as they grow. Asking for twice their size allows for that,
        # and leaves room to store and read what the run found.
        needed = count + beside if share == RUN_SHARE else count
        while needed >= TRIED_FROM_BYTES and not _can_allocate(needed):
            if not self.evict(True):
                raise self.too_much()
        super().take(count, beside, share)

    def too_much(self) -> LabError:
        message = Message("server.browser_memory")
        return LabError("memory_full", message)


def _can_allocate(count: int) -> bool:
    try:
        np.empty(count, np.uint8)
    except (MemoryError, ValueError):  # the latter from 2 GB up
        return False
    return True
