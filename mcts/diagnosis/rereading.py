"""Second thoughts: findings that go away if the trace is taken to mean something else."""

from array import array
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from mcts.diagnosis.findings import ROLLOUTS, SELECTION, START, Diagnosis, Finding
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.selection.verdict import WORST
from mcts.diagnosis.value_faults import MEANING
from mcts.diagnosis.values import holders_by
from mcts.errors import LabError
from mcts.traces.rules import Replay
from mcts.traces.trace_format import Trace

Judge = Callable[[Trace, Replay | None], Diagnosis]
OF_RESULTS = "result_mismatch", "rollout_mismatch"
OF_RULES = "illegal_move", "play_after_end", *OF_RESULTS
OF_SIGNS = "sign_not_flipped", "sign_inverted", "opponent_cooperates", *OF_RESULTS


def reconsidered(found: Diagnosis, trace: Trace, replay: Replay | None, judge: Judge) -> Diagnosis:
    if trace.header.players != 2 or not trace.iterations:
        return found
    signs = [x for x in found.findings if x["kind"] in OF_SIGNS or x["message"].endswith(WORST)]
    for other in _under_other_viewpoints(PathTable(trace, replay)) if signs else ():
        if not _clears(again := judge(other, replay), found, signs):
            continue
        viewpoint, whom = other.header.viewpoint, MEANING[other.header.viewpoint]
        if {ROLLOUTS, SELECTION} <= set(again.report["checked"]):  # then the rules have decided
            trace.header, trace.returns = other.header, other.returns
            trace.warnings.append(
                f"By the game's rules, the recorded results are those of {whom}, and they were "
                f'read so. Record them with viewpoint="{viewpoint}".'
            )
            return again
        signs[0]["message"] = (
            f"The trace has two readings. If the result that you recorded is that of {whom}, this "
            f'is no mistake: leave the program as it is, and record with viewpoint="{viewpoint}".\n'
            f"Otherwise: {signs[0]['message']}"
        )
        return found._replace(findings=[x for x in found.findings if x not in signs[1:]])
    breaches = [each for each in found.findings if each["kind"] in OF_RULES]
    swapped = _with_other_to_play(replay) if replay and breaches else None
    if swapped and _clears(judge(swapped.trace, swapped), found, breaches):
        message = (
            "The search is of the opponent's move: it keeps the rules only if the other player "
            "is to move at the root. Check whose turn the root's position has, and that the "
            "header's moves lead to it."
        )
        finding = Finding(kind="illegal_move", iteration=1, node=1, message=message)
        return found._replace(findings=[finding, *(x for x in found.findings if x not in breaches)])
    return found


def _clears(again: Diagnosis, found: Diagnosis, doubted: list[Finding]) -> bool:
    """Whether the `doubted` findings are gone, with no new one and no exact check left out."""
    others = {each["kind"] for each in found.findings if each not in doubted}
    has_as_many = set(found.report["checked"]) <= {*again.report["checked"], ROLLOUTS, START}
    return has_as_many and all(each["kind"] in others for each in again.findings)


def _under_other_viewpoints(table: PathTable) -> Iterator[Trace]:
    """As if one number had been recorded for each leaf, and taken to be the wrong player's."""
    stated = holders_by(table.header.viewpoint, table, table.movers)
    others = [(each, holders_by(each, table, table.movers)) for each in MEANING]
    # Without movers, the program's first player may be the second to move from the root.
    for viewpoint, holders in (*others, ("first_player", np.ones_like(stated))):
        if (is_swapped := (holders != stated)[table.leaves]).any() and table.total is not None:
            returns = np.where(is_swapped[:, None], table.returns[:, ::-1], table.returns)
            header = table.header.model_copy(update={"viewpoint": viewpoint})
            yield replace(
                table.trace, header=header, returns=array("d", returns.tobytes()), warnings=[]
            )


def _with_other_to_play(replay: Replay) -> Replay | None:
    if (state := replay.game.with_other_to_play(replay.state)) is None:
        return None
    try:
        return Replay(replace(replay.trace, warnings=[]), replay.game, state)
    except LabError:  # none of the trace's first moves is the other player's
        return None
