"""The memory that a browser gives its worker."""

import numpy as np

from mcts.errors import LabError
from mcts.rationing.budget import MemoryBudget

TRIED_FROM_BYTES = 1_000_000


class BrowserMemory(MemoryBudget):
    """No browser says how much it will give, and a phone's may give less than the budget."""

    def take(self, count: int, beside: int, share: float) -> None:
        super().take(count, beside, share)
        if count + beside >= TRIED_FROM_BYTES:
            try:
                # An array that grows may be copied, and then needs as much again as it has.
                np.empty(count + beside, np.uint8)
            except (MemoryError, ValueError):
                self.give_back(count)
                raise self.too_much() from None

    def too_much(self) -> LabError:
        message = (
            "This needs more memory than the browser can give. Nothing was changed; ask for less, "
            "or reset the search."
        )
        return LabError("memory_full", message)
