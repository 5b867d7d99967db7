"""Asking the worker's app while the site is built, when there is no page to do so."""

import json
from typing import Any

from mcts.worker.app import Worker

FIRST_READS = "games", "presets", "settings", "lessons", "server"


class Visit:
    """It keeps the heads of the workspaces that it makes, and none of their changes."""

    def __init__(self, worker: Worker) -> None:
        self._worker, self._heads = worker, dict[str, Any]()

    def ask(self, method: str, path: str, body: object = None) -> Any:
        """The reply's JSON, whatever its status."""
        request = {"method": method, "url": f"api/v1/{path}", "headers": [], "overtaken": []}
        message = json.dumps({**request, "heads": list(self._heads.values()), "changes": {}})
        content = b"" if body is None else json.dumps(body).encode()
        *_, reply, outcome = self._worker.answer(message, lambda _: content)
        self._heads |= {write["id"]: write["head"] for write in json.loads(outcome)["writes"]}
        return json.loads(reply)
