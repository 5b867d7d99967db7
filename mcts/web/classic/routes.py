"""The five routes of the classic single-file demo: one shared game, open to any origin."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Annotated, Any, cast

from flask import Response, current_app
from flask.blueprints import BlueprintSetupState
from flask_cors import CORS
from pydantic import BaseModel, BeforeValidator

from mcts.errors import LabError
from mcts.web.classic.game import ClassicGame, Reply, move_figures
from mcts.web.replies import json_reply
from mcts.web.routing import Routes
from mcts.web.services import services
from mcts.workspace.locks import wait_for
from mcts_messages import english

routes = Routes("classic", lenient=True)
CORS(routes, send_wildcard=True)


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("give a whole number, not true or false")
    return value


# Unlike /api/v1, these models read "2" as 2 and pass over unknown fields.
Whole = Annotated[int, BeforeValidator(_not_boolean)]


class InitGame(BaseModel):
    target: Whole = 10
    max_moves: Whole = 7
    actions: list[Whole] = [1, 2, 3]


class RunIterations(BaseModel):
    iterations: Whole = 1


class ClassicMove(BaseModel):
    action: Whole


@dataclass
class Table:
    game: ClassicGame | None = None
    lock: threading.Lock = field(default_factory=threading.Lock)


@routes.record
def _set_table(state: BlueprintSetupState) -> None:
    state.app.extensions["mcts.classic"] = Table()


@contextmanager
def _playing(new: ClassicGame | None = None) -> Iterator[ClassicGame]:
    table = cast(Table, current_app.extensions["mcts.classic"])
    wait_for(table.lock)
    try:
        table.game = new or table.game
        if table.game is None:
            raise LabError("no_game", "There is no game yet; call /init_game first.")
        yield table.game
    finally:
        table.lock.release()


def _trees(game: ClassicGame) -> Reply:
    return {"tree_root": game.tree_root(2), "game_path_tree": game.game_path_tree()}


@routes.operation("POST", "/init_game")
def init_game(body: InitGame) -> Reply:
    """Start the shared sum game again."""
    with _playing(ClassicGame(services().workspaces.resources, body.model_dump())) as game:
        position = game.summary()["position"]
        return {
            "message": "The game is ready.",
            "settings": body.model_dump(),
            "initial_state": position["board"],
            "is_initial_terminal": position["is_terminal"],
            **_trees(game),
        }


@routes.operation("POST", "/run_mcts_iterations")
def run_mcts_iterations(body: RunIterations) -> Reply:
    """Run iterations on the shared game."""
    with _playing() as game:
        progress, root = game.iterate(body.iterations), game.tree_root(3)
        limit = (
            f" The limit on {progress['stopped_by']} was reached." if progress["stopped_by"] else ""
        )
        return {
            "message": f"Ran {progress['completed']} iterations.{limit}",
            "tree_root": root,
            "root_stats": {"visits": root["visits"], "value": root["value"]},
        }


@routes.operation("POST", "/run_single_iteration_detailed")
def run_single_iteration_detailed() -> Reply:
    """Run one iteration on the shared game, with its four phases."""
    with _playing() as game:
        steps = game.detailed_steps(game.step())
        return {
            "message": "Ran 1 iteration.",
            "detailed_steps": steps,
            "tree_root": game.tree_root(3),
        }


@routes.operation("GET", "/get_best_move")
def get_best_move() -> Reply:
    """The shared game's most visited move."""
    with _playing() as game:
        best, position = game.best_move(), game.summary()["position"]
    total, taken = position["board"]
    reply = {"best_action": best["action"], "current_sum": total, "moves_taken": taken}
    if not best["children"]:
        details = "The game is over." if position["is_terminal"] else "Run some iterations first."
        return {"message": "There is no best move.", **reply, "details": details}
    stats = [{"action": child["action"], **move_figures(child)} for child in best["children"]]
    return {"message": "This move has the most visits.", **reply, "root_children_stats": stats}


@routes.operation("POST", "/apply_move")
def apply_move(body: ClassicMove) -> Response:
    """Play any legal move in the shared game."""
    with _playing() as game:
        try:
            position = game.apply_move(body.action)["position"]
        except LabError as error:
            return json_reply({"error": english(error.message), **_trees(game)}, 400)
        total, taken = position["board"]
        reply = {
            "message": f"Played {body.action}.",
            "new_root_state": position["board"],
            "current_sum": total,
            "moves_taken": taken,
            "is_terminal": position["is_terminal"],
        }
        return json_reply({**reply, **_trees(game)})
