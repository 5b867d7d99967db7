"""Keeping a workspace up to date with a trace file that a program is still writing."""

import sys
import time
import zlib
from pathlib import Path

from mcts.errors import LabError
from mcts.files import is_gzip
from mcts.formats.changes import trace_change
from mcts.rationing.allowance import Allowance
from mcts.rationing.budget import MemoryBudget
from mcts.storage.cache import WorkspaceCache

LOOK_SECONDS = 0.3
# The whole file is read and checked each time, so a long one is read less often.
REST_PER_SECOND_OF_READING = 4


class FollowedFile:
    """`content` is what the workspace was made from. If the file starts afresh, so does that."""

    def __init__(self, path: Path, content: bytes) -> None:
        self._path, self._taken = path, _digest(content)
        self._seen: tuple[int, int] | None = None
        self._is_done, self._complaint = False, ""

    def follow(self, workspaces: WorkspaceCache, id: str, memory: MemoryBudget) -> None:
        """Until the workspace is deleted."""
        while True:
            began = time.monotonic()
            try:
                with Allowance(memory=memory):
                    self._look(workspaces, id)
            except OSError:
                pass  # the program is replacing the file
            except LabError as error:
                if error.code == "not_found":
                    return
                self._is_done = error.code not in ("memory_full", "storage_failed")
                if error.message != self._complaint:
                    self._complaint = error.message
                    print(f"{self._path.name} was not read again. {error}", file=sys.stderr)
            time.sleep(LOOK_SECONDS + REST_PER_SECOND_OF_READING * (time.monotonic() - began))

    def _look(self, workspaces: WorkspaceCache, id: str) -> None:
        status = self._path.stat()
        before, self._seen = self._seen, (status.st_size, status.st_mtime_ns)
        if before == self._seen and self._is_done:
            return
        content = whole = self._path.read_bytes()
        if before != self._seen and not is_gzip(whole):  # its last line may be half written
            content = whole[: whole.rfind(b"\n") + 1]
        size = self._taken[0]
        goes_on = _digest(whole[:size]) == self._taken
        if len(content) > size * goes_on:
            workspaces.get(id).extend_trace(trace_change(content[size * goes_on :], goes_on))
            self._taken = _digest(content)
        self._is_done = len(content) == len(whole)


def _digest(content: bytes) -> tuple[int, int]:
    return len(content), zlib.crc32(content)
