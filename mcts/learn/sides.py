"""A side of a match: from what the user gave to the seat that plays its games."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple

from pydantic import Field

from games.protocol import Game, State, Strict
from mcts.custom.adapter import PythonGame
from mcts.errors import LabError, warn_of
from mcts.learn.contests import MOST_ITERATIONS, Budgeted, Contender, Forfeit, Guest, Seat
from mcts.learn.sources import require_open_duel
from mcts.networks.model import Model
from mcts.programs.process import Misplay
from mcts.programs.speaking import Program, Protocol, Speaker, started, told
from mcts.search.fitting import fitted
from mcts.validation import parse, plain
from mcts.workspace.catalog import shipped_file
from mcts.workspace.models import ModelFile
from mcts_messages import Message

LONGEST_SECONDS = 86_400


class Side(Budgeted):
    """It may have a model of its own, and seconds per move in place of iterations."""

    model: str | None = None
    seconds: float | None = Field(None, gt=0, le=LONGEST_SECONDS)


class OutsideSide(Strict):
    """Its budget takes the place of `{iterations}` or `{seconds}` in the command."""

    command: str
    protocol: Protocol = "numbers"
    iterations: int | None = Field(None, ge=1)
    seconds: float | None = Field(None, gt=0, le=LONGEST_SECONDS)
    limit: float = Field(15, gt=0, le=LONGEST_SECONDS)


class Player(NamedTuple):
    side: Side
    model: ModelFile | None


def player(game: Game, given: Mapping[str, Any], name: str) -> Player | Program:
    fields = {
        key: os.fspath(item) if isinstance(item, os.PathLike) else item
        for key, item in given.items()
    }
    if fields.get("seconds") is not None and fields.get("iterations") is not None:
        message = f"Side {name} has both iterations and seconds; give one of them."
        raise LabError("invalid_value", message, f"{name}.seconds")
    if "command" in fields:
        require_open_duel(game)
        return _program(parse(OutsideSide, plain(fields), within=name), name)
    implied: dict[str, Any] = {"evaluator": "network"} if fields.get("model") else {}
    if fields.get("seconds") is not None:
        implied["iterations"] = MOST_ITERATIONS
    side = fitted(parse(Side, plain({**implied, **fields}), within=name), game)
    return Player(side, _model_for(game, side, name))


def _model_for(game: Game, side: Side, name: str) -> ModelFile | None:
    if side.evaluator == "rollout":
        return None
    if isinstance(game, PythonGame) and not side.model:
        if not hasattr(game.source, "evaluate"):
            message = Message("networks.class_has_none", game=game.name)
            raise LabError("no_network", message, f"{name}.evaluator")
        return None
    file = ModelFile.read(side.model) if side.model else shipped_file(game)
    _loaded(file).require_fit(game)
    warn_of(_loaded(file).doubts(game))
    return file


@lru_cache(maxsize=2)
def _loaded(file: ModelFile) -> Model:
    return file.load()


def _program(side: OutsideSide, name: str) -> Program:
    """A budget that the program would never hear of is refused."""
    command, thinking = side.command, side.seconds
    for key, value in (("iterations", side.iterations), ("seconds", side.seconds)):
        place, is_said_by_gtp = f"{{{key}}}", key == "seconds" and side.protocol == "gtp"
        if value is None and place in command:
            message = f"Side {name}'s command has {place}, so give that side its {key}."
            raise LabError("missing_field", message, f"{name}.{key}")
        if value is not None and place not in command and not is_said_by_gtp:
            message = (
                f"Side {name}'s program would not hear of its {key}: put {place} in its command."
            )
            raise LabError("invalid_value", message, f"{name}.{key}")
        if place in command:
            command, thinking = command.replace(place, f"{value:.15g}"), None
    if thinking and thinking != int(thinking):
        raise LabError("invalid_value", "GTP takes only whole seconds.", f"{name}.seconds")
    return Program(None, command, side.protocol, side.limit + (side.seconds or 0), thinking)


@contextmanager
def seated(game: Game, who: Player | Program, name: str) -> Iterator[Seat]:
    if isinstance(who, Program):
        with started(who, game) as speaker:
            yield guest(speaker, f"Side {name}'s program")
        return
    side, model = who
    own = game if isinstance(game, PythonGame) and side.evaluator == "network" else None
    yield Contender(side, _loaded(model) if model else own, side.seconds)


def guest(speaker: Speaker, name: str) -> Guest:
    """An illegal move loses the game. A program that can no longer be asked ends the match."""

    def choose(moves: list[int], states: list[State]) -> int:
        try:
            return speaker.choose(list(moves), states)
        except Misplay as misplay:
            if not misplay.is_last:
                raise Forfeit(misplay.problem) from None
            speaker.process.end()
            problem = f"{name} was given the moves {moves}, and {misplay.problem}"
            raise LabError("program_failed", told(problem, speaker.process.errors)) from None

    return choose
