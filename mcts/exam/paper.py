"""An exam's positions. Three papers are shipped in `papers/`, and `setting/` makes any other."""

from pathlib import Path
from typing import Literal

from games.protocol import Strict

GAMES = "tic_tac_toe", "connect_four", "nim"  # scripts/exam_papers.py writes their papers
# The iterations with which sound searches are measured. A wide game's are a multiple of these.
LEVELS = 10, 20, 45, 100, 200

SIDES = "first", "second"

Kind = Literal["win", "block", "fork", "deep", "quiet"]


class Question(Strict):
    """The position after `moves`, in which all actions but the `right` ones are proven worse.

    times       how often it is asked
    shows       for a quiet position, the mistake in rollouts that it was chosen to bring out
    usual       how often UCT with c = √2 is right, at the last of the paper's levels
    low, high   by level: the same for the worst and the best of several sound searches. The
                last `low` also covers searches with more iterations
    to_play     the side to move, in a game whose players need not take turns
    """

    kind: Kind
    moves: list[int]
    legal: list[int]
    right: list[int]
    times: int
    shows: str | None
    usual: float
    low: list[float]
    high: list[float]
    to_play: int | None = None

    @property
    def side(self) -> int:
        return len(self.moves) % 2 if self.to_play is None else self.to_play


class Paper(Strict):
    """Its levels are `scale` times `LEVELS`.

    If it has too few questions, a candidate also plays `match_games` against the last level's UCT.
    """

    questions: list[Question]
    scale: int = 1
    match_games: int = 0

    @property
    def iterations(self) -> int:
        """What a sound search needs, to pass."""
        return LEVELS[-1] * self.scale

    def as_asked(self) -> list[Question]:
        """Every position once, before any is asked again."""
        rounds = range(max((each.times for each in self.questions), default=0))
        return [each for asked in rounds for each in self.questions if each.times > asked]


def paper_path(game: str) -> Path:
    return Path(__file__).with_name("papers") / f"{game}.jsonl"


def shipped_paper(game: str) -> Paper:
    lines = paper_path(game).read_text(encoding="utf-8").splitlines()
    return Paper(questions=list(map(Question.model_validate_json, lines)))
