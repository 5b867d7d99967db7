"""Choices that a program may make in another way than by its formula."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from games.protocol import Ints
from mcts.diagnosis.path_table import PathTable
from mcts.search.tree import ROOT
from mcts.traces.trace_format import UNSAID, padded

BELOW_ROOT = (
    "Only the root's choices follow the formula, and no path goes deeper than two moves. "
    "Selection should go on down in a loop, until it reaches a node with an untried move."
)


class Exemption(NamedTuple):
    """A node is compared with its siblings from its row in `shown_from` on."""

    shown_from: Ints
    why: str = ""
    needs: str | None = None


def exemptions(table: PathTable, usual: Ints) -> Iterator[Exemption]:
    after_first, never = table.first_rows + 1, len(table.nodes)
    if (usual < after_first).any():  # a transposition has figures before it is first tried
        yield Exemption(after_first)
    all_tried = np.zeros(table.count, np.int64)
    all_tried[table.parents[1:]] = after_first[1:]
    if (table.parents[table.nodes[: all_tried[ROOT]]] == ROOT).sum() > table.children[ROOT]:
        legal = table.replay.legal if table.replay else padded(table.trace.legal, table.count)
        all_tried[table.children < np.where(legal == UNSAID, table.children[ROOT], legal)] = never
        why = "Until all of a node's moves are tried, it does not choose by the formula."
        is_told = table.replay or table.trace.legal
        yield Exemption(all_tried[table.parents], why, None if is_told else "legal")
    if table.has_twin.any():
        why = "Positions that are reached in several ways are scored by other figures."
        yield Exemption(np.where(table.has_twin, never, usual), why)
    if table.depths.max() == 2 <= table.children[ROOT] and 1 not in table.ended:
        yield Exemption(np.where(table.depths > 1, never, usual), BELOW_ROOT)
