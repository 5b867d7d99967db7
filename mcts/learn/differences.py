"""How two sides' returns differ, over games in which they had the same luck."""

import math
from typing import NamedTuple

Z_95 = 1.959964
T_95 = 12.706, 4.303, 3.182, 2.776  # Student's quantiles for 1 to 4 degrees of freedom


class Means(NamedTuple):
    """`deviation` is the sample standard deviation of a's return less b's."""

    games: int = 0
    mean_a: float = 0
    mean_b: float = 0
    deviation: float = 0

    def after(self, a: float, b: float) -> "Means":
        """By Welford's method, so that a match can go on from these four figures."""
        games, gap = self.games + 1, a - b - (self.mean_a - self.mean_b)
        squares = self.deviation**2 * max(0, games - 2) + gap**2 * (games - 1) / games
        return Means(
            games,
            self.mean_a + (a - self.mean_a) / games,
            self.mean_b + (b - self.mean_b) / games,
            math.sqrt(squares / max(1, games - 1)),
        )

    def interval(self) -> tuple[float, float]:
        """The paired t interval of the mean difference, at 95%."""
        reach = t_quantile(self.games - 1) * self.deviation / math.sqrt(self.games)
        return self.mean_a - self.mean_b - reach, self.mean_a - self.mean_b + reach


def t_quantile(freedom: int) -> float:
    """Beyond the table, the Cornish-Fisher expansion is right to a thousandth of itself."""
    if freedom <= len(T_95):
        return T_95[freedom - 1]
    z = Z_95
    terms = (
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
    )
    return z + sum(term / freedom**power for power, term in enumerate(terms, 1))
