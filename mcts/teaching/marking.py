"""Marking one answer to a task, and saying which mistake would give it."""

import math
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import Literal

from typing_extensions import TypedDict

from mcts.teaching.tasks import (
    ChoiceTask,
    Figure,
    Mistake,
    Name,
    NumberTask,
    PickTask,
    Task,
    written,
)
from mcts_messages import Message

# A number, "infinity", or a node's name. Null leaves the question unanswered.
Answer = Figure | Name | None
Verdict = Literal["right", "follows", "wrong", "unanswered"]

FEWEST_DECIMALS = 2
# How far the figures that a student is shown may put a result from the engine's.
SHOWN_ERROR = 1e-4
# An answer this near was rounded too early or too far.
NEARLY = 0.021

ADVICE: dict[Mistake, str] = {
    "child_visits": Message("teaching.child_visits"),
    "log_ten": Message("teaching.log_ten"),
    "mean_only": Message("teaching.mean_only"),
    "viewpoint": Message("teaching.viewpoint"),
    "no_one_added": Message("teaching.no_one_added"),
    "no_prior": Message("teaching.no_prior"),
    "no_discount": Message("teaching.no_discount"),
    "no_reward": Message("teaching.no_reward"),
    "mean_of_moves": Message("teaching.mean_of_moves"),
    "equal_chances": Message("teaching.equal_chances"),
    "not_counted": Message("teaching.not_counted"),
    "rounding": Message("teaching.rounding"),
}


class Mark(TypedDict):
    """An answer that `follows` is wrong only through an earlier slip, and counts as right.

    `mistake` names the usual mistake that gives this very answer, if one does, and `advice`
    explains it. `right` is the right answer, and `worked` shows how a number comes about.
    """

    verdict: Verdict
    mistake: Mistake | None
    advice: str | None
    right: float | str
    worked: str | None


def is_rounding_of(typed: float, truth: float) -> bool:
    """To two decimals or more. A shorter number counts as if it went on with zeros."""
    if not (math.isfinite(typed) and math.isfinite(truth)):
        return typed == truth
    decimals = max(FEWEST_DECIMALS, -int(Decimal(repr(typed)).as_tuple().exponent))
    return abs(typed - truth) <= 0.5 * 10.0**-decimals + SHOWN_ERROR


def number_in(answer: Answer) -> float:
    """NaN if it is no number."""
    if answer == "infinity":
        return math.inf
    return float(answer) if isinstance(answer, int | float) else math.nan


def mark(task: Task, answer: Answer) -> Mark:
    return explained(task, *judge(task, answer, (), ()))


def explained(task: Task, verdict: Verdict, mistake: Mistake | None) -> Mark:
    right, worked = _key(task)
    advice = ADVICE[mistake] if mistake else None
    return {
        "verdict": verdict,
        "mistake": mistake,
        "advice": advice,
        "right": right,
        "worked": worked,
    }


def judge(
    task: Task, answer: Answer, carried: Sequence[Task], charged: Collection[Mistake]
) -> tuple[Verdict, Mistake | None]:
    """`carried` has the same task with the student's earlier answers in place of the right ones.

    A mistake that was `charged` for in an earlier answer costs nothing again.
    """
    if answer is None:
        return "unanswered", None
    if _is_right(task, answer):
        return "right", None
    if any(_is_right(each, answer) for each in carried):
        return "follows", None
    mistakes = [found for each in (task, *carried) for found in _mistakes(each, answer)]
    if repeated := [each for each in mistakes if each in charged]:
        return "follows", repeated[0]
    return "wrong", mistakes[0] if mistakes else "rounding" if _is_near(task, answer) else None


def _is_right(task: Task, answer: Answer) -> bool:
    if isinstance(task, ChoiceTask | PickTask):
        return answer in task.right()
    return is_rounding_of(number_in(answer), task.right())


def _is_near(task: Task, answer: Answer) -> bool:
    if isinstance(task, ChoiceTask | PickTask) or task.kind == "visits":
        return False
    typed, truth = number_in(answer), task.right()
    return abs(typed - truth) < NEARLY or (math.isfinite(truth) and typed == round(truth, 1))


def _mistakes(task: Task, answer: Answer) -> list[Mistake]:
    if isinstance(task, ChoiceTask | PickTask):
        return [mistake for mistake, names in task.mistaken().items() if answer in names]
    if not _is_as_worked(task):
        return []
    typed = number_in(answer)
    return [
        mistake
        for mistake, value in task.mistaken().items()
        if is_rounding_of(typed, value) and not is_rounding_of(typed, task.right())
    ]


def _is_as_worked(task: NumberTask) -> bool:
    """The engine may have had another reason for its result than the figures, such as a proof."""
    return task.worked_out() == task.right() or abs(task.worked_out() - task.right()) < NEARLY


def _key(task: Task) -> tuple[float | str, str | None]:
    if isinstance(task, ChoiceTask | PickTask):
        return next(iter(task.right()), ""), None
    right = task.right()
    worked = f"{task.arithmetic()} = {written(right, 3)}" if _is_as_worked(task) else None
    return right if math.isfinite(right) else "infinity", worked
