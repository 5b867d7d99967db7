"""What static/src/site/python.ts calls.

Importing the app would take a browser several seconds. So `rehearse` runs when the site is built,
and a visitor gets a snapshot of Python's memory from just after it.
"""

import gc
import json
import os
import random
from collections.abc import Callable
from functools import cache
from typing import Any

from mcts.search.tables import listed_functions
from mcts.worker.app import Worker
from mcts.worker.visit import FIRST_READS, Visit

COLLECT_AFTER = 10_000  # new objects: more than a usual reply makes and drops


@cache
def _worker(games: tuple[str, ...], lessons: tuple[str, ...]) -> Worker:
    return Worker(list(games), list(lessons))


def rehearse() -> None:
    """Make a visit's first requests, so that all that they import or work out is in memory."""
    visit = Visit(worker := _worker((), ()))

    def ask(method: str, path: str, body: object = None) -> Any:
        reply = visit.ask(method, path, body)
        assert "error" not in reply, reply
        return reply

    for path in FIRST_READS:
        ask("GET", path)
    for game in ask("GET", "games")["games"]:
        id = ask("POST", "workspaces", {"game": game["name"]})["id"]
        ask("POST", f"workspaces/{id}/step")
        ask("POST", f"workspaces/{id}/iterate", {"iterations": 20})
        for path in ("tree", "best-move", "history", "steps/1"):
            ask("GET", f"workspaces/{id}/{path}")
        worker.forget([id])
    listed_functions.cache_clear()  # quicker to work out again than to download
    gc.collect()
    gc.freeze()
    gc.set_threshold(COLLECT_AFTER)


def start(settings: str) -> Callable[[str, Any], list[bytes]]:
    """Gives the function that answers a message, whose parts are JavaScript's byte arrays."""
    given = json.loads(settings)
    random.seed()  # every visitor starts from the same snapshot
    os.makedirs(given["folder"], exist_ok=True)
    os.chdir(given["folder"])
    worker = _worker(tuple(given["games"]), tuple(given["lessons"]))
    return lambda message, parts: worker.answer(message, lambda place: parts[place].to_bytes())
