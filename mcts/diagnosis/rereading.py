"""Second thoughts: findings that go away if the trace is taken to mean something else.

A correct program that was recorded with the wrong viewpoint looks just like one with a wrong sign.
And a search for the wrong player breaks the rules in many ways, none of which names that cause. So
after such findings the trace is judged again, as it would be under the other reading.
"""

from array import array
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from mcts.diagnosis.findings import Diagnosis, Finding
from mcts.diagnosis.notes import ROLLOUTS, SELECTION, START
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.selection.faults import WORST
from mcts.diagnosis.viewpoints import HOLDER_NAMES, holders_by, stated_holders
from mcts.errors import LabError
from mcts.traces.rules import Replay
from mcts.traces.trace_format import Trace
from mcts_messages import Message

Judge = Callable[[Trace, Replay | None], Diagnosis]

# The kinds of finding that each other reading may clear.
OF_RESULTS = "result_mismatch", "rollout_mismatch"
OF_SIGNS = "sign_not_flipped", "sign_inverted", "opponent_cooperates", *OF_RESULTS
OF_RULES = "illegal_move", "play_after_end", *OF_RESULTS


def reconsidered(found: Diagnosis, trace: Trace, replay: Replay | None, judge: Judge) -> Diagnosis:
    """`found` is what `judge` made of the trace as it stands."""
    if trace.header.players != 2 or not trace.iterations:
        return found
    if reread := _with_other_viewpoint(found, trace, replay, judge):
        return reread
    if replay and (reread := _with_other_to_play(found, replay, judge)):
        return reread
    return found


def _clears(again: Diagnosis, found: Diagnosis, doubted: list[Finding]) -> bool:
    """Whether the `doubted` findings are gone, with no new one and no exact check left out."""
    other_kinds = {finding["kind"] for finding in _without(found.findings, doubted)}
    has_no_new_finding = all(finding["kind"] in other_kinds for finding in again.findings)
    exact_checks = set(found.report["checked"]) - {ROLLOUTS, START}
    return has_no_new_finding and exact_checks <= set(again.report["checked"])


def _without(findings: list[Finding], left_out: list[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding not in left_out]


def _is_about_signs(finding: Finding) -> bool:
    return finding["kind"] in OF_SIGNS or finding["message"].endswith(WORST)


def _with_other_viewpoint(
    found: Diagnosis, trace: Trace, replay: Replay | None, judge: Judge
) -> Diagnosis | None:
    doubted = list(filter(_is_about_signs, found.findings))
    if not doubted:
        return None
    for other in _under_other_viewpoints(PathTable(trace, replay)):
        again = judge(other, replay)
        if not _clears(again, found, doubted):
            continue
        # If the results were checked against the game, the rules have said which reading is right.
        if {ROLLOUTS, SELECTION} <= set(again.report["checked"]):
            _adopt(other, trace)
            return again
        return _with_both_readings(found, doubted, other.header.viewpoint)
    return None


def _under_other_viewpoints(table: PathTable) -> Iterator[Trace]:
    """As if one number had been recorded for each leaf, and taken to be the wrong player's."""
    if table.total is None:
        return
    stated = stated_holders(table)
    readings = [(each, holders_by(each, table, table.movers)) for each in HOLDER_NAMES]
    # Without movers, the program's first player may be the second to move from the root.
    readings.append(("first_player", np.ones_like(stated)))
    for viewpoint, holders in readings:
        is_swapped = (holders != stated)[table.leaves]
        if is_swapped.any():
            returns = np.where(is_swapped[:, None], table.returns[:, ::-1], table.returns)
            header = table.header.model_copy(update={"viewpoint": viewpoint})
            yield replace(
                table.trace, header=header, returns=array("d", returns.tobytes()), warnings=[]
            )


def _adopt(other: Trace, trace: Trace) -> None:
    """Change the trace itself, so that the page shows it under the other viewpoint too."""
    trace.header, trace.returns = other.header, other.returns
    viewpoint = other.header.viewpoint
    trace.warnings.append(
        Message("diagnosis.reread.adopted", holder=HOLDER_NAMES[viewpoint], viewpoint=viewpoint)
    )


def _with_both_readings(found: Diagnosis, doubted: list[Finding], viewpoint: str) -> Diagnosis:
    """The first doubted finding gives the harmless reading too, and stands for the others."""
    first, *others = doubted
    first["message"] = Message(
        "diagnosis.reread.two_readings",
        holder=HOLDER_NAMES[viewpoint],
        viewpoint=viewpoint,
        mistake=first["message"],
    )
    return found._replace(findings=_without(found.findings, others))


def _with_other_to_play(found: Diagnosis, replay: Replay, judge: Judge) -> Diagnosis | None:
    doubted = [finding for finding in found.findings if finding["kind"] in OF_RULES]
    if not doubted:
        return None
    turned = _replay_with_other_to_play(replay)
    if turned is None or not _clears(judge(turned.trace, turned), found, doubted):
        return None
    message = Message("diagnosis.reread.opponents_move")
    cause = Finding(kind="illegal_move", iteration=1, node=1, message=message)
    return found._replace(findings=[cause, *_without(found.findings, doubted)])


def _replay_with_other_to_play(replay: Replay) -> Replay | None:
    state = replay.game.with_other_to_play(replay.state)
    if state is None:
        return None
    try:
        return Replay(replace(replay.trace, warnings=[]), replay.game, state)
    except LabError:  # none of the trace's first moves is the other player's
        return None
