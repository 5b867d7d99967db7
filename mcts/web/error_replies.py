"""Every failure as a JSON reply that names its cause."""

from typing import NamedTuple, NotRequired

from flask import Flask, Response, request
from typing_extensions import TypedDict
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from mcts.errors import LabError
from mcts.web.replies import json_reply

STATUS = {
    "forbidden_origin": 403,
    "not_found": 404,
    "game_over": 409,
    "nothing_to_undo": 409,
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
    code: str
    message: str
    field: NotRequired[str]


class ErrorReply(TypedDict):
    error: Problem


class Refusal(NamedTuple):
    error: LabError
    status: int
    allowed: str = ""  # the methods, for 405


def handle_errors(app: Flask) -> None:
    @app.errorhandler(Exception)
    def reply(error: Exception) -> Response:
        refusal = as_refusal(app, error, request.method, request.url_rule)
        if request.blueprint == "classic" and refusal.error.code != "internal":
            return json_reply({"error": refusal.error.message}, 400)
        return refusal_reply(refusal)


def as_refusal(app: Flask, error: Exception, method: str, rule: object) -> Refusal:
    if isinstance(error, LabError):
        return Refusal(error, STATUS.get(error.code, 400))
    if isinstance(error, HTTPException):
        return _http_refusal(error, method)
    # The rule, not the path: a path holds a workspace's id.
    app.logger.error("%s %s failed", method, rule, exc_info=error)
    return Refusal(LabError("internal", "The server failed; its log has the details."), 500)


def refusal_reply(refusal: Refusal) -> Response:
    error, status, allowed = refusal
    problem: Problem = {"code": error.code, "message": error.message}
    if error.field:
        problem["field"] = error.field
    response = json_reply({"error": problem}, status)
    if allowed:
        response.headers["Allow"] = allowed
    return response


def _http_refusal(error: HTTPException, method: str) -> Refusal:
    message = error.description or error.name
    allowed = (
        ", ".join(sorted(error.valid_methods or ())) if isinstance(error, MethodNotAllowed) else ""
    )
    if allowed:
        message = f"This route takes {allowed}, not {method}."
    elif error.code == 404:
        message = "There is no such route; /api/v1/openapi.json lists them."
    code = error.name.lower().replace(" ", "_")
    return Refusal(LabError(code, message), error.code or 400, allowed)
