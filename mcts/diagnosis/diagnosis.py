"""Working out what a trace's program does, and then judging it. This has the order of the checks.

A finding is an accusation, so it is made only when no sound convention explains the trace. A check
that depends on something that an earlier one found wrong is put off, so that one mistake gives one
finding.
"""

from typing import NamedTuple

import numpy as np

from mcts.diagnosis.against_rules.moves import check_moves
from mcts.diagnosis.against_rules.results import check_results
from mcts.diagnosis.final_move import check_final_move, may_check_final_move
from mcts.diagnosis.findings import Diagnosis
from mcts.diagnosis.finished_tree import FinishedTree
from mcts.diagnosis.growth.breadth import check_breadth
from mcts.diagnosis.growth.depth import check_depth
from mcts.diagnosis.notes import (
    BREADTH,
    COME_AND_GO,
    DEPTH,
    ENDINGS,
    FINAL_MOVE,
    LEGALITY,
    REUSE,
    ROLLOUTS,
    SELECTION,
    VALUES,
    VISITS,
    Notes,
)
from mcts.diagnosis.numbering import possible_shifts, renumbering
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.reconstruction import describe_viewpoint, final_figures, workings_of
from mcts.diagnosis.rereading import reconsidered
from mcts.diagnosis.results import check_endings, check_range, check_totals
from mcts.diagnosis.selection.judging import NO_CHOICE, judge_selection
from mcts.diagnosis.selection.verdict import Verdict, stated_scoring
from mcts.diagnosis.values.backup_rules import PLAIN, stated_rules
from mcts.diagnosis.values.fitting import Backup, fit_values
from mcts.diagnosis.visits.fitting import Counting, fit_visits
from mcts.rationing.allowance import current
from mcts.traces.rules import Replay
from mcts.traces.trace_format import Technique, Trace
from mcts.traces.workings import Workings
from mcts_messages import Message

NOT_REPLAYED = Message("diagnosis.not_replayed")


class _Fitted(NamedTuple):
    """How the program counts, backs up and chooses. None is for what is faulty or not shown."""

    counting: Counting | None
    backup: Backup | None
    verdict: Verdict


def diagnose(trace: Trace, replay: Replay | None = None) -> Diagnosis:
    """`replay` is the trace played on its game's rules, which allows more checks.

    The trace may get warnings, and another viewpoint if the rules show that its own is wrong.
    """
    return reconsidered(_judge(trace, replay), trace, replay, _judge)


def _judge(trace: Trace, replay: Replay | None) -> Diagnosis:
    table = PathTable(trace, replay)
    implied: list[Technique] = ["hidden_information"] if table.has_availability else []
    notes = Notes([*trace.header.uses, *implied])
    if replay:
        check_moves(table, replay, notes)
    elif notes.may_check(LEGALITY):
        notes.unchecked(LEGALITY, NOT_REPLAYED, "game")

    if trace.iterations:
        workings = _judge_iterations(table, notes)
    else:
        _judge_finished_tree(table, notes)
        workings = Workings(table.movers)
    if replay:
        workings.renumbering = renumbering(table, replay, workings.shift)
    notes.sum_up()
    return Diagnosis(notes.findings, notes.report, workings)


def _judge_finished_tree(table: PathTable, notes: Notes) -> None:
    if not table.trace.finished:
        notes.unchecked(SELECTION, Message("diagnosis.no_iterations"), "path")
        return
    tree = FinishedTree(table.trace)
    tree.check(notes)
    if may_check_final_move(table, notes, are_figures_sound=not notes.findings):
        check_final_move(table, tree.final_figures(), notes)


def _judge_iterations(table: PathTable, notes: Notes) -> Workings:
    counting, backup, verdict = _fit_conventions(table, notes)
    are_figures_sound = not notes.findings
    current().check()
    check_range(table, notes)
    check_totals(table, notes)
    _judge_growth(table, counting, notes)
    _judge_results(table, verdict, notes)
    workings = workings_of(table, backup, verdict, notes)
    if may_check_final_move(table, notes, are_figures_sound):
        _judge_final_move(table, backup, verdict, notes)
    return workings


def _fit_conventions(table: PathTable, notes: Notes) -> _Fitted:
    """Each step builds on the last: a gain is that of one visit, and a choice reads the sums."""
    counting, backup = fit_visits(table, notes), None
    current().check()
    if counting:
        backup = fit_values(table, counting, notes)
    else:
        _pass_over(VALUES, notes)
    current().check()
    if notes.may_check(ENDINGS):
        check_endings(table, notes)
    verdict = _judge_choices(table, counting, backup, notes)

    if counting and counting.stale_root and not notes.findings:
        notes.checked(REUSE, counting.stale_root)
    if backup and not notes.has("sign_not_flipped", "sign_inverted"):
        describe_viewpoint(table, backup, verdict, notes)
    return _Fitted(counting, backup, verdict)


def _judge_choices(
    table: PathTable, counting: Counting | None, backup: Backup | None, notes: Notes
) -> Verdict:
    rule = backup.rule if backup else next(stated_rules(table), PLAIN)
    assumed = Verdict(possible_shifts(table), rule, has_hidden_figures=counting is None)
    if not notes.may_check(SELECTION):
        return assumed
    if "hidden_information" in table.header.uses and not table.has_availability:
        notes.unchecked(SELECTION, COME_AND_GO, "available")
        return assumed
    if _can_judge_choices(table, backup, notes):
        # Figures that only some iterations have are no use here, so the paths are added up instead.
        return judge_selection(table, backup if table.has_stats else None, notes)
    _pass_over(SELECTION, notes)
    assumed.scoring = stated_scoring(table)
    return assumed


def _can_judge_choices(table: PathTable, backup: Backup | None, notes: Notes) -> bool:
    """It takes figures that were explained, or none at all. Unexplained ones may mean anything."""
    if table.count == 1 or notes.has("result_varies"):
        return False
    return backup is not None or bool(np.isnan(table.own_visits).all())


def _pass_over(what: str, notes: Notes) -> None:
    """Note that a check is left out, for the same reason as the one that it builds on."""
    earlier = [each for each in notes.report["unchecked"] if each["what"] in (VISITS, VALUES)]
    if notes.findings:
        notes.postponed(what)
    elif earlier:
        notes.unchecked(what, earlier[-1]["why"], earlier[-1]["needs"])
    else:
        notes.unchecked(what, NO_CHOICE)


def _judge_growth(table: PathTable, counting: Counting | None, notes: Notes) -> None:
    if notes.may_check(DEPTH):
        check_depth(table, notes)
    if notes.has("stale_root"):
        notes.postponed(BREADTH)
    elif notes.may_check(BREADTH):
        check_breadth(table, counting, notes)


def _judge_results(table: PathTable, verdict: Verdict, notes: Notes) -> None:
    if notes.has("illegal_move", "play_after_end", "tree_never_deepens", "result_varies"):
        notes.postponed(ROLLOUTS)
    elif table.replay:
        check_results(table, table.replay, verdict.shifts, notes)
    elif notes.may_check(ROLLOUTS):
        # Only two players' results are held against the rules, so a game would not help others.
        notes.unchecked(ROLLOUTS, NOT_REPLAYED, "game" if table.players == 2 else None)


def _judge_final_move(
    table: PathTable, backup: Backup | None, verdict: Verdict, notes: Notes
) -> None:
    if figures := final_figures(table, backup, verdict):
        check_final_move(table, figures, notes)
    else:
        needs = "stats" if verdict.has_hidden_figures else "movers"
        notes.unchecked(FINAL_MOVE, Message("diagnosis.final_move.unknown_figures"), needs)
