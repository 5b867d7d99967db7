"""Monte Carlo tree search that can be stepped, rewound and inspected.

The names listed here are the public API. Everything else may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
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

# Each is imported when it is first used, so that a part of the package loads only what it needs.
_MODULES = {
    "Client": "mcts.client",
    "Evaluator": "mcts.search.evaluator",
    "LabError": "mcts.errors",
    "Leaves": "mcts.search.evaluator",
    "Recorder": "mcts_trace",
    "RemoteWorkspace": "mcts.client",
    "Workspace": "mcts.notebook",
    "arena": "mcts.learn.arena",
    "save_tree": "mcts.traces.convert",
}

if not TYPE_CHECKING:  # for which any misspelt name would then exist

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module 'mcts' has no attribute {name!r}")
        return getattr(import_module(_MODULES[name]), name)

    def __dir__():
        return sorted({*globals(), *__all__})
