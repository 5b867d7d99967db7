"""A formula that is tried on a trace's choices, and one that was found to fit them."""

import math
from typing import NamedTuple

from mcts.diagnosis.selection.aims import Aim
from mcts.diagnosis.selection.finished import Treatment
from mcts.diagnosis.selection.forms import ZERO, Bonus, Value, whole_formula
from mcts.diagnosis.selection.narrowing import Range
from mcts.search.expressions import Expression
from mcts.traces.trace_format import Header

ANY_C: Range = 0.0, math.inf


class Formula(NamedTuple):
    """A way to score children.

    c           the range within which c is looked for: the header's, or `ANY_C`
    finished    how children with a known result are treated
    c_varies    each choice may have a c of its own
    """

    value: Value
    bonus: Bonus
    c: Range
    finished: Treatment = Treatment.LIKE_ANY
    c_varies: bool = False

    @property
    def expression(self) -> Expression:
        return whole_formula(self.value, self.bonus)

    @property
    def lacks_value(self) -> bool:
        return self.value.term == ZERO

    @property
    def lacks_bonus(self) -> bool:
        return self.bonus.term == ZERO


class Fit(NamedTuple):
    """An aim and a formula that no choice contradicts.

    c           the part of the formula's range of c that the choices allow
    compared    how many comparisons it explains. It says nothing of the others, which involve
                exempt children or figures that are not known
    """

    aim: Aim
    formula: Formula
    c: Range
    compared: int

    @property
    def term_fault(self) -> str | None:
        """What is wrong with the formula's value or bonus, if either is a mistake."""
        return self.formula.value.fault or self.formula.bonus.fault

    @property
    def is_faulty(self) -> bool:
        return bool(self.aim.fault or self.term_fault)

    @property
    def is_plain(self) -> bool:
        """Whether it gives every child a score, with one c and without assuming a solver."""
        return not self.formula.c_varies and self.formula.finished <= Treatment.WITHOUT_BONUS

    @property
    def is_plainly_sound(self) -> bool:
        return self.is_plain and not self.is_faulty

    def one_c(self, header: Header) -> float | None:
        """The c to work out scores with: the header's, or the middle of the range that fits."""
        low, high = self.c
        if self.formula.c_varies or high == math.inf:
            return None
        return (low + high) / 2 if self.formula.c == ANY_C else header.c


def stated_c(header: Header) -> Range:
    """The values that the header's c may stand for, as 1.41 and 1.414 do for the root of 2."""
    if header.c is None:
        return ANY_C
    has_two_decimals = round(header.c, 2) == header.c and round(header.c, 1) != header.c
    margin = 5e-3 if has_two_decimals else 5e-4
    return max(0.0, header.c - margin), header.c + margin
