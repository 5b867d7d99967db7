"""Routes declared by their type annotations, which serve both validation and OpenAPI.

A handler may take `body` and `query` models, a `file` of raw bytes, and its rule's variables.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar, get_origin, get_type_hints

import orjson
from flask import Blueprint, Response, g, request
from pydantic import BaseModel

from games.protocol import Strict
from mcts.custom.watchdog import watched
from mcts.errors import LabError
from mcts.rationing.allowance import Allowance
from mcts.rationing.memory import claim
from mcts.validation import parse, plain, read_json
from mcts.web.services import services

Handler = TypeVar("Handler", bound=Callable[..., Any])
JSON = "application/json"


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
        shared = services()
        is_abandoned = request.environ.get("waitress.client_disconnected", lambda: False)
        seconds, answer = shared.options.max_seconds, partial(self._answer, variables)
        with Allowance(seconds, shared.memory, is_abandoned, shared.pacer.stand_back):
            return watched(answer) if shared.options.game else answer()

    def _answer(self, variables: dict[str, Any]) -> Response:
        given = {name: value for name, value in variables.items() if name in self.hints}
        if "query" in self.hints:
            given["query"] = _query(self.hints["query"])
        elif request.query_string and not self.lenient:
            _query(Strict)
        if "file" in self.hints:
            given["file"] = _raw_body(int(services().options.max_file_mb * 1e6), "--max-file-mb")
        elif "body" in self.hints:
            given["body"] = parse(self.hints["body"], _json_body())
        elif self.method != "GET" and not self.lenient:
            parse(Strict, _json_body())
        result = self.handler(**given)
        if isinstance(result, Response):
            return result
        response = json_reply(result, self.status)
        if "revision" in g:
            response.headers["ETag"] = f'"{g.revision}"'
        return response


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


def json_reply(content: object, status: int = 200) -> Response:
    body = b"" if status == 204 else orjson.dumps(content, option=orjson.OPT_SERIALIZE_NUMPY)
    return Response(body, status, {"Cache-Control": "no-store"}, content_type=JSON)


def download(content: bytes | str, name: str, media: str) -> Response:
    response = Response(content, mimetype=media, headers={"Cache-Control": "no-store"})
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response


def _query(model: type[BaseModel]) -> BaseModel:
    data: dict[str, Any] = {}
    for name, values in request.args.lists():
        field = model.model_fields.get(name)
        if field and get_origin(field.annotation) is list:
            data[name] = values
        elif field and len(values) > 1:
            raise LabError("invalid_value", f"{name} is given twice; give it once.", name)
        else:
            data[name] = values[0]
    return parse(model, data, from_text=True)


def _raw_body(limit: int, flag: str) -> bytes:
    length, raw = request.content_length, b""
    if (length or 0) <= limit:
        claim(length or 0)
        raw = request.stream.read(limit + 1 if length is None else length)
    if max(len(raw), length or 0) > limit:
        message = f"The body is larger than this server's limit of {limit:,} bytes ({flag})."
        raise LabError("too_large", message)
    return raw


def _json_body() -> Any:
    """Any content type is read as JSON, and no body as `{}`."""
    options = services().options
    raw = _raw_body(options.max_body_kb * 1000, "--max-body-kb")
    content = read_json(raw, "The body") if raw.strip() else {}
    level = [content]
    for _ in range(options.max_nesting + 1):
        nested = [item for item in level if isinstance(item, dict | list)]
        if not nested:
            return plain(content)
        level = [x for item in nested for x in (item.values() if isinstance(item, dict) else item)]
    message = f"The body nests arrays and objects more than {options.max_nesting} deep."
    raise LabError("too_deep", message)
