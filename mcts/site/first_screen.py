"""Recording the app's first replies, from which the page draws before the engine has loaded.

static/src/site/early.ts plays them back.
"""

from collections.abc import Sequence
from typing import Any

from mcts.worker.app import Worker
from mcts.worker.visit import FIRST_READS, Visit

PLACEHOLDERS = {"id": "0" * 32, "view_id": "1" * 32, "seed": 0}
# What the page asks of a tree that has not been searched.
TREE = "tree?every_player=true&best_move=true&principal=true"
TRIED_SEEDS = 8


def first_screen(games: Sequence[str], lessons: Sequence[str]) -> dict[str, Any]:
    """The catalog, and the first game's start if that looks the same to every visitor."""
    visit = Visit(Worker(list(games), list(lessons)))
    replies = {f"api/v1/{path}": visit.ask("GET", path) for path in FIRST_READS}
    game = replies["api/v1/games"]["games"][0]["name"]
    first, *others = (_start(visit, game, seed) for seed in range(TRIED_SEEDS))
    if first is None or any(other != first for other in others):
        return {"replies": replies}
    summary, tree = first
    return {
        "replies": replies | {f"api/v1/workspaces/{summary['id']}/tree": tree},
        "workspace": summary,
    }


def _start(visit: Visit, game: str, seed: int) -> tuple[Any, Any] | None:
    """A new workspace's summary and tree, unless the game refuses the default settings."""
    summary = visit.ask("POST", "workspaces", {"game": game, "seed": seed})
    if "error" in summary:
        return None
    return summary | PLACEHOLDERS, visit.ask("GET", f"workspaces/{summary['id']}/{TREE}")
