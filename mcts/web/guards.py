"""Keeping other sites out: host names, origins and the page's security headers."""

import ipaddress
import socket
from functools import lru_cache
from urllib.parse import urlsplit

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


def guard(app: Flask, options: Options) -> None:
    machine = socket.gethostname().lower()
    names = {"localhost", machine, f"{machine.removesuffix('.local')}.local"}
    names |= {_host_name(name) for name in (options.host, *options.allowed_host)}
    origins = {origin.rstrip("/").lower() for origin in options.cors_origin}

    @app.before_request
    def check() -> None:
        host = request.environ.get("HTTP_HOST", "localhost")
        name = _host_name(host)
        if not name or not (name in names or _is_address(name)):
            message = f"This server does not answer to {shown(host)}; see --allowed-host."
            raise LabError("forbidden_host", message)
        origin = request.environ.get("HTTP_ORIGIN", "").lower()
        if origin and request.path.startswith("/api/") and not origins & {origin, "*"}:
            own = request.environ.get("HTTP_SEC_FETCH_SITE") == "same-origin"
            if not own and origin.partition("://")[2] != host.lower():
                message = f"Pages from {shown(origin)} may not use this API; see --cors-origin."
                raise LabError("forbidden_origin", message)

    @app.after_request
    def secure(response: Response) -> Response:
        for name, value in HEADERS.items():
            response.headers.setdefault(name, value)
        return response

    if origins:
        CORS(app, resources=r"/api/.*", origins=sorted(origins), expose_headers=["ETag"])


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
