"""Every failure as a JSON reply that names its cause."""

from typing import Any, NotRequired

from flask import Response, current_app, request
from typing_extensions import TypedDict
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from mcts.errors import LabError
from mcts.web.replies import json_reply
from mcts_messages import Message, english

STATUS = {
    "forbidden_origin": 403,
    "calls_refused": 403,
    "not_found": 404,
    "budget_spent": 409,
    "game_over": 409,
    "nothing_to_undo": 409,
    "question_closed": 409,
    "read_only": 409,
    "workspace_full": 409,
    "model_changed": 409,
    "rules_changed": 409,
    "stale_revision": 412,
    "too_large": 413,
    "evaluator_failed": 422,
    "game_failed": 422,
    "bad_lesson": 422,
    "busy": 429,
    "memory_full": 429,
    "out_of_time": 429,
    "rate_limited": 429,
    "internal": 500,
    "assistant_failed": 502,
    "storage_failed": 507,
    "storage_full": 507,
}


class Problem(TypedDict):
    """`key` and `arguments` give `message` in the catalogs of the page's languages.

    `reason` is what the message says of the `field`, without that field's name.
    """

    code: str
    message: str
    field: NotRequired[str]
    reason: NotRequired[str]
    key: NotRequired[str]
    arguments: NotRequired[dict[str, Any]]


class ErrorReply(TypedDict):
    error: Problem


def error_reply(error: Exception) -> Response:
    """The app's handler for every exception."""
    if isinstance(error, LabError):
        return _reply(error, STATUS.get(error.code, 400))
    if isinstance(error, HTTPException):
        return _http_reply(error)
    # The rule, not the path: a path holds a workspace's id.
    current_app.logger.error("%s %s failed", request.method, request.url_rule, exc_info=error)
    return _reply(LabError("internal", Message("server.failed")), 500)


def _http_reply(error: HTTPException) -> Response:
    code, status = error.name.lower().replace(" ", "_"), error.code or 400
    if isinstance(error, MethodNotAllowed) and error.valid_methods:
        allowed = sorted(error.valid_methods)
        message = Message("server.wrong_method", allowed=allowed, method=request.method)
        response = _reply(LabError(code, message), status)
        response.headers["Allow"] = ", ".join(allowed)
        return response
    if status == 404:
        return _reply(LabError(code, Message("server.no_route")), status)
    return _reply(LabError(code, error.description or error.name), status)


def _reply(error: LabError, status: int) -> Response:
    if request.blueprint == "classic" and error.code != "internal":
        return json_reply({"error": english(error.message)}, 400)
    problem: Problem = {"code": error.code, "message": error.message}
    if error.field:
        problem["field"] = error.field
    if isinstance(message := error.message, Message):
        keyed = message.keyed()
        problem["key"], problem["arguments"] = keyed["key"], keyed["arguments"]
        problem["message"] = english(message)  # so that the reply does not give its key twice
        if error.field and "reason" in message.arguments:
            problem["reason"] = message.arguments["reason"]
    return json_reply({"error": problem}, status)
