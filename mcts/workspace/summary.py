"""The workspace record: the game, its position and the moves that led there."""

import itertools
from typing import Annotated, Any, Literal, cast

from typing_extensions import TypedDict

from games.go import Go
from games.protocol import TO_PLAY, Game, Layout, State
from mcts.analysis.advice import unsuited_backup
from mcts.custom.costly.game import CostlyGame
from mcts.diagnosis.findings import Finding, Report
from mcts.search import settings
from mcts.search.expressions import FormulaRecord, formula_record
from mcts.search.refusals import traits
from mcts.search.rules.widening import WideningLimit
from mcts.search.search import Search
from mcts.search.settings import Settings
from mcts.search.tree import nodes_by
from mcts.validation import described_as
from mcts.workspace.contents import Contents, TraceFacts
from mcts.workspace.damage import damage_in
from mcts.workspace.telling import GivenFacts, given_facts
from mcts.workspace.unused import unused_in

SAMPLED_EXAMPLES = 6

SettingsRecord = Annotated[dict[str, Any], described_as(Settings)]


class Position(TypedDict):
    """`labels` matches `legal_actions`. `to_play` is null, and `returns` set, at the end.

    With rewards, a workspace's `returns` are the discounted sums of the whole game. `name` is a
    given tree's for its root. Of sampled moves, `legal_actions` has only a few.
    """

    to_play: int | None
    legal_actions: list[int]
    labels: list[str]
    is_terminal: bool
    returns: list[float] | None
    board: list[int]
    name: str | None


class PlayedMove(TypedDict):
    """A move, the size of the search before it, and how much of that the next search kept.

    `outcome` names what chance then drew, and `rewards` is what the move paid to each player.
    `is_searched` says whether the position before it has any iterations by now.
    """

    action: int
    label: str
    player: int
    outcome: str | None
    rewards: list[float]
    iterations: int
    nodes: int
    visits: int
    kept_nodes: int
    kept_visits: int
    is_searched: bool


class Values(TypedDict):
    """A search's values lie from `low` to `high`. The default c is in proportion to `scale`.

    With `is_estimated` these come from random play, and a value may lie outside them.
    """

    low: float
    high: float
    is_estimated: bool
    scale: float
    discount: float
    has_chance: bool
    has_rewards: bool


class DeclaredFigure(TypedDict):
    """A field that a rule of this search adds to a step record's candidates.

    `symbol` stands for it in the formula. It takes the place of the candidate's field `replaces`.
    """

    name: str
    kind: Literal["count", "value", "share", "number"]
    title: str
    symbol: str | None
    replaces: Literal["visits", "value"] | None


class CostlyFacts(TypedDict):
    """`calls` counts those of a costly class that have been answered, over all moves and searches.

    Without its class the workspace `is_read_only`. A copy from a view id `is_sealed`: it searches
    only as far as the answers reach.
    """

    calls: int
    is_read_only: bool
    is_sealed: bool


class Summary(TypedDict):
    """All but `line`, the whole game, describes the search after `ply` moves.

    `setup` is the position before the first move, if not the usual one. `warnings` are about how
    the input was read, and settings that do not suit the game. `outcomes` is what chance did at the
    start and during `moves`.
    `formula` scores the choices; it is null for a trace whose scores are not known.
    `uses_priors` says whether the search's selection has a use for priors. `traits` are
    the facts about the game on which the `refusals` of `GET /settings` depend. `widenings` has
    the defaults of the widening settings that the game cannot do without. In Go, `captures` counts
    the stones that each player has taken. `last_iteration` is set if the search has a budget.
    """

    revision: int
    game: str
    title: str
    players: int
    params: dict[str, Any]
    layout: Layout
    search: SettingsRecord
    formula: FormulaRecord | None
    uses_priors: bool
    figures: list[DeclaredFigure]
    model: str | None
    seed: int
    ply: int
    moves: list[int]
    outcomes: list[int]
    values: Values
    traits: dict[str, bool]
    widenings: dict[str, Annotated[dict[str, Any], described_as(WideningLimit)]]
    iterations: int
    last_iteration: int | None
    position: Position
    captures: list[int] | None
    setup: str | None
    warnings: list[str]
    line: list[PlayedMove]
    trace: TraceFacts | None
    given: GivenFacts | None
    costly: CostlyFacts | None
    findings: list[Finding]
    report: Report | None


def summarize(contents: Contents, searches: list[Search], search: Search, revision: int) -> Summary:
    game = search.game
    line = [_played(*pair) for pair in itertools.pairwise(searches)]
    played, position = searches[: search.ply + 1], position_record(game, search.state)
    trace, formula = contents.trace, contents.formula(search)
    moves, captures = [move["action"] for move in line[: search.ply]], None
    if isinstance(game, Go) and not trace:
        captures = game.captures(played[0].state, moves, search.state)
    low, high = (
        (trace["low"], trace["high"]) if trace else settings.value_bounds(search.settings, game)
    )
    if game.has_rewards and (returns := position["returns"]):
        for move in reversed(line[: search.ply]):
            returns[:] = [
                r + game.discount * g for r, g in zip(move["rewards"], returns, strict=True)
            ]
        returns[:] = [round(each, 9) for each in returns]
    return {
        "revision": revision,
        "game": game.name,
        "title": game.title,
        "players": game.players,
        "params": game.params.model_dump(),
        "layout": game.layout,
        "search": search.settings.model_dump(),
        "formula": formula and formula_record(formula),
        "uses_priors": search.settings.chosen_selection.reads_priors,
        "figures": [
            cast(DeclaredFigure, figure._asdict())
            for rule in search.rules
            for figure in rule.declared_figures
        ],
        "model": search.model,
        "seed": search.seed,
        "ply": search.ply,
        "moves": moves,
        "outcomes": [each for past in played for each in past.arrival.outcomes],
        "values": {
            "low": low,
            "high": high,
            "is_estimated": game.is_range_estimated,
            "scale": game.value_scale,
            "discount": game.discount,
            "has_chance": game.has_chance,
            "has_rewards": game.has_rewards,
        },
        "traits": traits(game),
        "widenings": {
            name: each.model_dump() for name, each in search.settings.needed_for(game).items()
        },
        "iterations": search.iterations,
        "last_iteration": search.last_iteration,
        "position": position,
        "captures": captures,
        "setup": contents.setup,
        "warnings": [
            *contents.warnings,
            *damage_in(searches[: search.ply + 1]),
            *search.warnings,
            *unused_in(search),
            *unsuited_backup(search),
        ],
        "line": line,
        "trace": contents.trace,
        "given": given_facts(search),
        "costly": costly_facts(game),
        "findings": list(contents.findings),
        "report": contents.report,
    }


def costly_facts(game: Game) -> CostlyFacts | None:
    if not isinstance(game, CostlyGame):
        return None
    is_sealed = game.beginning.is_sealed
    return {"calls": len(game.ledger), "is_read_only": not game.asker, "is_sealed": is_sealed}


def position_record(game: Game, state: State) -> Position:
    returns, legal = game.returns(state), game.legal_actions(state)
    ended = returns is not None
    if game.samples_moves:
        legal = legal[:: len(legal) // (SAMPLED_EXAMPLES - 1) or 1]
    return {
        "to_play": None if ended else int(state[TO_PLAY]),
        "legal_actions": legal,
        "labels": game.names(state, legal),
        "is_terminal": ended,
        "returns": returns,
        "board": game.boards(state[None])[0].tolist(),
        "name": game.name_of(state),
    }


def value_bounds(summary: Summary) -> tuple[float, float]:
    """The lowest and highest value that a node can have."""
    return summary["values"]["low"], summary["values"]["high"]


def _played(now: Search, after: Search) -> PlayedMove:
    before, iterations = after.origin or (now, now.iterations)
    return {
        "action": after.arrival.action,
        "label": after.arrival.label,
        "player": after.arrival.player,
        "outcome": after.arrival.outcome_label,
        "rewards": after.game.rewards(after.state[None])[0].tolist(),
        "iterations": iterations,
        "nodes": nodes_by(before.tree, iterations),
        "visits": before.kept_visits + iterations,
        "is_searched": now.iterations > 0,
        "kept_nodes": nodes_by(after.tree, 0) if after.kept_visits else 0,
        "kept_visits": after.kept_visits,
    }
