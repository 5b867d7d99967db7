"""An exam's result, as `mcts-lab exam --json` prints it."""

from collections import defaultdict
from typing import get_args

from typing_extensions import TypedDict

from games.protocol import Game, State
from mcts.exam.grading import Answers, Pattern, Verdict, grade
from mcts.exam.paper import SIDES, Kind, Question
from mcts.exam.sitting import Answer
from mcts.formats.positions.rows import write_rows
from mcts.workspace.catalog import Catalog


class Score(TypedDict):
    """`sound_uct` is how many a sound UCT gets right on average."""

    kind: Kind
    side: str
    asked: int
    right: int
    sound_uct: float


class Failure(TypedDict):
    """A position in which the program went `wrong` in so many of the times that it was `asked`.

    `played` is its first wrong move, or null with a `problem`. `labels` names the legal actions.
    """

    kind: Kind
    side: str
    moves: list[int]
    board: str
    asked: int
    wrong: int
    played: int | None
    problem: str | None
    right: list[int]
    labels: dict[int, str]
    command: str


class Report(TypedDict):
    game: str
    passed: bool
    verdict: Verdict
    pattern: Pattern
    message: str
    asked: int
    right: int
    scores: list[Score]
    failures: list[Failure]


def report_of(game: str, answers: Answers) -> Report:
    found, rules = grade(answers), Catalog().game(game, {})
    by_part, by_position = defaultdict(list), defaultdict(list)
    for each in sorted(answers, key=lambda each: _order(each.question)):
        by_part[each.question.kind, each.question.side].append(each)
        by_position[tuple(each.question.moves)].append(each)
    failed = [own for own in by_position.values() if not all(each.is_right for each in own)]
    return {
        "game": game,
        "passed": found.verdict == "sound",
        "verdict": found.verdict,
        "pattern": found.pattern,
        "message": found.message,
        "asked": len(answers),
        "right": sum(each.is_right for each in answers),
        "scores": list(map(_score, by_part.values())),
        "failures": [_failure(rules, own) for own in failed],
    }


def _order(question: Question) -> tuple[int, int]:
    return get_args(Kind).index(question.kind), question.side


def _score(answers: list[Answer]) -> Score:
    return {
        "kind": answers[0].question.kind,
        "side": SIDES[answers[0].question.side],
        "asked": len(answers),
        "right": sum(each.is_right for each in answers),
        "sound_uct": round(sum(each.question.usual for each in answers), 1),
    }


def _failure(game: Game, answers: list[Answer]) -> Failure:
    wrong = [each for each in answers if not each.is_right]
    question, played, problem = min(wrong, key=lambda each: each.problem is None)
    state = game.states_along(game.start(), question.moves)[-1]
    return {
        "kind": question.kind,
        "side": SIDES[question.side],
        "moves": question.moves,
        "board": _board(game, state, question.side),
        "asked": len(answers),
        "wrong": len(wrong),
        "played": played,
        "problem": problem,
        "right": question.right,
        "labels": dict(zip(question.legal, game.names(state, question.legal), strict=True)),
        "command": f"mcts-lab open {game.name} --moves={','.join(map(str, question.moves))}",
    }


def _board(game: Game, state: State, side: int) -> str:
    cells = game.boards(state[None])[0]
    if game.layout["kind"] == "nim":
        return f"{cells[0]} chips"
    rows, _, turn = write_rows(game, cells, side).partition(" ")
    return "\n".join([*map(" ".join, rows.split("/")), turn])
