"""The exam's positions. scripts/exam_papers.py chooses them, and writes the files in `papers/`."""

from pathlib import Path
from typing import Literal

from games.protocol import Strict

GAMES = "tic_tac_toe", "connect_four", "nim"
# The iterations with which sound searches were measured.
LEVELS = 10, 20, 45, 100, 200

SIDES = "first", "second"

Kind = Literal["win", "block", "fork", "deep", "quiet"]


class Question(Strict):
    """The position after `moves`, in which the `right` actions keep the best result.

    times       how often it is asked
    shows       for a quiet position, the mistake in rollouts that it was chosen to bring out
    usual       how often UCT with c = √2 is right, at the last of the `LEVELS`
    low, high   by level: the same for the worst and the best of several sound searches. The
                last `low` also covers searches with more iterations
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

    @property
    def side(self) -> int:
        return len(self.moves) % 2


def paper_path(game: str) -> Path:
    return Path(__file__).with_name("papers") / f"{game}.jsonl"


def read_paper(game: str) -> list[Question]:
    lines = paper_path(game).read_text(encoding="utf-8").splitlines()
    return list(map(Question.model_validate_json, lines))


def questions_of(game: str) -> list[Question]:
    """As they are asked: every position once, before any is asked again."""
    paper = read_paper(game)
    rounds = range(max(each.times for each in paper))
    return [each for asked in rounds for each in paper if each.times > asked]
