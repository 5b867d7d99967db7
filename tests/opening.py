"""Running a printed `mcts-lab open` command."""

import shlex
import sys
from urllib.parse import parse_qsl

from tests.servers import Server


def opened(command, folder):
    """The workspace, with the move at which the page is `shown`."""
    words = [sys.executable, "-m", "mcts_lab", *shlex.split(command)[1:]]
    with Server(folder / "lab.db", command=words) as server:
        address = dict(parse_qsl(server.fragment[1:]))
        return server.get(f"/workspaces/{address['w']}") | {"shown": address.get("move")}
