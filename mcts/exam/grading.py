"""Whether a program's answers are a sound search's, and if not, what their pattern suggests."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import Literal, NamedTuple, get_args

import numpy as np

from mcts.exam.paper import LEVELS, SIDES, Kind, Question
from mcts.exam.sitting import Answer

# A score counts against a search if the worst sound one would do as badly less often than this.
UNLIKELY = 0.001
SUREST = 0.97  # no position is trusted to be easier for a sound search
PASSING = len(LEVELS) - 1
# A search that fails is called weak if it is more like a sound one of such a size than this.
WEAKER, UNLIKE = (10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100, 150), 0.02

Answers = Sequence[Answer]
Verdict = Literal["sound", "weak", "faulty"]
Pattern = Literal[
    "sound", "weak", "error", "inverted", "one_side", "chance", "untried_moves", "never_blocks",
    "misses_wins", "rollouts", "unclear",
]  # fmt: skip


class Grade(NamedTuple):
    pattern: Pattern
    message: str

    @property
    def verdict(self) -> Verdict:
        return self.pattern if self.pattern in ("sound", "weak") else "faulty"


def grade(answers: Answers) -> Grade:
    if problems := [each.problem for each in answers if each.problem]:
        return Grade("error", f"It did not always give a legal move. First, choose {problems[0]}")
    answers = _independent(answers)
    if not _falls_short(answers):
        return Grade("sound", f"It plays as well as a sound search of {LEVELS[-1]} iterations.")
    return next(_patterns(answers))


def _patterns(answers: Answers) -> Iterator[Grade]:
    """The plainest comes first."""
    tactics = _where(answers, lambda each: each.kind != "quiet")
    wins, blocks = _of_kind(answers, "win"), _of_kind(answers, "block")
    for side in (0, 1):
        own, other = ([x for x in tactics if x.question.side == each] for each in (side, 1 - side))
        if not _falls_short(own) and _is_short(other, 1):
            yield Grade(
                "one_side",
                f"It is sound only as the {SIDES[side]} player. Values are probably kept for that "
                "player alone: each choice should maximise the value of whoever makes it.",
            )
    for place, missed in sorted(_places(tactics), key=lambda pair: -len(pair[1])):
        others = [each for each in tactics if each not in missed]
        if (
            _share(missed) < 0.2
            and _is_short(missed, PASSING)
            and _share(_of_kind(others, "win")) > 0.9
        ):
            yield Grade(
                "untried_moves",
                f"It fails when the right move is {place}, and mostly sees wins elsewhere. That "
                "move is probably never tried: check the list of untried moves for an off-by-one.",
            )
    is_blind = all(_odds(each, _by_chance)[1] > UNLIKELY for each in (wins, tactics))
    if is_blind and _odds(tactics, _by_chance)[0] < UNLIKELY:
        yield Grade(
            "inverted",
            "It does worse than chance, as if it played for its opponent. Check whose value a "
            "node holds: a parent must choose by the value of the player who moves there.",
        )
    if is_blind:
        yield Grade(
            "chance",
            "It is no better than chance. Check that each rollout starts from its leaf's position, "
            "that its result reaches the root's children, and that the best child is played.",
        )
    iterations = max(WEAKER, key=lambda each: _likeness(answers, each))
    if _likeness(answers, iterations) > UNLIKE:
        yield Grade(
            "weak",
            f"It plays like a sound search of about {iterations} iterations. Give it {LEVELS[-1]} "
            "or more, and examine it again. Only if it has that many already, look at where its "
            "rollouts start and whose result they give.",
        )
    if _is_short(wins, PASSING) and _share(wins) < 0.8:
        yield Grade(
            "misses_wins",
            "It often misses a win in one move. Check that a finished game's result counts for the "
            "player who made the last move, at any depth and for either side.",
        )
    if _share(blocks) < 0.75:
        yield Grade(
            "never_blocks",
            "It takes wins but fails to block, as if the opponent were helping. Flip the value at "
            "each change of player, so that the opponent's nodes choose for the opponent.",
        )
    if not _is_short([*wins, *blocks], PASSING):
        yield Grade(
            "rollouts",
            "It sees wins and threats, but misjudges positions whose end is further off. Check "
            "that a rollout starts from the leaf's position with the right player to move, and "
            "that its result is for the same player however long it is.",
        )
    yield Grade(
        "unclear",
        "Its mistakes fit no sound search, and no one usual fault. Check the sign of each value "
        "at odd and even depths, and record a failed position for `mcts-lab check`.",
    )


def _independent(answers: Answers) -> Answers:
    """A program that seeds itself anew always gives one answer, so its repeats say no more."""
    distinct = {(tuple(each.question.moves), each.move): each for each in answers}
    is_fixed = len(distinct) == len({moves for moves, _ in distinct})
    return list(distinct.values()) if is_fixed else answers


def _groups(answers: Answers) -> list[Answers]:
    """Every part of the paper in which one mistake could hide."""
    groups = defaultdict[object, list[Answer]](list)
    for answer in answers:
        each = answer.question
        for key in ("all", each.kind, each.side, (each.kind, each.side), each.shows):
            groups[key].append(answer)
    return [*groups.values(), *(group for _, group in _places(answers))]


def _places(answers: Answers) -> Iterator[tuple[str, Answers]]:
    """By where the one right move lies."""
    single = _where(answers, lambda each: len(each.right) == 1 and each.kind != "quiet")
    yield "the first legal one", _where(single, lambda each: each.right == each.legal[:1])
    yield "the last legal one", _where(single, lambda each: each.right == each.legal[-1:])
    for action in sorted({each.question.right[0] for each in single}):
        yield f"action {action}", [each for each in single if each.question.right == [action]]


def _falls_short(answers: Answers) -> bool:
    return any(_is_short(group, PASSING) for group in _groups(answers))


def _is_short(answers: Answers, level: int) -> bool:
    return _odds(answers, lambda each: min(each.low[level], SUREST))[0] < UNLIKELY


def _likeness(answers: Answers, iterations: int) -> float:
    """How often sound searches of that size score as far from their usual, in the oddest part.

    The parts are the kinds of position, and each side's wins in one.
    """

    def rate(by_level: list[float]) -> float:
        return float(np.clip(np.interp(np.log(iterations), np.log(LEVELS), by_level), 0, 0.995))

    kinds = [_of_kind(answers, kind) for kind in get_args(Kind)]
    kinds += [[each for each in kinds[0] if each.question.side == side] for side in (0, 1)]
    as_low = (_odds(kind, lambda each: rate(each.low))[0] for kind in kinds)
    as_high = (_odds(kind, lambda each: rate(each.high))[1] for kind in kinds)
    return min(*as_low, *as_high)


def _odds(answers: Answers, rate: Callable[[Question], float]) -> tuple[float, float]:
    """How often a player who is right at these rates gets at most, and at least, this score."""
    rates = [rate(each.question) for each in answers]
    by_score = reduce(np.convolve, ([1 - each, each] for each in rates), np.ones(1))
    score = sum(each.is_right for each in answers)
    return float(by_score[: score + 1].sum()), float(by_score[score:].sum())


def _by_chance(question: Question) -> float:
    return len(question.right) / len(question.legal)


def _share(answers: Answers) -> float:
    return sum(each.is_right for each in answers) / max(len(answers), 1)


def _where(answers: Answers, holds: Callable[[Question], bool]) -> Answers:
    return [each for each in answers if holds(each.question)]


def _of_kind(answers: Answers, kind: str) -> Answers:
    return _where(answers, lambda each: each.kind == kind)
