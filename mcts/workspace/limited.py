"""A workspace that keeps to a server's limits and shares its processor."""

from collections.abc import Sequence
from typing import NamedTuple

from mcts.formats.changes import Change
from mcts.workspace.catalog import Catalog
from mcts.workspace.limits import Limits
from mcts.workspace.running import Pace, unpaced
from mcts.workspace.workspace import Workspace

UNLOADED = -1


class Resources(NamedTuple):
    """What a server gives each of its workspaces."""

    catalog: Catalog
    limits: Limits
    pace: Pace = unpaced


class LimitedWorkspace(Workspace):
    """A workspace under a server's limits, in memory only."""

    _warn = staticmethod(lambda doubts: None)

    def __init__(self, resources: Resources, changes: Sequence[Change] = ()) -> None:
        self._equip(resources.catalog)
        self._pace = resources.pace
        self._resources, self._revision = resources, UNLOADED
        if changes:
            self._open(changes, resources.limits)
