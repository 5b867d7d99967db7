"""What a trace holds. docs/reference/traces.md describes the format."""

from array import array
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from games.protocol import Strict
from mcts.search.tree import NO_NODE
from mcts_trace import LARGEST, LONGEST_TITLE, MAX_PLAYERS

UNKNOWN, UNSAID = float("nan"), -1
RANGES = {"signed": (-1.0, 1.0), "unit": (0.0, 1.0)}
NODE_BYTES, ROW_BYTES, RETURN_BYTES = 350, 110, 40  # while a trace is read and checked

Number = Annotated[float, Field(ge=-LARGEST, le=LARGEST)]
Label = str | int
NamedSelection = Literal["uct", "puct", "formula"]
Technique = Literal[
    "solver", "untried_moves", "batches", "other_values", "estimates", "hidden_information"
]


class Header(Strict):
    format: str
    version: int
    players: int = Field(2, ge=1, le=MAX_PLAYERS)
    value_range: Literal["signed", "unit", "any"] = "any"
    viewpoint: Literal["mover", "to_play", "first_player"] = "mover"
    selection: NamedSelection | None = None
    c: float | None = Field(None, ge=0, le=LARGEST)
    title: str | None = Field(None, max_length=LONGEST_TITLE)
    game: str | None = None
    params: dict[str, Any] | None = None
    moves: list[Label] | None = None
    formula: str | None = None
    discount: float | None = Field(None, ge=0, le=1)
    uses: list[Technique] = Field(default_factory=list)


class Iteration(Strict):
    path: list[Annotated[Label, Field(union_mode="left_to_right")]]
    returns: list[Number]
    stats: list[Annotated[list[Number], Field(min_length=2, max_length=2)]] | None = None
    movers: list[int] | None = None
    priors: list[Annotated[float, Field(ge=0, le=1)] | None] | None = None
    keys: list[Label | None] | None = None
    rewards: list[Number | list[Number]] | None = None
    texts: list[str | None] | None = None
    available: list[dict[str, Annotated[float, Field(ge=0, le=LARGEST)]] | None] | None = None
    terminal: bool | None = None
    legal: int | None = Field(None, ge=0, lt=2**31)


class FinalMove(Strict):
    final_move: Label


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
    is_outcome: "array[int]" = field(default_factory=lambda: array("b", [0]))  # chance drew it
    finished: list[FinishedNode] = field(default_factory=list)
    # By iteration: where its rows end, and each player's return.
    ends: "array[int]" = field(default_factory=lambda: array("q", [0]))
    returns: "array[float]" = field(default_factory=lambda: array("d"))
    # By row: the node, and the program's own visits and value sum or `UNKNOWN`.
    path_nodes: "array[int]" = field(default_factory=lambda: array("i"))
    stats: "array[float]" = field(default_factory=lambda: array("d"))
    # Few traces have these, so they end where the trace last gave one. `padded` fills them up.
    keys: "array[int]" = field(default_factory=lambda: array("i"))  # by node
    legal: "array[int]" = field(default_factory=lambda: array("i"))  # by node
    terminal: "array[int]" = field(default_factory=lambda: array("b"))  # by iteration
    rewards: "array[float]" = field(default_factory=lambda: array("d"))  # by row and player
    # In order of rows: a row, a node that could have been taken there, and its availability count.
    available: "array[float]" = field(default_factory=lambda: array("d"))
    texts: dict[int, str] = field(default_factory=dict)  # by node
    final_move: str | None = None
    has_one_reward: bool = False  # a move's reward was given for its mover alone
    names_movers: bool = False
    letters: int = 0  # in all labels, keys and texts
    warnings: list[str] = field(default_factory=list)

    @property
    def iterations(self) -> int:
        return len(self.ends) - 1

    @property
    def working_bytes(self) -> int:
        """About the most memory that reading and checking it takes."""
        by_node = NODE_BYTES * len(self.labels) + 4 * self.letters
        by_node += 120 * (len(self.keys) + len(self.texts))
        by_row = ROW_BYTES * len(self.path_nodes) + 20 * len(self.available)
        return by_node + by_row + RETURN_BYTES * (len(self.returns) + len(self.rewards))

    @property
    def kept_bytes(self) -> int:
        """About what stays in memory afterwards, beside its tree."""
        by_node = 120 * len(self.labels) + 2 * self.letters + 1200 * len(self.finished)
        by_node += 120 * len(self.texts) + 8 * len(self.available)
        return by_node + 21 * len(self.path_nodes) + 20 * (len(self.returns) + len(self.rewards))


def padded(column: "array[Any]", length: int, fill: float = UNSAID) -> NDArray[Any]:
    whole = np.full(length, fill, column.typecode)
    whole[: len(column)] = column
    return whole
