"""OpenSpiel's games, through the same protocol as a user's own."""

import hashlib
from typing import Any, ClassVar

from mcts.custom.kinds.drawings import DRAWINGS
from mcts.custom.playing.user_rules import UserRules
from mcts.errors import LabError
from mcts.validation import shown
from mcts_messages import Message

PREFIX = "openspiel:"
EVERY = "all"
# The games whose text and player to move settle all that can follow, whatever their parameters. In
# none of them can a position come again. Add one only after reading its state's class in OpenSpiel.
TOLD_BY_TEXT = frozenset(
    {
        "breakthrough",
        "catch",
        "clobber",
        "connect_four",
        "dots_and_boxes",
        "gomoku",
        "havannah",
        "hex",
        "mancala",
        "mnk",
        "nim",
        "othello",
        "pentago",
        "tic_tac_toe",
        "y",
    }
)
# These put brackets round the last move, which would keep move orders apart.
MARKS_LAST_MOVE, NO_MARKS = {"havannah", "y"}, str.maketrans("", "", "[] ")


class OpenSpielGame:
    library = "OpenSpiel"
    own_cuts: ClassVar[dict[str, int]] = {}  # its measurements are never cut
    game: ClassVar[Any]
    # Morpion's states point into the one that they were cloned from, and crash once it is freed.
    first: ClassVar[Any]

    def start(self, *position: str) -> Any:
        return self.game.new_initial_state(*position) if position else self.first.clone()

    def legal_actions(self, state: Any) -> Any:
        return state.legal_actions()

    def next_state(self, state: Any, action: int) -> Any:
        return state.child(action)

    def to_play(self, state: Any) -> Any:
        return state.current_player()

    def returns(self, state: Any) -> list[float] | None:
        """Scaled by the game's largest utility, to fit -1 to 1."""
        if not state.is_terminal():
            return None
        scale = max(abs(self.game.min_utility()), abs(self.game.max_utility())) or 1
        return [max(-1.0, min(1.0, value / scale)) for value in state.returns()]

    def label(self, state: Any, action: int) -> Any:
        return state.action_to_string(action)

    def picture(self, state: Any) -> Any:
        return DRAWINGS.get(self.game.get_type().short_name, str)(str(state))


class WithChance(OpenSpielGame):
    def own_chances(self, state: Any) -> Any:
        return state.chance_outcomes() if state.is_chance_node() else None


class WithRewards(WithChance):
    """Its values stay in the game's own units."""

    def own_rewards(self, state: Any) -> list[float]:
        is_open = state.is_chance_node()
        return [0.0] * self.game.num_players() if is_open else list(state.rewards())

    def returns(self, state: Any) -> list[float] | None:
        return [0.0] * self.game.num_players() if state.is_terminal() else None


def _text_key(rules: OpenSpielGame, state: Any) -> bytes:
    """A digest, since a search keeps the key of every position."""
    text = str(state)
    if rules.game.get_type().short_name in MARKS_LAST_MOVE:
        text = text.translate(NO_MARKS)
    return hashlib.blake2b(f"{state.current_player()} {text}".encode(), digest_size=16).digest()


def is_chess(source: type) -> bool:
    return issubclass(source, OpenSpielGame) and source.game.get_type().short_name == "chess"


def uci_of(state: Any, action: int) -> str:
    import pyspiel

    return str(pyspiel.chess.action_to_move(action, state.board()).to_lan())


def game_classes(name: str) -> list[type]:
    """One game, perhaps with parameters as in `hex(board_size=5)`, or every suitable one."""
    try:
        import pyspiel
    except ImportError:
        message = Message("custom.needs_openspiel")
        raise LabError("missing_extra", message, "game") from None
    kinds = {kind.short_name: kind for kind in pyspiel.registered_games()}
    suitable = sorted(
        each for each, kind in kinds.items() if kind.default_loadable and not _objection(kind)
    )
    if name == EVERY:
        return [_game_class(each, _with_board(pyspiel.load_game(each))) for each in suitable]
    if name.partition("(")[0] not in kinds:
        message = Message("custom.no_openspiel_game", name=shown(name), games=suitable)
        raise LabError("unknown_game", message, "game")
    try:
        game = _with_board(pyspiel.load_game(name))
    except (pyspiel.SpielError, IndexError, ValueError) as error:
        raise LabError(
            "bad_game", Message("custom.openspiel_failed", name=shown(name), error=error), "game"
        ) from None
    objection = _objection(game.get_type())
    # Chess960 calls itself deterministic all the same.
    if not objection and not _has_chance(game) and game.new_initial_state().is_chance_node():
        objection = Message("custom.drawn_start")
    if objection:
        message = Message("custom.unsuitable", name=name, objection=objection)
        raise LabError("bad_game", message, "game")
    return [_game_class(name, game)]


def _with_board(game: Any) -> Any:
    """Hive prints its board only in colour, and otherwise a line of moves."""
    import pyspiel

    if game.get_type().short_name != "hive":
        return game
    return pyspiel.load_game("hive", {**game.get_parameters(), "ansi_color_output": True})


def _objection(kind: Any) -> str | None:
    if kind.dynamics.name != "SEQUENTIAL":
        return Message("custom.not_in_turns")
    if kind.information.name != "PERFECT_INFORMATION":
        return Message("custom.hidden_information")
    is_unlisted = kind.chance_mode.name == "SAMPLED_STOCHASTIC"
    return Message("custom.unlisted_chance") if is_unlisted else None


def _has_chance(game: Any) -> bool:
    return bool(game.get_type().chance_mode.name != "DETERMINISTIC")


def _game_class(name: str, game: Any) -> type:
    attributes = {
        "game": game,
        "first": game.new_initial_state(),
        "name": PREFIX + name,
        "title": f"{game.get_type().long_name} (OpenSpiel)",
        "players": game.num_players(),
        # Some games count a turn of several actions as one.
        "max_moves": min(10**6, max(5000, 2 * game.max_game_length())),
    }
    if game.get_type().short_name in TOLD_BY_TEXT:
        attributes["own_key"] = _text_key
    base = WithChance if _has_chance(game) else OpenSpielGame
    if _has_chance(game) and game.get_type().reward_model.name == "REWARDS":
        # What is left to win from a later position is the end's total less the total so far.
        low, high = min(0, game.min_utility()), max(0, game.max_utility())
        base, attributes["value_range"] = WithRewards, (low - high * (low < 0), high - low)
    declared = type("OpenSpielGame", (base,), attributes)
    if base is not WithRewards or UserRules(declared).holds_its_range():
        return declared
    # As in a 2048 with a low max_tile. Work that was stored with the declared range still opens.
    return type("OpenSpielGame", (declared,), {"value_range": None, "own_readings": (declared,)})
