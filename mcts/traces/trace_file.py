"""Reading a trace file into arrays. docs/traces.md describes the format."""

import io
import json
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Annotated, Any, Literal

from pydantic import Field, ValidationError, field_validator

from games.protocol import Strict
from mcts.errors import LabError
from mcts.search.tree import NO_NODE, ROOT
from mcts.validation import decode_text, parse, plain, read_json, shown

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

    @property
    def iterations(self) -> int:
        return len(self.ends) - 1


def looks_like_trace(raw: bytes) -> bool:
    start = raw[:4096].decode(json.detect_encoding(raw), "ignore")
    return f'"{FORMAT}"' in start.lstrip().partition("\n")[0]


def read_trace(raw: bytes, max_nodes: int, max_iterations: int) -> Trace:
    reader: _Reader | None = None
    for number, line in _lines(raw):
        try:
            if reader is None:
                reader = _Reader(_header(line))
            else:
                reader.add(line)
        except LabError as error:
            message = error.message.replace(" at line 1 column", " at column")
            raise LabError(error.code, f"Line {number}: {message}", error.field) from None
        if len(reader.trace.labels) > max_nodes or reader.trace.iterations > max_iterations:
            message = f"Line {number}: the trace has more nodes or iterations than a workspace may."
            raise LabError("too_large", message)
    if reader is None:
        raise LabError("wrong_format", "The trace is empty; its first line should be the header.")
    return reader.trace


def _lines(raw: bytes) -> Iterator[tuple[int, str]]:
    try:
        for number, line in enumerate(
            io.TextIOWrapper(io.BytesIO(raw), json.detect_encoding(raw)), 1
        ):
            if stripped := line.strip().lstrip("\ufeff"):
                yield number, stripped
    except UnicodeDecodeError:
        decode_text(raw, "The trace")  # raises, with the line's number


def _header(line: str) -> Header:
    content = read_json(line.encode(), "The header")
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise LabError(
            "wrong_format", f'A trace starts with a header that has "format": "{FORMAT}".', "format"
        )
    if content.get("version") != VERSION:
        message = (
            f"The trace has version {shown(content.get('version'))}, and this MCTS Lab reads "
            f"version {VERSION}."
        )
        raise LabError("unsupported_version", message, "version")
    return parse(Header, plain(content))


class _Reader:
    def __init__(self, header: Header) -> None:
        self.trace = Trace(header)
        self.trace.movers[ROOT] = header.players - 1
        self._ids: dict[tuple[int, str], int] = {}

    def add(self, line: str) -> None:
        if self.trace.finished:
            raise _refusal("Nothing may follow a finished tree.")
        try:
            self._add_iteration(Iteration.model_validate_json(line))
        except ValidationError:
            content = plain(read_json(line.encode(), "This"))
            if isinstance(content, dict) and "tree" in content and not self.trace.iterations:
                self._add_tree(parse(FinishedTree, content).tree)
            else:
                self._add_iteration(parse(Iteration, content))

    def _add_iteration(self, line: Iteration) -> None:
        trace, ids, players = self.trace, self._ids, self.trace.header.players
        depth, movers = len(line.path), line.movers
        _expect("returns", line.returns, players, "one per player")
        _expect("stats", line.stats, depth + 1, "the root's, then one per label of the path")
        _expect("movers", movers, depth, "one per label of the path")
        _expect("priors", line.priors, depth, "one per label of the path")
        trace.names_movers |= movers is not None
        node, path = ROOT, [ROOT]
        for level, label in enumerate(line.path):
            parent, node = node, ids.get((node, str(label)), NO_NODE)
            mover = level % players if movers is None else movers[level]
            if node == NO_NODE:
                prior = line.priors[level] if line.priors else UNKNOWN
                node = ids[parent, str(label)] = self._add_node(
                    parent, label, mover, prior, trace.iterations + 1
                )
            elif movers is not None and mover != trace.movers[node]:
                raise _refusal(
                    f"movers gives {shown(label)} to player {mover}, but an earlier line to "
                    f"player {trace.movers[node]}."
                )
            path.append(node)
        trace.path_nodes.extend(path)
        trace.ends.append(len(trace.path_nodes))
        trace.returns.extend(line.returns)
        trace.stats.extend(
            chain.from_iterable(line.stats) if line.stats else [UNKNOWN] * (2 * depth + 2)
        )

    def _add_tree(self, nodes: list[FinishedNode]) -> None:
        for index, node in enumerate(nodes):
            if node.parent not in (range(index) if index else [None]):
                raise _refusal(
                    f"Node {index} of the tree needs an earlier node as its parent; only the "
                    f"first has none."
                )
            if node.parent is not None:
                prior = UNKNOWN if node.prior is None else node.prior
                self._add_node(
                    node.parent, "" if node.label is None else node.label, node.player, prior, 0
                )
        self.trace.movers[ROOT], self.trace.finished = self._player(nodes[0].player), nodes

    def _add_node(self, parent: int, label: Label, mover: int, prior: float, born: int) -> int:
        trace = self.trace
        if trace.children[parent] == MAX_CHILDREN:
            raise _refusal(f"A node may have at most {MAX_CHILDREN:,} children.")
        trace.labels.append(str(label))
        trace.parents.append(parent)
        trace.ranks.append(trace.children[parent])
        trace.movers.append(self._player(mover))
        trace.born.append(born)
        trace.children.append(0)
        trace.priors.append(prior)
        trace.children[parent] += 1
        if len(trace.labels) == 2:
            trace.movers[ROOT] = (mover - 1) % trace.header.players
        return len(trace.labels) - 1

    def _player(self, number: int) -> int:
        if not 0 <= number < self.trace.header.players:
            raise _refusal(
                f"Players count from 0 to {self.trace.header.players - 1}, so there is no player "
                f"{number}."
            )
        return number


def _expect(name: str, items: list[Any] | None, count: int, rule: str) -> None:
    if items is not None and len(items) != count:
        raise _refusal(f"{name} has {len(items)} entries and needs {count}: {rule}.", name)


def _refusal(message: str, field: str | None = None) -> LabError:
    return LabError("invalid_value", message, field)
