"""Record a Monte Carlo tree search, for MCTS Lab to check and step through.

    recorder = Recorder("search.jsonl", viewpoint="mover", selection="uct", c=1.4)
    ...
    recorder.record_leaf(leaf, result, visits="n", value_sum="w")  # after each backup

This file needs only Python 3.8 and its standard library, so it can be copied beside any program.
"""

from __future__ import annotations

import hashlib
import json
import math
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    # An attribute's or a method's name, perhaps with dots, or a function of the node.
    Getter = str | Callable[[Any], Any] | None

__all__ = ["LabError", "Recorder"]

FORMAT, VERSION = "mcts-trace", 1
CHANCE = -1
MAX_PLAYERS, MAX_CHILDREN, LONGEST_TITLE, LONGEST_KEY = 64, 2**15 - 1, 200, 32
LARGEST = 1e100  # far enough from the largest float that sums stay finite
VIEWPOINTS = "mover", "to_play", "first_player"
TECHNIQUES = "solver", "untried_moves", "batches", "other_values", "estimates", "hidden_information"


class LabError(ValueError):
    """A refused request. Nothing was changed.

    `code` is a stable name for the cause, and `field` names the input at fault, if one is.
    """

    def __init__(self, code: str, message: str, field: str | None = None) -> None:
        super().__init__(code, message, field)
        self.code, self.message, self.field = code, message, field

    def __str__(self) -> str:
        return self.message


class _Default(str):
    """A default that can be told from the same text, given on purpose."""


_UNSTATED: Any = _Default("mover")
_WHOSE = (
    "The result is one number, and is taken to be for the player who moved into the leaf. Say "
    'whose value your nodes hold: give the Recorder viewpoint="mover", "to_play" or "first_player".'
)


class Recorder:
    """Call `record` or `record_leaf` once per iteration, after its backup.

    `players` is their number, or your names for them in order, such as (1, -1). `viewpoint` is
    whose value a node holds. A bad call raises `LabError` and writes nothing, so the file loads.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        *,
        players: int | Sequence[object] = 2,
        value_range: Literal["signed", "unit", "any"] = "signed",
        viewpoint: Literal["mover", "to_play", "first_player"] = _UNSTATED,
        selection: Literal["uct", "puct"] | None = None,
        c: float | None = None,
        title: str | None = None,
        game: str | None = None,
        params: Mapping[str, Any] | None = None,
        moves: Iterable[object] | None = None,
        formula: str | None = None,
        discount: float | None = None,
        uses: Iterable[str] | None = None,
    ) -> None:
        self._names = _list("players", players) if isinstance(players, Sequence) else None
        count = len(self._names) if self._names else players
        self._players = _whole("players", count, 1, MAX_PLAYERS)
        self._total, self._viewpoint = int(value_range == "unit"), viewpoint
        header = {
            "format": FORMAT,
            "version": VERSION,
            "players": self._players,
            "value_range": _one_of("value_range", value_range, "signed", "unit", "any"),
            "viewpoint": _one_of("viewpoint", viewpoint, *VIEWPOINTS),
            "selection": _one_of("selection", selection, "uct", "puct", None),
            "c": None if c is None else _number("c", c, 0),
            "title": _text("title", title, LONGEST_TITLE),
            "game": _text("game", game),
            "params": params and {str(name): _plain(each) for name, each in params.items()},
            "moves": None if moves is None else [_move(each) for each in _list("moves", moves)],
            "formula": _text("formula", formula),
            "discount": None if discount is None else _number("discount", discount, 0, 1),
            "uses": uses and [_one_of("uses", each, *TECHNIQUES) for each in _list("uses", uses)],
        }
        first = json.dumps({name: each for name, each in header.items() if each is not None})
        self._tree: dict[str, tuple[int, Any]] = {}  # each label's mover, and the same below it
        # A line at a time, so that the search can be watched, and a crash loses nothing.
        self._file = open(path, "w", encoding="utf-8", buffering=1)  # noqa: SIM115
        self._file.write(first + "\n")

    def record(
        self,
        path: Iterable[object],
        returns: Iterable[float] | Mapping[Any, float] | float,
        stats: Iterable[Iterable[float]] | None = None,
        *,
        movers: Iterable[Any] | None = None,
        priors: Iterable[float | None] | None = None,
        keys: Iterable[object] | None = None,
        rewards: Iterable[Any] | None = None,
        texts: Iterable[object] | None = None,
        terminal: bool | None = None,
        legal: int | None = None,
        available: Iterable[Mapping[Any, float] | None] | None = None,
    ) -> None:
        """`path` holds the moves from the root to the evaluated leaf; `str` makes them labels."""
        if isinstance(path, str) and len(path) > 1:
            doubt = f"The path {json.dumps(path[:50])} is text, so each letter is taken as a move."
            warnings.warn(doubt, stacklevel=2)
        labels = [_label(move) for move in _list("path", path)]
        line: dict[str, Any] = {"path": labels, "returns": self._by_player("returns", returns)}
        by_move: list[tuple[str, Any, Callable[[Any], object]]] = [
            ("movers", movers, self._player),
            (
                "priors",
                priors,
                lambda each: None if each is None else _number("priors", each, 0, 1),
            ),
            ("keys", keys, _key),
            ("rewards", rewards, self._reward),
            ("texts", texts, lambda each: None if each is None else str(each)),
            ("available", available, _counts),
        ]
        if stats is not None:
            pairs = _list(
                "stats", stats, len(labels) + 1, "the root's, then one per label of the path"
            )
            pairs = [_list("stats", pair, 2, "visits and a value sum") for pair in pairs]
            line["stats"] = [[_number("stats", each) for each in pair] for pair in pairs]
        for name, given, read in by_move:
            if given is not None:
                items = _list(name, given, len(labels), "one per label of the path")
                line[name] = [read(each) for each in items]
        for label, counts in zip(labels, line.get("available", ())):
            if counts is not None and label not in counts:
                raise _refusal("available", f"{label!r} was taken, but is not in available")
        if terminal is not None:
            line["terminal"] = bool(_one_of("terminal", _plain(terminal), True, False))
        if legal is not None:
            line["legal"] = _whole("legal", legal, 0, 2**31 - 1)
        self._require_open()
        self._remember(labels, line.get("movers"))
        self._file.write(json.dumps(line) + "\n")

    def record_leaf(
        self,
        leaf: Any,
        result: Iterable[float] | Mapping[Any, float] | float,
        *,
        result_for: Literal["mover", "to_play", "first_player"] | None = None,
        root: Any = None,
        parent: Getter = "parent",
        move: Getter = None,
        children: Getter = "children",
        visits: Getter = "visits",
        value_sum: Getter = "value_sum",
        mean: Getter = None,
        to_play: Getter = None,
        mover: Getter = None,
        prior: Getter = None,
        key: Getter = None,
        reward: Getter = None,
        text: Getter = None,
        terminal: Getter = None,
        legal: Getter = None,
        available: Iterable[Mapping[Any, float] | None] | None = None,
    ) -> None:
        """Record the path to a node, given the names of its attributes or functions that get them.

        `leaf` may also be the list of nodes from the root. One number as `result` is for the leaf's
        `result_for`, by default the recorder's viewpoint. Without `move`, a node's label is its key
        or place among its parent's `children`. `legal` gives the leaf's moves or their number.
        """
        nodes = list(leaf) if type(leaf) in (list, tuple) else _path_to(leaf, root, parent)
        below = nodes[1:]

        def each(name: str, getter: Getter, among: list[Any] = below) -> Any:
            return None if getter is None else [read_off(name, getter, node) for node in among]

        labels = each("move", move)
        if move is None:
            labels = [_place(*pair) for pair in zip(each("children", children, nodes[:-1]), below)]
        counts = each("visits", visits, nodes)
        sums = counts and each("mean" if mean else "value_sum", mean or value_sum, nodes)
        if sums and mean:
            sums = [_number("visits", n) * _number("mean", q) for n, q in zip(counts, sums)]
        movers = each("mover", mover) if mover else each("to_play", to_play, nodes[:-1])
        whose = _one_of("result_for", result_for or self._viewpoint, *VIEWPOINTS)
        if self._players > 1 and not isinstance(_plain(result), Iterable):
            if whose is _UNSTATED and self._players == 2:
                warnings.warn(_WHOSE, stacklevel=2)
                self._viewpoint = "mover"
            if movers is None and whose != "first_player":  # then the players are ours to number
                movers = [self._name(level % 2) for level in range(len(below))]
            result = self._from_one(result, whose, movers, nodes[-1], to_play)
        moves = legal and read_off("legal", legal, nodes[-1])
        self.record(
            labels,
            result,
            None if not sums else zip(counts, sums),
            movers=movers,
            priors=each("prior", prior),
            keys=each("key", key),
            rewards=each("reward", reward),
            texts=each("text", text),
            terminal=terminal and read_off("terminal", terminal, nodes[-1]),  # type: ignore[arg-type]
            legal=len(list(moves)) if isinstance(_plain(moves), Iterable) else moves,  # type: ignore[arg-type]
            available=available,
        )

    def final_move(self, move: object) -> None:
        """Say which move the program played. That ends the trace."""
        self._require_open()
        self._file.write(json.dumps({"final_move": _label(move)}) + "\n")
        self.close()

    def close(self) -> None:
        self._file.close()

    def __enter__(self) -> Recorder:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _require_open(self) -> None:
        if self._file.closed:
            raise _refusal(None, "the recorder is closed; each search needs a file of its own")

    def _name(self, player: int) -> object:
        return self._names[player] if self._names else player

    def _player(self, given: Any) -> int:
        given = _plain(given)
        if self._names and given in self._names:
            return self._names.index(given)
        if given == CHANCE or (not self._names and given in range(self._players)):
            return int(given)
        known = self._names or list(range(self._players))
        raise _refusal("movers", f"movers has {given!r}, but the recorder's players are {known}")

    def _from_one(self, result: Any, whose: str, movers: Any, leaf: Any, to_play: Getter) -> Any:
        """Both players' returns, from one's."""
        if self._players > 2:
            raise _refusal("returns", "with more than two players, the result needs one per player")
        player, turns = 0, [self._player(each) for each in movers or ()]
        if CHANCE in turns and self._names is None:
            advice = "players=(1, -1), or players=(0, 1) if -1 is chance"
            raise _refusal("movers", f"-1 could be a player or chance; give the recorder {advice}")
        if whose != "first_player":
            now = _plain(read_off("to_play", to_play, leaf)) if to_play else None
            is_playing = now in (self._names or (0, 1))  # a finished game may name nobody
            last = next((each for each in reversed(turns) if each != CHANCE), None)
            if last is None:
                last = 1 - self._player(now) if is_playing else 1
            player = last if whose == "mover" else self._player(now) if is_playing else 1 - last
        value = _number("returns", result)
        return [self._total - value, value] if player else [value, self._total - value]

    def _by_player(self, name: str, given: Any) -> list[float]:
        if isinstance(given, Mapping):
            keys = [self._name(player) for player in range(self._players)]
            if set(given) != set(keys):
                wanted = self._names or f"0 to {self._players - 1}"
                raise _refusal(name, f"a dictionary of {name} needs the keys {wanted}")
            given = [given[each] for each in keys]
        values = given if isinstance(_plain(given), Iterable) else [given]
        return [
            _number(name, each) for each in _list(name, values, self._players, "one per player")
        ]

    def _reward(self, given: Any) -> object:
        is_one = not isinstance(_plain(given), Iterable)
        return _number("rewards", given) if is_one else self._by_player("rewards", given)

    def _remember(self, labels: list[str], movers: list[int] | None) -> None:
        children = self._tree
        for level, label in enumerate(labels):
            if label not in children:
                if len(children) == MAX_CHILDREN:
                    raise _refusal("path", f"a node may have at most {MAX_CHILDREN:,} children")
                children[label] = movers[level] if movers else level % self._players, {}
            mover, children = children[label]
            if movers and movers[level] != mover:
                earlier = f"but an earlier line to player {mover}"
                raise _refusal(
                    "movers", f"movers gives {label!r} to player {movers[level]}, {earlier}"
                )


def _refusal(field: str | None, cause: str) -> LabError:
    return LabError("invalid_value", f"Cannot record this: {cause}.", field)


def _plain(value: Any) -> Any:
    """Arrays and tensors as lists and numbers."""
    return value.tolist() if hasattr(value, "tolist") else value


def _list(name: str, given: Any, length: int | None = None, rule: str = "") -> list[Any]:
    if isinstance(given, (Mapping, Set)) or not isinstance(_plain(given), Iterable):
        raise _refusal(name, f"{name} should be a list, not {type(given).__name__}")
    items = list(given)
    if length is not None and len(items) != length:
        raise _refusal(name, f"{name} has {len(items)} entries and needs {length}: {rule}")
    return items


def _number(name: str, given: Any, low: float = -LARGEST, high: float = LARGEST) -> float:
    given = _plain(given)
    given = given[0] if isinstance(given, list) and len(given) == 1 else given
    is_number = hasattr(given, "__float__") and not isinstance(given, (bool, complex))
    if not is_number or not low <= given <= high:
        span = "" if high == LARGEST and low < 0 else f" from {low:g} to {high:g}"
        raise _refusal(name, f"{name} should be a finite number{span}, not {given!r:.60}")
    return int(given) if given == math.floor(given) and abs(given) < 2**53 else float(given)


def _whole(name: str, given: Any, low: int, high: int) -> int:
    if not isinstance(number := _number(name, given, low, high), int):
        raise _refusal(name, f"{name} should be a whole number, not {number}")
    return number


def _one_of(name: str, given: Any, *allowed: object) -> Any:
    if given not in allowed:
        raise _refusal(name, f"{name} should be one of {list(allowed)}, not {given!r:.60}")
    return given


def _text(name: str, given: Any, longest: int = 1000) -> str | None:
    if given is not None and not (isinstance(given, str) and len(given) <= longest):
        raise _refusal(name, f"{name} should be text of at most {longest} characters")
    return given and _label(given)


def _label(move: object) -> str:
    """Half a character is no character."""
    return str(move).encode(errors="replace").decode()


def _move(move: Any) -> int | str:
    return move if type(move := _plain(move)) is int else _label(move)


def _counts(given: Any) -> dict[str, float] | None:
    if given is None:
        return None
    if not isinstance(given, Mapping):
        raise _refusal("available", "available should have a dictionary of counts for each move")
    return {_label(move): _number("available", count, 0) for move, count in given.items()}


def _key(position: object) -> str | None:
    text = _label(repr(_plain(position)))
    text = hashlib.sha256(text.encode()).hexdigest()[:16] if len(text) > LONGEST_KEY else text
    return None if position is None else text


def read_off(name: str, getter: Getter, node: Any) -> Any:
    if callable(getter):
        return getter(node)
    for part in str(getter).split("."):
        if isinstance(node, Mapping) and part in node:
            node = node[part]
        elif hasattr(node, part):
            node = getattr(node, part)
            node = node() if hasattr(node, "__self__") and callable(node) else node
        else:
            own = [each for each in dir(node) if not each.startswith("__")]
            cause = (
                f"{type(node).__name__} has no {part}; give {name}= one of {', '.join(own[:40])}"
            )
            raise _refusal(name, cause)
    return node


def _path_to(leaf: Any, root: Any, parent: Getter) -> list[Any]:
    nodes, seen = [leaf], {id(leaf)}
    while nodes[-1] is not root and (above := read_off("parent", parent, nodes[-1])) is not None:
        if id(above) in seen:
            raise _refusal("parent", "the parent links go round in a circle")
        seen.add(id(above))
        nodes.append(above)
    if root is not None and nodes[-1] is not root:
        raise _refusal("root", "the leaf's parents do not lead to the root")
    return nodes[::-1]


def _place(siblings: Any, node: Any) -> object:
    for place, each in siblings.items() if isinstance(siblings, Mapping) else enumerate(siblings):
        if each is node:
            return place
    raise _refusal("children", "a node is not among its parent's children; name its move instead")
