"""Writing a trace from a search of one's own."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, Self

from mcts.errors import LabError
from mcts.files import File
from mcts.traces.trace_file import FORMAT, VERSION, Header, Iteration
from mcts.validation import parse, plain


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
        # A line at a time, so that a search that crashes leaves its trace up to there.
        self._file = Path(path).open("w", encoding="utf-8", buffering=1)  # noqa: SIM115
        self._file.write(header)

    def record(
        self,
        path: Iterable[object],
        returns: Iterable[float] | float,
        stats: Iterable[Iterable[float]] | None = None,
        *,
        movers: Iterable[int] | None = None,
        priors: Iterable[float] | None = None,
    ) -> None:
        """`path` holds the moves from the root to the evaluated leaf; `str` makes them labels."""
        given = {"returns": returns, "stats": stats, "movers": movers, "priors": priors}
        fields = {name: _listed(value) for name, value in given.items() if value is not None}
        line = {"path": [str(move) for move in path], **fields}
        try:
            parse(Iteration, line)
        except LabError as error:
            raise LabError(
                error.code, f"Cannot record this iteration: {error}", error.field
            ) from None
        self._file.write(json.dumps(line) + "\n")

    def close(self) -> None:
        self._file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _listed(value: Any) -> Any:
    value = plain(value)
    return (
        [_listed(item) for item in value]
        if isinstance(value, Iterable) and not isinstance(value, str)
        else value
    )
