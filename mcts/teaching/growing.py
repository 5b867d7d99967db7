"""Making exercises' trees from a seed: small ones that a search could have grown.

Homework is marked by making each student's trees again. So what a seed gives must never change:
other trees need a new version of the homework's format, beside these.
"""

import math
import random
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import TypeVar

from mcts.teaching.questions import asked_on, named
from mcts.teaching.tasks import ChoiceTask, PickTask, SwitchingTask
from mcts.teaching.trees import ROOT, Kind, Node, Tree

Item = TypeVar("Item")

MOVES = "ABC"
SMALLEST_C = 0.1  # at which the choice may change
# Neither is a round figure, so that no rounding error decides whether a tree is taken.
CLEAR_LEAD = 0.0501  # of the best score over the next, at every node that has a choice
APART = 0.0251  # between a right answer and those of the usual mistakes


class Dice:
    """Python promises to keep only `random()` as it is, so all else is built on that."""

    def __init__(self, seed: str) -> None:
        self._random = random.Random(seed).random

    def pick(self, items: Sequence[Item]) -> Item:
        return items[int(self._random() * len(items))]

    def tenths(self, count: int) -> list[float]:
        """So many shares that add up to 1."""
        cuts = [0, *self.pick(list(combinations(range(1, 10), count - 1))), 10]
        return [(cuts[place + 1] - cuts[place]) / 10 for place in range(count)]


def grow(kind: Kind, level: int, seed: str) -> Tree:
    dice = Dice(f"{kind} {level} {seed}")
    while True:
        tree = _GROWERS[kind](dice, level)
        if _teaches(tree, level):
            return tree


def _uct(dice: Dice, level: int) -> Tree:
    width = 3 if level == 1 else 2

    def node(name: str, visits: int) -> Node:
        """Its first visit was its own rollout, and each move is tried before any is repeated."""
        shares = [int(place < visits - 1) for place in range(width)]
        for _ in range(visits - 1 - width):
            shares[dice.pick(range(width))] += 1
        children = [
            node(f"{name}{place}", share) if share else Node(f"{name}{place}", is_in_tree=False)
            for place, share in enumerate(shares, 1)
        ]
        # Two moves with one visit each would tie if they had the same result.
        if shares.count(1) == len(shares) == 2:
            children[1].value_sum = 1 - children[0].value_sum
        return Node(name, visits, dice.pick([0, 1]) + _lost_below(children), children)

    sizes = {1: [2, 2, 3, 3, 4], 2: [3, 3, 4, 5], 3: [3, 4, 5, 6]}[level]
    children = [node(name, dice.pick(sizes)) for name in MOVES]
    root = Node(ROOT, sum(each.visits for each in children), _lost_below(children), children)
    return Tree("uct", root, dice.pick([1, 1.5, 2]), dice.pick([0, 1]), level == 3)


def _lost_below(children: list[Node]) -> float:
    return sum(child.visits - child.value_sum for child in children)


def _puct(dice: Dice, level: int) -> Tree:
    values = [tenths / 10 for tenths in range(-8, 9) if tenths]

    def node(name: str, prior: float | None, shares: list[int], names: Sequence[str]) -> Node:
        """Its first visit evaluated it, and added all its children."""
        children = list(map(below, names, dice.tenths(len(shares)), shares))
        value_sum = round(-dice.pick(values) - sum(each.value_sum for each in children), 9)
        return Node(name, 1 + sum(shares), value_sum, children, prior=prior)

    def below(name: str, prior: float, visits: int) -> Node:
        if not visits:
            return Node(name, prior=prior)
        first = dice.pick(range(visits))
        return node(name, prior, [first, visits - 1 - first], [f"{name}1", f"{name}2"])

    shares = [
        dice.pick({1: [1, 2], 2: [1, 2, 3], 3: [2, 3]}[level]) for _ in MOVES[: 2 + (level > 1)]
    ]
    root = node(ROOT, None, shares, MOVES[: len(shares)])
    return Tree("puct", root, dice.pick([1.5, 2, 3, 4]), dice.pick(values), level == 3)


def _bellman(dice: Dice, level: int) -> Tree:
    """Each move has an outcome that goes on, which is the one drawn, and one that ends the game."""
    drawn, small = dice.pick([0, 1]), [-4, -3, -2, -1, 1, 2, 3, 4]

    def move(name: str) -> Node:
        going_on, ending = (f"{name}{place + 1}" for place in (drawn, 1 - drawn))
        tried = {1: 0, 2: 1, 3: dice.pick([1, 2])}[level]
        moves = [
            Node(
                going_on + letter,
                visits=int(place < tried),
                is_in_tree=place < tried,
                reward=dice.pick(small),
                estimate=dice.pick([-10, 10, 20]),
            )
            for place, letter in enumerate("xyz"[: tried + 1])
        ]
        chance, other = dice.tenths(2)
        state = Node(going_on, 1 + tried, 0, moves, chance=chance, reward=dice.pick(small))
        state.estimate = None if tried else dice.pick([5, 10, 15])
        end = Node(ending, dice.pick(range(1, 7)), chance=other, is_end=True)
        end.reward = dice.pick(range(-4, 13, 2))
        return Node(name, state.visits + end.visits, 0, [end, state] if drawn else [state, end])

    children = [move(name) for name in MOVES[: 2 + (level == 3)]]
    root = Node(ROOT, sum(each.visits for each in children), 0, children)
    discount = dice.pick([0.5, 0.8, 0.9])
    return Tree("bellman", root, dice.pick([4, 5, 8, 10]), discount=discount, drawn=drawn)


_GROWERS: dict[Kind, Callable[[Dice, int], Tree]] = {
    "uct": _uct,
    "puct": _puct,
    "bellman": _bellman,
}


def _teaches(tree: Tree, level: int) -> bool:
    """No choice is close, the best mean is the wrong one, and no two mistakes look alike."""
    children = tree.root.children
    chosen = _clear_winner(children, _scores(tree, tree.root))
    if not chosen or _clear_winner(children, list(map(tree.value, children))) in (None, chosen):
        return False
    if tree.kind == "uct" and tree.is_choice(chosen) == (level == 1):
        return False
    choosing = (path[-1] for path in tree.root.paths() if tree.is_choice(path[-1]))
    if not all(_clear_winner(node.children, _scores(tree, node)) for node in choosing):
        return False
    # Far down, a child with one visit gets the same score from several mistakes.
    tasks = (
        task
        for question, task, _ in asked_on(tree, level, {}, is_whole=True)
        if question["kind"] != "score" or question["part"] == named("select", ROOT)
    )
    return all(
        _are_apart([task.right(), *task.mistaken().values()])
        and not (isinstance(task, SwitchingTask) and task.right() < SMALLEST_C)
        for task in tasks
        if not isinstance(task, ChoiceTask | PickTask)
    )


def _scores(tree: Tree, node: Node) -> list[float]:
    """Most trees fail on these, so they are worked out without the making of tasks."""

    def bonus(child: Node) -> float:
        if child.prior is None:
            return math.sqrt(math.log(node.visits) / child.visits)
        return child.prior * math.sqrt(node.visits) / (1 + child.visits)

    return [tree.value(child) + tree.c * bonus(child) for child in node.children]


def _clear_winner(nodes: list[Node], figures: list[float]) -> Node | None:
    *_, second, best = sorted(figures)
    return nodes[figures.index(best)] if best - second >= CLEAR_LEAD else None


def _are_apart(values: list[float]) -> bool:
    """A mistake that changes nothing here, such as leaving out a prior that UCT lacks, is none."""
    right, *others = values
    differing = [each for each in others if abs(each - right) > 1e-9 and math.isfinite(each)]
    return all(abs(a - b) > APART for a, b in combinations([right, *differing], 2))
