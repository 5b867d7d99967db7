"""The parameters and settings under which a given tree goes on as its source would."""

from typing import Any, NoReturn

from typing_extensions import TypedDict

from games.given.game import GivenParams, GivenTree
from games.given.outline import is_printed
from games.given.rules import MOST_BRANCHING
from mcts.analysis.nodes import Moment
from mcts.errors import LabError
from mcts.formats.continuing.writing import MOST_NODES, Writer
from mcts.search.refusals import traits
from mcts.search.search import Search
from mcts.search.settings import REFUSALS, Settings, value_bounds
from mcts.traces.trace_search import TraceSearch
from mcts.validation import parse
from mcts_messages import Message

_LEFT_OUT = {
    "evaluator": Message("continuing.no_network"),
    "rollout_policy": Message("continuing.no_rollouts"),
    "rave": Message("continuing.no_rollouts"),
    "transpositions": Message("continuing.no_positions"),
    "graph": Message("continuing.no_positions"),
    "solver": Message("continuing.proofs_need_signed"),
    "value_range": Message("continuing.own_units"),
}


class Continuation(TypedDict):
    """A body for POST /workspaces. `warnings` names all that will not go on as in the source."""

    game: str
    params: dict[str, Any]
    search: dict[str, Any]
    warnings: list[str]


def continuation(search: Search, at: int) -> Continuation:
    game, moment = search.game, Moment(search, at)
    if game.players > 2:
        _refuse(Message("continuing.few_players"))
    if game.samples_moves or game.samples_outcomes:
        _refuse(Message("continuing.listed_moves"))
    if moment.count > MOST_NODES:
        _refuse(Message("continuing.few_nodes", most=MOST_NODES))
    params, zero, span = _scale(search)
    writer = Writer(moment, zero, span, params.get("scale") == "signed")
    params = {"outline": writer.outline(), "players": game.players, **params}
    if is_printed(params["outline"]):  # by the look of its moves' names
        params["syntax"] = "typed"
    params["branching"] = min(max(len(search.legal), 1), MOST_BRANCHING)
    if isinstance(game, GivenTree):
        params["branching"] = game.params.branching
    given = GivenTree(parse(GivenParams, params, within="params"))
    settings, warnings = _settings(search, given, span)
    if game.players == 2 and not _are_opposed(moment, 2 * zero + span * given.exercise.both):
        warnings.append(Message("continuing.values_opposed"))
    if isinstance(game, GivenTree) and (game.params.results or "value" in game.words):
        warnings.append(Message("continuing.results_left_out"))
    warnings += writer.warnings
    return {"game": given.name, "params": params, "search": settings, "warnings": warnings}


def _scale(search: Search) -> tuple[dict[str, Any], float, float]:
    """Parameters, and the `zero` and `span` that turn a value v into (v - zero) / span.

    Two players' values become wins, unless something depends on their being as they are.
    """
    game, settings, (low, high) = search.game, search.settings, _bounds(search)
    params: dict[str, Any] = {"viewpoint": "first_player"} if settings.bug else {}
    params |= {"discount": game.discount} if game.discount != 1 else {}
    if game.players == 1:
        return params | ({"bounds": [low, high]} if low < high else {}), 0, 1
    if game.has_rewards:
        largest = max(-low, high) or 1
        return params | {"scale": "signed", "bounds": [-largest, largest]}, 0, 1
    if isinstance(search, TraceSearch):
        if low < -1 or high > 1:
            _refuse(Message("continuing.values_in_range"))
        low, high = -1 if low < 0 else 0, 1
    if low == -high and (settings.formula or settings.solver):
        return params | {"scale": "signed"} | ({"bounds": [low, high]} if high != 1 else {}), 0, 1
    return params, low, high - low


def _bounds(search: Search) -> tuple[float, float]:
    if isinstance(search, TraceSearch):
        return search.bounds
    return value_bounds(search.settings, search.game)


def _are_opposed(moment: Moment, both: float) -> bool:
    """Whether the two players' values add up to `both` at every node."""
    search = moment.search
    if not (len(search.tree.sums) and search.knows_every_player):
        return True
    totals = search.tree.sums[: moment.count].sum(axis=1) / search.unit
    visits = search.tree.nodes["visits"][: moment.count]
    return bool((abs(totals - both * visits) <= 1e-6 * visits).all())


def _settings(search: Search, given: GivenTree, span: float) -> tuple[dict[str, Any], list[str]]:
    """c and first_play are in the units of a value, so they shrink with those."""
    own, warnings = search.settings, list[str]()
    settings = own.model_dump() | {"c": own.c / span}
    if isinstance(search, TraceSearch):
        names = ["selection", *(["c"] if search.trace.header.c is not None else [])]
        return {name: settings[name] for name in names}, warnings
    if own.first_play is not None:
        settings["first_play"] = own.first_play / span
    facts, defaults = traits(given), Settings()
    refused = (
        each.field
        for each in REFUSALS
        if each.applies(facts) and settings[each.field] not in each.allowed
    )
    for name in dict.fromkeys([*(["evaluator"] if own.evaluator == "network" else []), *refused]):
        settings[name] = getattr(defaults, name)
        warnings.append(Message("continuing.setting_left_out", setting=name, cause=_LEFT_OUT[name]))
    if own.noise:
        warnings.append(Message("continuing.noise_redrawn"))
    if search.last_iteration is not None:
        warnings.append(Message("search.budget_anew"))
    if own.formula and span != 1:
        warnings.append(Message("continuing.formula_rescaled"))
    return settings, warnings


def _refuse(rule: str) -> NoReturn:
    raise LabError("invalid_value", Message("continuing.only_if", rule=rule))
