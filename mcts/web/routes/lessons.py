"""The routes that serve lessons."""

from typing_extensions import TypedDict

from mcts.errors import LabError
from mcts.lessons.lesson_file import Course, Lesson
from mcts.lessons.rehearsal import LessonStep, rehearse
from mcts.web.routing import Routes
from mcts.web.services import services
from mcts_messages import Message

routes = Routes("lessons", "/api/v1/lessons")


class LessonEntry(TypedDict):
    """`title` is by language. The page groups lessons by their `course`."""

    name: str
    title: dict[str, str]
    course: Course | None


class Lessons(TypedDict):
    lessons: list[LessonEntry]


class LessonReply(LessonEntry):
    steps: list[LessonStep]


def _entry(name: str, lesson: Lesson) -> LessonEntry:
    return {
        "name": name,
        "title": {"en": lesson.title.en, "zh": lesson.title.zh or lesson.title.en},
        "course": lesson.course,
    }


@routes.operation("GET", "")
def lessons() -> Lessons:
    """The lessons, in teaching order."""
    return {"lessons": [_entry(*pair) for pair in services().lessons.items()]}


@routes.operation("GET", "/<name>")
def lesson(name: str) -> LessonReply:
    """A lesson's steps, with the engine's figures filled in."""
    shared = services()
    if name not in shared.lessons:
        raise LabError("not_found", Message("server.no_lesson"))
    if name not in shared.rehearsed:
        shared.rehearsed[name] = rehearse(shared.lessons[name], shared.workspaces.resources)
    return {**_entry(name, shared.lessons[name]), "steps": shared.rehearsed[name]}
