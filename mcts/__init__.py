"""Monte Carlo tree search that can be stepped, rewound and inspected.

The names listed here are the public API. Everything else may change between releases.
"""

from mcts.errors import LabError
from mcts.learn.arena import arena
from mcts.search.evaluator import Evaluator, Leaves
from mcts.workspace.workspace import Workspace

__all__ = ["Evaluator", "LabError", "Leaves", "Workspace", "arena"]
