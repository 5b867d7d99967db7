"""Running a game that the visitor has typed. Only a browser's worker has this route.

There the code runs on the visitor's own machine. A server never loads code from a request.
"""

import hashlib
import io
import sys
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from pydantic import Field
from typing_extensions import TypedDict

from games.protocol import Strict
from mcts.custom.checking import check_game
from mcts.custom.kinds.recognising import is_costly
from mcts.custom.knowledge import check_knowledge
from mcts.custom.loading import game_from_class, load_classes
from mcts.errors import LabError
from mcts.search.refusals import traits
from mcts.web.routing import Routes
from mcts.web.services import services
from mcts.workspace.catalog import Catalog
from mcts_messages import Message

PREFIX, FILE = "typed_", "my_game.py"  # `isTyped` on the page knows this prefix
CHECK_SECONDS = 2
MOST_PRINTED = 5000  # letters

routes = Routes("code", "/api/v1")


class Code(Strict):
    text: str = Field(max_length=200_000)


class Finding(TypedDict):
    message: str
    line: int | None


class Checked(TypedDict):
    """`game` is the name to search it by, unless there are `findings`. It follows from the text."""

    game: str | None
    traits: dict[str, bool]
    findings: list[Finding]
    printed: str


class _Output(io.StringIO):
    def write(self, text: str) -> int:
        super().write(text[: max(0, MOST_PRINTED - self.tell())])
        return len(text)


@routes.operation("POST", "/code")
def run_code(body: Code) -> Checked:
    """Check a class, and offer it as a game."""
    catalog, content = services().workspaces.resources.catalog, body.text.encode(errors="replace")
    name, faults = PREFIX + hashlib.sha256(content).hexdigest()[:10], list[str]()
    with _apart() as output:
        try:
            faults = [] if name in catalog.games else _offer(catalog, name, content)
        except LabError as error:
            faults = [error.message]
    return {
        "game": None if faults else name,
        "traits": {} if faults else traits(catalog.game(name, {})),
        "findings": [{"message": each, "line": _line_in(each)} for each in faults],
        "printed": output.getvalue(),
    }


def _offer(catalog: Catalog, name: str, content: bytes) -> list[str]:
    """The faults that stand in the way. Of several classes, the last is the game."""
    path = Path(tempfile.gettempdir(), name, FILE)
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content)
    given = load_classes(str(path))[-1]
    if not hasattr(given, "title"):
        setattr(given, "title", given.__name__)  # noqa: B010
    if not is_costly(given):
        source = game_from_class(given).source
        faults = check_game(source, CHECK_SECONDS).problems
        if faults := faults or check_knowledge(source, CHECK_SECONDS, with_doubts=False):
            return faults
    catalog.add(given, name)
    return []


@contextmanager
def _apart() -> Iterator[_Output]:
    """What the code prints is collected, and there is nothing for it to read."""
    keyboard, sys.stdin = sys.stdin, io.StringIO()
    try:
        quiet = warnings.catch_warnings(action="ignore")
        with redirect_stdout(_Output()) as output, redirect_stderr(output), quiet:
            yield output
    finally:
        sys.stdin = keyboard


def _line_in(part: Any) -> int | None:
    """The line of the visitor's text that a message names, however deep in its arguments."""
    if isinstance(part, Message):
        if part.arguments.get("file") == FILE and "line" in part.arguments:
            return int(part.arguments["line"])
        part = list(part.arguments.values())
    return next(filter(None, map(_line_in, part)), None) if isinstance(part, list) else None
