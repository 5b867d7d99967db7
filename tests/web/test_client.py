"""The client, when what answers is not MCTS Lab."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from mcts import Client, LabError

JSON = {"Content-Type": "application/json"}


@contextmanager
def answering(status, headers, body):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ((200, {"Content-Type": "text/html"}, b"<h1>Log in</h1>"), 'content type "text/html"'),
        ((200, JSON, b"{"), "not as MCTS Lab does"),
        ((200, JSON, b"[]"), "not as MCTS Lab does"),
        ((502, JSON, b'{"error": "down"}'), "answered 502"),
        ((301, {"Location": "/lab/api/v1/workspaces/a"}, b""), 'redirects to "/lab"'),
    ],
)
def test_a_foreign_reply_is_a_clear_error(reply, words):
    with answering(*reply) as url, pytest.raises(LabError, match=words):
        Client(url).workspace("a").summary()


def test_a_request_to_loopback_passes_the_proxy_by(monkeypatch):
    with answering(200, JSON, b'{"from": "lab"}') as url, answering(502, {}, b"") as proxy:
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)
        monkeypatch.setenv("http_proxy", proxy)
        assert Client(url).workspace("a").summary() == {"from": "lab"}
