"""Writing a trace from a search of one's own."""

import json
from collections.abc import Iterable, Mapping, Set
from pathlib import Path
from typing import Any, Literal, Self

from mcts.errors import LabError, warn_of
from mcts.files import File
from mcts.traces.building import TraceBuilder
from mcts.traces.trace_format import FORMAT, VERSION, Header
from mcts.validation import by_player, parse, plain, shown


def header_line(**fields: Any) -> str:
    header = parse(Header, plain({"format": FORMAT, "version": VERSION, **fields}))
    return header.model_dump_json(exclude_none=True) + "\n"


class Recorder:
    """Call `record` once per iteration, after its backup. docs/traces.md explains each field."""

    def __init__(
        self,
        path: File,
        *,
        players: int = 2,
        value_range: Literal["signed", "unit", "any"] = "signed",
        viewpoint: Literal["mover", "to_play", "first_player"] = "mover",
        selection: Literal["uct", "puct"] | None = None,
        c: float | None = None,
        title: str | None = None,
    ) -> None:
        header = header_line(
            players=players,
            value_range=value_range,
            viewpoint=viewpoint,
            selection=selection,
            c=c,
            title=title,
        )
        self._checker = TraceBuilder(json.loads(header))
        # A line at a time, so that a search that crashes leaves its trace up to there.
        self._file = Path(path).open("w", encoding="utf-8", buffering=1)  # noqa: SIM115
        self._file.write(header)

    def record(
        self,
        path: Iterable[object],
        returns: Iterable[float] | Mapping[int, float] | float,
        stats: Iterable[Iterable[float]] | None = None,
        *,
        movers: Iterable[int] | None = None,
        priors: Iterable[float] | None = None,
    ) -> None:
        """`path` holds the moves from the root to the evaluated leaf; `str` makes them labels."""
        if self._file.closed:
            raise LabError("invalid_value", "Cannot record this iteration: the recorder is closed.")
        if isinstance(path, str) and len(path) > 1:
            warn_of([f"The path {shown(path)} is text, so each of its letters is taken as a move."])
        given = {"stats": stats, "movers": movers, "priors": priors}
        try:
            line = {
                "path": [str(move) for move in _in_order("path", path)],
                "returns": self._returns(returns),
                **{
                    name: _listed(name, value) for name, value in given.items() if value is not None
                },
            }
            # The reader's own checks, so that the file always loads.
            self._checker.add(line)
        except LabError as error:
            raise LabError(
                error.code, f"Cannot record this iteration: {error}", error.field
            ) from None
        self._file.write(json.dumps(line) + "\n")

    def _returns(self, given: Any) -> Any:
        players = self._checker.trace.header.players
        if not isinstance(given, Mapping):
            return _listed("returns", given)
        if (values := by_player(given, players)) is None:
            message = f"a dictionary of returns needs the keys 0 to {players - 1}."
            raise LabError("invalid_value", message, "returns")
        return _listed("returns", values)

    def close(self) -> None:
        self._file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _in_order(name: str, value: Any) -> Iterable[Any]:
    if isinstance(value, Mapping | Set) or not isinstance(value, Iterable):
        raise LabError(
            "invalid_value", f"{name} should be a list, not {type(value).__name__}.", name
        )
    return value


def _listed(name: str, value: Any) -> Any:
    """Arrays, tensors and iterators as lists."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_listed(name, item) for item in _in_order(name, value)]
    return plain(value)
