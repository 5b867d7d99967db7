"""Recording the app's first replies, from which the page draws before the engine has loaded.

static/src/site/early.ts plays them back.
"""

import json
from collections.abc import Sequence
from typing import Any

from mcts.worker.app import Worker
from mcts.worker.entry import FIRST_READS

PLACEHOLDERS = {"id": "0" * 32, "view_id": "1" * 32, "seed": 0}
# What the page asks of a tree that has not been searched.
TREE = "tree?every_player=true&best_move=true&principal=true"
TRIED_SEEDS = 8


class _Visit:
    def __init__(self, games: Sequence[str], lessons: Sequence[str]) -> None:
        self._worker, self._heads = Worker(list(games), list(lessons)), list[Any]()

    def ask(self, method: str, path: str, body: object = None) -> Any:
        request = {"method": method, "url": f"api/v1/{path}", "headers": [], "overtaken": []}
        message = json.dumps({**request, "heads": self._heads, "changes": {}})
        content = b"" if body is None else json.dumps(body).encode()
        *_, reply, outcome = self._worker.answer(message, lambda _: content)
        self._heads += [write["head"] for write in json.loads(outcome)["writes"]]
        return json.loads(reply)

    def start(self, game: str, seed: int) -> tuple[Any, Any] | None:
        """A new workspace's summary and tree, unless the game refuses the default settings."""
        summary = self.ask("POST", "workspaces", {"game": game, "seed": seed})
        if "error" in summary:
            return None
        return summary | PLACEHOLDERS, self.ask("GET", f"workspaces/{summary['id']}/{TREE}")


def first_screen(games: Sequence[str], lessons: Sequence[str]) -> dict[str, Any]:
    """The catalog, and the first game's start if that looks the same to every visitor."""
    visit = _Visit(games, lessons)
    replies = {f"api/v1/{path}": visit.ask("GET", path) for path in FIRST_READS}
    game = replies["api/v1/games"]["games"][0]["name"]
    first, *others = (visit.start(game, seed) for seed in range(TRIED_SEEDS))
    if first is None or any(other != first for other in others):
        return {"replies": replies}
    summary, tree = first
    return {
        "replies": replies | {f"api/v1/workspaces/{summary['id']}/tree": tree},
        "workspace": summary,
    }
