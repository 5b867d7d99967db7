"""An exam's result, as `mcts-lab exam --json` prints it."""

from collections import defaultdict
from typing import get_args

from typing_extensions import TypedDict

from games.protocol import Game
from mcts.custom.adapter import PythonGame
from mcts.exam.grading import Pattern, Verdict, grade
from mcts.exam.paper import SIDES, Kind, Paper, Question
from mcts.exam.sitting import Answer, Sitting
from mcts.formats.positions.rows import write_rows
from mcts.learn import scores
from mcts.learn.sources import Source


class Score(TypedDict):
    """`sound_uct` is how many a sound UCT gets right on average."""

    kind: Kind
    side: str
    asked: int
    right: int
    sound_uct: float


class Failure(TypedDict):
    """A position in which the program went `wrong` in so many of the times that it was `asked`.

    `played` is its first wrong move. That is null with a `problem`, or if it resigned. `labels`
    names the legal actions.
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
    """A sound search passes with `iterations`. `match` is null if the paper needs none.

    `error_output` is the end of the program's, if it failed to give a legal move.
    """

    game: str
    passed: bool
    verdict: Verdict
    pattern: Pattern
    message: str
    asked: int
    right: int
    scores: list[Score]
    failures: list[Failure]
    iterations: int
    match: scores.Score | None
    error_output: str


def report_of(source: Source, game: Game, paper: Paper, sitting: Sitting) -> Report:
    found, answers = grade(sitting, paper), sitting.answers
    by_part, by_position = defaultdict(list), defaultdict(list)
    for each in sorted(answers, key=lambda each: _order(each.question)):
        by_part[each.question.kind, each.question.side].append(each)
        by_position[tuple(each.question.moves)].append(each)
    failed = [own for own in by_position.values() if not all(each.is_right for each in own)]
    has_problem = any(each.problem for each in answers)
    return {
        "game": game.name,
        "passed": found.verdict == "sound",
        "verdict": found.verdict,
        "pattern": found.pattern,
        "message": found.message,
        "asked": len(answers),
        "right": sum(each.is_right for each in answers),
        "scores": list(map(_score, by_part.values())),
        "failures": [_failure(source, game, own) for own in failed],
        "iterations": paper.iterations,
        "match": scores.score_after(game, sitting.games) if sitting.games else None,
        "error_output": sitting.errors if has_problem else "",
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


def _failure(source: Source, game: Game, answers: list[Answer]) -> Failure:
    wrong = [each for each in answers if not each.is_right]
    question, played, problem = min(wrong, key=lambda each: each.problem is None)
    state = game.states_along(game.start(), question.moves)[-1]
    return {
        "kind": question.kind,
        "side": SIDES[question.side],
        "moves": question.moves,
        "board": _board(game, question),
        "asked": len(answers),
        "wrong": len(wrong),
        "played": played,
        "problem": problem,
        "right": question.right,
        "labels": dict(zip(question.legal, game.names(state, question.legal), strict=True)),
        "command": source.command(question.moves),
    }


def _board(game: Game, question: Question) -> str:
    states = game.states_along(game.start(), moves := question.moves)
    cells = game.boards(states[-1:])[0]
    if game.layout["kind"] == "nim":
        return f"{cells[0]} chips"
    if isinstance(game, PythonGame):
        picture = "".join(map(chr, filter(None, cells.tolist()))).rstrip()
        return picture or " ".join(["After", *game.labels(states[:-1], moves)])
    rows, _, turn = write_rows(game, cells, question.side).partition(" ")
    return "\n".join([*map(" ".join, rows.split("/")), turn])
