"""From a request to the first change of a workspace."""

from collections.abc import Sequence

from typing_extensions import TypedDict

from games.given.game import GivenTree
from games.protocol import Game, Layout
from mcts.custom.adapter import PythonGame
from mcts.custom.costly.game import CostlyGame
from mcts.custom.fingerprints import code_fingerprint, fingerprint_of
from mcts.custom.loading import may_be_loaded_unasked
from mcts.errors import LabError
from mcts.formats.changes import Begin, Change, random_seed
from mcts.formats.positions.notation import read_notation, start_state
from mcts.formats.positions.start import Start
from mcts.networks.katago import network as katago
from mcts.search.fitting import fitted
from mcts.search.settings import Settings
from mcts.workspace import inputs
from mcts.workspace.catalog import Catalog
from mcts.workspace.summary import Position, position_record
from mcts_messages import Message, recalled


class StartAsRead(TypedDict):
    """How a text was read: `labels` are the moves played on `setup` that lead to `position`."""

    params: dict[str, object]
    layout: Layout
    setup: str | None
    moves: list[int]
    labels: list[str]
    position: Position
    warnings: list[str]


def _start(request: inputs.Notation, catalog: Catalog) -> tuple[Game, Start]:
    game = catalog.game(request.game, request.params)
    if game.is_costly and (request.notation or request.setup or getattr(request, "moves", None)):
        raise LabError("invalid_value", Message("costly.no_positions"))
    if game.has_chance and (request.notation or not isinstance(request, inputs.Create)):
        message = Message("positions.chance_in_text")
        raise LabError("invalid_value", message, "notation")
    start = (
        Start(request.setup)
        if game.has_chance
        else read_notation(game, request.notation or "", request.first_number, request.setup)
    )
    for name, own in (start.params or {}).items():
        if (request.params or {}).get(name, own) != own:
            start.warnings.append(Message("positions.record_has_own", name=name, value=f"{own:g}"))
    return catalog.game(request.game, start.params) if start.params else game, start


def preview(request: inputs.Notation, catalog: Catalog) -> StartAsRead:
    game, start = _start(request, catalog)
    states = game.states_along(start_state(game, start.setup), start.moves)
    return {
        "params": game.params.model_dump(),
        "layout": game.layout,
        "setup": start.setup,
        "moves": start.moves,
        "labels": game.labels(states[:-1], start.moves),
        "position": position_record(game, states[-1]),
        "warnings": start.warnings,
    }


def has_settings(changes: Sequence[Change]) -> bool:
    """Whether the file that these were read from says how to search. A record does not."""
    begin = changes[0].command
    return not isinstance(begin, Begin) or bool(begin.search.model_fields_set)


def with_suited_search(changes: Sequence[Change], catalog: Catalog) -> list[Change]:
    """A file without settings gets those for a KataGo network, if one is loaded."""
    begin = changes[0].command
    if not isinstance(begin, Begin) or has_settings(changes):
        return list(changes)
    search = Settings(**katago.SEARCH) if catalog.has_katago(begin.game) else begin.search
    return [Change(begin.model_copy(update={"search": search})), *changes[1:]]


def library_game_of(changes: Sequence[Change]) -> str | None:
    """The OpenSpiel or Gymnasium game that a file needs, if it is safe to load on its word."""
    begin = changes[0].command
    return begin.game if isinstance(begin, Begin) and may_be_loaded_unasked(begin.game) else None


def _doubts(game: Game) -> list[str]:
    return [doubt.message for doubt in game.doubts] if isinstance(game, GivenTree) else []


def beginning(request: inputs.Create, catalog: Catalog) -> Change:
    """The first change of a new workspace, with every default filled in."""
    game, start = _start(request, catalog)
    settings = fitted(request.search or Settings(), game)
    doubts = [*_doubts(game), *catalog.doubts(game, settings)]
    given = recalled(request.warnings or (), request.messages or {})
    known = fingerprint_of(game.source) if isinstance(game, PythonGame) else None
    if isinstance(game, CostlyGame) and game.asker:
        known = code_fingerprint(game.asker.kind)
    begin = Begin(
        game=game.name,
        params=game.params.model_dump(),
        moves=request.moves or start.moves,
        search=settings,
        seed=random_seed() if request.seed is None else request.seed,
        outcomes=request.outcomes or [],
        setup=start.setup,
        warnings=[*given, *start.warnings, *doubts],
        rules=known.rules if known else None,
        source=known.source if known else None,
        costly=game.beginning if isinstance(game, CostlyGame) else None,
    )
    return Change(begin)
