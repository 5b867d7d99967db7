"""What to say when a formula fits the choices, and the program maximises the right values."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mcts.diagnosis.findings import four_digits
from mcts.diagnosis.notes import EXPLORATION, SELECTION, SOME_CHOICES, Notes
from mcts.diagnosis.selection.attempt import Attempt
from mcts.diagnosis.selection.faults import wrong_choice
from mcts.diagnosis.selection.finished import Treatment
from mcts.diagnosis.selection.forms import ZERO, Value
from mcts.diagnosis.selection.formula import ANY_C, Fit
from mcts.diagnosis.selection.known_terms import SCALES, UNUSUAL_PARENT_COUNTS
from mcts.diagnosis.selection.verdict import Verdict, stated_scoring
from mcts.diagnosis.values.backup_rules import PLAIN
from mcts.traces.workings import Flags, Scoring
from mcts_messages import Message


def judge_fit(attempt: Attempt, fit: Fit, comparisons: int, notes: Notes) -> Verdict:
    """`comparisons` is how many the whole trace has, of which the fit may explain only some."""
    verdict = Verdict([fit.aim.shift], fit.aim.rule, may_be_proven=_may_be_proven(attempt, fit))
    # An odd formula is a mistake only if the header says that another was meant.
    mistake = fit.term_fault if attempt.is_formula_named else None
    if not mistake and 2 * fit.compared <= comparisons:
        _note_too_few_explained(attempt, fit, comparisons, notes)
        return replace(verdict, shifts=attempt.shifts)

    if not mistake and _leaves_values_untested(attempt, fit):
        notes.unchecked(SELECTION, Message("diagnosis.selection.values_untested"))
        return replace(verdict, shifts=attempt.shifts)

    report_formula(attempt, fit, notes)
    notes.report["explained"] = fit.compared, comparisons
    if mistake:
        advice = Message(
            "diagnosis.selection.fits_mistake", formula=notes.report["formula"], mistake=mistake
        )
        notes.checked(SELECTION, wrong_choice(attempt, "selection_mismatch", fit.aim, advice))
        return replace(verdict, is_shift_shown=True, scoring=stated_scoring(attempt.table))
    _note_sound_fit(attempt, fit, notes)
    return replace(verdict, is_shift_shown=True, scoring=fitted_scoring(attempt, fit))


def _leaves_values_untested(attempt: Attempt, fit: Fit) -> bool:
    """Whether any values at all would fit, since no choice ever went against the bonus.

    Where the bonuses are equal, as they often are, the values break the tie. That shows their
    order among children with equal visits, and nothing of how they are worked out.
    """
    if fit.formula.lacks_bonus or fit.formula.c != ANY_C:
        return False
    bonus_alone = fit.formula._replace(value=Value(ZERO), c=(1.0, 1.0), c_varies=False)
    return attempt.fitter.scores(fit.aim).narrow(bonus_alone).fits


def report_formula(attempt: Attempt, fit: Fit, notes: Notes) -> None:
    formula = fit.formula
    text = str(formula.expression)
    notes.report["formula"] = text.replace("Q", "scaled(Q)", 1) if formula.value.scale else text
    if formula.expression.uses("c") and not formula.c_varies:
        notes.report["c"] = _reported_c(fit, attempt.header.c)


def _reported_c(fit: Fit, stated: float | None) -> tuple[float, float | None]:
    """The header's c if that fits, and otherwise the range that does. None is no upper limit."""
    if stated is not None and fit.formula.c != ANY_C:
        return stated, stated
    low, high = (float(four_digits(end)) for end in fit.c)
    return low, high if high < math.inf else None


def _may_be_proven(attempt: Attempt, fit: Fit) -> Flags | None:
    """A program that treats finished children specially at all may also have a solver."""
    if fit.formula.finished == Treatment.LIKE_ANY:
        return None
    with_solver = max(fit.formula.finished, Treatment.BY_SOLVER)
    return attempt.finished.proven_from[with_solver] < np.inf


def _note_too_few_explained(attempt: Attempt, fit: Fit, comparisons: int, notes: Notes) -> None:
    others = attempt.exemption.why or Message("diagnosis.selection.others_finished")
    why = Message(
        "diagnosis.selection.few_explained",
        explained=fit.compared,
        comparisons=comparisons,
        others=others,
    )
    needs = attempt.exemption.needs
    if needs is None and not attempt.table.are_ends_known:
        needs = "terminal"
    notes.unchecked(SELECTION, why, needs)


def _note_sound_fit(attempt: Attempt, fit: Fit, notes: Notes) -> None:
    notes.checked(SELECTION)
    if attempt.exemption.why:
        notes.convention(attempt.exemption.why)
    for sentence in (*_unlike_plain_uct(fit), *_unlike_header(attempt, fit)):
        notes.convention(sentence)
    if attempt.table.has_availability and fit.formula.bonus.parent == "parent":
        notes.convention(Message("diagnosis.selection.availability"))
    if fit.aim.is_paranoid:
        notes.convention(Message("diagnosis.selection.paranoid"))
    if attempt.backup and attempt.backup.counting.omission:
        notes.convention(Message("diagnosis.selection.on_edges"))
    if fit.formula.c_varies:
        why = Message("diagnosis.selection.c_varies")
        notes.unchecked(EXPLORATION, why, "formula")
    if len(attempt.finder.checked_rows) < len(attempt.finder.rows):
        notes.unchecked(SOME_CHOICES, Message("diagnosis.selection.sampled"))


def _unlike_plain_uct(fit: Fit) -> Iterator[str]:
    """What the formula's text does not show."""
    formula = fit.formula
    if formula.value.scale:
        yield SCALES[formula.value.scale]
    if formula.bonus.parent in UNUSUAL_PARENT_COUNTS:
        yield UNUSUAL_PARENT_COUNTS[formula.bonus.parent]
    if formula.finished == Treatment.WITHOUT_BONUS:
        yield Message("diagnosis.selection.no_bonus_at_ends")
    elif formula.finished >= Treatment.BY_SOLVER:
        yield Message("diagnosis.selection.solver")


def _unlike_header(attempt: Attempt, fit: Fit) -> Iterator[str]:
    formula, stated, stated_c = fit.formula, attempt.fitter.stated.expression, attempt.header.c
    if attempt.is_formula_named and formula.expression != stated:
        yield Message("diagnosis.selection.other_formula", stated=str(stated))
    if stated_c is not None and formula.c == ANY_C and not formula.c_varies:
        low, high = map(four_digits, fit.c)
        yield Message(
            "diagnosis.selection.other_c", low=low, high=high, stated=four_digits(stated_c)
        )


def fitted_scoring(attempt: Attempt, fit: Fit) -> Scoring | None:
    """The formula for a step's table of scores, if the page's tree would give the same scores."""
    formula, c = fit.formula, fit.one_c(attempt.header)
    if not fit.is_plain or c is None or not _reads_figures_as_shown(attempt, fit):
        return None
    spares_ends = formula.finished == Treatment.WITHOUT_BONUS
    may_be_finished = attempt.finished.is_terminal if spares_ends else None
    return Scoring(formula.expression, c, formula.bonus.parent, may_be_finished)


def _reads_figures_as_shown(attempt: Attempt, fit: Fit) -> bool:
    """The page gives each node figures of its own, for its mover, on the scale of the returns.

    It also has one N for all siblings.
    """
    if attempt.table.has_availability:
        return False
    value, rule = fit.formula.value, fit.aim.rule
    is_rescaled = value.scale is not None or (rule.rewards is None and rule is not PLAIN)
    is_another_players = value.flips_after or fit.aim.is_paranoid
    return not (is_rescaled or is_another_players or attempt.sharing.is_shared)
