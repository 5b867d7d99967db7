"""Monte Carlo tree search that can be stepped, rewound and inspected.

The names listed here are the public API. Everything else may change between releases.
"""

from mcts.client import Client, RemoteWorkspace
from mcts.errors import LabError
from mcts.learn.arena import arena
from mcts.notebook import Workspace
from mcts.search.evaluator import Evaluator, Leaves
from mcts.traces.convert import save_tree
from mcts_trace import Recorder

__all__ = [
    "Client",
    "Evaluator",
    "LabError",
    "Leaves",
    "Recorder",
    "RemoteWorkspace",
    "Workspace",
    "arena",
    "save_tree",
]
