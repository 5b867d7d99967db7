"""Real servers on loopback, and Chromium, for tests, benchmarks and screenshots."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import requests

ROOT = Path(__file__).parent.parent
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


class Server:
    """`python app.py` on a free port; `command` starts it some other way."""

    def __init__(self, database, *flags, port=0, command=None, env=None, **options):
        self.process = subprocess.Popen(
            [
                *(command or [sys.executable, ROOT / "app.py"]),
                *("--no-browser", "--database", database_url(database)),
                *(() if port is None else ("--port", str(port))),
                *flags,
            ],
            stdout=subprocess.PIPE,
            text=True,
            env={**os.environ, **(env or {})},
            **options,
        )
        line = self.process.stdout.readline()
        found = re.search(r"(http://127\.0\.0\.1:(\d+)[^#\s]*)/(#\S+)?", line)
        assert found, f"The server did not start: {line!r}"
        self.url, self.port, self.fragment = found[1], int(found[2]), found[3]
        self.session = requests.Session()
        self.session.trust_env = False

    def call(self, method, path, body=None, **options):
        response = self.session.request(method, f"{self.url}/api/v1{path}", json=body, **options)
        assert response.ok, response.text
        return response.json() if response.content else None

    def get(self, path, **query):
        return self.call("GET", path, params=query)

    def post(self, path, body=None, **options):
        return self.call("POST", path, body, **options)

    def create(self, game="tic_tac_toe", iterations=0, **body):
        """A new workspace's path."""
        path = "/workspaces/" + self.post("/workspaces", {"game": game, "seed": 1, **body})["id"]
        if iterations:
            self.post(f"{path}/iterate", {"iterations": iterations})
        return path

    def kill(self):
        self.process.kill()
        self.process.communicate()
        self.session.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.returncode is None:
            self.kill()


def database_url(database):
    return f"sqlite:///{database}" if isinstance(database, Path) else database


def system_chromium():
    names = os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"
    return next(filter(None, map(shutil.which, names)), None)


def launch_chromium(playwright):
    """The system's Chromium, or else the one that `playwright install chromium` fetched."""
    return playwright.chromium.launch(executable_path=system_chromium(), args=QUIET)
