"""The routes for exercises, homework and marking. They store nothing."""

from typing import Annotated

from pydantic import Field
from typing_extensions import TypedDict

from games.protocol import Strict
from mcts.rationing.allowance import current
from mcts.rationing.memory import claim
from mcts.teaching.class_marks import ClassMarks, class_marks
from mcts.teaching.collecting import Pile
from mcts.teaching.exercises import Exercise, ExerciseRequest, exercise
from mcts.teaching.homework import Homework, Student
from mcts.teaching.marking import Answer, Mark, mark
from mcts.teaching.tasks import ChoiceTask, ScoreTask, SumTask, ValueTask, VisitsTask
from mcts.web.routing import Routes

routes = Routes("exercises", "/api/v1")

EXERCISE_BYTES = 60_000  # as objects and as JSON


class Answered(Strict):
    task: Annotated[
        ScoreTask | ChoiceTask | VisitsTask | SumTask | ValueTask, Field(discriminator="kind")
    ]
    answer: Answer


class Marking(Strict):
    answered: list[Answered] = Field(max_length=100)


class Marks(TypedDict):
    marks: list[Mark]


class SheetsRequest(Strict):
    homework: Homework
    students: list[Student] = Field(min_length=1, max_length=500)
    key: bool = Field(False, description="Give every question, with its right answer.")


class Sheet(TypedDict):
    student: str
    exercises: list[Exercise]


class Sheets(TypedDict):
    sheets: list[Sheet]


@routes.operation("POST", "/exercises")
def make_exercise(body: ExerciseRequest) -> Exercise:
    """A small tree and the questions about its next iteration, or the marks of answers to them."""
    return exercise(body)


@routes.operation("POST", "/marks")
def mark_answers(body: Marking) -> Marks:
    """Mark answers about any search, from the figures that the student was shown."""
    return {"marks": [mark(each.task, each.answer) for each in body.answered]}


@routes.operation("POST", "/homework/sheets")
def sheets(body: SheetsRequest) -> Sheets:
    """Each student's own exercises."""
    claim(EXERCISE_BYTES * len(body.students) * body.homework.count)

    def sheet(student: str) -> Sheet:
        current().check()
        marks = {"marks": "all" if body.key else "none"}
        requests = body.homework.exercises(student)
        return {
            "student": student,
            "exercises": [exercise(x.model_copy(update=marks)) for x in requests],
        }

    return {"sheets": list(map(sheet, body.students))}


@routes.operation("POST", "/homework/marks")
def mark_homework(file: bytes) -> ClassMarks:
    """Mark a zip file of hand-ins, which should have the homework file too."""
    pile = Pile()
    pile.add("", file)
    return class_marks(pile)
