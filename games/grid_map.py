"""A grid world's parameters, and reading its map and rewards as people paste them."""

import re
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from games.protocol import Misfit, Strict
from mcts_messages import Message

MARKS = "S.#+-"
LONGEST_SIDE = 64
LARGEST_REWARD = 1e6

Reward = Annotated[float, Field(ge=-LARGEST_REWARD, le=LARGEST_REWARD)]


class GridParams(Strict):
    map: list[str] = Field(
        ["...+", ".#.-", "S..."],
        min_length=1,
        max_length=LONGEST_SIDE,
        description="Rows of S (start), . (free), # (wall), + (goal) and - (pit).",
    )
    slip: float = Field(0.2, ge=0, le=1, description="The chance of going to either side.")
    step_reward: float = Field(-0.04, ge=-100, le=100, description="What any other move pays.")
    rewards: list[list[Reward]] = Field(
        [], description="Rows of what entering each cell pays, in place of ±1 and step_reward."
    )
    discount: float = Field(1, ge=0, le=1, description="What a reward is worth a move earlier.")
    horizon: int = Field(30, ge=1, le=1000, description="The most moves.")

    @field_validator("map", mode="before")
    @classmethod
    def _as_pasted(cls, given: Any) -> Any:
        rows = text_rows(given)
        if rows is None:
            return given
        is_spaced = all(re.fullmatch(r"\S([ \t,]\S)*", row) for row in rows)
        return [row[::2] for row in rows] if is_spaced else rows

    @field_validator("map")
    @classmethod
    def _is_a_grid(cls, rows: list[str]) -> list[str]:
        for number, row in enumerate(rows, 1):
            if unknown := [mark for mark in row if mark not in MARKS]:
                raise ValueError(Message("games.unknown_cell", row=number, mark=repr(unknown[0])))
            if len(row) != len(rows[0]) or len(row) > LONGEST_SIDE:
                message = Message("games.uneven_row", row=number, cells=len(row), most=LONGEST_SIDE)
                raise ValueError(message)
        if (starts := "".join(rows).count("S")) != 1:
            raise ValueError(Message("games.starts", count=starts))
        return rows

    @field_validator("rewards", mode="before")
    @classmethod
    def _as_numbers(cls, given: Any) -> Any:
        rows = text_rows([] if given is None else given)
        if rows is None:
            return given
        return [_numbers(row, number) for number, row in enumerate(rows, 1)]

    @model_validator(mode="after")
    def _rewards_fit(self) -> Self:
        rows, columns = len(self.map), len(self.map[0])
        if self.rewards and len(self.rewards) != rows:
            message = Message("games.reward_rows", rows=len(self.rewards), wanted=rows)
            raise Misfit("rewards", message)
        for number, row in enumerate(self.rewards, 1):
            if len(row) != columns:
                words = Message("games.reward_columns", row=number, count=len(row), columns=columns)
                raise Misfit("rewards", words)
        return self


def text_rows(given: Any) -> list[str] | None:
    """Of a text or a list of texts, without what is round them. None for anything else."""
    given = [given] if isinstance(given, str) else given
    if not (isinstance(given, list) and all(isinstance(row, str) for row in given)):
        return None
    text = "\n".join(row.rstrip() for row in given).replace("\N{MINUS SIGN}", "-")
    text = text.replace("\ufeff", "")
    return [row.strip() for row in text.strip().splitlines()]


def _numbers(row: str, number: int) -> list[float]:
    """A wall's may be `#`. Commas part the numbers, unless spaces do."""
    is_spaced = re.search(r"[^\s,;]\s+[^\s,;]|[;\t]", row)
    cells = re.split(r"[\s;]+", row) if is_spaced else re.split(r"\s*,\s*", row)
    try:
        return [0.0 if cell == "#" else float(cell.rstrip(",").replace(",", ".")) for cell in cells]
    except ValueError:
        raise ValueError(Message("games.reward_not_numbers", row=number)) from None
