"""Marking a class's hand-ins, from their answers alone."""

from collections import Counter, defaultdict
from typing import Annotated, Any

from typing_extensions import TypedDict

from mcts.errors import LabError
from mcts.rationing.allowance import current
from mcts.spreadsheets import Cell, csv_text
from mcts.teaching.collecting import Pile, SetAside
from mcts.teaching.growing import grow
from mcts.teaching.homework import HandIn, Homework, same_student
from mcts.teaching.marking import ADVICE
from mcts.teaching.questions import asked_on, verdicts_on
from mcts.teaching.tasks import Mistake
from mcts.validation import described_as
from mcts_messages import Message


class StudentMarks(TypedDict):
    """Each exercise is worth 1, shared equally among its questions. `mark` is their sum."""

    student: str
    file: str
    mark: float
    exercises: list[float]
    unanswered: int
    mistakes: list[Mistake]


class CommonMistake(TypedDict):
    mistake: Mistake
    students: int
    advice: str


class ClassMarks(TypedDict):
    """Without a homework file, the homework `is_guessed`: it is the one that most hand-ins name.

    `mistakes` has the commonest first, and `csv` is the table of `students` for a spreadsheet.
    """

    homework: Annotated[dict[str, Any], described_as(Homework)]
    is_guessed: bool
    students: list[StudentMarks]
    mistakes: list[CommonMistake]
    set_aside: list[SetAside]
    csv: str


def class_marks(pile: Pile, homework: Homework | None = None) -> ClassMarks:
    given = homework or _among(pile)
    homework = given or _commonest(pile)
    students = [_marked(homework, *each) for each in _one_each(pile, homework)]
    counts = Counter(mistake for each in students for mistake in each["mistakes"])
    return {
        "homework": homework.model_dump(),
        "is_guessed": given is None,
        "students": students,
        "mistakes": [
            {"mistake": mistake, "students": count, "advice": ADVICE[mistake]}
            for mistake, count in counts.most_common()
        ],
        "set_aside": sorted(pile.set_aside, key=lambda each: each["file"]),
        "csv": _csv(homework, students),
    }


def _among(pile: Pile) -> Homework | None:
    for name, other in pile.homework:
        if other.terms != pile.homework[0][1].terms:
            message = Message("teaching.two_homeworks", first=pile.homework[0][0], second=name)
            raise LabError("invalid_value", message)
    return pile.homework[0][1] if pile.homework else None


def _commonest(pile: Pile) -> Homework:
    named = [hand_in.homework for _, hand_in in pile.hand_ins]
    if not named:
        raise LabError("wrong_format", Message("teaching.no_hand_ins"))
    counts = Counter(each.terms for each in named)
    return max(named, key=lambda each: counts[each.terms])


def _one_each(pile: Pile, homework: Homework) -> list[tuple[str, HandIn]]:
    """Each student's latest hand-in, in the order of their names. The others are set aside."""
    by_student = defaultdict[str, list[tuple[str, HandIn]]](list)
    for file, hand_in in pile.hand_ins:
        if hand_in.homework.terms == homework.terms:
            by_student[same_student(hand_in.student)].append((file, hand_in))
        else:
            pile.refuse(file, Message("teaching.foreign", student=hand_in.student))
    kept = list[tuple[str, HandIn]]()
    for student in sorted(by_student):
        (file, latest), *others = sorted(
            by_student[student], key=lambda each: each[1].saved_at, reverse=True
        )
        kept.append((file, latest))
        for name, other in others:
            key = "teaching.repeated" if other.answers == latest.answers else "teaching.superseded"
            pile.refuse(name, Message(key, student=latest.student, file=file))
    return kept


def _marked(homework: Homework, file: str, hand_in: HandIn) -> StudentMarks:
    shares, unanswered, mistakes = list[float](), 0, dict[Mistake, None]()
    for place, request in enumerate(homework.exercises(hand_in.student)):
        current().check()
        answers = hand_in.answers[place] if place < len(hand_in.answers) else {}
        tree = grow(request.kind, request.level, str(request.seed))
        judged = verdicts_on(asked_on(tree, request.level, answers, is_whole=True), answers)
        verdicts = Counter(verdict for verdict, _ in judged)
        shares.append((verdicts["right"] + verdicts["follows"]) / len(judged))
        unanswered += verdicts["unanswered"]
        mistakes |= dict.fromkeys(mistake for _, mistake in judged if mistake)
    return {
        "student": hand_in.student,
        "file": file,
        "mark": round(sum(shares), 2),
        "exercises": [round(share, 2) for share in shares],
        "unanswered": unanswered,
        "mistakes": list(mistakes),
    }


def _csv(homework: Homework, students: list[StudentMarks]) -> str:
    exercises = [f"exercise_{number + 1}" for number in range(homework.count)]
    rows: list[list[Cell]] = [
        ["student", "mark", "out_of", *exercises, "unanswered", "mistakes", "file"]
    ]
    for each in students:
        figures = [each["mark"], homework.count, *each["exercises"], each["unanswered"]]
        rows.append([each["student"], *figures, " ".join(each["mistakes"]), each["file"]])
    return csv_text(rows)
