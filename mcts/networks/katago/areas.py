"""Whose each point is, if nothing dies but what lies in a pass-alive area.

A chain is pass-alive if it cannot be captured even when its owner always passes. Benson's
algorithm finds those ("Life in the game of Go", 1976). A colour's *regions* are the connected sets
of all other points, and a region is an *eye* of a chain that touches each of its empty points.
Chains with fewer than two eyes are struck out, with the regions that they touch, until none is
left to strike.
"""

import numpy as np

from games.compiling.block import Block
from games.go import (
    BLACK,
    BORDER,
    CELL,
    COLOUR,
    EMPTY,
    HEAD,
    SIZE,
    WHITE,
    neighbours,
    point_at,
)
from games.jit import helper
from games.protocol import Ints, State
from mcts.networks.katago.ladders import add_new


class Areas(Block):
    owners: Ints  # [cell] the answer: a colour, or `EMPTY`
    points: Ints  # [cell] its place in a state
    assumes_suicide: bool  # then a chain must touch the enemy's stones in its eye too
    members: Ints  # the points of one colour's regions, region by region, each with an empty first
    starts: Ints  # [region] in `members`, and then the end of the last
    is_seen: Ints  # [cell]
    eyes: Ints  # [cell of a chain's head]
    is_struck: Ints  # [cell of a chain's head]
    heads: Ints

    def __init__(self, state: State, assumes_suicide: bool) -> None:
        size = int(state[SIZE])
        owners, members, starts, is_seen, eyes, is_struck = np.empty((6, size**2 + 1), np.int64)
        super().__init__(
            owners=owners[:-1],
            points=np.array([point_at(state, *divmod(cell, size)) for cell in range(size**2)]),
            assumes_suicide=assumes_suicide,
            members=members,
            starts=starts,
            is_seen=is_seen,
            eyes=eyes,
            is_struck=is_struck,
            heads=np.empty(4, np.int64),
        )


@helper
def find_owners(areas: Areas, state: State) -> None:
    for cell in range(len(areas.points)):
        areas.owners[cell] = state[areas.points[cell] + COLOUR]
    for colour in (BLACK, WHITE):
        regions = _list_regions(areas, state, colour)
        for cell in range(len(areas.points)):
            areas.is_struck[cell] = False
        while _strike_out(areas, state, colour, regions):
            pass
        for region in range(regions):
            _claim(areas, state, colour, region)


@helper
def _list_regions(areas: Areas, state: State, colour: int) -> int:
    for cell in range(len(areas.points)):
        areas.is_seen[cell] = state[areas.points[cell] + COLOUR] == colour
    regions = end = 0
    for cell in range(len(areas.points)):
        if areas.is_seen[cell] or state[areas.points[cell] + COLOUR] != EMPTY:
            continue
        index = areas.starts[regions] = end
        areas.members[end], areas.is_seen[cell] = areas.points[cell], True
        regions, end = regions + 1, end + 1
        while index < end:
            for near in neighbours(state, areas.members[index]):
                if state[near + COLOUR] != BORDER and not areas.is_seen[state[near + CELL]]:
                    areas.members[end], areas.is_seen[state[near + CELL]] = near, True
                    end += 1
            index += 1
    areas.starts[regions] = end
    return regions


@helper
def _strike_out(areas: Areas, state: State, colour: int, regions: int) -> bool:
    """One round, and whether it struck out any chain."""
    for cell in range(len(areas.points)):
        areas.eyes[cell] = 0
    for region in range(regions):
        if not _touches_struck(areas, state, colour, region):
            chains = 0
            for near in neighbours(state, areas.members[areas.starts[region]]):
                if state[near + COLOUR] == colour:
                    chains = add_new(areas.heads, chains, state[near + HEAD])
            for index in range(chains):
                head = areas.heads[index]
                areas.eyes[state[head + CELL]] += _is_eye_of(areas, state, region, head)
    struck = 0
    for cell in range(len(areas.points)):
        point = areas.points[cell]
        is_head = state[point + COLOUR] == colour and state[point + HEAD] == point
        if is_head and areas.eyes[cell] < 2 and not areas.is_struck[cell]:
            areas.is_struck[cell], struck = True, struck + 1
    return struck > 0


@helper
def _touches_struck(areas: Areas, state: State, colour: int, region: int) -> bool:
    for index in range(areas.starts[region], areas.starts[region + 1]):
        for near in neighbours(state, areas.members[index]):
            if state[near + COLOUR] == colour and areas.is_struck[state[state[near + HEAD] + CELL]]:
                return True
    return False


@helper
def _is_eye_of(areas: Areas, state: State, region: int, head: int) -> bool:
    for index in range(areas.starts[region], areas.starts[region + 1]):
        point, touching = areas.members[index], 0
        for near in neighbours(state, point):
            touching += state[near + COLOUR] == state[head + COLOUR] and state[near + HEAD] == head
        if not touching and (areas.assumes_suicide or state[point + COLOUR] == EMPTY):
            return False
    return True


@helper
def _claim(areas: Areas, state: State, colour: int, region: int) -> None:
    """A region within pass-alive chains is theirs if it is empty, or too small to live in.

    Any other empty region is theirs unless it lies in such a region of the opponent's.
    """
    first, end = areas.starts[region], areas.starts[region + 1]
    enemies = inner = 0
    for index in range(first, end):
        walls = 0
        for near in neighbours(state, areas.members[index]):
            walls += state[near + COLOUR] == colour
        enemies += state[areas.members[index] + COLOUR] != EMPTY
        inner += walls == 0
    if inner == end - first or (enemies and inner > 1):
        return
    is_safe = not _touches_struck(areas, state, colour, region)
    for index in range(first, end):
        cell = state[areas.members[index] + CELL]
        if is_safe or (not enemies and areas.owners[cell] == EMPTY):
            areas.owners[cell] = colour
