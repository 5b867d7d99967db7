"""Lesson files. docs/lessons.md describes the format."""

import re
import tomllib
from pathlib import Path
from typing import Literal, NamedTuple

from pydantic import Field

from games.protocol import Strict
from mcts.errors import LabError
from mcts.files import read_whole
from mcts.validation import Count, decode_text, parse
from mcts.workspace.inputs import Create, Phase

VERSION = 1
BUILT_IN = Path(__file__).with_name("built_in")

Tab = Literal["step", "charts", "why", "truth"]


class Words(Strict):
    en: str = Field(min_length=1)
    zh: str | None = None


class Step(Strict):
    """Carried out in this order: `start`, `play`, `iterations`."""

    start: Create | None = None
    play: str | None = None
    iterations: Count | None = None
    at: Count | None = None
    phase: Phase | None = None
    tab: Tab = "step"
    text: Words
    claims: list[str] = Field(default=[])


class _Outline(Strict):
    version: int = VERSION
    title: Words
    steps: list[dict[str, object]] = Field(min_length=1)


class Lesson(NamedTuple):
    path: Path
    title: Words
    steps: list[Step]


def mistake(path: Path, step: int | None, message: str) -> LabError:
    place = path.name if step is None else f"{path.name}, step {step + 1}"
    return LabError("bad_lesson", f"{place}: {message}")


def read_lesson(path: Path) -> Lesson:
    index = None
    try:
        content = tomllib.loads(decode_text(read_whole(path, "the lesson"), "The file"))
        if content.get("version", VERSION) != VERSION:
            raise LabError("", f"This MCTS Lab reads lessons of version {VERSION} only.")
        outline, steps = parse(_Outline, content), []
        for index, fields in enumerate(outline.steps):
            steps.append(step := parse(Step, fields))
            if index == 0 and step.start is None:
                raise LabError("", "The first step needs a start.")
    except (LabError, tomllib.TOMLDecodeError) as error:
        raise mistake(path, index, str(error)) from None
    return Lesson(path, outline.title, steps)


def read_lessons(folders: list[str]) -> dict[str, Lesson]:
    """The built-in lessons, then each folder's, by file name; a later one replaces its namesake."""
    lessons: dict[str, Lesson] = {}
    for folder in (BUILT_IN, *map(Path, folders)):
        found = (path for path in folder.glob("*.toml") if not path.name.startswith("."))
        paths = sorted(found, key=_with_numbers_in_order)
        if not paths:
            raise LabError("bad_lesson", f"{folder} is not a folder with .toml lessons.")
        lessons |= {path.stem: read_lesson(path) for path in paths}
    return lessons


def _with_numbers_in_order(path: Path) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), path.name)
