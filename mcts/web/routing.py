"""Routes declared by their type annotations, which serve both validation and OpenAPI.

A handler may take `body` and `query` models, a `file` of raw bytes, and its rule's variables.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar, get_type_hints

from flask import Blueprint, Response, current_app, request

from games.protocol import Strict
from mcts.custom.watchdog import watched
from mcts.rationing.allowance import Allowance
from mcts.validation import parse
from mcts.web.incoming import read_body, read_json_body, read_query, require_no_body
from mcts.web.replies import JSON, JsonReply, to_json
from mcts.web.services import CALL, Call

Handler = TypeVar("Handler", bound=Callable[..., Any])


@dataclass(frozen=True)
class Operation:
    method: str
    rule: str
    handler: Callable[..., Any]
    hints: Mapping[str, Any]
    status: int
    media: str
    lenient: bool

    def __call__(self, **variables: Any) -> Response:
        """As a Flask view."""
        reply = self.answer(Call(current_app.extensions["mcts"], request.environ, variables))
        return reply if isinstance(reply, Response) else reply.as_response()

    def answer(self, asked: Call) -> JsonReply | Response:
        shared, token = asked.services, CALL.set(asked)
        is_abandoned = asked.environ.get("waitress.client_disconnected", lambda: False)
        options, pacing = shared.options, (shared.pacer.stand_back, shared.pacer.spare_cores)
        try:
            with Allowance(options.max_seconds, shared.memory, is_abandoned, *pacing):
                return watched(partial(self._run, asked)) if options.game else self._run(asked)
        finally:
            CALL.reset(token)

    def _run(self, asked: Call) -> JsonReply | Response:
        hints, environ, options = self.hints, asked.environ, asked.services.options
        given = {name: value for name, value in asked.variables.items() if name in hints}
        if "query" in hints:
            given["query"] = read_query(environ, hints["query"])
        elif environ.get("QUERY_STRING") and not self.lenient:
            read_query(environ, Strict)
        if "file" in hints:
            given["file"] = read_body(environ, int(options.max_file_mb * 1e6), "--max-file-mb")
        elif "body" in hints:
            given["body"] = parse(hints["body"], read_json_body(environ, options))
        elif self.method != "GET" and not self.lenient:
            require_no_body(environ, options)
        result = self.handler(**given)
        if isinstance(result, Response):
            return result
        return JsonReply(self.status, to_json(result), asked.revision)


class Routes(Blueprint):
    """`lenient` routes ignore a query or body that they have no use for."""

    def __init__(self, name: str, prefix: str = "", *, lenient: bool = False) -> None:
        super().__init__(name, __name__, url_prefix=prefix)
        self.operations: list[Operation] = []
        self._lenient = lenient

    def operation(
        self, method: str, rule: str, *, status: int = 200, media: str = JSON
    ) -> Callable[[Handler], Handler]:
        def register(handler: Handler) -> Handler:
            whole = f"{self.url_prefix}{rule}"
            hints = get_type_hints(handler)
            operation = Operation(method, whole, handler, hints, status, media, self._lenient)
            self.operations.append(operation)
            self.add_url_rule(rule, handler.__name__, operation, methods=[method])
            return handler

        return register
