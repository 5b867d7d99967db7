"""An exercise's tree, with the rules by which one iteration is done on it by hand."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

from mcts.search.expressions import NAMED
from mcts.teaching.tasks import ChoiceTask, ScoreTask

Kind = Literal["uct", "puct", "bellman"]
ROOT = "root"


@dataclass(eq=False)
class Node:
    """`children` has the untried moves too, which have no visits and are not `is_in_tree`."""

    name: str
    visits: int = 0
    value_sum: float = 0  # for the player who moved into it
    children: list["Node"] = field(default_factory=list)
    is_in_tree: bool = True
    prior: float | None = None
    # Under Bellman backups:
    chance: float | None = None
    reward: float | None = None
    estimate: float | None = None  # what evaluating it gives
    is_end: bool = False

    @property
    def tried(self) -> list["Node"]:
        return [child for child in self.children if child.is_in_tree]

    @property
    def is_chance(self) -> bool:
        return any(child.chance for child in self.children)

    def paths(self, above: tuple["Node", ...] = ()) -> Iterator[tuple["Node", ...]]:
        """From the root to each node, a parent's before its children's."""
        yield (path := (*above, self))
        for child in self.children:
            yield from child.paths(path)


@dataclass(frozen=True)
class Tree:
    """Two players take turns, but under Bellman backups there is only one."""

    kind: Kind
    root: Node
    c: float
    # What the leaf gives. In UCT it is the first player's result, and in PUCT the value for the
    # player to move at the leaf. Under Bellman backups, each untried move has its own.
    result: float = 0
    is_for_first_player: bool = (
        False  # all figures are shown for that player, and not for the mover
    )
    discount: float = 1
    drawn: int = 0  # the place of the outcome that chance draws

    @property
    def both(self) -> float | None:
        """What the two players' values add up to."""
        return {"uct": 1, "puct": 0, "bellman": None}[self.kind]

    @property
    def formula(self) -> str:
        return NAMED["puct" if self.kind == "puct" else "uct"]

    def mover(self, depth: int) -> int:
        return 0 if self.kind == "bellman" else (depth + 1) % 2

    def holder(self, depth: int) -> int:
        """The player for whom a node's figures are shown."""
        return 0 if self.is_for_first_player else self.mover(depth)

    def shown_sum(self, node: Node, depth: int) -> float:
        if self.holder(depth) == self.mover(depth):
            return node.value_sum
        return round((self.both or 0) * node.visits - node.value_sum, 9)

    def value(self, node: Node) -> float:
        """Q, for the player who moved into it."""
        if self.kind != "bellman":
            return node.value_sum / node.visits if node.visits else 0
        if node.is_chance:
            return sum((child.chance or 0) * self.value(child) for child in node.children)
        below = max(map(self.value, node.tried), default=node.estimate or 0)
        return below if node.reward is None else node.reward + self.discount * below

    def is_choice(self, node: Node) -> bool:
        """Whether selection scores its children. If not, it stops there or chance draws."""
        return 0 < len(node.tried) == len(node.children) and not node.is_chance

    def choice(self, node: Node) -> ChoiceTask:
        def score(child: Node) -> ScoreTask:
            figures = {"Q": self.value(child), "n": child.visits, "N": node.visits, "c": self.c}
            if child.prior is not None:
                figures["P"] = child.prior
            return ScoreTask(formula=self.formula, figures=figures, both=self.both)

        return ChoiceTask(children={child.name: score(child) for child in node.children})

    def params(self) -> dict[str, Any]:
        """Of the `given_tree` that is this tree."""
        lines = ["  " * (len(path) - 1) + self._line(path) for path in self.root.paths()]
        viewpoint = "first_player" if self.is_for_first_player else "mover"
        own: dict[str, dict[str, Any]] = {
            "uct": {"viewpoint": viewpoint, "results": [self.result]},
            "puct": {"viewpoint": viewpoint, "scale": "signed"},
            "bellman": {"players": 1, "discount": self.discount},
        }
        return {"outline": "\n".join(lines), **own[self.kind]}

    def search(self) -> dict[str, Any]:
        own: dict[str, dict[str, Any]] = {
            "puct": {"selection": "puct"},
            "bellman": {"backup": "bellman"},
        }
        return {**own.get(self.kind, {}), "c": self.c}

    def _line(self, path: tuple[Node, ...]) -> str:
        node = path[-1]
        is_leaf_to_be = self.kind == "puct" and not node.visits
        words = {
            "visits": node.visits if node.is_in_tree else None,
            "sum": self.shown_sum(node, len(path) - 1)
            if node.visits and self.both is not None
            else None,
            "prior": node.prior,
            "chance": node.chance,
            "reward": node.reward,
            "value": self.result if is_leaf_to_be else node.estimate,
            "end": 0 if node.is_end else None,
        }
        given = (f"{word}={value:g}" for word, value in words.items() if value is not None)
        return " ".join([node.name, *given])
