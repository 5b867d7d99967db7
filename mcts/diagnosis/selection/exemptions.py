"""Choices that a program may make in another way than by its formula.

If no formula explains all choices, each exemption here leaves some out, and the rest are tried.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from games.protocol import Ints
from mcts.diagnosis.path_table import PathTable
from mcts.search.tree import ROOT
from mcts.traces.trace_format import UNSAID
from mcts.traces.workings import Flags
from mcts_messages import Message


class Exemption(NamedTuple):
    """Which choices are compared, and what to say of those that are not.

    shown_from      by node: the first row at which it is compared with its siblings
    why             for the report. None if only first visits are left out, as they always are
    needs           the trace's field that would let more choices be compared
    is_root_alone   only the root's choices are left, which is a fault if the formula then fits
    """

    shown_from: Ints
    why: str | None = None
    needs: str | None = None
    is_root_alone: bool = False


def exemptions(table: PathTable, usual: Ints) -> Iterator[Exemption]:
    """Those that this trace gives a reason to try. `usual` is the `shown_from` that failed."""
    after_first_visit = table.first_rows + 1
    never = len(table.nodes)
    if (usual < after_first_visit).any():
        # A node that seemed to be kept from an earlier search may be a transposition, which has
        # figures before its parent first tries it.
        yield Exemption(after_first_visit)
    if repeats_before_trying_all(table)[ROOT]:
        yield _until_all_are_tried(table)
    if table.has_twin.any():
        why = Message("diagnosis.selection.twins")
        yield Exemption(np.where(table.has_twin, never, usual), why)
    if _stops_two_moves_down(table):
        why = Message("diagnosis.selection.root_alone")
        yield Exemption(np.where(table.depths > 1, never, usual), why, is_root_alone=True)


def _after_last_new_child(table: PathTable) -> Ints:
    """By node: the row after the one at which its youngest child was first visited."""
    rows = np.zeros(table.count, np.int64)
    rows[table.parents[1:]] = table.first_rows[1:] + 1  # of several children, the last one stays
    return rows


def repeats_before_trying_all(table: PathTable) -> Flags:
    """By node: whether it took some move again while it still had one to try."""
    rows = np.flatnonzero(table.below_root)
    parents = table.parents[table.nodes[rows]]
    early_parents = parents[rows < _after_last_new_child(table)[parents]]
    return np.asarray(np.bincount(early_parents, minlength=table.count) > table.children)


def _until_all_are_tried(table: PathTable) -> Exemption:
    """Some programs take any move at random for as long as a node has an untried one."""
    # Where the number of legal moves is not known, the root's stands in for it.
    legal = np.where(table.legal == UNSAID, table.children[ROOT], table.legal)
    all_tried = _after_last_new_child(table)
    all_tried[table.children < legal] = len(table.nodes)
    why = Message("diagnosis.selection.until_all_tried")
    is_legal_known = table.replay or table.trace.legal
    return Exemption(all_tried[table.parents], why, needs=None if is_legal_known else "legal")


def _stops_two_moves_down(table: PathTable) -> bool:
    """Whether the tree is just two moves deep, though no game is known to end there."""
    is_two_deep = table.depths.max() == 2
    return bool(is_two_deep and table.children[ROOT] >= 2 and not table.is_known_end.any())
