"""What to say when no formula fits the choices.

Without a formula, only a plainly bad choice says anything: one that passes over a rival with a
better mean and no more visits. Otherwise the program is accused only if its header names a formula,
and the trace cannot be hiding something that would explain the choices.
"""

from dataclasses import replace

import numpy as np

from mcts.diagnosis.notes import COME_AND_GO, SELECTION, Gap, Notes
from mcts.diagnosis.selection.aims import Aim
from mcts.diagnosis.selection.attempt import Attempt
from mcts.diagnosis.selection.exemptions import repeats_before_trying_all
from mcts.diagnosis.selection.faults import wrong_aim, wrong_choice, wrong_sign_in_backup
from mcts.diagnosis.selection.finished import Treatment
from mcts.diagnosis.selection.formula import ANY_C
from mcts.diagnosis.selection.hypotheses import ENOUGH_MISFITS
from mcts.diagnosis.selection.verdict import Verdict, stated_scoring
from mcts.search.tree import ROOT
from mcts_messages import Message

ENOUGH_PARENTS = 3  # with plainly bad choices, to show an aim where there is no formula to go by
HIDDEN_SHARE = 0.2  # of the choices: so many misfits may come from what the trace does not show
MOST_ROOT_CHOICES = 2000


def judge_unexplained(attempt: Attempt, notes: Notes) -> Verdict:
    closest, verdict = _closest_sound_aim(attempt)
    for aim in attempt.faulty:
        if _is_plainly_followed(attempt, aim, closest):
            notes.checked(SELECTION, wrong_aim(attempt, aim))
            return verdict
    if gap := _gap_in_trace(attempt):
        notes.unchecked(SELECTION, gap.why, gap.needs)
        return verdict
    advice = Message("diagnosis.selection.unexplained")
    notes.checked(SELECTION, wrong_choice(attempt, "selection_mismatch", closest, advice))
    return replace(verdict, scoring=stated_scoring(attempt.table))


def _closest_sound_aim(attempt: Attempt) -> tuple[Aim, Verdict]:
    """The one with the fewest plainly bad choices. The verdict adopts it only by a wide margin."""
    bad_choices = [len(attempt.fitter.scores(aim).plainly_better_rivals()) for aim in attempt.sound]
    closest = attempt.sound[int(np.argmin(bad_choices))]
    if min(bad_choices) < bad_choices[0] / 3:
        return closest, Verdict([closest.shift], closest.rule, is_shift_shown=True)
    return closest, Verdict(attempt.shifts, attempt.sound[0].rule)


def _is_plainly_followed(attempt: Attempt, faulty: Aim, sound: Aim) -> bool:
    """Whether many choices are plainly bad for the sound aim, and none for the faulty one."""
    fitter = attempt.fitter
    against_sound = fitter.scores(sound).plainly_better_rivals()
    against_faulty = fitter.scores(faulty).plainly_better_rivals()
    parents = np.unique(attempt.table.parents[fitter.choices.nodes[against_sound]])
    if len(against_sound) < ENOUGH_MISFITS or len(parents) < ENOUGH_PARENTS:
        return False
    # A prior may outweigh a mean, so some exceptions are allowed if the sums point the same way.
    exceptions = len(against_sound) / 4 if wrong_sign_in_backup(attempt) else 0
    return len(against_faulty) <= exceptions


def _gap_in_trace(attempt: Attempt) -> Gap | None:
    """Something that the trace does not show, and that could explain the choices."""
    if attempt.lacks_priors:
        return Gap(Message("diagnosis.selection.needs_priors"), "priors")
    if not attempt.is_formula_named:
        return Gap(Message("diagnosis.selection.unnamed"), "formula")
    if _may_hide_availability(attempt):
        return Gap(COME_AND_GO, "available")
    if attempt.may_hide_proofs or _is_nearly_right_in_kept_tree(attempt):
        return Gap(Message("diagnosis.selection.hidden_proofs"))
    if attempt.backup and attempt.backup.rule.is_inferred:
        why = Message("diagnosis.selection.hidden_rewards")
        return Gap(why, "rewards")
    if not attempt.backup and _may_have_other_figures(attempt):
        return Gap(Message("diagnosis.selection.hidden_figures"), "stats")
    return None


def _may_hide_availability(attempt: Attempt) -> bool:
    """Whether children seem to come and go below the root, as in information-set MCTS.

    The root's player knows their own moves, so the root tries them all before it repeats one. A
    node below it repeats a child, and later gets a new one that only this deal of the cards allows.
    """
    table = attempt.table
    if table.has_availability or table.replay:
        return False
    is_late = repeats_before_trying_all(table) & ~table.is_chance
    is_only_below = not is_late[ROOT] and is_late.sum() >= ENOUGH_PARENTS
    return bool(is_only_below and _is_nearly_right_at_root(attempt))


def _is_nearly_right_in_kept_tree(attempt: Attempt) -> bool:
    fitter = attempt.fitter
    has_few_misfits = fitter.stated_misfits <= len(fitter.choices.rows) * HIDDEN_SHARE
    return has_few_misfits and bool(attempt.table.is_kept.any())


def _may_have_other_figures(attempt: Attempt) -> bool:
    """Whether rewards, a kept tree or transpositions may have gone into the unrecorded figures."""
    table = attempt.table
    may_have_rewards = table.header.value_range == "any"
    return may_have_rewards or table.starts_deep or _is_nearly_right_at_root(attempt)


def _is_nearly_right_at_root(attempt: Attempt) -> bool:
    """Whether the header's formula, with any c, makes most of the root's choices.

    Transpositions seldom reach the root's children, so those choices fit even if figures are
    shared in a way that we cannot follow.
    """
    table, rows = attempt.table, attempt.finder.rows
    rows_at_root = rows[table.parents[table.nodes[rows]] == ROOT]
    choices = attempt.finder.at(rows_at_root[:MOST_ROOT_CHOICES])
    fitter = attempt.sound_fitter(choices, attempt.sound)
    lenient = fitter.stated._replace(c=ANY_C, finished=Treatment.BY_SOLVER, c_varies=True)
    misfits = min(len(fitter.scores(aim).misfits(lenient)) for aim in attempt.sound)
    return misfits <= len(choices.rows) * HIDDEN_SHARE
