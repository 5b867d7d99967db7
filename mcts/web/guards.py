"""Keeping other sites out: host names, origins and the page's security headers."""

import ipaddress
import socket
from functools import lru_cache
from urllib.parse import urlsplit
from wsgiref.types import WSGIEnvironment

from flask import Flask, Response, request
from flask_cors import CORS

from mcts.errors import LabError
from mcts.validation import shown
from mcts.web.options import Options

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; "
        "form-action 'self'; frame-ancestors 'self'"
    ),
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    def __init__(self, app: Flask, options: Options) -> None:
        machine = socket.gethostname().lower()
        self._names = {"localhost", machine, f"{machine.removesuffix('.local')}.local"}
        self._names |= {_host_name(name) for name in (options.host, *options.allowed_host)}
        self._origins = {origin.rstrip("/").lower() for origin in options.cors_origin}
        app.before_request(lambda: self.check(request.environ))
        app.after_request(_secure)

    def share_with_other_origins(self, app: Flask) -> None:
        if self._origins:
            CORS(app, resources=r"/api/.*", origins=sorted(self._origins), expose_headers=["ETag"])

    def check(self, environ: WSGIEnvironment) -> None:
        host = environ.get("HTTP_HOST", "localhost")
        name = _host_name(host)
        if not name or not (name in self._names or _is_address(name)):
            message = f"This server does not answer to {shown(host)}; see --allowed-host."
            raise LabError("forbidden_host", message)
        origin = environ.get("HTTP_ORIGIN", "").lower()
        if not origin or self._origins & {origin, "*"}:
            return
        is_api = environ.get("PATH_INFO", "").lstrip("/").startswith("api/")
        is_own = environ.get("HTTP_SEC_FETCH_SITE") == "same-origin"
        if is_api and not is_own and origin.partition("://")[2] != host.lower():
            message = f"Pages from {shown(origin)} may not use this API; see --cors-origin."
            raise LabError("forbidden_origin", message)


def allow_framing(response: Response) -> Response:
    """For a notebook, whose origin may be any, or one that no pattern can name."""
    policy = HEADERS["Content-Security-Policy"]
    response.headers["Content-Security-Policy"] = policy.partition("; frame-ancestors")[0]
    return response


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
