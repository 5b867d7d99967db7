"""Real servers on loopback, and Chromium, for tests, benchmarks and screenshots."""

import multiprocessing
import os
import re
import shutil
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import psutil
import requests

ROOT = Path(__file__).parent.parent
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


class Client:
    """Calls the API under `url`."""

    def __init__(self, url, port):
        self.url, self.port, self.session = url, port, requests.Session()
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


class Server(Client):
    """`python app.py` on a free port; `command` starts it some other way."""

    def __init__(self, database, *flags, port=0, **options):
        arguments = [
            *("--no-browser", "--database", database_url(database)),
            *(() if port is None else ("--port", str(port))),
            *map(str, flags),
        ]
        line = self.start(arguments, **options)
        found = re.search(r"(http://127\.0\.0\.1:(\d+)[^#\s]*)/(#\S+)?", line)
        assert found, f"The server did not start: {line!r}"
        super().__init__(found[1], int(found[2]))
        self.fragment = found[3]

    def start(self, arguments, command=None, env=None, **options):
        """Set `process`, and return the first line that it prints."""
        self.process = subprocess.Popen(
            [*(command or [sys.executable, ROOT / "app.py"]), *arguments],
            stdout=subprocess.PIPE,
            text=True,
            env={**os.environ, **(env or {})},
            **options,
        )
        return self.process.stdout.readline()

    def wait(self):
        self.process.communicate()

    def ask(self, method, path, body=None, **options):
        """The reply, whatever its status, on a connection of its own."""
        with requests.Session() as session:
            session.trust_env = False
            return session.request(method, f"{self.url}/api/v1{path}", json=body, **options)

    def peak_bytes(self):
        """The most memory that it has ever had. Linux only."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return 1024 * int(re.search(r"VmHWM:\s*(\d+)", status)[1])

    def kill(self):
        self.process.kill()
        self.wait()
        self.session.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()


class ForkedServer(Server):
    """The same command in a process of its own, forked from one that has loaded the engine.

    That saves several seconds a start. Windows cannot fork, and starts it afresh.
    """

    def start(self, arguments, env=None, open_files=None):
        context = warm_processes()
        ours, theirs = context.Pipe(duplex=False)
        self.process = context.Process(
            target=_serve, args=(arguments, env, open_files, theirs), daemon=True
        )
        self.process.start()
        theirs.close()
        with ours:
            return ours.recv()

    def wait(self):
        self.process.join()


def warm_processes():
    context = multiprocessing.get_context("spawn" if os.name == "nt" else "forkserver")
    context.set_forkserver_preload(["tests.warm_engine"])
    return context


@contextmanager
def capped(server, megabytes=1000, seconds=120):
    """Kills a server that passes either cap, and fails for it."""
    process, is_done, passed = psutil.Process(server.process.pid), threading.Event(), []
    deadline = time.monotonic() + seconds

    def watch():
        while not is_done.wait(0.005) and not passed:
            used = process.memory_info().rss / 1e6
            if used > megabytes or time.monotonic() > deadline:
                passed.append(f"The server passed its caps, with {used:.0f} MB.")
                process.kill()

    with server:
        (watcher := threading.Thread(target=watch)).start()
        try:
            yield server
        finally:
            is_done.set()
            watcher.join()
            assert not passed, passed[0]


def _serve(arguments, env, open_files, pipe):
    from mcts.cli.serve import serve

    if open_files:
        import resource

        resource.setrlimit(resource.RLIMIT_NOFILE, open_files)
    os.environ.update(env or {})
    sys.stdout = SimpleNamespace(
        write=lambda text: text.strip() and pipe.send(text), flush=lambda: None
    )
    serve(arguments)


def database_url(database):
    return f"sqlite:///{database}" if isinstance(database, Path) else database


def system_chromium():
    """The headless shell comes first: it opens a page in less than half the time."""
    first = os.environ.get("CHROMIUM", "chromium-headless-shell")
    names = first, "chromium", "chromium-browser", "google-chrome"
    return next(filter(None, map(shutil.which, names)), None)


def launch_chromium(playwright):
    """The system's Chromium, or else the one that `playwright install chromium` fetched."""
    return playwright.chromium.launch(executable_path=system_chromium(), args=QUIET)
