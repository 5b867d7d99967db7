"""A trace's records, and the arrays that hold them. docs/traces.md describes the format."""

from array import array
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from games.protocol import Strict
from mcts.search.tree import NO_NODE

FORMAT = "mcts-trace"
VERSION = 1
MAX_CHILDREN = 2**15 - 1
UNKNOWN = float("nan")

# Far enough from the largest float that sums stay finite.
Number = Annotated[float, Field(ge=-1e100, le=1e100)]
Label = str | int


class Header(Strict):
    format: str
    version: int
    players: int = Field(2, ge=1, le=64)
    value_range: Literal["signed", "unit", "any"] = "any"
    viewpoint: Literal["mover", "to_play", "first_player"] = "mover"
    selection: Literal["uct", "puct"] | None = None
    c: float | None = Field(None, ge=0, le=1e100)
    title: str | None = Field(None, max_length=200)


class Iteration(Strict):
    path: list[Label]
    returns: list[Number]
    stats: list[Annotated[list[Number], Field(min_length=2, max_length=2)]] | None = None
    movers: list[int] | None = None
    priors: list[Annotated[float, Field(ge=0, le=1)]] | None = None

    @field_validator("returns", mode="before")
    @classmethod
    def _one_number(cls, returns: Any) -> Any:
        return [returns] if type(returns) in (int, float) else returns


class FinishedNode(Strict):
    parent: int | None
    label: Label | None
    player: int = Field(ge=0)
    visits: int = Field(ge=0, lt=2**31)
    value_sum: Number
    prior: float | None = Field(None, ge=0, le=1)


class FinishedTree(Strict):
    tree: list[FinishedNode] = Field(min_length=1)


@dataclass
class Trace:
    """Columns by node, by iteration, and by row: one node on one iteration's path."""

    header: Header
    # By node. A root's mover is settled once the first move is known.
    labels: list[str] = field(default_factory=lambda: [""])
    parents: "array[int]" = field(default_factory=lambda: array("i", [NO_NODE]))
    ranks: "array[int]" = field(default_factory=lambda: array("i", [0]))  # among its siblings
    movers: "array[int]" = field(default_factory=lambda: array("i", [0]))
    born: "array[int]" = field(default_factory=lambda: array("i", [0]))
    children: "array[int]" = field(default_factory=lambda: array("i", [0]))
    priors: "array[float]" = field(default_factory=lambda: array("d", [UNKNOWN]))
    finished: list[FinishedNode] = field(default_factory=list)
    # By iteration: where its rows end, and each player's return.
    ends: "array[int]" = field(default_factory=lambda: array("q", [0]))
    returns: "array[float]" = field(default_factory=lambda: array("d"))
    # By row: the node, and the program's own visits and value sum or `UNKNOWN`.
    path_nodes: "array[int]" = field(default_factory=lambda: array("i"))
    stats: "array[float]" = field(default_factory=lambda: array("d"))
    names_movers: bool = False
    letters: int = 0  # in all labels
    warnings: list[str] = field(default_factory=list)

    @property
    def iterations(self) -> int:
        return len(self.ends) - 1

    @property
    def working_bytes(self) -> int:
        """About the most memory that reading and checking it takes."""
        by_node = 350 * len(self.labels) + 4 * self.letters
        return by_node + 50 * len(self.path_nodes) + 40 * len(self.returns)

    @property
    def kept_bytes(self) -> int:
        """About what stays in memory afterwards, beside its tree."""
        by_node = 120 * len(self.labels) + 2 * self.letters + 1200 * len(self.finished)
        return by_node + 21 * len(self.path_nodes) + 20 * len(self.returns)
