"""Building the site, and serving it from loopback as the plainest static host would."""

import os
import subprocess
import sys
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from filelock import FileLock

from tests.servers import ROOT

PREFIX = "/courses/ai-101"


def build(folder, *flags, cwd=None):
    """Run `mcts-lab site`, and return what it printed."""
    command = [sys.executable, ROOT / "mcts_lab.py", "site", folder, *flags]
    process = subprocess.run(command, capture_output=True, text=True, cwd=cwd)
    assert process.returncode == 0, process.stderr
    return process.stdout


def built_once(tmp_path_factory):
    """The folder of a site that all of a run's tests share, and must not change."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "site"
    with FileLock(folder.with_suffix(".lock")):
        if not (folder / "index.html").exists():
            build(folder)
    return folder


class StaticHost:
    """Serves `folder` under a sub-path, with no compression and no special headers.

    `sent` lists the path of each request, within the folder.
    """

    def __init__(self, folder):
        self.folder, self.sent = folder, []
        host = self

        class Handler(SimpleHTTPRequestHandler):
            def translate_path(self, path):
                self.directory = str(host.folder)
                is_inside = path.startswith(f"{PREFIX}/")
                host.sent.append(path.removeprefix(f"{PREFIX}/"))
                return super().translate_path(path.removeprefix(PREFIX) if is_inside else "/none")

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.port = self._server.server_port
        self.url = f"http://127.0.0.1:{self.port}{PREFIX}"
        threading.Thread(target=self._server.serve_forever, args=[0.05], daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()
