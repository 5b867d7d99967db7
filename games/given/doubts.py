"""Figures that no search would give. They are kept, since textbooks differ."""

from collections.abc import Iterator
from typing import get_args

from games.given.exercise import EXACT, Exercise, Node, Viewpoint
from games.given.lines import Doubt
from mcts_messages import Message, joined

MOST_DOUBTS = 5
_COUNTED = {
    "mover": Message("given.for_mover"),
    "first_player": Message("given.for_first_player"),
    "to_play": Message("given.for_to_play"),
}


def doubts_about(exercise: Exercise) -> list[Doubt]:
    figures = [doubt for node in exercise.nodes for doubt in _about_node(exercise, node)]
    doubts = [*_about_viewpoint(exercise), *exercise.doubts, *figures]
    if len(doubts) > MOST_DOUBTS:
        doubts[MOST_DOUBTS:] = [
            Doubt(0, Message("given.more_doubts", count=len(doubts) - MOST_DOUBTS))
        ]
    return doubts


def _about_viewpoint(exercise: Exercise) -> Iterator[Doubt]:
    def fits(viewpoint: Viewpoint) -> bool:
        return all(_adds_up(exercise, node, viewpoint) for node in exercise.nodes)

    if exercise.players == 2 and not fits(exercise.viewpoint):
        for other in filter(fits, get_args(Viewpoint)):
            yield Doubt(
                0,
                Message("given.other_viewpoint", player=_COUNTED[other], viewpoint=other),
            )
            return


def _about_node(exercise: Exercise, node: Node) -> Iterator[Doubt]:
    """A node may have one visit more than its children: its own."""
    number, words = node.line.number, node.line.words
    children = [exercise.nodes[child] for child in node.children]
    below, lowest = sum(child.visits for child in children), (exercise.both - 1) * node.visits
    is_bounded = not exercise.is_open_ended or not node.visits
    if is_bounded and not lowest - EXACT <= node.total <= node.visits + EXACT:
        message: str = Message(
            "given.impossible_sum", line=number, sum=f"{node.total:g}", visits=node.visits
        )
        if -node.visits <= node.total < 0:
            message = joined("join.sentences", [message, Message("given.choose_signed")])
    elif any(child.is_in_tree for child in children) and node.visits - below not in (0, 1):
        message = Message("given.visits_differ", line=number, visits=node.visits, below=below)
    elif not _adds_up(exercise, node, exercise.viewpoint):
        total = exercise.paid(node, sum(map(exercise.first_total, children)), below)
        message = Message(
            "given.sum_differs",
            line=number,
            sum=f"{node.total:g}",
            below=f"{exercise.seen_by(exercise.holder(node), total, below):g}",
        )
    elif abs(words.get("mean", 0) * node.visits - node.total) > _slack(node) and "mean" in words:
        message = Message("given.mean_differs", line=number)
    elif below and {"value", "visits"} <= words.keys() and not words.keys() & {"sum", "mean"}:
        message = Message("given.value_read_once", line=number, visits=node.visits)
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
