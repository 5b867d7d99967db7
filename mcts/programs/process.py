"""A process that is spoken to in lines, and that may crash, hang or flood its output."""

import os
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from weakref import WeakSet

import psutil

from mcts.errors import LabError
from mcts.validation import printable, without_colours

MOST_UNREAD_BYTES = 100_000
KEPT_ERROR_BYTES, KEPT_ERROR_LINES = 2000, 12
PIECE_BYTES = 65_536
GLANCE_SECONDS, EXIT_SECONDS = 0.3, 1

_running = WeakSet["Process"]()


class Misplay(Exception):  # noqa: N818
    """What a program did in place of giving a legal move, as in "returned 9, which is not legal".

    After one that `is_last`, the program cannot be asked again.
    """

    def __init__(self, problem: str, is_last: bool = False) -> None:
        super().__init__(problem)
        self.problem, self.is_last = printable(problem), is_last


class Process:
    """Each pipe has a thread, so that no behaviour of the program's can block the caller."""

    def __init__(self, command: Sequence[str]) -> None:
        try:
            self._process = psutil.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                bufsize=0,
                start_new_session=True,
            )
        except OSError as error:
            raise LabError("bad_program", f"Cannot run {command[0]}: {error.strerror}.") from None
        self._to_send = SimpleQueue[bytes | None]()
        self._pieces = SimpleQueue[bytes]()  # of its output; an empty one is the end
        self._unread, self._errors = b"", b""
        self._received = self._taken = 0  # bytes
        self._is_ended = False
        _running.add(self)
        _in_thread(self._write)
        _in_thread(self._read)
        self._error_reader = _in_thread(self._read_errors)

    def _write(self) -> None:
        with suppress(OSError), self._process.stdin as pipe:  # a reply will say that it has ended
            for line in iter(self._to_send.get, None):
                while line:
                    line = line[pipe.write(line) :]

    def _read(self) -> None:
        with self._process.stdout as pipe:
            while not self._is_flooding and (piece := pipe.read(PIECE_BYTES)):
                self._received += len(piece)
                self._pieces.put(piece)
        self._pieces.put(b"")

    def _read_errors(self) -> None:
        with self._process.stderr as pipe:
            while piece := pipe.read(PIECE_BYTES):
                self._errors = (self._errors + piece)[-KEPT_ERROR_BYTES:]

    @property
    def _is_flooding(self) -> bool:
        return self._received - self._taken > MOST_UNREAD_BYTES

    @property
    def errors(self) -> str:
        """The end of its error output."""
        lines = without_colours(self._errors.decode(errors="replace")).splitlines()
        return printable("\n".join(lines[-KEPT_ERROR_LINES:]).strip())

    def send(self, line: str) -> None:
        self._to_send.put(f"{line}\n".encode())

    def line(self, deadline: float) -> str | None:
        """Its next line, or None if there is none by that time of the monotonic clock."""
        while b"\n" not in self._unread:
            try:
                piece = self._pieces.get(timeout=max(0, deadline - time.monotonic()))
            except Empty:
                return None
            if not piece:
                self._pieces.put(b"")
                if self._is_flooding or not self._unread.strip():
                    raise self._ending()
            self._unread += piece or b"\n"
        line, _, self._unread = self._unread.partition(b"\n")
        self._taken += len(line) + 1
        return line.decode("utf-8-sig", errors="replace").strip()

    def _ending(self) -> Misplay:
        if self._is_flooding:
            return Misplay("flooded its output", is_last=True)
        try:
            code = int(self._process.wait(EXIT_SECONDS))
        except psutil.TimeoutExpired:
            return Misplay("closed its output", is_last=True)
        if code < 0:
            return Misplay(f"was ended by a signal: {signal.strsignal(-code)}", is_last=True)
        return Misplay(f"ended its process, with exit code {code}", is_last=True)

    def silence(self, seconds: float) -> Misplay:
        """Why no line came in so long. Finding that out ends its input."""
        problem = f"did not answer in {seconds:g} seconds"
        if started := self._unread.decode(errors="replace").strip():
            problem += f". It printed {started[:60]!r} without ending the line"
        elif self._is_idle() and self._answers_at_the_end():
            problem += ", but did once its input had ended. It must read one line at a time, and "
            problem += "flush its output after each answer"
        return Misplay(problem, is_last=True)

    def _is_idle(self) -> bool:
        before = self._processor_seconds()
        time.sleep(GLANCE_SECONDS)
        has_worked = self._processor_seconds() - before > GLANCE_SECONDS / 10
        return self._pieces.empty() and not has_worked

    def _processor_seconds(self) -> float:
        total = 0.0
        for each in self._family():
            with suppress(psutil.Error):
                total += sum(each.cpu_times()[:2])
        return total

    def _answers_at_the_end(self) -> bool:
        self._to_send.put(None)
        with suppress(Misplay):
            return self.line(time.monotonic() + EXIT_SECONDS) is not None
        return False

    def _family(self) -> list[psutil.Process]:
        with suppress(psutil.Error):
            return [self._process, *self._process.children(recursive=True)]
        return []

    def end(self) -> None:
        """With its process group, and any descendants that have left that."""
        if self._is_ended:
            return
        self._is_ended, family = True, self._family()
        if hasattr(os, "killpg"):
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        for each in family:
            with suppress(psutil.Error):
                each.kill()
        self._to_send.put(None)
        self._process.wait()
        self._error_reader.join(EXIT_SECONDS)


def end_all() -> None:
    """They are in groups of their own, which Ctrl+C does not reach."""
    for each in list(_running):
        each.end()


def _in_thread(work: Callable[[], None]) -> threading.Thread:
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    return thread
