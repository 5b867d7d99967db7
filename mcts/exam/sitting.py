"""Putting a paper's questions to a program, and playing it if the paper has too few."""

from collections.abc import Callable
from typing import NamedTuple

from games.protocol import Game
from mcts.errors import LabError
from mcts.exam.paper import Paper, Question
from mcts.learn.contests import Budgeted, Contender, Result, scripts_for
from mcts.learn.playing import play_together
from mcts.learn.sides import guest
from mcts.programs.process import Misplay
from mcts.programs.speaking import Program, Resignation, Speaker, started
from mcts.search.fitting import fitted

OPENING = 2  # random moves

Tick = Callable[[], object]


class Answer(NamedTuple):
    """`problem` says what the program did in place of giving a legal `move`.

    With neither, it resigned.
    """

    question: Question
    move: int | None
    problem: str | None = None

    @property
    def is_right(self) -> bool:
        return self.move in self.question.right


class Sitting(NamedTuple):
    """`problem` ended its match early. `errors` is the end of the program's error output."""

    answers: list[Answer]
    games: list[Result]
    problem: str | None = None
    errors: str = ""


def steps_of(paper: Paper) -> int:
    """How often `sit` calls its `tick`, at most."""
    return len(paper.as_asked()) + paper.match_games


def sit(program: Program, game: Game, paper: Paper, tick: Tick) -> Sitting:
    """It ends early if the program can no longer be asked."""
    answers, games, problem = list[Answer](), list[Result](), None
    with started(program, game) as speaker:
        for question in paper.as_asked():
            answer, is_last = _ask(speaker, question)
            answers.append(answer)
            tick()
            if is_last:
                break
        if paper.match_games and not any(each.problem for each in answers):
            problem = _play(speaker, paper, games, tick)
    return Sitting(answers, games, problem, speaker.process.errors)


def _ask(speaker: Speaker, question: Question) -> tuple[Answer, bool]:
    states = speaker.game.states_along(speaker.game.start(), question.moves)
    try:
        return Answer(question, speaker.choose(question.moves, list(states))), False
    except Resignation:
        return Answer(question, None), False
    except Misplay as misplay:
        return Answer(question, None, misplay.problem), misplay.is_last


def _play(speaker: Speaker, paper: Paper, games: list[Result], tick: Tick) -> str | None:
    """Adds to `games`, and returns any problem that ended the match."""
    game = speaker.game
    opponent = Contender(fitted(Budgeted(iterations=paper.iterations, reuse=False), game), None)
    sides = guest(speaker, "In a game, it"), opponent
    for script in scripts_for(game, sides, 0, OPENING, range(paper.match_games // 2)):
        try:
            games += play_together([script])
        except LabError as error:
            if error.code != "program_failed":
                raise
            return error.message
        if (last := games[-1]).forfeit not in (None, Resignation().problem):
            return f"In a game, it {last.forfeit}, after the moves {last.moves}."
        tick()
    return None
