"""Working out what a trace's program does, and then judging it.

A finding is an accusation. It is made only when no sound convention explains the trace, and a
check that depends on what an earlier one found wrong is put off, so each cause gives one.
"""

import numpy as np

from mcts.diagnosis import findings as checks
from mcts.diagnosis.against_rules import check_moves, check_results, renumbering
from mcts.diagnosis.backups import PLAIN, stated_rules
from mcts.diagnosis.findings import Diagnosis, Notes
from mcts.diagnosis.finished_tree import FinishedTree
from mcts.diagnosis.growth import check_breadth, check_depth, check_final_move
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.reconstruction import describe_viewpoint, final_figures, reading_of
from mcts.diagnosis.rereading import reconsidered
from mcts.diagnosis.results import check_endings, check_range, check_totals
from mcts.diagnosis.selection.readings import possible_shifts
from mcts.diagnosis.selection.verdict import Verdict, judge_selection, stated_scoring
from mcts.diagnosis.values import Backup, fit_values
from mcts.diagnosis.visits import Counting, fit_visits
from mcts.rationing.allowance import current
from mcts.traces.reading import Reading
from mcts.traces.rules import Replay
from mcts.traces.trace_format import Trace


def diagnose(trace: Trace, replay: Replay | None = None) -> Diagnosis:
    return reconsidered(_judge(trace, replay), trace, replay, _judge)


def _judge(trace: Trace, replay: Replay | None) -> Diagnosis:
    table, notes = PathTable(trace, replay), Notes(trace.header.uses)
    if replay:
        check_moves(table, replay, notes)
    else:
        notes.unchecked(checks.LEGALITY, "The trace was not replayed on a game's rules.", "game")
    reading = (_judge_iterations if trace.iterations else _judge_tree)(table, notes)
    if replay:
        reading.renumbering = renumbering(table, reading.shift)
    notes.sum_up()
    return Diagnosis(notes.findings, notes.report, reading)


def _judge_tree(table: PathTable, notes: Notes) -> Reading:
    if not table.trace.finished:
        notes.unchecked(checks.SELECTION, "The trace has no iterations.", "path")
        return Reading(table.movers)
    tree = FinishedTree(table.trace)
    tree.check(notes)
    if _may_check_final_move(table, notes, is_sound=not notes.findings):
        check_final_move(table, tree.visits, tree.means, None, notes)
    return Reading(table.movers)


def _judge_iterations(table: PathTable, notes: Notes) -> Reading:
    check = current().check
    counting = fit_visits(table, notes)
    check()
    backup = fit_values(table, counting, notes) if counting else None
    if not counting:
        _pass_over(checks.VALUES, notes)
    check()
    check_endings(table, notes)
    verdict = _judge_choices(table, counting, backup, notes)
    if counting and counting.stale_root and not notes.findings:
        notes.checked(checks.REUSE, counting.stale_root)
    is_sound = not notes.findings
    if backup and not notes.has("sign_not_flipped", "sign_inverted"):
        describe_viewpoint(table, backup, verdict, notes)
    check()
    check_range(table, notes)
    check_totals(table, notes)
    if notes.may_check(checks.DEPTH):
        check_depth(table, notes)
    if notes.has("stale_root"):
        notes.postponed(checks.BREADTH)
    elif notes.may_check(checks.BREADTH):
        check_breadth(table, counting.start if counting else None, notes)
    _judge_results(table, verdict, notes)
    reading = reading_of(table, counting, backup, verdict, notes)
    if _may_check_final_move(table, notes, is_sound):
        if figures := final_figures(table, backup, verdict):
            check_final_move(table, *figures, verdict.may_be_proven, notes)
        else:
            needs = "stats" if verdict.has_hidden_figures else "movers"
            notes.unchecked(checks.FINAL_MOVE, "The chooser's figures are not known.", needs)
    return reading


def _judge_choices(
    table: PathTable, counting: Counting | None, backup: Backup | None, notes: Notes
) -> Verdict:
    has_none = np.isnan(table.own_visits).all()
    has_choices = table.count > 1 and not notes.has("result_varies")
    rule = backup.rule if backup else next(stated_rules(table), None)
    verdict = Verdict(possible_shifts(table), rule or PLAIN, has_hidden_figures=not counting)
    if not notes.may_check(checks.SELECTION):
        return verdict
    if has_choices and backup and table.has_stats:
        return judge_selection(table, counting, backup, notes)
    if has_choices and (has_none or backup):
        return judge_selection(table, None, None, notes)
    _pass_over(checks.SELECTION, notes)
    verdict.scoring = stated_scoring(table)
    return verdict


def _pass_over(what: str, notes: Notes) -> None:
    """For the same reason as the check before it."""
    reasons = [x for x in notes.report["unchecked"] if x["what"] in (checks.VISITS, checks.VALUES)]
    if notes.findings:
        notes.postponed(what)
    elif reasons:
        notes.unchecked(what, reasons[-1]["why"], reasons[-1]["needs"])
    else:
        notes.unchecked(what, "No choice was made between visited children.")


def _judge_results(table: PathTable, verdict: Verdict, notes: Notes) -> None:
    if notes.has("illegal_move", "play_after_end", "tree_never_deepens", "result_varies"):
        notes.postponed(checks.ROLLOUTS)
    elif table.replay:
        check_results(table, table.replay, verdict.shifts, notes)
    elif notes.may_check(checks.ROLLOUTS):
        needs = "game" if table.players == 2 else None
        notes.unchecked(checks.ROLLOUTS, "The trace was not replayed on a game's rules.", needs)


def _may_check_final_move(table: PathTable, notes: Notes, is_sound: bool) -> bool:
    if table.trace.final_move is None:
        notes.unchecked(checks.FINAL_MOVE, "The trace does not say what was played.", "final_move")
    elif not is_sound:
        notes.postponed(checks.FINAL_MOVE)
    return table.trace.final_move is not None and is_sound and notes.may_check(checks.FINAL_MOVE)
