"""Why an estimate is far from the truth, and what helps.

A remedy is named only for the kinds of game and search in which `benchmarks/advice.py` measured it
to help.
"""

from typing import Annotated, Any, Literal

from games.protocol import Game
from mcts.analysis.nodes import Move, root_move
from mcts.analysis.ranking import leader, root_table
from mcts.search.fitting import fitted
from mcts.search.paths import positions_now
from mcts.search.search import Search
from mcts.search.settings import Settings, value_bounds
from mcts.search.tree import CHANCE_NODE, TERMINAL, children_below
from mcts.validation import described_as
from mcts_messages import Message

FAR = 0.05  # as a share of the range of values
ENOUGH_ITERATIONS = 1000  # with fewer, another backup often chose worse moves
USUAL_C = 0.5, 2  # as multiples of the default; a much greedier search may never correct itself

Cause = Literal["draws", "mean", "graph", "bellman", "graph_bellman"]
Remedy = Literal["iterations", "graph", "graph_bellman"]

OTHER_SEARCHES: dict[Remedy, dict[str, Any]] = {
    "graph": {"graph": True},
    "graph_bellman": {"graph": True, "backup": "bellman"},
}


class Gap(Move):
    """The leading move's `value` is `size` away from its true one.

    The `cause` is `draws` if only chance follows the move, and otherwise the search's kind of
    backup. The `remedy` is more `iterations`, or another search, whose settings are in `search`.
    It is null where none has been measured to help.
    """

    size: float
    cause: Cause
    remedy: Remedy | None
    search: Annotated[dict[str, Any], described_as(Settings)] | None


def gap(search: Search, at: int, true_values: dict[int, float], has_odds: bool) -> Gap | None:
    """None if the estimate is near enough. With `has_odds`, some draw can go more than one way."""
    game, settings, table = search.game, search.settings, root_table(search, at)
    if not (search.is_scored and table["visits"].any()) or settings.bug:
        return None
    move, (low, high) = table[leader(search, table, at)], value_bounds(settings, game)
    size = abs(float(move["value"]) / search.unit - true_values[move["action"]])
    if not move["visits"] or size <= FAR * min(high - low, 2 * game.value_scale):
        return None
    cause = "draws" if _only_chance_follows(search, move["node"], at) else _backup(settings)
    remedy, other = _remedy(search, at, cause, has_odds), None
    if remedy in OTHER_SEARCHES:
        chosen = Settings(**OTHER_SEARCHES[remedy], value_range=settings.value_range)
        other = fitted(chosen, game).model_dump()
    named = root_move(search, int(move["action"]))
    return {**named, "size": size, "cause": cause, "remedy": remedy, "search": other}


def unsuited_backup(search: Search) -> list[str]:
    """A warning, if this is the kind of game in which Bellman backups mostly choose worse."""
    game, settings = search.game, search.settings
    if settings.backup == "bellman" and _has_rollouts(search) and not game.has_chance:
        return [Message("analysis.bellman_without_chance")]
    return []


def _has_rollouts(search: Search) -> bool:
    return search.is_scored and search.game.has_rollouts and search.settings.evaluator == "rollout"


def _only_chance_follows(search: Search, move: int, at: int) -> bool:
    tree = search.tree
    outcomes = positions_now(tree, children_below(tree, move, search.seek(at)))
    kinds = tree.nodes["kind"]
    return bool(kinds[move] == CHANCE_NODE and (kinds[outcomes] == TERMINAL).all())


def _backup(settings: Settings) -> Cause:
    if settings.backup == "bellman":
        return "graph_bellman" if settings.graph else "bellman"
    return "graph" if settings.graph else "mean"


def _remedy(search: Search, at: int, cause: Cause, has_odds: bool) -> Remedy | None:
    game = search.game
    if not _has_rollouts(search):
        return None
    can_compare = at >= ENOUGH_ITERATIONS and game.can_tell_positions
    if search.settings.backup == "bellman" and not has_odds:
        return "graph" if can_compare and game.players == 2 else None
    if can_compare and has_odds and cause not in ("draws", "graph_bellman"):
        return "graph_bellman"
    can_go_on = search.last_iteration is None
    return "iterations" if can_go_on and _explores_as_usual(search.settings, game) else None


def _explores_as_usual(settings: Settings, game: Game) -> bool:
    usual = fitted(Settings(selection=settings.selection), game).c
    least, most = USUAL_C
    return settings.selection != "formula" and least * usual <= settings.c <= most * usual
