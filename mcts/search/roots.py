"""Logarithms and roots by number of visits, since a look-up is quicker than working them out."""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from games.jit import compiled

LISTED = 2**17
ROOT_OF_LOG, INVERSE_ROOT, LOGARITHM = range(3)


@cache
def listed_roots() -> NDArray[np.float64]:
    """One list after the other."""
    roots = np.empty(3 * LISTED)
    _fill(roots)
    return roots


@compiled
def _fill(roots: NDArray[np.float64]) -> None:
    """With the engine's own logarithm: NumPy's may differ in the last digit."""
    for visits in range(LISTED):
        roots[ROOT_OF_LOG * LISTED + visits] = math.sqrt(math.log(max(visits, 1)))
        roots[INVERSE_ROOT * LISTED + visits] = 1 / math.sqrt(max(visits, 1))
        roots[LOGARITHM * LISTED + visits] = math.log(max(visits, 1))
