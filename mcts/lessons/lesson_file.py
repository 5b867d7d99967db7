"""Lesson files. docs/reference/lesson-files.md describes the format."""

import re
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal, NamedTuple

from pydantic import Field

from games.protocol import Strict
from mcts.errors import LabError
from mcts.files import read_whole
from mcts.search.settings import Settings
from mcts.validation import Count, decode_text, parse
from mcts.workspace.inputs import Create, Phase
from mcts_messages import Message

VERSION = 1
BUILT_IN = Path(__file__).with_name("built_in")

_FENCED = re.compile(r"^(```+|~~~+)[^\n]*\n(.*\n)\1", re.M | re.S)
_STRINGS = r'"""(?:\\.|[^\\])*?"{3,5}|"(?:\\.|[^"\\\n])*"', r"'{3}.*?'{3,5}|'[^'\n]*'"
# Any space but the plain one and the tab, unless it is in a string or a comment.
_ODD_SPACE = re.compile(rf"({'|'.join(_STRINGS)}|#[^\n]*)|[^\S\n\t ]|[\u200b\ufeff]", re.S)

Tab = Literal["step", "rounds", "charts", "why", "truth"]
Course = Literal["first_class", "games", "planning", "alphazero"]


class Words(Strict):
    en: str = Field(min_length=1)
    zh: str | None = None


class Match(Strict):
    """For the student to play, in the step's game."""

    a: Settings
    b: Settings = Settings()
    iterations: int = Field(default=100, ge=1, le=100_000)


class Step(Strict):
    """Carried out in this order: `start`, `play`, `iterations`."""

    start: Create | None = None
    play: str | None = None
    iterations: Count | None = None
    at: Count | None = None
    phase: Phase | None = None
    tab: Tab = "step"
    match: Match | None = None
    text: Words
    claims: list[str] = Field(default=[])


class _Outline(Strict):
    version: int = VERSION
    title: Words
    course: Course | None = None
    steps: list[dict[str, object]] = Field(min_length=1)


class Lesson(NamedTuple):
    path: Path
    title: Words
    steps: list[Step]
    course: Course | None


def mistake(path: Path, step: int | None, message: str) -> LabError:
    place = path.name if step is None else Message("lessons.step_of", file=path.name, step=step + 1)
    return LabError("bad_lesson", Message("lessons.mistake", place=place, fault=message))


def read_lesson(path: Path) -> Lesson:
    index = None
    try:
        content = _parsed(decode_text(read_whole(path, "the lesson"), "The file"))
        if content.get("version", VERSION) != VERSION:
            raise LabError("", f"This MCTS Lab reads lessons of version {VERSION} only.")
        outline, steps = parse(_Outline, content), []
        for index, fields in enumerate(outline.steps):
            steps.append(step := parse(Step, fields))
            if index == 0 and step.start is None:
                raise LabError("", "The first step needs a start.")
    except LabError as error:
        raise mistake(path, index, str(error)) from None
    return Lesson(path, outline.title, steps, outline.course)


def _parsed(text: str) -> dict[str, Any]:
    """Also as it comes out of a chat, a web page or an old Mac."""
    text = re.sub(r"\r\n?", "\n", text)
    with suppress(tomllib.TOMLDecodeError):
        return tomllib.loads(text)
    if fenced := _FENCED.search(text):  # with its lines' numbers kept
        text = "\n" * text.count("\n", 0, fenced.start(2)) + fenced[2]
    text = _ODD_SPACE.sub(lambda found: found[1] or " ", text)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at line (\d+)", str(error))
        is_curly = place and re.search("[=[,] *[“”‘’]", text.split("\n")[int(place[1]) - 1])
        advice = " That line has curly quotes; write straight ones." if is_curly else ""
        raise LabError("", f"{error}.{advice}") from None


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
