"""With an empty compile cache."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from tests.servers import ROOT, Server

pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")]

INTERRUPTED = """
import signal
from games.compiling import watching
from mcts import Workspace
from mcts.search.loop import run

workspace = Workspace("nim", seed=1)
watching.on_miss.append(lambda: signal.raise_signal(signal.SIGINT))
try:
    workspace.step()
except KeyboardInterrupt:
    print(len(run.signatures), workspace.summary()["iterations"])
"""


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def test_the_server_says_what_it_compiles_gets_help_and_stops_when_told(tmp_path):
    cache = tmp_path / "cache"
    with Server(tmp_path / "db", env={"NUMBA_CACHE_DIR": str(cache)}) as server:
        assert wait_for(lambda: server.get("/preparing")["part"]) in ("game", "views")
        assert server.session.get(server.url).ok
        [helper] = wait_for(psutil.Process(server.process.pid).children)
        wait_for(lambda: list(cache.rglob("*loop.run.lock")))
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(60) == 0
        wait_for(lambda: not helper.is_running() or helper.status() == psutil.STATUS_ZOMBIE)
    assert not list(cache.rglob("loop.run*.nbi"))


def test_ctrl_c_in_the_library_does_not_wait_for_the_compiler(tmp_path):
    env = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, "-c", INTERRUPTED], cwd=ROOT, env=env)
    assert printed.split() == [b"0", b"0"]
