"""One attempt to explain all of a trace's choices.

Trying every formula on every choice would take too long. So formulas are tried on a sample, and
only the best is checked against all choices. If some contradict it, those are added to the sample,
which rules that formula out, and the trials begin again.
"""

import numpy as np

from games.protocol import Ints
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.selection.aims import Aim, Aims
from mcts.diagnosis.selection.choices import ChoiceFinder, Choices
from mcts.diagnosis.selection.exemptions import Exemption
from mcts.diagnosis.selection.finished import find_finished
from mcts.diagnosis.selection.fitting import Fitter
from mcts.diagnosis.selection.forms import Forms
from mcts.diagnosis.selection.formula import Fit
from mcts.diagnosis.selection.scores import Scores
from mcts.diagnosis.sharing import Sharing
from mcts.diagnosis.values.fitting import Backup

MOST_ROUNDS = 6
MOST_ADDED = 100  # choices that contradict a formula, to the sample in one round
EQUAL_PRIORS = 1e-3  # priors that differ by less are the same, rounded in different ways


class Attempt:
    """It assumes one way of sharing figures, and leaves out the choices of one exemption.

    fit       the likeliest explanation of the other choices, or None if there is none
    fitter    has the last sample of choices, from which a finding takes its example
    sound     the sound aims that were tried, the likeliest first
    faulty    the mistaken ones
    """

    def __init__(
        self, table: PathTable, sharing: Sharing, backup: Backup | None, exemption: Exemption
    ) -> None:
        self.table, self.header = table, table.header
        self.sharing, self.backup, self.exemption = sharing, backup, exemption
        self.finder = ChoiceFinder(table, sharing, exemption.shown_from)
        aims = Aims(table, sharing, backup)
        self.shifts = aims.shifts
        self.sound = aims.sound()
        self.faulty = aims.faulty(self.sound[0])
        self.forms = Forms(self.header, table.has_priors, _has_uneven_priors(table))
        self.finished = find_finished(table, self.shifts)
        self.fit, self.fitter = self._explain()

    @property
    def is_plainly_sound(self) -> bool:
        return self.fit is not None and self.fit.is_plainly_sound

    @property
    def is_formula_named(self) -> bool:
        """Whether the header says how the program is meant to choose."""
        return bool(self.header.selection or self.header.formula)

    @property
    def lacks_priors(self) -> bool:
        """Whether the header's formula needs priors that the trace does not have."""
        _, bonus = self.forms.stated
        is_plain_puct = self.header.selection == "puct" and not self.header.formula
        return (is_plain_puct or bonus.uses_priors) and not self.table.has_priors

    @property
    def may_hide_proofs(self) -> bool:
        """Whether a solver may have proven nodes before the trace began."""
        return "solver" in self.header.uses and bool(self.table.is_kept.any())

    def sound_fitter(self, choices: Choices, aims: list[Aim]) -> Fitter:
        """For a side question about other choices or other aims. It tries no faulty aim."""
        return Fitter(choices, self.forms, aims, [], self.finished)

    def _explain(self) -> tuple[Fit | None, Fitter]:
        sample = self.finder.sample_rows()
        for _ in range(MOST_ROUNDS):
            choices = self.finder.at(sample)
            fitter = Fitter(choices, self.forms, self.sound, self.faulty, self.finished)
            fit = fitter.best()
            if fit is None or len(sample) == len(self.finder.rows):
                return fit, fitter
            fit, contradicting = self._check_on_all_choices(fit)
            if len(contradicting) == 0:
                return fit, fitter
            sample = np.union1d(sample, contradicting)
        return None, fitter

    def _check_on_all_choices(self, fit: Fit) -> tuple[Fit, Ints]:
        """The fit as all choices leave it, and the rows of any that together rule it out.

        Those are the choices that do not fit, and the two that had narrowed c the most by then.
        """
        formula, compared = fit.formula, 0
        bounding_rows: dict[str, int] = {}
        for choices in self.finder.batches(self.finder.checked_rows):
            scores = Scores(choices, fit.aim.figures, self.finished)
            narrowed = scores.narrow(formula)
            if narrowed.c[0] != formula.c[0]:
                bounding_rows["low"] = choices.rows[narrowed.low_at]
            if narrowed.c[1] != formula.c[1]:
                bounding_rows["high"] = choices.rows[narrowed.high_at]
            if not narrowed.fits:
                misfits = choices.choices_of(scores.misfits(formula)[:MOST_ADDED])
                return fit, np.array([*bounding_rows.values(), *choices.rows[misfits]], np.int64)
            formula = formula._replace(c=narrowed.c)
            compared += narrowed.compared
        return fit._replace(c=formula.c, compared=compared), np.zeros(0, np.int64)


def _has_uneven_priors(table: PathTable) -> bool:
    """Whether some siblings have different priors."""
    if not table.has_priors:
        return False
    priors, parents = table.priors[table.is_move], table.parents[table.is_move]
    prior_of_one_child = np.zeros(table.count)
    prior_of_one_child[parents] = priors
    return not (np.abs(priors - prior_of_one_child[parents]) < EQUAL_PRIORS).all()
