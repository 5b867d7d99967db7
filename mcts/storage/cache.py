"""A server's workspaces: all in the database, and the recently used ones in memory too."""

import re
import secrets
import threading
import time
from collections import OrderedDict
from collections.abc import Container, Sequence

from mcts.formats.changes import Change
from mcts.storage.store import Head, Store
from mcts.storage.stored_workspace import (
    ATTEMPTS,
    StoredWorkspace,
    always_overtaken,
    no_such_workspace,
    require_revision,
)
from mcts.workspace.limited import Resources

KEY = re.compile(r"[0-9a-f]{32}")
OBJECT_BYTES = 20_000  # about what a workspace takes beside its arrays
SWEEP_SECONDS = 3600


class WorkspaceCache:
    def __init__(
        self, resources: Resources, store: Store, max_bytes: int, retention_days: float
    ) -> None:
        self.resources, self.store = resources, store
        self._max_bytes, self._retention = max_bytes, retention_days * 86_400
        self._lock = threading.Lock()
        self._loaded = OrderedDict[str, StoredWorkspace]()  # least recently used first
        self._sizes: dict[str, int] = {}
        self._total, self._sweep_at = 0, 0.0
        self._sweep()

    def add(self, changes: Sequence[Change]) -> StoredWorkspace:
        """Check and store a new workspace."""
        self._sweep()
        ids = secrets.token_hex(16), secrets.token_hex(16)
        workspace = StoredWorkspace(self.resources, self.store, *ids, changes)
        self.store.create(*ids, changes)
        with self._lock:
            self._loaded[workspace.id] = workspace
        self.weigh(workspace)
        return workspace

    def head(self, key: str, *, view: bool = False) -> Head:
        head = self.store.head(key, view=view) if KEY.fullmatch(key) else None
        if head is None:
            raise no_such_workspace()
        return head

    def get(self, key: str, *, view: bool = False) -> StoredWorkspace:
        """A workspace by its id or view id, as up to date as the database."""
        head = self.head(key, view=view)
        with self._lock:
            if head.id not in self._loaded:
                self._loaded[head.id] = StoredWorkspace(
                    self.resources, self.store, head.id, head.view_id
                )
            self._loaded.move_to_end(head.id)
            workspace = self._loaded[head.id]
        if workspace.revision < head.revision:
            workspace.catch_up(head.revision)
            self.weigh(workspace)
        return workspace

    def delete(self, key: str, expected: Container[int] | None) -> None:
        """Without opening it, which may no longer be possible."""
        for _ in range(ATTEMPTS):
            head = self.head(key)
            require_revision(head.revision, expected)
            if self.store.delete(key, head.revision):
                with self._lock:
                    return self._forget(key)
        raise always_overtaken()

    def weigh(self, workspace: StoredWorkspace) -> None:
        """Note a workspace's new size, and drop idle others from memory while over budget."""
        size = workspace.bytes_in_memory() + OBJECT_BYTES
        with self._lock:
            if self._loaded.get(workspace.id) is workspace:
                self._total += size - self._sizes.get(workspace.id, 0)
                self._sizes[workspace.id] = size
            for other in list(self._loaded.values()) if self._total > self._max_bytes else ():
                if other is not workspace and other.is_idle():
                    self._forget(other.id)
                if self._total <= self._max_bytes:
                    break

    def _forget(self, key: str) -> None:
        self._loaded.pop(key, None)
        self._total -= self._sizes.pop(key, 0)

    def _sweep(self) -> None:
        if self._retention and time.monotonic() >= self._sweep_at:
            self._sweep_at = time.monotonic() + SWEEP_SECONDS
            self.store.delete_unchanged_since(time.time() - self._retention)
