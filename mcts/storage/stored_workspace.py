"""A workspace whose every change goes to the database first."""

from collections.abc import Callable, Container, Sequence
from typing import TypeVar

from mcts.errors import LabError
from mcts.formats.changes import Change
from mcts.storage.store import Overtaken, Store
from mcts.workspace.limited import UNLOADED, LimitedWorkspace, Resources
from mcts.workspace.limits import Limits

Result = TypeVar("Result")
ATTEMPTS = 100


class StoredWorkspace(LimitedWorkspace):
    """A copy in memory of a workspace in the database.

    A change is stored before it takes effect here, and only on top of the revision that this
    copy has. So any number of copies, in any number of processes, stay right.
    """

    def __init__(
        self,
        resources: Resources,
        store: Store,
        id: str,
        view_id: str,
        changes: Sequence[Change] = (),
    ) -> None:
        super().__init__(resources, changes)
        self._database, self.id, self.view_id = store, id, view_id

    @property
    def revision(self) -> int:
        return self._revision

    def catch_up(self, revision: int) -> None:
        """Load changes from the database until this copy has at least that revision."""
        # A command here may be about to reach that revision itself, so keep looking.
        while self._revision < revision:
            if self._commands.acquire(timeout=0.005):
                try:
                    if self._revision < revision:
                        self._load()
                finally:
                    self._commands.release()

    def exclusively(
        self, command: Callable[[], Result], expected: Container[int] | None
    ) -> tuple[Result, int]:
        """Run a command if the revision is an expected one; return its reply and new revision."""
        with self._commands:
            for _ in range(ATTEMPTS):
                require_revision(self._revision, expected)
                try:
                    return command(), self._revision
                except Overtaken:
                    self._load()
        raise always_overtaken()

    def as_file(self) -> bytes:
        return self._as_file()

    def snapshot(self) -> list[Change]:
        with self._lock:
            return self._contents.changes()

    def bytes_in_memory(self) -> int:
        return 0 if self._revision == UNLOADED else self._contents.bytes_in_memory()

    def is_idle(self) -> bool:
        idle = self._commands.acquire(blocking=False)
        if idle:
            self._commands.release()
        return idle

    def _store(self, change: Callable[[], Change]) -> None:
        self._database.append(self.id, self._revision, change())

    def _load(self) -> None:
        changes = self._database.changes_from(self.id, self._revision + 1)
        if not changes:
            raise no_such_workspace()
        # What was stored under higher limits still opens.
        with self._lock:
            try:
                if self._revision == UNLOADED:
                    self._open(changes, Limits())
                else:
                    self._contents.limits = Limits()
                    for change in changes:
                        self._contents.apply(change)
                    self._revision += len(changes)
            except BaseException:
                self._revision = UNLOADED
                raise
            self._contents.limits = self._resources.limits


def no_such_workspace() -> LabError:
    return LabError("not_found", "There is no such workspace; check the id, or create a new one.")


def require_revision(revision: int, expected: Container[int] | None) -> None:
    if expected is not None and revision not in expected:
        message = (
            f"The workspace is at revision {revision}, which If-Match does not name. Read it "
            "again, then repeat the request."
        )
        raise LabError("stale_revision", message)


def always_overtaken() -> LabError:
    return LabError("busy", "Other requests kept changing this workspace first; try again.")
