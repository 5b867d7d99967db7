"""A text file that holds a grid world's map, a given tree's outline, or a board."""

import re
from typing import Any

from games.connect_four import ConnectFour
from games.given.game import GivenParams, GivenTree
from games.given.lines import Mistake
from games.given.outline import is_printed, read_outline
from games.grid_map import GridParams
from games.gridworld import GridWorld
from games.protocol import Game, Strict
from games.tic_tac_toe import TicTacToe
from mcts.errors import LabError
from mcts.formats.changes import Begin, random_seed
from mcts.formats.positions.notation import read_board
from mcts.formats.record_file import begin_at
from mcts.rationing.memory import claim
from mcts.search.fitting import fitted
from mcts.search.settings import Settings
from mcts.validation import decode_text, parse
from mcts_messages import Message

TEXT_BYTES = 20  # about what reading makes of each byte
_MAP = re.compile(r"[\ufeff\s,]*[S.#+\N{MINUS SIGN}-][\s,S.#+\N{MINUS SIGN}-]*")
LONGEST_BOARD = 4096
_JSON = re.compile(r'[\ufeff\s]*(?:\[\s*[\[{"]|\{\s*")')
_FIGURES = re.compile(r"\d\s*/\s*\d+\)?\s*$|\b(prior|value|mean|visits|chance|[PVQN])\s*=", re.M)


def read_typed(raw: bytes) -> Begin | None:
    """None if it looks like none of these."""
    claim(TEXT_BYTES * len(raw))
    try:
        text = decode_text(raw, Message("input.the_file"))
    except LabError:
        return None
    if _MAP.fullmatch(text):
        return _begin(GridWorld(parse(GridParams, {"map": text})), Settings(), [])
    if _JSON.match(text):
        return _from_board(text)
    is_outline = _FIGURES.search(text, 0, 4096) or is_printed(text)
    return _from_outline(text) if is_outline else _from_board(text)


def _from_board(text: str) -> Begin | None:
    """A file names no game, so only those whose boards have a size of their own can be told."""
    for game in (TicTacToe(Strict()), ConnectFour(Strict())):
        try:
            if len(text) < LONGEST_BOARD and (start := read_board(game, text)):
                return begin_at(game.name, start)
        except LabError as error:
            if error.code == "impossible_position":
                raise
    return None


def _from_outline(text: str) -> Begin:
    """A file has no parameters, so they are those that its words suggest."""
    try:
        lines = read_outline(text).lines
    except Mistake as mistake:
        message = Message("input.in_outline", reason=mistake)
        raise LabError("invalid_value", message, "outline") from None
    words = {word for line in lines for word in line.words}
    values = [line.words.get(word, 0) for line in lines for word in ("value", "mean", "sum", "end")]
    params: dict[str, Any] = {"outline": text}
    if (words & {"chance", "reward"} and "player" not in words) or (
        any(_is_beyond_a_win(line.words) for line in lines) and is_printed(text)
    ):
        params["players"], reading = 1, Message("given.one_player")
    elif min(values) < 0 or "reward" in words:
        params["scale"], reading = "signed", Message("given.two_players_signed")
    else:
        reading = Message("given.two_players_wins")
    game = GivenTree(parse(GivenParams, params))
    warnings = [Message("given.taken_for", reading=reading)]
    settings = Settings(selection="puct" if "prior" in words else "uct")
    return _begin(game, settings, warnings + [doubt.message for doubt in game.doubts])


def _is_beyond_a_win(words: dict[str, float]) -> bool:
    return abs(words.get("mean", 0)) > 1 or abs(words.get("sum", 0)) > words.get("visits", 0)


def _begin(game: Game, settings: Settings, warnings: list[str]) -> Begin:
    return Begin(
        game=game.name,
        params=game.params.model_dump(),
        moves=[],
        search=fitted(settings, game),
        seed=random_seed(),
        warnings=warnings,
    )
