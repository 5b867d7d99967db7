"""Judging a program's choices: picking an attempt to explain them, and saying what it shows."""

from dataclasses import replace

import numpy as np

from mcts.diagnosis.notes import DEPTH, SELECTION, VISITS, Notes
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.selection.aims import Aims
from mcts.diagnosis.selection.attempt import Attempt
from mcts.diagnosis.selection.description import fitted_scoring, judge_fit, report_formula
from mcts.diagnosis.selection.exemptions import Exemption, exemptions
from mcts.diagnosis.selection.faults import wrong_aim
from mcts.diagnosis.selection.formula import Fit
from mcts.diagnosis.selection.unexplained import judge_unexplained
from mcts.diagnosis.selection.verdict import Verdict
from mcts.diagnosis.sharing import SHARED, sharings, unshared
from mcts.diagnosis.values.fitting import Backup
from mcts_messages import Message

NO_CHOICE = Message("diagnosis.selection.no_choice")


def judge_selection(table: PathTable, backup: Backup | None, notes: Notes) -> Verdict:
    """Without a `backup`, the program's figures are taken to be what its paths add up to."""
    usual = _usual_attempt(table, backup)
    if shared := _attempt_with_shared_figures(usual):
        notes.convention(SHARED[shared.sharing.kind])
        return _judge(shared, shared.finder.count_comparisons(), notes)
    attempt = _attempt_with_exemption(usual) or usual
    # Exempt choices count among those that the formula should have explained.
    return _judge(attempt, usual.finder.count_comparisons(), notes)


def _usual_attempt(table: PathTable, backup: Backup | None) -> Attempt:
    """A child is compared once it has figures: after its first visit, or at once if it was kept."""
    sharing = backup.counting.sharing if backup else unshared(table)
    shown_from = table.first_rows + 1
    if backup and not sharing.is_shared:
        shown_from = np.where(backup.counting.is_kept, 0, shown_from)
    return Attempt(table, sharing, backup, Exemption(shown_from))


def _attempt_with_shared_figures(usual: Attempt) -> Attempt | None:
    """In a trace without figures, only the choices can show that transpositions share theirs."""
    if usual.backup or usual.is_plainly_sound:
        return None
    for sharing in sharings(usual.table):
        attempt = Attempt(usual.table, sharing, None, usual.exemption)
        if attempt.is_plainly_sound:
            return attempt
    return None


def _attempt_with_exemption(usual: Attempt) -> Attempt | None:
    """If nothing explains all choices, something may once certain ones are left out."""
    if usual.fit or usual.lacks_priors:
        return None
    for exemption in exemptions(usual.table, usual.exemption.shown_from):
        attempt = Attempt(usual.table, usual.sharing, usual.backup, exemption)
        # An exemption that needs a reason is an assumption already, and no more are piled on it.
        if attempt.is_plainly_sound or (attempt.fit and not exemption.why):
            return attempt
    return None


def _judge(attempt: Attempt, comparisons: int, notes: Notes) -> Verdict:
    undecided = Verdict(attempt.shifts, attempt.sound[0].rule)
    if comparisons == 0:
        notes.unchecked(SELECTION, NO_CHOICE)
        return undecided
    if attempt.backup and _reads_uncounted_visits(attempt, attempt.backup):
        notes.checked(VISITS, attempt.backup.counting.omission)
        notes.postponed(SELECTION)
        return undecided

    fit = _trusted_fit(attempt)
    if fit is None:
        verdict = judge_unexplained(attempt, notes)
    elif fit.aim.fault:
        report_formula(attempt, fit, notes)
        notes.checked(SELECTION, wrong_aim(attempt, fit.aim, fit))
        as_meant = fit._replace(aim=attempt.sound[0])
        verdict = replace(undecided, scoring=fitted_scoring(attempt, as_meant))
    elif attempt.exemption.is_root_alone:
        _note_shallow_selection(attempt, notes)
        verdict = undecided
    else:
        verdict = judge_fit(attempt, fit, comparisons, notes)
    return replace(verdict, has_hidden_figures=_has_hidden_figures(attempt, fit))


def _reads_uncounted_visits(attempt: Attempt, backup: Backup) -> bool:
    """Whether the root or the leaf goes uncounted, and selection uses those counts as they are.

    A program that keeps its figures on edges leaves them out too, and is sound. The attempt has
    assumed that, and filled the counts in. It is a mistake if the counts as they were recorded
    explain the choices, and better than the filled ones do.
    """
    if not backup.counting.omission or attempt.lacks_priors:
        return False
    as_recorded = replace(backup, counting=replace(backup.counting, omission=None))
    aims = Aims(attempt.table, attempt.sharing, as_recorded).sound()
    literal = attempt.sound_fitter(attempt.fitter.choices, aims).best()
    if literal is None or not literal.is_plainly_sound:
        return False
    least_c, _ = literal.c
    if least_c == 0 or literal.formula.bonus.parent != "parent":
        return False  # then the parent's count need play no part in the choices
    filled = attempt.fit
    if filled is None or not filled.is_plainly_sound:
        return True
    return filled.formula.finished > literal.formula.finished


def _trusted_fit(attempt: Attempt) -> Fit | None:
    """The attempt's fit, unless it may only be making up for something that the trace lacks."""
    fit = attempt.fit
    if fit is None or (attempt.lacks_priors and not fit.is_plainly_sound):
        return None
    may_hide_kept_tree = attempt.backup is None and attempt.table.starts_deep
    if fit.is_faulty and (attempt.may_hide_proofs or may_hide_kept_tree):
        return None
    return fit


def _note_shallow_selection(attempt: Attempt, notes: Notes) -> None:
    table, why = attempt.table, attempt.exemption.why
    assert why is not None
    first_deepest_row = table.first_rows[table.depths.argmax()]
    notes.checked(DEPTH, table.finding("tree_never_deepens", first_deepest_row, why))
    notes.postponed(SELECTION)


def _has_hidden_figures(attempt: Attempt, fit: Fit | None) -> bool:
    """Whether the program's figures may differ from what each node's own paths add up to."""
    if attempt.backup:
        return False
    is_confirmed = fit is not None and fit.is_plain
    may_have_rewards = attempt.header.value_range == "any" and not is_confirmed
    return may_have_rewards or attempt.sharing.is_shared or attempt.table.starts_deep
