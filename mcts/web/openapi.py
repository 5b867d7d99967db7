"""The OpenAPI description, built from the routes' own annotations."""

import re
from collections.abc import Iterable
from importlib.metadata import version
from typing import Any

from flask import Response
from pydantic import TypeAdapter

from mcts.web.error_replies import ErrorReply
from mcts.web.replies import JSON
from mcts.web.routing import Operation, Routes

_VARIABLE = re.compile(r"<(?:(int)[^:>]*:)?(\w+)>")
_TEXT_ERROR = {"type": "object", "required": ["error"], "properties": {"error": {"type": "string"}}}
_IF_MATCH = {
    "name": "If-Match",
    "in": "header",
    "description": 'Change the workspace only at this revision, such as "3"; otherwise 412.',
    "schema": {"type": "string"},
}


def describe(blueprints: Iterable[Routes], root: str) -> dict[str, Any]:
    operations = [(routes.name, each) for routes in blueprints for each in routes.operations]
    kinds = [
        ErrorReply,
        *(each.hints.get(part) for _, each in operations for part in ("body", "return")),
    ]
    described, definitions = TypeAdapter.json_schemas(
        [
            (kind, "validation", TypeAdapter(kind))
            for kind in dict.fromkeys(kinds)
            if kind not in (None, type(None), Response)
        ],
        ref_template="#/components/schemas/{model}",
    )
    schemas = {kind: schema for (kind, _), schema in described.items()}
    paths: dict[str, dict[str, Any]] = {}
    for tag, operation in operations:
        path = _VARIABLE.sub(r"{\2}", operation.rule)
        paths.setdefault(path, {})[operation.method.lower()] = _operation(tag, operation, schemas)
    return {
        "openapi": "3.1.0",
        "info": {"title": "MCTS Lab", "version": version("mcts-lab")},
        "servers": [{"url": root or "/"}],
        "paths": paths,
        "components": {"schemas": definitions["$defs"]},
    }


def _operation(tag: str, operation: Operation, schemas: dict[Any, Any]) -> dict[str, Any]:
    hints = operation.hints
    success: dict[str, Any] = {"description": "Done."}
    if operation.status != 204:
        success["content"] = {operation.media: {"schema": schemas.get(hints["return"], {})}}
    error = _TEXT_ERROR if tag == "classic" else schemas[ErrorReply]
    record: dict[str, Any] = {
        "operationId": f"{tag}_{operation.handler.__name__}",
        "tags": [tag],
        "summary": operation.handler.__doc__,
        "parameters": _parameters(operation),
        "responses": {
            str(operation.status): success,
            "default": {"description": "Refused.", "content": {JSON: {"schema": error}}},
        },
    }
    if "body" in hints:
        record["requestBody"] = {"content": {JSON: {"schema": schemas[hints["body"]]}}}
    if "file" in hints:
        content = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}
        record["requestBody"] = {"required": True, "content": content}
    return record


def _parameters(operation: Operation) -> list[dict[str, Any]]:
    parameters: list[dict[str, Any]] = [
        {
            "name": name,
            "in": "path",
            "required": True,
            "schema": {"type": "integer" if kind else "string"},
        }
        for kind, name in _VARIABLE.findall(operation.rule)
    ]
    if operation.method in ("POST", "DELETE") and "<id>" in operation.rule:
        parameters.append(_IF_MATCH)
    if "query" in operation.hints:
        model = operation.hints["query"].model_json_schema()
        for name, field in model["properties"].items():
            # A query has no null: an optional parameter is simply left out.
            schema = field["anyOf"][0] if "anyOf" in field else field
            parameters.append(
                {
                    "name": name,
                    "in": "query",
                    "required": name in model.get("required", ()),
                    "description": field.get("description", ""),
                    "schema": schema,
                }
            )
    return parameters
