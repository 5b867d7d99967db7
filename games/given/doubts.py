"""Figures that no search would give. They are kept, since textbooks differ."""

from collections.abc import Iterator
from typing import get_args

from games.given.exercise import EXACT, Exercise, Node, Viewpoint
from games.given.lines import Doubt

MOST_DOUBTS = 5
_COUNTED = {
    "mover": "the player who moved into each node",
    "first_player": "the first player throughout",
    "to_play": "the player to move at each node",
}


def doubts_about(exercise: Exercise) -> list[Doubt]:
    figures = [doubt for node in exercise.nodes for doubt in _about_node(exercise, node)]
    doubts = [*_about_viewpoint(exercise), *exercise.doubts, *figures]
    if len(doubts) > MOST_DOUBTS:
        doubts[MOST_DOUBTS:] = [Doubt(0, f"{len(doubts) - MOST_DOUBTS} more lines do not add up.")]
    return doubts


def _about_viewpoint(exercise: Exercise) -> Iterator[Doubt]:
    def fits(viewpoint: Viewpoint) -> bool:
        return all(_adds_up(exercise, node, viewpoint) for node in exercise.nodes)

    if exercise.players == 2 and not fits(exercise.viewpoint):
        for other in filter(fits, get_args(Viewpoint)):
            yield Doubt(
                0,
                f"The figures add up only if they count for {_COUNTED[other]}. If they do, set "
                f"viewpoint to {other}; as it is, the search may choose the wrong child.",
            )
            return


def _about_node(exercise: Exercise, node: Node) -> Iterator[Doubt]:
    """A node may have one visit more than its children: its own."""
    number, words = node.line.number, node.line.words
    children = [exercise.nodes[child] for child in node.children]
    below, lowest = sum(child.visits for child in children), (exercise.both - 1) * node.visits
    is_bounded = not exercise.is_open_ended or not node.visits
    if is_bounded and not lowest - EXACT <= node.total <= node.visits + EXACT:
        hint = " For values from -1 to 1, choose the scale signed."
        message = (
            f"Line {number}: a sum of {node.total:g} is not possible with {node.visits} visits. "
            f"It is kept as typed.{hint if -node.visits <= node.total < 0 else ''}"
        )
    elif any(child.is_in_tree for child in children) and node.visits - below not in (0, 1):
        message = (
            f"Line {number} has {node.visits} visits, but its children have {below}. "
            "They are kept as typed."
        )
    elif not _adds_up(exercise, node, exercise.viewpoint):
        total = exercise.paid(node, sum(map(exercise.first_total, children)), below)
        message = (
            f"Line {number} has a sum of {node.total:g}, but its children's sums give "
            f"{exercise.seen_by(exercise.holder(node), total, below):g} for the same player. "
            "It is kept as typed."
        )
    elif abs(words.get("mean", 0) * node.visits - node.total) > _slack(node) and "mean" in words:
        message = f"Line {number} has a mean that is not its sum over its visits. The sum is used."
    elif below and {"value", "visits"} <= words.keys() and not words.keys() & {"sum", "mean"}:
        message = (
            f"Line {number}: value= was read as one evaluation, for the player to move there. If "
            f"it is the mean or the sum of the {node.visits} visits, write mean= or sum=."
        )
    else:
        return
    yield Doubt(number, message)


def _adds_up(exercise: Exercise, node: Node, viewpoint: Viewpoint) -> bool:
    """Whether the visits that its children lack can have brought the rest of its sum."""
    children = [exercise.nodes[child] for child in node.children]
    below = sum(child.visits for child in children)
    own, is_bounded = node.visits - below, not exercise.is_open_ended
    # One player's typed mean or value may be a Bellman backup's, which is no sum of anything.
    is_a_sum = "sum" in node.line.words or (is_bounded and "mean" in node.line.words)
    if not (below and is_a_sum) or own < 0 or (own and not is_bounded):
        return True
    total = sum(exercise.first_total(child, viewpoint) for child in children)
    rest = exercise.first_total(node, viewpoint) - exercise.paid(node, total, below)
    slack = sum(map(_slack, (node, *children)))
    return (exercise.both - 1) * own - slack <= rest <= own + slack


def _slack(node: Node) -> float:
    return node.line.rounding * node.visits + EXACT * max(1, abs(node.total))
