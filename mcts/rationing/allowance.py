"""What the work in hand may take. A server gives each request an allowance."""

import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import Self

from games.compiling import watching
from mcts.errors import LabError
from mcts.rationing.budget import LARGE_SHARE, RUN_SHARE, SMALL_SHARE, MemoryBudget
from mcts.rationing.machine import usable_cores
from mcts_messages import Message

# A run stops by itself when its time is up, and has this long to store its work and reply.
GRACE_SECONDS = 0.5
FIRST_LOOK_SECONDS, LOOK_SECONDS = 0.05, 0.01
# A script may close its own half of the connection and still wait for a quick reply.
LISTENING_SECONDS = 0.25
UNCOUNTED_BYTES = 250_000  # a request may claim this much without asking the budget

# Gives what surrounds one slice of long work: on a server, a turn on a shared core.
Turn = Callable[[], AbstractContextManager[object]]


class Allowance:
    """While it is entered, it is the `current` one. Its clock stands still while code compiles."""

    def __init__(
        self,
        seconds: float = math.inf,
        memory: MemoryBudget | None = None,
        is_abandoned: Callable[[], bool] = lambda: False,
        stand_back: Callable[[bool], None] = lambda _: None,
        spare_cores: Callable[[], int] = lambda: usable_cores() - 1,
    ) -> None:
        self.spare_cores = spare_cores  # that may help with this work just now
        self.seconds, self.memory, self.share = seconds, memory, LARGE_SHARE
        self.may_call = True  # a costly class, if an iteration needs that
        self.claimed, self._taken = 0, UNCOUNTED_BYTES
        self.interruption: BaseException | None = None  # for the next `check` to raise
        # What must be undone for work that never returns.
        self.on_giving_up: list[Callable[[], object]] = []
        self._is_abandoned, self._stand_back = is_abandoned, stand_back
        self._began = monotonic()
        self._look_at = self._began + FIRST_LOOK_SECONDS
        self._pauses, self._paused_at = 0, 0.0
        self._run_ends, self._is_renewed = math.inf, False

    def __enter__(self) -> Self:
        self._token = _current.set(self)
        return self

    def __exit__(self, *_: object) -> None:
        _current.reset(self._token)
        self.give_back(self.claimed)
        self.on_giving_up.clear()

    def elapsed(self) -> float:
        return (self._paused_at if self._pauses else monotonic()) - self._began

    def seconds_left(self) -> float:
        """Until a run should stop."""
        return 0 if self._is_unheard() else min(self.seconds, self._run_ends) - self.elapsed()

    def is_overdue(self) -> bool:
        return self.elapsed() > self.seconds or self._is_unheard()

    def check(self, *, needs_gil: bool = True) -> None:
        """Long work calls this often, wherever it can be dropped without harm.

        Other requests may go first here, and all the more if the work that follows `needs_gil`.
        """
        if self.interruption:
            raise self.interruption
        if monotonic() >= self._look_at:
            if self._is_renewed:
                self._began = monotonic()
            elif self.elapsed() > self.seconds + GRACE_SECONDS or self._is_unheard():
                raise self.out_of_time()
            self._stand_back(needs_gil)
            self._look_at = monotonic() + LOOK_SECONDS

    def out_of_time(self) -> LabError:
        message = Message("server.out_of_time", seconds=f"{self.seconds:,.10g}")
        return LabError("out_of_time", message)

    def claim(self, count: int) -> None:
        """Count bytes until the work ends, or raise `memory_full`."""
        if self.memory:
            if (more := self.claimed + count - self._taken) > 0:
                self.memory.take(more, self._taken, LARGE_SHARE)
                self._taken += more
            self.claimed += count

    def could_claim(self, count: int) -> bool:
        """Whether so many more bytes would fit on a server with no other work."""
        return not self.memory or self.claimed + count <= self.memory.usable * SMALL_SHARE

    def give_back(self, count: int) -> None:
        self.claimed -= min(count, self.claimed)
        if self.memory and (spare := self._taken - max(self.claimed, UNCOUNTED_BYTES)):
            self.memory.give_back(spare)
            self._taken -= spare

    @contextmanager
    def running(self, seconds: float | None) -> Iterator[None]:
        """Around a run of a search, which may have asked for fewer seconds."""
        self._run_ends, self.share = self.elapsed() + (seconds or math.inf), RUN_SHARE
        try:
            yield
        finally:
            self._run_ends, self.share = math.inf, LARGE_SHARE

    @contextmanager
    def renewed(self) -> Iterator[None]:
        """Around work that may take any time, as long as it keeps calling `check`."""
        self._is_renewed = True
        try:
            yield
        finally:
            self._is_renewed, self._began = False, monotonic()

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Around preparations that are made once for all requests, as compiling is."""
        self.pause()
        try:
            yield
        finally:
            self.resume()

    def pause(self) -> None:
        if self is not UNLIMITED:  # which all threads share
            self._paused_at = self._paused_at if self._pauses else monotonic()
            self._pauses += 1

    def resume(self) -> None:
        if self is not UNLIMITED:
            self._began += monotonic() - self._paused_at if self._pauses == 1 else 0
            self._pauses -= 1

    def _is_unheard(self) -> bool:
        return not self._is_renewed and self.elapsed() > LISTENING_SECONDS and self._is_abandoned()


UNLIMITED = Allowance()
_current = ContextVar("allowance", default=UNLIMITED)
current = _current.get

watching.on_start.append(lambda: current().pause())
watching.on_end.append(lambda: current().resume())
