"""Keeping other sites out: host names, origins and the page's security headers."""

import ipaddress
import socket
from functools import lru_cache, partial
from urllib.parse import urlsplit

from flask import Flask, Response, request
from flask_cors import CORS

from mcts.errors import LabError
from mcts.validation import shown
from mcts.web.options import Options
from mcts_messages import Message

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; "
        "form-action 'self'; frame-ancestors 'self'"
    ),
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


def add_guards(app: Flask, options: Options) -> None:
    machine = socket.gethostname().lower()
    names = {"localhost", machine, f"{machine.removesuffix('.local')}.local"}
    names |= {_host_name(name) for name in (options.host, *options.allowed_host)}
    origins = {origin.rstrip("/").lower() for origin in options.cors_origin}
    app.before_request(partial(_check_host, names))
    app.before_request(partial(_check_origin, origins))
    app.after_request(_secure)
    if origins:
        CORS(app, resources=r"/api/.*", origins=sorted(origins), expose_headers=["ETag"])


def allow_framing_by(response: Response, origins: list[str]) -> Response:
    """Let these sites show a reply in a frame, as the server's own pages may."""
    policy = HEADERS["Content-Security-Policy"]  # it ends with the list of frame ancestors
    response.headers["Content-Security-Policy"] = " ".join([policy, *origins])
    return response


def allow_framing(response: Response) -> Response:
    """For a notebook, whose origin may be any, or one that no pattern can name."""
    policy = HEADERS["Content-Security-Policy"]
    response.headers["Content-Security-Policy"] = policy.partition("; frame-ancestors")[0]
    return response


def _check_host(known_names: set[str]) -> None:
    host = request.headers.get("Host", "localhost")
    name = _host_name(host)
    if not name or not (name in known_names or _is_address(name)):
        message = Message("server.forbidden_host", host=shown(host))
        raise LabError("forbidden_host", message)


def _check_origin(allowed: set[str]) -> None:
    origin = request.headers.get("Origin", "").lower()
    if not origin or allowed & {origin, "*"} or not request.path.startswith("/api/"):
        return
    host = request.headers.get("Host", "localhost").lower()
    is_own = request.headers.get("Sec-Fetch-Site") == "same-origin"
    if not is_own and origin.partition("://")[2] != host:
        message = Message("server.forbidden_origin", origin=shown(origin))
        raise LabError("forbidden_origin", message)


def _secure(response: Response) -> Response:
    for name, value in HEADERS.items():
        response.headers.setdefault(name, value)
    return response


@lru_cache(maxsize=256)
def _host_name(host: str) -> str:
    try:
        parts = urlsplit(f"//{host}")
    except ValueError:
        return ""
    return (parts.hostname or "") if parts.netloc == host and "@" not in host else ""


@lru_cache(maxsize=256)
def _is_address(name: str) -> bool:
    """DNS rebinding needs a name, so any literal address is safe to answer to."""
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True
