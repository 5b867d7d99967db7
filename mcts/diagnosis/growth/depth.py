"""Whether the search ever goes on below its first moves."""

import numpy as np

from mcts.diagnosis.findings import Finding
from mcts.diagnosis.notes import DEPTH, Notes
from mcts.diagnosis.path_table import PathTable
from mcts.traces.trace_format import padded
from mcts.traces.workings import Flags
from mcts_messages import Message

# Some programs expand a node only after a number of visits. None is taken to wait for so many.
LATE_EXPANSION = 25


def check_depth(table: PathTable, notes: Notes) -> None:
    """Only a tree of at most two levels is suspected."""
    depth = int(table.depths.max())
    if depth > 2 or notes.has("tree_never_deepens"):
        notes.checked(DEPTH)
    elif finding := _stuck_leaf(table, depth):
        notes.checked(DEPTH, finding)
    elif depth == 2:
        notes.checked(DEPTH)
    elif table.evaluations.max() < LATE_EXPANSION:
        notes.unchecked(DEPTH, Message("diagnosis.depth.too_short"))
    elif table.is_end_unknown[1:].any():
        notes.unchecked(DEPTH, Message("diagnosis.depth.may_end"), "terminal")
    else:
        notes.checked(DEPTH)


def _stuck_leaf(table: PathTable, depth: int) -> Finding | None:
    """The finding for the node that was most often the leaf, though it should have had a child."""
    is_overdue = (table.children == 0) & (table.evaluations >= LATE_EXPANSION)
    stuck = np.flatnonzero(is_overdue & _could_grow(table, depth))
    if len(stuck) == 0:
        return None
    node = int(stuck[table.evaluations[stuck].argmax()])
    message = Message("diagnosis.depth.stuck", node=table.name(node), times=table.evaluations[node])
    second_time = int(np.flatnonzero(table.leaves == node)[1])
    return table.finding_at_leaf("tree_never_deepens", second_time, message)


def _could_grow(table: PathTable, depth: int) -> Flags:
    """By node: whether the game surely goes on there, and no solver can have proven it."""
    legal = padded(table.trace.legal, table.count)
    goes_on = table.is_known_to_go_on | (legal > 0)
    if table.players > 1 and depth < 2:
        # Results that vary show it too. With one player they may be a bandit's last payment.
        is_said_to_end = table.is_known_end | (legal == 0)
        goes_on |= ~table.is_steady & ~is_said_to_end
    # A leaf with one result may be proven, in a tree that has grown or was kept.
    may_be_proven = table.is_steady if depth == 2 else table.is_steady & table.is_kept
    return np.asarray(goes_on & ~may_be_proven)
