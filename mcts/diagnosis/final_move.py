"""Whether the search's figures support the move that the program played.

Programs take the most visited move, the best mean, or some blend. So the only move that is surely
wrong is one that another beats on both counts.
"""

from typing import NamedTuple

import numpy as np

from games.protocol import Ints
from mcts.diagnosis.findings import Finding, four_digits
from mcts.diagnosis.notes import FINAL_MOVE, Notes
from mcts.diagnosis.path_table import PathTable
from mcts.search.tree import ROOT
from mcts.traces.workings import Flags, Floats
from mcts.validation import shown
from mcts_messages import Message


class FinalFigures(NamedTuple):
    """By node, after the last iteration. Means are for the node's mover, and NaN if not known."""

    visits: Floats
    means: Floats
    may_be_proven: Flags | None = None


def may_check_final_move(table: PathTable, notes: Notes, are_figures_sound: bool) -> bool:
    """If not, the reason is noted."""
    if table.trace.final_move is None:
        notes.unchecked(FINAL_MOVE, Message("diagnosis.final_move.unsaid"), "final_move")
        return False
    if not are_figures_sound:
        notes.postponed(FINAL_MOVE)
        return False
    return notes.may_check(FINAL_MOVE)


def check_final_move(table: PathTable, figures: FinalFigures, notes: Notes) -> None:
    children = np.flatnonzero(table.parents == ROOT)
    label = table.trace.final_move
    played = [child for child in children.tolist() if table.trace.labels[child] == label]
    if played:
        notes.checked(FINAL_MOVE, _outdone(table, figures, children, played[0]))
    elif _were_kept(table, figures, children):
        notes.unchecked(FINAL_MOVE, Message("diagnosis.final_move.kept"))
    else:
        message = Message("diagnosis.final_move.untried", played=shown(label))
        notes.checked(FINAL_MOVE, _finding(table, ROOT, message))


def _were_kept(table: PathTable, figures: FinalFigures, children: Ints) -> bool:
    """Whether some have more visits than the trace's paths give them."""
    if not table.trace.iterations:
        return False
    return bool((figures.visits[children] > table.totals_of_visits[children]).any())


def _outdone(
    table: PathTable, figures: FinalFigures, children: Ints, played: int
) -> Finding | None:
    """The finding, if a sibling has both more visits and a better mean than the `played` node."""
    visits, means, may_be_proven = figures
    is_better = (visits > visits[played]) & (means > means[played] + table.mean_slack)
    if may_be_proven is not None:
        # A solver rightly plays a proven win, and avoids a proven loss, whatever their figures.
        if may_be_proven[played]:
            return None
        is_better &= ~may_be_proven
    better = children[is_better[children]]
    if len(better) == 0:
        return None
    best = int(better[visits[better].argmax()])
    message = Message(
        "diagnosis.final_move.outdone",
        played=shown(table.trace.labels[played]),
        visits=f"{visits[played]:g}",
        mean=four_digits(means[played]),
        best=shown(table.trace.labels[best]),
        best_visits=f"{visits[best]:g}",
        best_mean=four_digits(means[best]),
    )
    return _finding(table, played, message)


def _finding(table: PathTable, node: int, message: str) -> Finding:
    last = table.trace.iterations
    return Finding(kind="final_move_unsupported", iteration=last, node=node, message=message)
