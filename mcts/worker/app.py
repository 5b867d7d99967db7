"""The worker's Flask app, and the way in which the page's requests reach it."""

import io
import json
import sys
from collections.abc import Callable
from typing import Any
from urllib.parse import unquote

from flask import Flask, Response

from mcts.web.api import add_api, catalog_of
from mcts.web.error_replies import error_reply
from mcts.web.options import Options
from mcts.web.replies import json_reply
from mcts.worker import typed
from mcts.worker.lent_store import LentStore, Unlent
from mcts.worker.memory import BrowserMemory

MEMORY_BYTES = 1000 * 10**6


class Worker:
    """`games` and `lessons` are as `--game` and `--lessons` give them."""

    def __init__(self, games: list[str], lessons: list[str]) -> None:
        options = Options(game=games, lessons=lessons, anyone_may_call=True)
        memory, self._store = BrowserMemory(MEMORY_BYTES), LentStore()
        self._app = Flask(__name__, static_folder=None)
        add_api(self._app, options, catalog_of(options), self._store, memory)
        self._app.register_blueprint(typed.routes)
        self._app.register_error_handler(MemoryError, lambda _: error_reply(memory.too_much()))
        self._app.get("/healthz")(_health)
        self._app.get("/api/v1/preparing")(_preparing)
        self._workspaces = self._app.extensions["mcts"].workspaces

    def answer(self, message: str, read_part: Callable[[int], bytes]) -> list[bytes]:
        """The data that the request wrote, then its reply's body, and last the outcome as JSON.

        Part 0 is the request's body.
        """
        request, store = json.loads(message), self._store
        self.forget(request["overtaken"])
        store.lend(request["heads"], request["changes"], read_part)
        try:
            response = Response.from_app(self._app, _environ(request, read_part(0)))
            outcome: dict[str, Any] = {
                "status": response.status_code,
                "headers": list(response.headers),
                "writes": store.writes,
            }
            return [*store.parts, response.get_data(), json.dumps(outcome).encode()]
        except Unlent as unlent:
            self.forget([write["id"] for write in store.writes])
            return [b"", json.dumps({"wanted": vars(unlent)}).encode()]
        finally:
            store.take_back()

    def forget(self, ids: list[str]) -> None:
        """Drop the copies of these workspaces, which have a change that was never stored."""
        for id in ids:
            self._workspaces.forget_id(id)


def _health() -> Response:
    return json_reply({"status": "ok"})


def _preparing() -> Response:
    """All was compiled when the site was built."""
    return json_reply({"part": None})


def _environ(request: dict[str, Any], body: bytes) -> dict[str, Any]:
    path, _, query = request["url"].partition("?")
    headers = {name.upper().replace("-", "_"): value for name, value in request["headers"]}
    return {
        "REQUEST_METHOD": request["method"],
        "PATH_INFO": f"/{unquote(path, 'latin-1')}",
        "QUERY_STRING": query,
        "SERVER_NAME": "localhost",
        "SERVER_PORT": "80",
        "CONTENT_TYPE": headers.pop("CONTENT_TYPE", ""),
        "CONTENT_LENGTH": str(len(body)),
        "wsgi.url_scheme": "http",
        "wsgi.input": io.BytesIO(body),
        "wsgi.errors": sys.stderr,
        **{f"HTTP_{name}": value for name, value in headers.items()},
    }
