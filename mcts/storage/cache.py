"""A server's workspaces: all in the database, and the recently used ones in memory too."""

import re
import secrets
import threading
import time
import weakref
from collections import OrderedDict
from collections.abc import Container, Sequence
from functools import partial

from mcts.formats.changes import Change
from mcts.rationing.allowance import current
from mcts.storage.store import Head, Store, no_such_workspace
from mcts.storage.stored_workspace import (
    ATTEMPTS,
    StoredWorkspace,
    always_overtaken,
    require_revision,
)
from mcts.workspace.limited import Resources

KEY = re.compile(r"[0-9a-f]{32}")
UNUSED_SECONDS = 1800  # after which a workspace leaves memory in any case
IN_USE_SECONDS, CLASS_BYTES = 60, 1_000_000
SWEEP_SECONDS = 3600


class WorkspaceCache:
    """Workspaces stay until their memory is needed, or while they fit in `idle_bytes` if given."""

    def __init__(
        self, resources: Resources, store: Store, idle_bytes: float | None, retention_days: float
    ) -> None:
        self.resources, self.store = resources, store
        self._idle_bytes, self._retention = idle_bytes, retention_days * 86_400
        self._lock = threading.Lock()
        self._loaded = OrderedDict[str, StoredWorkspace]()  # least recently used first
        self._sweep_at = 0.0
        self._sweep()

    def add(self, changes: Sequence[Change]) -> StoredWorkspace:
        """Check and store a new workspace."""
        self._sweep()
        ids = secrets.token_hex(16), secrets.token_hex(16)
        workspace = StoredWorkspace(self.resources, self.store, *ids, changes)
        self.store.create(*ids, changes)
        with self._lock:
            self._note_use(workspace)
        self.tidy()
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
            workspace = self._loaded.get(head.id) or StoredWorkspace(
                self.resources, self.store, head.id, head.view_id
            )
            self._note_use(workspace)
        current().on_giving_up.append(partial(self.forget, workspace))
        if workspace.revision < head.revision:
            workspace.catch_up(head.revision)
            self.tidy()
        return workspace

    def delete(self, key: str, expected: Container[int] | None) -> None:
        """Without opening it, which may no longer be possible."""
        for _ in range(ATTEMPTS):
            head = self.head(key)
            require_revision(head.revision, expected)
            if self.store.delete(key, head.revision):
                self.forget_id(key)
                return
        raise always_overtaken()

    def forget(self, workspace: StoredWorkspace) -> None:
        """Later requests get a new copy."""
        with self._lock:
            if self._loaded.get(workspace.id) is workspace:
                del self._loaded[workspace.id]

    def forget_id(self, key: str) -> None:
        with self._lock:
            self._loaded.pop(key, None)

    def evict(self, for_small_work: bool) -> bool:
        """Drop the least recently used workspace that no request holds, if there is one.

        Large work would gain little from the small workspaces that a class is using.
        """
        in_use_since = time.monotonic() - IN_USE_SECONDS
        with self._lock:
            keys = [
                key
                for key, each in self._loaded.items()
                if for_small_work
                or each.used_at < in_use_since
                or each.bytes_in_memory() > CLASS_BYTES
            ]
            return any(map(self._drop, keys))

    def tidy(self) -> None:
        with self._lock:
            unused_since = time.monotonic() - UNUSED_SECONDS
            while self._loaded and next(iter(self._loaded.values())).used_at < unused_since:
                self._drop(next(iter(self._loaded)))
            if limit := self._idle_bytes:
                sizes = {key: each.bytes_in_memory() for key, each in self._loaded.items()}
                # One that is over the limit by itself would be reloaded after anyone's step.
                sizes = {key: size for key, size in sizes.items() if size <= limit}
                excess = sum(sizes.values()) - limit
                for key, size in sizes.items():
                    if excess > 0 and self._drop(key):
                        excess -= size

    def _drop(self, key: str) -> bool:
        """A copy that outlives the cache's reference is in use, and stays."""
        survivor = weakref.ref(self._loaded.pop(key))()
        if survivor:
            self._note_use(survivor)
        return survivor is None

    def _note_use(self, workspace: StoredWorkspace) -> None:
        self._loaded[workspace.id], workspace.used_at = workspace, time.monotonic()
        self._loaded.move_to_end(workspace.id)

    def _sweep(self) -> None:
        if self._retention and time.monotonic() >= self._sweep_at:
            self._sweep_at = time.monotonic() + SWEEP_SECONDS
            self.store.delete_unchanged_since(time.time() - self._retention)
