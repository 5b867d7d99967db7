"""Giving a kernel each array in the form that its annotation names."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from games.compiling.kinds import Span


class Lent:
    """The arrays of one call. Numba compiles a kernel anew for a strided array, or for another type
    of element. The other ways have just the annotated form, so they lend the kernel a copy.
    """

    def __init__(self) -> None:
        self._copies: list[tuple[NDArray[Any], NDArray[Any]]] = []

    def array(self, given: NDArray[Any], span: Span) -> NDArray[Any]:
        if span.fits(given):
            return given
        if given.ndim != span.ndim or not np.can_cast(given.dtype, span.dtype):
            raise TypeError(f"A kernel takes an {span}, not {given.dtype} of shape {given.shape}.")
        self._copies.append((given, np.array(given, span.dtype, order="C")))
        return self._copies[-1][1]

    def give_back(self) -> None:
        """With what the kernel has written into the copies."""
        for given, copy in self._copies:
            if given.flags.writeable:
                given[...] = copy
