"""Answering a class's usual requests without Flask's contexts, which cost as much as a step.

It is taken only while the app has no hooks but its own. So CORS, or a host's own check of who is
asking, sees every request.
"""

import re
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Response

from mcts.web.error_replies import as_refusal, refusal_reply
from mcts.web.guards import HEADERS, Guard
from mcts.web.replies import JSON
from mcts.web.routing import Routes
from mcts.web.services import Call

_PATH = re.compile(r"(/api/v1/(?:workspaces|views)/)([0-9a-f]{32})(/[a-z-]+)")
_RULE = re.compile(r"(/api/v1/\w+/)<(\w+)>(/[a-z-]+)")


class Shortcut:
    """WSGI middleware for the routes with a workspace's id as their one variable."""

    def __init__(self, app: Flask, guard: Guard) -> None:
        self._app, self._flask, self._guard = app, app.wsgi_app, guard
        self._hooks = self._hook_count()
        self._operations = {
            (operation.method, rule[1], rule[3]): (operation, rule[2])
            for routes in app.blueprints.values()
            for operation in (routes.operations if isinstance(routes, Routes) else ())
            if (rule := _RULE.fullmatch(operation.rule))
            and (operation.status, operation.media) == (200, JSON)
        }

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = _PATH.fullmatch(environ.get("PATH_INFO", ""))
        found = path and self._operations.get((environ["REQUEST_METHOD"], path[1], path[3]))
        if not path or not found or self._hook_count() != self._hooks:
            return self._flask(environ, start_response)
        operation, variable = found
        try:
            self._guard.check(environ)
            reply = operation.answer(
                Call(self._app.extensions["mcts"], environ, {variable: path[2]})
            )
        except Exception as error:
            reply = refusal_reply(as_refusal(self._app, error, operation.method, operation.rule))
        if isinstance(reply, Response):
            reply.headers.update(HEADERS)
            return reply(environ, start_response)
        length = "Content-Length", str(len(reply.body))
        start_response("200 OK", [*reply.headers(), length, *HEADERS.items()])
        return [reply.body]

    def _hook_count(self) -> int:
        app = self._app
        hooks = app.before_request_funcs, app.after_request_funcs, app.teardown_request_funcs
        return sum(len(each.get(None, ())) for each in hooks)
