"""Homework and hand-ins as files. docs/reference/homework.md describes both formats."""

import unicodedata
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from games.protocol import Strict
from mcts.errors import LabError
from mcts.teaching.exercises import ExerciseRequest, Level, TypedAnswers
from mcts.teaching.trees import Kind
from mcts.validation import parse, plain, read_json, shown
from mcts_messages import Message

HOMEWORK, HAND_IN = "mcts-lab-homework", "mcts-lab-hand-in"
VERSION = 1
MOST_EXERCISES = 20


def same_student(name: str) -> str:
    """Equal for names that differ only in capitals, spaces, or the width of their letters."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _not_blank(name: str) -> str:
    if not name.strip():
        raise ValueError(Message("teaching.no_name"))
    return name.strip()


Student = Annotated[str, Field(max_length=200), AfterValidator(_not_blank)]


class Homework(Strict):
    """The kinds take turns. `id` tells it from other homework, and seeds its trees."""

    format: Literal["mcts-lab-homework"] = "mcts-lab-homework"
    version: Literal[1] = 1
    id: str = Field(pattern="^[0-9A-Za-z_-]{1,64}$")
    title: str = Field("", max_length=200)
    kinds: list[Kind] = Field(min_length=1, max_length=MOST_EXERCISES)
    level: Level = 1
    count: int = Field(ge=1, le=MOST_EXERCISES)

    @property
    def terms(self) -> tuple[Any, ...]:
        """All that decides its exercises."""
        return self.id, tuple(self.kinds), self.level, self.count

    def exercises(self, student: str) -> list[ExerciseRequest]:
        return [
            ExerciseRequest(
                kind=self.kinds[place % len(self.kinds)],
                level=self.level,
                seed=f"{self.id} {place + 1} {same_student(student)}",
            )
            for place in range(self.count)
        ]


class HandIn(Strict):
    """It holds no marks, and anything that is added to it is ignored."""

    model_config = Strict.model_config | {"extra": "ignore"}

    homework: Homework
    student: Student
    saved_at: str = Field("", max_length=40)
    answers: list[TypedAnswers] = Field(max_length=MOST_EXERCISES)


def read_either(raw: bytes) -> Homework | HandIn | None:
    """None if the file is neither."""
    if b'"mcts-lab-h' not in raw.replace(b"\0", b""):  # which UTF-16 has between the letters
        return None
    content = plain(read_json(raw, Message("teaching.the_file")))
    if not isinstance(content, dict) or content.get("format") not in (HOMEWORK, HAND_IN):
        return None
    if (version := content.get("version")) != VERSION:
        message = Message("teaching.newer", version=shown(version), known=VERSION)
        raise LabError("unsupported_version", message, "version")
    return parse(Homework, content) if content["format"] == HOMEWORK else parse(HandIn, content)
