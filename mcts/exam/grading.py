"""Whether a program's answers are a sound search's, and if not, what their pattern suggests."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce
from typing import Literal, NamedTuple, get_args

import numpy as np

from games.compiling.block import Floats
from mcts.exam.paper import LEVELS, SIDES, Kind, Paper, Question
from mcts.exam.sitting import Answer, Sitting
from mcts.learn.contests import Result

# A score counts against a search if the worst sound one would do as badly less often than this.
UNLIKELY = 0.001
# No position is trusted to be easier for a sound search than the first of these. A short tactic
# that no measured search ever missed is trusted further.
SUREST = 0.97
SUREST_TACTICS: dict[Kind, float] = {"win": 0.998, "block": 0.995, "fork": 0.99}
STRIKING = 0.01  # a score is better than a usual search's, if that would equal it less often
OFTEN = 8  # times that a move was the only right one
PASSING = len(LEVELS) - 1
# A search that fails is called weak if it is more like a sound one of such a size than this.
WEAKER, UNLIKE = (10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100, 150), 0.02

Answers = Sequence[Answer]
Verdict = Literal["sound", "weak", "faulty"]
Pattern = Literal[
    "sound", "weak", "error", "inverted", "one_side", "chance", "untried_moves", "never_blocks",
    "misses_wins", "rollouts", "lopsided", "one_move", "loses_games", "unclear",
]  # fmt: skip


class Grade(NamedTuple):
    pattern: Pattern
    message: str

    @property
    def verdict(self) -> Verdict:
        return self.pattern if self.pattern in ("sound", "weak") else "faulty"


NEVER_TRIED = "Check whether that move is ever tried: the list of moves may be off by one."
RECORD = "Record a search of a failed position, and run `mcts-lab check` on it."
NEVER_BLOCKS = Grade(
    "never_blocks",
    "It takes wins but fails to block, as if the opponent were helping. Flip the value at each "
    "change of player, so that the opponent's nodes choose for the opponent.",
)
UNCLEAR = Grade(
    "unclear",
    f"Its mistakes fit no sound search, and no one usual fault. They are listed. {RECORD}",
)


def grade(sitting: Sitting, paper: Paper) -> Grade:
    if problems := [each.problem for each in sitting.answers if each.problem]:
        return Grade("error", f"It did not always give a legal move. First, it {problems[0]}")
    if sitting.problem:
        return Grade("error", sitting.problem)
    answers = _independent(sitting.answers)
    if _falls_short(answers) or _is_lopsided(answers):
        # A few positions show too little for any pattern.
        return UNCLEAR if paper.match_games else next(_patterns(answers, paper))
    if _loses(sitting.games):
        return Grade(
            "loses_games",
            f"It loses too often to a sound search of {paper.iterations} iterations. A match "
            "cannot tell a faulty search from one with too few iterations.",
        )
    if paper.match_games:
        return Grade(
            "sound",
            f"It is not clearly weaker than a sound search of {paper.iterations} iterations. "
            "That shows its strength, and does not rule out a fault.",
        )
    return Grade("sound", f"It plays as well as a sound search of {paper.iterations} iterations.")


def _loses(games: Sequence[Result]) -> bool:
    """Whether an equal would seldom lose so many of the games that were not drawn."""
    wins, decided = sum(x.a > x.b for x in games), sum(x.a != x.b for x in games)
    return bool(_spread([0.5] * decided)[: wins + 1].sum() < UNLIKELY)


def _patterns(answers: Answers, paper: Paper) -> Iterator[Grade]:
    """The plainest comes first."""
    for end, name in ((0, "first"), (-1, "last")):
        if all(each.move == each.question.legal[end] for each in answers):
            yield Grade(
                "one_move",
                f"It always plays the {name} legal move. Either only that move is ever expanded, "
                "or the search's result is not used to choose.",
            )
    for end, name in ((0, "first"), (-1, "last")):
        needed = [x for x in answers if x.question.right == [x.question.legal[end]]]
        if len(needed) >= OFTEN and all(each.move != each.question.legal[end] for each in answers):
            yield Grade("untried_moves", f"It never plays the {name} legal move. {NEVER_TRIED}")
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
            and _of_kind(missed, "win")
            and _share(_of_kind(others, "win")) > 0.9
        ):
            yield Grade(
                "untried_moves",
                f"It fails when the right move is {place}, and mostly sees wins elsewhere. "
                f"{NEVER_TRIED}",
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
            "It is no better than chance. Several faults do that, and its moves cannot tell them "
            f"apart. {RECORD}",
        )
    iterations = max(WEAKER, key=lambda each: _likeness(answers, each))
    quiet, forks = _of_kind(answers, "quiet"), _of_kind(answers, "fork")
    blocks_by_side = ([x for x in blocks if x.question.side == side] for side in (0, 1))
    fails_to_block = _share(blocks) < 0.75 and all(_is_short(x, PASSING) for x in blocks_by_side)
    # A search that is merely short finds a fork no more easily than a block.
    if fails_to_block and quiet and min(_share(wins), _share(forks)) > 0.85:
        yield NEVER_BLOCKS
    if _likeness(answers, iterations) > UNLIKE:
        if not quiet:  # tactics alone cannot tell a short search from one without a flip
            yield Grade(
                "unclear",
                f"Make sure that it has {paper.iterations} iterations or more. If it has, it has a "
                f"fault that its moves do not explain. {RECORD}",
            )
        yield Grade(
            "weak",
            f"It plays like a sound search of about {iterations} iterations. Give it "
            f"{paper.iterations} or more, and examine it again. If it has that many already, it "
            f"has a fault that its moves do not explain. {RECORD}",
        )
    if _is_short(wins, PASSING) and _share(wins) < 0.7:
        yield Grade(
            "misses_wins",
            "It often misses a win in one move. Check that a finished game's result counts for the "
            "player who made the last move, at any depth and for either side.",
        )
    # Rollouts that are scored for the wrong player cost blocks too, but lose to chance when quiet.
    if fails_to_block and _odds(quiet, _by_chance)[0] > UNLIKELY:
        yield NEVER_BLOCKS
    if not _falls_short(answers):
        yield Grade(
            "lopsided",
            "It does far better than a usual search in some positions, and far worse in others, "
            f"which no sound search does. {RECORD}",
        )
    if _is_short(wins, PASSING) and not _falls_short([x for x in answers if x not in wins]):
        yield Grade(
            "misses_wins",
            "It misses some wins in one move, which a sound search never does, and plays well "
            "otherwise. Check that its own rules see a win in each of the listed positions.",
        )
    if _falls_short(quiet) and not _falls_short([*wins, *blocks]):
        yield Grade(
            "rollouts",
            "It sees wins and threats, but misjudges positions whose end is further off. Check "
            "that a rollout starts from the leaf's position with the right player to move, and "
            "that its result is for the same player however long it is.",
        )
    yield UNCLEAR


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
    tactics = _where(answers, lambda each: each.kind in SUREST_TACTICS)
    return [*groups.values(), tactics, *(group for _, group in _places(answers))]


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
    return _odds(answers, partial(_least_rate, level=level))[0] < UNLIKELY


def _least_rate(question: Question, level: int) -> float:
    surest = SUREST_TACTICS.get(question.kind, SUREST) if level == PASSING else SUREST
    return min(question.low[level], surest)


def _is_lopsided(answers: Answers) -> bool:
    """Whether it is far worse than a usual search in one part, though better in another.

    It cannot then be one of the worst sound searches, whose scores are low throughout.
    """
    groups = _groups(answers)
    is_better = (_odds(each, lambda x: x.usual)[1] < STRIKING for each in groups)
    is_worse = (_odds(each, lambda x: min(x.usual, SUREST))[0] < UNLIKELY for each in groups)
    return any(is_better) and any(is_worse)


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
    by_score = _spread([rate(each.question) for each in answers])
    score = sum(each.is_right for each in answers)
    return float(by_score[: score + 1].sum()), float(by_score[score:].sum())


def _spread(rates: Sequence[float]) -> Floats:
    """The chance of each number of successes."""
    return reduce(np.convolve, ([1 - each, each] for each in rates), np.ones(1))


def _by_chance(question: Question) -> float:
    return len(question.right) / len(question.legal)


def _share(answers: Answers) -> float:
    return sum(each.is_right for each in answers) / max(len(answers), 1)


def _where(answers: Answers, holds: Callable[[Question], bool]) -> Answers:
    return [each for each in answers if holds(each.question)]


def _of_kind(answers: Answers, kind: str) -> Answers:
    return _where(answers, lambda each: each.kind == kind)
