"""The page, the API docs and the health check."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

from flask import (
    Response,
    current_app,
    make_response,
    render_template,
    request,
    send_from_directory,
)
from typing_extensions import TypedDict

from mcts.web.guards import HEADERS, allow_framing_by
from mcts.web.openapi import describe
from mcts.web.routing import Routes
from mcts.web.services import services
from mcts.web.serving.warming import Part, part_in_hand

HTML = "text/html"

# Python would ask the system, and Windows' registry may call a script plain text.
FILE_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}

routes = Routes("pages", lenient=True)


@routes.after_app_request
def state_file_type(response: Response) -> Response:
    if request.path.startswith("/static/") and response.status_code < 400:
        response.mimetype = FILE_TYPES.get(Path(request.path).suffix, "application/octet-stream")
    return response


@routes.operation("GET", "/", media=HTML)
def page() -> Response:
    """The page."""
    built = (Path(current_app.static_folder or "") / "dist" / "main.js").exists()
    response = make_response(render_template("index.html", built=built))
    return allow_framing_by(response, services().options.frame_ancestor)


@routes.operation("GET", "/healthz")
def health() -> dict[str, str]:
    """Answers 200 while the server runs."""
    return {"status": "ok"}


class Preparing(TypedDict):
    """A game's rules, the search loop, an optional rule, a network's input, or the views."""

    part: Part | None


@routes.operation("GET", "/api/v1/preparing")
def preparing() -> Preparing:
    """What the server is compiling just now, which holds up the requests that need it."""
    return {"part": part_in_hand()}


@routes.operation("GET", "/api/v1/openapi.json")
def openapi() -> dict[str, Any]:
    """This description."""
    blueprints = [each for each in current_app.blueprints.values() if isinstance(each, Routes)]
    return describe(blueprints, request.script_root)


@routes.operation("GET", "/api/v1/docs", media=HTML)
def docs() -> Response:
    """This description as a page on which every route can be tried."""
    response = make_response(render_template("docs.html"))
    policy = HEADERS["Content-Security-Policy"]
    response.headers["Content-Security-Policy"] = f"{policy}; style-src 'self' 'unsafe-inline'"
    return response


@routes.get("/static/swagger/<path:name>")
def swagger_file(name: str) -> Response:
    package = find_spec("flask_openapi_swagger")
    folder = Path((package and package.origin) or "").parent / "templates" / "swagger"
    return send_from_directory(folder, name)
