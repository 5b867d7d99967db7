"""Whose value a program's nodes hold. A node's *holder* is the player whose returns it adds up."""

from collections.abc import Iterator

import numpy as np

from mcts.diagnosis.path_table import PathTable
from mcts.traces.workings import Ids
from mcts_messages import Message

# What each of the header's viewpoints says of a node.
HOLDER_NAMES = {
    "mover": Message("diagnosis.holder.mover"),
    "to_play": Message("diagnosis.holder.to_play"),
    "first_player": Message("diagnosis.holder.first_player"),
}


def holders_by(viewpoint: str, table: PathTable, movers: Ids) -> Ids:
    """By node: its holder under one of the header's viewpoints."""
    if viewpoint == "mover":
        return movers
    if viewpoint == "to_play":
        return table.to_play(movers)
    return np.zeros_like(movers)


def stated_holders(table: PathTable) -> Ids:
    return holders_by(table.header.viewpoint, table, table.movers)


def possible_holders(table: PathTable) -> Iterator[Ids]:
    """Every pattern of holders that a sound program may have, beginning with the header's."""
    yield stated_holders(table)
    if table.players == 1:
        return
    for shift in range(table.players):
        yield table.shifted_movers(shift)
    yield table.to_play(table.movers)
    for player in range(table.players):
        yield np.full_like(table.movers, player)
