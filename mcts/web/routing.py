"""Routes declared by their type annotations, which serve both validation and OpenAPI.

A handler may take `body` and `query` models, a `file` of raw bytes, and its rule's variables.
It returns a `Response`, or content to send as JSON with `g.revision`, if it set that, as the ETag.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar, get_type_hints

from flask import Blueprint, Response, g, request

from games.protocol import Strict
from mcts.custom.watchdog import watched
from mcts.rationing.allowance import Allowance
from mcts.validation import parse
from mcts.web.incoming import read_file_body, read_json_body, read_query, require_no_body
from mcts.web.options import Options
from mcts.web.replies import JSON, json_reply
from mcts.web.services import services

Handler = TypeVar("Handler", bound=Callable[..., Any])


@dataclass(frozen=True)
class Operation:
    """A Flask view: it validates the input and calls `handler`, within the server's limits."""

    method: str
    rule: str
    handler: Callable[..., Any]
    hints: Mapping[str, Any]
    status: int
    media: str
    lenient: bool

    def __call__(self, **variables: Any) -> Response:
        shared = services()
        options, pacer = shared.options, shared.pacer
        is_abandoned = request.environ.get("waitress.client_disconnected", lambda: False)
        answer = partial(self._answer, variables, options)
        with Allowance(
            options.max_seconds, shared.memory, is_abandoned, pacer.stand_back, pacer.spare_cores
        ):
            return watched(answer) if options.runs_users_code else answer()

    def _answer(self, variables: dict[str, Any], options: Options) -> Response:
        result = self.handler(**self._arguments(variables, options))
        if isinstance(result, Response):
            return result
        response = json_reply(result, self.status)
        if (revision := g.pop("revision", None)) is not None:
            response.set_etag(str(revision))
        return response

    def _arguments(self, variables: dict[str, Any], options: Options) -> dict[str, Any]:
        hints = self.hints
        given = {name: value for name, value in variables.items() if name in hints}
        if "query" in hints:
            given["query"] = read_query(hints["query"])
        elif request.query_string and not self.lenient:
            read_query(Strict)
        if "file" in hints:
            given["file"] = read_file_body(options)
        elif "body" in hints:
            content = read_json_body(options, takes_outline="params" in hints["body"].model_fields)
            given["body"] = parse(hints["body"], content)
        elif self.method != "GET" and not self.lenient:
            require_no_body(options)
        return given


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
