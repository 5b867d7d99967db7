"""Looking for the likeliest explanation of a trace's choices."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from games.protocol import Ints
from mcts.diagnosis.selection.choices import Choices, Chooser
from mcts.diagnosis.selection.finished import (
    IN_ITS_OWN_WAY,
    LIKE_ANY,
    LOOKING_AHEAD,
    WITHOUT_BONUS,
    Finished,
)
from mcts.diagnosis.selection.forms import Bonus, Forms, Value
from mcts.diagnosis.selection.readings import Aim
from mcts.diagnosis.selection.scores import (
    COMPARED,
    FIRST_MISFIT,
    HIGH,
    HIGH_AT,
    LOW,
    LOW_AT,
    MISFITS,
    Formula,
    Scores,
)
from mcts.rationing.allowance import current
from mcts.traces.trace_format import UNSAID, Header

ANY_C = 0.0, math.inf
# Among hundreds of wrong formulas, one may fit fewer comparisons than this by chance.
ENOUGH_COMPARISONS = 100
ENOUGH_MISFITS = 10  # are more than bad luck
FAR = 4  # times the header's c
ROUNDS = 6


class Fit(NamedTuple):
    """`c` is the range that the choices allow, within the formula's own.

    It explains the `compared` pairs of a choice and a rival, and says nothing of the others.
    """

    aim: Aim
    formula: Formula
    c: tuple[float, float]
    compared: int

    @property
    def fault(self) -> str:
        return self.aim.fault or self.formula.value.fault or self.formula.bonus.fault

    @property
    def is_plain(self) -> bool:
        return not self.formula.c_varies and self.formula.finished <= WITHOUT_BONUS

    @property
    def is_plainly_sound(self) -> bool:
        return self.is_plain and not self.fault


def stated_c(header: Header) -> tuple[float, float]:
    if header.c is None:
        return ANY_C
    # c itself may be written rounded: 1.414, or 1.41.
    margin = 5e-3 if round(header.c, 2) == header.c != round(header.c, 1) else 5e-4
    return max(0.0, header.c - margin), header.c + margin


class Fitter:
    """Tries explanations on some choices, the sound and usual ones first."""

    def __init__(
        self, choices: Choices, forms: Forms, sound: list[Aim], faulty: list[Aim], ends: Finished
    ) -> None:
        self.choices, self.forms, self.sound, self.faulty = choices, forms, sound, faulty
        self.ends, self._header = ends, sound[0].figures.table.header
        self.stated = Formula(*forms.stated, stated_c(self._header))
        self._scores: dict[int, Scores] = {}
        self._usual = _pairs(forms.values, forms.bonuses)
        self._has_solver = "solver" in self._header.uses

    def scores(self, aim: Aim) -> Scores:
        if id(aim.figures) not in self._scores:
            scores = self._scores[id(aim.figures)] = Scores(self.choices, aim.figures, self.ends)
            scores.share_bonuses(next(iter(self._scores.values())))
        return self._scores[id(aim.figures)]

    def best(self) -> Fit | None:
        """A fuller fit is preferred, but not a faulty one to a declared solver's sound one."""
        first = None
        for fit in self._fits():
            is_excused = self._has_solver and first and fit.fault and not first.fault
            if 2 * fit.compared >= self.choices.comparisons and not is_excused:
                return fit
            first = first or fit
        return first

    def _fits(self) -> Iterator[Fit]:
        """The more an explanation has to assume, the later it comes."""
        sound, usual, plain = self.sound, self._usual, self._plain
        yield from self._with(sound, usual, LIKE_ANY)
        if UNSAID not in sound[0].figures.table.ended:  # then this assumes nothing
            yield from self._with(sound, usual, WITHOUT_BONUS)
        misfits = len(self.scores(sound[0]).misfits(self.stated))
        if is_far_off := misfits >= ENOUGH_MISFITS and not self._has_solver:
            yield from filter(self._is_telling, self._mistakes(LIKE_ANY))
        yield from self._with(sound, usual, WITHOUT_BONUS)
        if is_far_off:
            yield from filter(self._is_telling, self._mistakes(WITHOUT_BONUS))
        yield from self._with(sound, usual, IN_ITS_OWN_WAY)
        for finished in (LIKE_ANY, WITHOUT_BONUS, IN_ITS_OWN_WAY):
            yield from self._mistakes(finished)
        # A solver changes many choices, so a lone slip is not put down to one that nothing shows.
        loosest = LOOKING_AHEAD if misfits > 1 else IN_ITS_OWN_WAY
        for aims, finished, c_varies in (
            (sound, LIKE_ANY, False),
            (sound, LIKE_ANY, True),
            (sound, IN_ITS_OWN_WAY, True),
            (self.faulty, LIKE_ANY, True),
            (sound, loosest, False),
            (sound, loosest, True),
            (self.faulty, IN_ITS_OWN_WAY, True),
        ):
            for aim, pair in product(aims, plain):
                if not c_varies or pair[1].is_basic:
                    yield from self._try(aim, Formula(*pair, ANY_C, finished, c_varies))

    def _is_telling(self, fit: Fit) -> bool:
        """A kept tree may have done all its exploring before the trace began."""
        return str(fit.formula.bonus.term) != "0" or not (fit.aim.figures.starts[0] > 1).any()

    @cached_property
    def _plain(self) -> list[tuple[Value, Bonus]]:
        return [pair for pair in self._usual if not pair[0].scale]

    @cached_property
    def _wrong(self) -> list[tuple[Value, Bonus]]:
        forms, values = self.forms, [each for each in self.forms.values if not each.scale]
        pairs = [*_pairs(values, forms.faulty_bonuses), *_pairs(forms.faulty_values, forms.bonuses)]
        return sorted(pairs, key=_rarity)

    def _mistakes(self, finished: int) -> Iterator[Fit]:
        """All with the header's c, before any with another."""
        for is_stated in (True, False):
            yield from self._with_c(self.faulty, self._usual, finished, is_stated)
            yield from self._with_c(self.sound, self._wrong, finished, is_stated)

    def _with(self, aims: list[Aim], pairs: list[tuple[Value, Bonus]], ends: int) -> Iterator[Fit]:
        for is_stated in (True, False):
            yield from self._with_c(aims, pairs, ends, is_stated)

    def _with_c(
        self, aims: list[Aim], pairs: list[tuple[Value, Bonus]], finished: int, is_stated: bool
    ) -> Iterator[Fit]:
        header = self._header
        if is_stated and header.c is None:
            return
        needs_both = bool(header.selection or header.formula) and header.c != 0
        pairs = [pair for pair in pairs if is_stated or pair[1].takes_any_c]
        for aim in aims:
            current().check()
            for value, bonus in pairs:
                formula = Formula(value, bonus, self.stated.c if is_stated else ANY_C, finished)
                for fit in self._try(aim, formula):
                    if is_stated or self._is_credible(fit) or not (needs_both or fit.fault):
                        yield fit

    def _is_credible(self, fit: Fit) -> bool:
        """A c far from the header's is believed at first only if nothing else is unusual."""
        c, formula = self._header.c, fit.formula
        is_near = not c or (fit.c[0] < FAR * c and fit.c[1] > c / FAR)
        is_usual = formula.value.rarity <= 0 and formula.finished == LIKE_ANY
        return _keeps_its_terms(fit) and (is_near or is_usual)

    def _try(self, aim: Aim, formula: Formula) -> Iterator[Fit]:
        is_greedy = self._header.c == 0 or str(formula.bonus.term) == "0"
        if str(formula.value.term) == "0" and (is_greedy or formula.finished == WITHOUT_BONUS):
            return  # with neither term, any choice would fit
        result = self.scores(aim).fit(formula)
        fit = Fit(aim, formula, (float(result[LOW]), float(result[HIGH])), int(result[COMPARED]))
        if not result[MISFITS] and (fit.compared >= ENOUGH_COMPARISONS or not fit.fault):
            yield fit


def _keeps_its_terms(fit: Fit) -> bool:
    """A c of 0 switches the bonus off, and one of infinity the mean."""
    if "0" in (str(fit.formula.value.term), str(fit.formula.bonus.term)):
        return fit.c[1] == math.inf
    return fit.c[0] > 0 and fit.c[1] < math.inf


def _rarity(pair: tuple[Value, Bonus]) -> int:
    return pair[0].rarity + pair[1].rarity


def _pairs(values: Sequence[Value], bonuses: Sequence[Bonus]) -> list[tuple[Value, Bonus]]:
    return sorted(product(values, bonuses), key=_rarity)


def explain(
    chooser: Chooser, forms: Forms, sound: list[Aim], faulty: list[Aim], ends: Finished
) -> tuple[Fit | None, Fitter]:
    """Choices that refute what fits the sample join the sample, and the search starts again."""
    rows = chooser.sample_rows()
    for _ in range(ROUNDS):
        fitter = Fitter(chooser.at(rows), forms, sound, faulty, ends)
        fit = fitter.best()
        if not fit or len(rows) == len(chooser.rows):
            return fit, fitter
        fit, against = _held_to_all(fit, chooser, ends)
        if not len(against):
            return fit, fitter
        rows = np.union1d(rows, against)
    return None, fitter


def _held_to_all(fit: Fit, chooser: Chooser, ends: Finished) -> tuple[Fit, Ints]:
    """With the range of c that is left, and the rows of choices that contradict each other."""
    c, against, compared = fit.formula.c, dict[int, int](), 0
    for choices in chooser.batches(chooser.checked_rows):
        scores, formula = Scores(choices, fit.aim.figures, ends), fit.formula._replace(c=c)
        result = scores.fit(formula)
        for bound, setter, before in ((LOW, LOW_AT, c[0]), (HIGH, HIGH_AT, c[1])):
            if result[bound] != before:
                against[bound] = choices.rows[int(result[setter])]
        if result[MISFITS]:
            misfits = np.searchsorted(choices.starts, scores.misfits(formula), "right") - 1
            rows = choices.rows[[int(result[FIRST_MISFIT]), *misfits[:ENOUGH_COMPARISONS]]]
            return fit, np.array([*against.values(), *rows], np.int64)
        c = float(result[LOW]), float(result[HIGH])
        compared += int(result[COMPARED])
    return fit._replace(c=c, compared=compared), np.zeros(0, np.int64)
