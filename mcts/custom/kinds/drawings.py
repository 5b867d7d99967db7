"""Boards for libraries' games whose own text is one line, mostly empty, or told by colours."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from mcts.validation import without_colours

CHESS_PIECES = str.maketrans("KQRBNPkqrbnp", "♔♕♖♗♘♙♚♛♜♝♞♟", "~")


def from_fen(line: str) -> list[str]:
    """Crazyhouse's pieces in hand, which follow the board, become a last row."""
    placement = re.sub(r"\d", lambda gap: " " * int(gap[0]), line.split()[0])
    return re.split(r"[/\[]", placement.rstrip("]").translate(CHESS_PIECES))


def from_sfen(line: str) -> list[list[str]]:
    """Capitals are the first player's and + marks a promotion. Pieces in hand are a last row."""
    placement, _, hands = line.split()[:3]
    ranks = re.sub(r"\d", lambda gap: " " * int(gap[0]), placement).split("/")
    rows = [re.findall(r"\+?.", rank) for rank in ranks]
    return rows if hands == "-" else [*rows, re.findall(r"\d*\D", hands)]


def from_hive(text: str) -> str:
    """Only the part of its 17 rows that has tiles, with the cells around them."""
    lines = without_colours(text).split("\n")
    tiles = [
        (row, tile.start()) for row, line in enumerate(lines) for tile in re.finditer("[wb]", line)
    ]
    if not tiles:
        return "-"
    rows, columns = zip(*tiles, strict=True)
    left, right = max(0, min(columns) - 6), max(columns) + 9
    return "\n".join(line[left:right] for line in lines[max(0, min(rows) - 2) : max(rows) + 3])


def from_taxi(env: Any, state: int) -> str:
    """Gymnasium's map, with the taxi as a dot, and where the passenger is and wants to go."""
    row, column, passenger, destination = env.decode(state)
    lines = [list(line.astype(str)) for line in env.desc]
    lines[1 + row][1 + 2 * column] = "\N{BLACK CIRCLE}"
    places = [*"RGYB", "taxi"]
    return "\n".join([*map("".join, lines), f"{places[passenger]} to {places[destination]}"])


def drawing_of(env: Any) -> Callable[[int], str] | None:
    """What draws a Gymnasium environment's states by their numbers, if it is one of those here."""
    return partial(from_taxi, env) if type(env).__name__ == "TaxiEnv" else None


# By the name of an OpenSpiel game.
DRAWINGS: dict[str, Callable[[str], object]] = {
    "hive": from_hive,
    "chess": from_fen,
    "antichess": from_fen,
    "crazyhouse": from_fen,
    "shogi": from_sfen,
}
