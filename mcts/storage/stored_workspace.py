"""A workspace whose every change goes to the database first."""

import sys
from collections.abc import Callable, Container, Iterable, Sequence
from contextlib import closing, suppress
from functools import partial
from typing import TypeVar

from mcts.analysis.tree_view import TreeView
from mcts.custom.adapter import PythonGame
from mcts.custom.costly.ledger import Answered
from mcts.errors import LabError
from mcts.formats.changes import Change, Command, Reverted
from mcts.history.score_tables import ScoreTables, score_tables
from mcts.rationing.allowance import current
from mcts.rationing.memory import bytes_held_by
from mcts.storage.store import Overtaken, Store, Stretch, no_such_workspace
from mcts.workspace.calling import LOOK_SECONDS, WhenFree
from mcts.workspace.contents import Contents
from mcts.workspace.inputs import Step, TreeQuery
from mcts.workspace.limited import UNLOADED, LimitedWorkspace, Resources
from mcts.workspace.limits import Limits
from mcts.workspace.loaded_trace import LoadedTrace
from mcts.workspace.locks import wait_for
from mcts.workspace.played_game import PlayedGame, sealed
from mcts.workspace.step_tree import StepReply
from mcts.workspace.summary import Summary, summarize
from mcts.workspace.workspace import LazyChange
from mcts_messages import Message

Result = TypeVar("Result")
ATTEMPTS = 100
PATIENCE_SECONDS, COPIED_ITERATIONS = 0.25, 100_000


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
        self.used_at = 0.0
        self._answers_since = 0  # the latest changes that were only a costly class's answers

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
            current().check(needs_gil=False)

    def exclusively(
        self, command: Callable[[], Result], expected: Container[int] | None
    ) -> tuple[Result, int]:
        """Run a command if the revision is an expected one; return its reply and new revision."""
        wait_for(self._commands)
        try:
            for _ in range(ATTEMPTS):
                require_revision(self._revision, expected, self._answers_since)
                try:
                    return command(), self._revision
                except Overtaken:
                    self._load()
        finally:
            self._commands.release()
        raise always_overtaken()

    def extend_trace(self, change: Change) -> None:
        """Take more of its trace's file, or the file anew."""
        with self._commands:
            assert isinstance(self._contents, LoadedTrace)
            parts = [*self._contents.parts, change]
            contents = self._contents_of(iter(parts), self._resources.limits)
            self._commit([lambda: change], partial(setattr, self, "_contents", contents))

    def revert(self, revision: int) -> Summary:
        """Go back to an earlier revision, by a further change. So that can be taken back too."""
        with self._editing():
            if revision >= self._revision:
                message = Message("server.not_an_earlier_revision", latest=self._revision)
                raise LabError("out_of_range", message, "revision")
            stretch = self._database.changes_from(self.id, 0)
            change = Change(Reverted(revision=revision))
            commands = [*stretch.commands, change.command]
            contents = self._replayed(stretch._replace(commands=commands))
            summary = summarize(contents, contents.searches, contents.current, self._revision + 1)
            self._commit([lambda: change], partial(setattr, self, "_contents", contents))
            return summary

    def step_with(self, request: Step) -> StepReply:
        return self._step(request)

    def tree_for(self, query: TreeQuery) -> TreeView:
        return self._tree(query)

    def score_tables(self, iteration: int, ply: int | None) -> ScoreTables:
        record = self.step_record(iteration, ply=ply)
        with self._looking():
            if not isinstance(self._contents, PlayedGame):
                raise LabError("invalid_value", Message("teaching.trace_has_no_tables"))
            return score_tables(self._contents.search_at(ply), record)

    def as_file(self) -> bytes:
        return self._as_file()

    def as_trace(self, ply: int | None, at: int | None) -> bytes:
        return self._as_trace(ply, at)

    def snapshot(self) -> list[Change]:
        with self._looking():
            return sealed(self._contents.changes(), True)

    def bytes_in_memory(self) -> int:
        return 0 if self._revision == UNLOADED else bytes_held_by(self._contents.game)

    def _keep_waiting(self, seconds: float) -> None:
        """A call of a Python game can take any time, and another copy is soon made."""
        if seconds >= PATIENCE_SECONDS and self._revision != UNLOADED:
            contents = self._contents
            is_short = sum(each.iterations for each in contents.searches) <= COPIED_ITERATIONS
            if is_short and isinstance(contents.game, PythonGame):
                raise Occupied(self)

    def _store(self, changes: Sequence[LazyChange]) -> None:
        added = [change() for change in changes]
        self._database.append(self.id, self._revision, added)
        self._count_answers(each.command for each in added)

    def _count_answers(self, commands: Iterable[Command]) -> None:
        for command in commands:
            self._answers_since = self._answers_since + 1 if isinstance(command, Answered) else 0

    @property
    def _when_free(self) -> WhenFree | None:  # type: ignore[override]
        """A browser has no threads."""
        return None if sys.platform == "emscripten" else self._try_command

    def _try_command(self, command: Callable[[], None]) -> bool:
        """No request is there to hear of a failure. The next one meets it again."""
        if not self._commands.acquire(timeout=LOOK_SECONDS):
            return False
        try:
            with suppress(LabError):
                self.exclusively(command, None)
        finally:
            self._commands.release()
        return True

    def _load(self) -> None:
        # A trace that has grown is read again from its start, as is a workspace that went back.
        known = UNLOADED if self._revision == UNLOADED or self._contents.trace else self._revision
        stretch = self._database.changes_from(self.id, known + 1)
        if known != UNLOADED and any(isinstance(each, Reverted) for each in stretch.commands):
            known, stretch = UNLOADED, self._database.changes_from(self.id, 0)
        with self._lock:
            try:
                self._contents = self._replayed(
                    stretch, None if known == UNLOADED else self._contents
                )
            except BaseException:
                self._revision = UNLOADED
                raise
            self._revision = known + len(stretch.commands)
            self._count_answers(stretch.commands)

    def _replayed(self, stretch: Stretch, contents: Contents | None = None) -> Contents:
        """What was stored under higher limits still opens, however long that takes."""
        if not stretch.commands:
            raise no_such_workspace()
        with current().renewed(), closing(stretch.in_force()) as changes:
            if contents is None:
                contents = self._contents_of(changes, Limits())
            else:
                contents.limits = Limits()
                for change in changes:
                    contents.apply(change)
        contents.limits = self._resources.limits
        return contents


class Occupied(Exception):  # noqa: N818
    """A reader would have to wait too long for this copy."""

    def __init__(self, workspace: StoredWorkspace) -> None:
        self.workspace = workspace


def require_revision(revision: int, expected: Container[int] | None, answers: int = 0) -> None:
    """The last few changes, if they were only `answers`, overtake nobody."""
    alike = range(revision - answers, revision + 1)
    if expected is not None and not any(each in expected for each in alike):
        message = Message("server.stale_revision", revision=revision)
        raise LabError("stale_revision", message)


def always_overtaken() -> LabError:
    return LabError("busy", Message("server.overtaken"))
