"""What the routes of one app share."""

import threading
import time
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, cast

from flask import current_app, request

from mcts.errors import LabError
from mcts.lessons.lesson_file import Lesson
from mcts.lessons.rehearsal import LessonStep
from mcts.rationing.budget import MemoryBudget
from mcts.storage.cache import WorkspaceCache
from mcts.web.options import Options
from mcts.web.serving.pacing import Pacer
from mcts_messages import Message

if TYPE_CHECKING:
    from mcts.web.assistant import Assistant


class RateLimit:
    """At most `count` uses per client address in each period."""

    def __init__(self, count: int, seconds: float, what: str) -> None:
        self._count, self._seconds, self._what = count, seconds, what
        self._lock = threading.Lock()
        self._used: dict[str | None, int] = {}
        self._period_ends = 0.0

    def take(self) -> None:
        client, now = request.remote_addr, time.monotonic()
        with self._lock:
            if now >= self._period_ends:
                self._used, self._period_ends = {}, now + self._seconds
            if self._used.get(client, 0) >= self._count:
                wait = int(self._period_ends - now) + 1
                message = Message("server.rate_limited", allowed=self._what, seconds=wait)
                raise LabError("rate_limited", message)
            self._used[client] = self._used.get(client, 0) + 1


@dataclass(frozen=True)
class Services:
    options: Options
    workspaces: WorkspaceCache
    pacer: Pacer
    memory: MemoryBudget
    creations: RateLimit
    assistant: "Assistant | None"
    questions: RateLimit
    lessons: dict[str, Lesson]
    rehearsed: dict[str, list[LessonStep]]
    is_following: threading.Event = field(default_factory=threading.Event)  # a trace file


def services() -> Services:
    return cast(Services, current_app.extensions["mcts"])
