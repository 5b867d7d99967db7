"""Going through the hypotheses, to find the likeliest explanation of some choices."""

import math
from collections.abc import Iterator
from functools import cached_property

from mcts.diagnosis.selection.aims import Aim
from mcts.diagnosis.selection.choices import Choices
from mcts.diagnosis.selection.figures import Figures
from mcts.diagnosis.selection.finished import Finished, Treatment
from mcts.diagnosis.selection.forms import Forms, Pair
from mcts.diagnosis.selection.formula import ANY_C, Fit, Formula, stated_c
from mcts.diagnosis.selection.hypotheses import HYPOTHESES, Hypothesis, Mistake, Weight
from mcts.diagnosis.selection.scores import Scores
from mcts.rationing.allowance import current

# Among hundreds of wrong formulas, one may fit fewer comparisons than this by chance.
ENOUGH_COMPARISONS = 100
FAR = 4  # a c is far from the header's if it is so many times as large, or as small


class Fitter:
    """Tries the `sound` and `faulty` aims, with the formulas of `forms`, on one set of choices."""

    def __init__(
        self,
        choices: Choices,
        forms: Forms,
        sound: list[Aim],
        faulty: list[Aim],
        finished: Finished,
    ) -> None:
        self.choices, self._forms, self._finished = choices, forms, finished
        self._sound, self._faulty = sound, faulty
        self._table = sound[0].figures.table
        self._header = self._table.header
        self._scores: dict[Figures, Scores] = {}
        self.stated = Formula(*forms.stated, stated_c(self._header))
        self.declares_solver = "solver" in self._header.uses

    @property
    def are_ends_known(self) -> bool:
        return self._table.are_ends_known

    @cached_property
    def stated_misfits(self) -> int:
        return len(self.scores(self._sound[0]).misfits(self.stated))

    def scores(self, aim: Aim) -> Scores:
        if aim.figures not in self._scores:
            scores = Scores(self.choices, aim.figures, self._finished)
            if self._scores:
                scores.share_bonuses(next(iter(self._scores.values())))
            self._scores[aim.figures] = scores
        return self._scores[aim.figures]

    def best(self) -> Fit | None:
        """The first fit that explains at least half of the comparisons, or else the very first."""
        first = None
        for fit in self._fits():
            first = first or fit
            explains_half = 2 * fit.compared >= self.choices.comparisons
            # A solver leaves few comparisons to explain. If the header declares one, a sound fit
            # of those few is not given up for a mistake that fits more.
            is_excused = self.declares_solver and fit.is_faulty and not first.is_faulty
            if explains_half and not is_excused:
                return fit
        return first

    def _fits(self) -> Iterator[Fit]:
        """Every fit, the likeliest first. Each is looked for only when it is asked for."""
        for hypothesis in HYPOTHESES.values():
            if hypothesis.tried_if(self):
                yield from filter(hypothesis.accepts, self._fits_of(hypothesis))

    def _fits_of(self, hypothesis: Hypothesis) -> Iterator[Fit]:
        if hypothesis.c is Weight.CREDIBLE:
            yield from self._fits_with_stated_c(hypothesis)
            yield from filter(self._is_credible, self._fits_with_another_c(hypothesis))
        else:
            yield from self._fits_with_free_c(hypothesis)

    def _fits_with_stated_c(self, hypothesis: Hypothesis) -> Iterator[Fit]:
        if self._header.c is None:
            return
        for aim, (value, bonus) in self._members(hypothesis):
            if fit := self._try(aim, Formula(value, bonus, self.stated.c, hypothesis.finished)):
                yield fit

    def _fits_with_another_c(self, hypothesis: Hypothesis) -> Iterator[Fit]:
        for aim, (value, bonus) in self._members(hypothesis):
            if not bonus.takes_any_c:
                continue
            if fit := self._try(aim, Formula(value, bonus, ANY_C, hypothesis.finished)):
                yield fit

    def _fits_with_free_c(self, hypothesis: Hypothesis) -> Iterator[Fit]:
        """Scaled values are not tried here, since a c that varies has the same effect."""
        c_varies = hypothesis.c is Weight.VARYING
        for aim, (value, bonus) in self._members(hypothesis):
            if value.scale or (c_varies and not bonus.is_basic):
                continue
            if fit := self._try(aim, Formula(value, bonus, ANY_C, hypothesis.finished, c_varies)):
                yield fit

    def _members(self, hypothesis: Hypothesis) -> Iterator[tuple[Aim, Pair]]:
        """Each aim that the hypothesis allows, with each value and bonus."""
        forms = self._forms
        for mistake in hypothesis.mistakes:
            aims = self._faulty if mistake is Mistake.IN_AIM else self._sound
            pairs = forms.wrong_pairs if mistake is Mistake.IN_TERM else forms.sound_pairs
            for aim in aims:
                current().check()
                for pair in pairs:
                    yield aim, pair

    def _try(self, aim: Aim, formula: Formula) -> Fit | None:
        if self._fits_any_choice(formula):
            return None
        narrowed = self.scores(aim).narrow(formula)
        if not narrowed.fits:
            return None
        fit = Fit(aim, formula, narrowed.c, narrowed.compared)
        may_be_luck = fit.is_faulty and fit.compared < ENOUGH_COMPARISONS
        return None if may_be_luck else fit

    def _fits_any_choice(self, formula: Formula) -> bool:
        """With no value and no bonus, all children tie."""
        if not formula.lacks_value:
            return False
        spares_ends = formula.finished == Treatment.WITHOUT_BONUS
        return formula.lacks_bonus or self._header.c == 0 or spares_ends

    def _is_credible(self, fit: Fit) -> bool:
        """Whether to believe a fit whose c is not the header's, before looser ones are tried."""
        header, formula = self._header, fit.formula
        promises_both_terms = bool(header.selection or header.formula) and header.c != 0
        if not promises_both_terms and not fit.is_faulty:
            return True
        # A c far from the header's is believed only if nothing else is unusual.
        is_usual = formula.value.rarity <= 0 and formula.finished == Treatment.LIKE_ANY
        return _needs_its_terms(fit) and (is_usual or self._is_near_stated_c(fit))

    def _is_near_stated_c(self, fit: Fit) -> bool:
        c, (low, high) = self._header.c, fit.c
        return not c or (low < FAR * c and high > c / FAR)


def _needs_its_terms(fit: Fit) -> bool:
    """Whether the choices show each term at work. A c of 0 or of infinity switches one off."""
    low, high = fit.c
    if fit.formula.lacks_value or fit.formula.lacks_bonus:
        return high == math.inf  # c has nothing to balance, so nothing should bound it
    return low > 0 and high < math.inf
