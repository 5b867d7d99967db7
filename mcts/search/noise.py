"""Dirichlet noise from the search's own random stream, which NumPy's generators cannot use."""

import math
from itertools import count

import numpy as np
from numpy.typing import NDArray

from games.stream import substream, uniform


def dirichlet(alpha: float, size: int, key: int) -> NDArray[np.float64]:
    logs = np.array([_scaled_log_gamma(alpha, substream(key, index)) for index in range(size)])
    with np.errstate(over="ignore"):
        weights = np.exp((logs - logs.max()) / alpha)
    return np.asarray(weights / weights.sum())


def _scaled_log_gamma(alpha: float, key: int) -> float:
    """alpha * log of a Gamma(alpha) draw, which stays finite however small alpha is.

    Gamma(alpha) is Gamma(alpha + 1) * U^(1 / alpha); the first factor comes from Marsaglia and
    Tsang's rejection method.
    """
    draws = (uniform(key, index) for index in count())
    d = alpha + 2 / 3
    while True:
        normal = math.sqrt(-2 * math.log(next(draws))) * math.cos(math.tau * next(draws))
        v = (1 + normal / math.sqrt(9 * d)) ** 3
        if v > 0 and math.log(next(draws)) < normal**2 / 2 + d - d * v + d * math.log(v):
            return alpha * math.log(d * v) + math.log(next(draws))
