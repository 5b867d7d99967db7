"""Getting out of a user's code that does not return."""

import contextvars
import ctypes
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from types import FrameType, TracebackType
from typing import TypeVar

from mcts.custom.faults import Hung, failure
from mcts.rationing.allowance import current
from mcts.rationing.interrupts import user_call

Result = TypeVar("Result")
LOOK_SECONDS = 0.05
# One call that lasts this far past the allowance has hung. After as much again it is left behind.
HUNG_SECONDS = 0.75


def watched(work: Callable[[], Result]) -> Result:
    """Do the work on another thread, and end any call of a user's game that outlasts the allowance.

    An exception gets a thread out of a loop, but not out of `input` or a long `sleep`.
    """
    if sys.platform == "emscripten":  # which has no threads; the page ends a worker that hangs
        return work()
    allowance, outcome = current(), Future[Result]()

    def attempt() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=contextvars.copy_context().run, args=[attempt], daemon=True)
    thread.start()
    suspect, since = None, 0.0
    while not wait([outcome], LOOK_SECONDS).done:
        frame = sys._current_frames().get(thread.ident or 0) if allowance.is_overdue() else None
        call, now = user_call(frame), time.monotonic()
        if call is None or call is not suspect:
            suspect, since = call, now
        elif now > since + 2 * HUNG_SECONDS:
            allowance.interruption = failure(Hung().with_traceback(_stack(frame, call)), None)
            for undo in allowance.on_giving_up:
                undo()
            raise allowance.interruption
        elif now > since + HUNG_SECONDS:
            number = ctypes.c_ulong(thread.ident or 0)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(number, ctypes.py_object(Hung))
    return outcome.result()


def _stack(frame: FrameType | None, call: FrameType) -> TracebackType | None:
    """The innermost line that is in the same file as the call."""
    while frame and frame.f_code.co_filename != call.f_code.co_filename:
        frame = frame.f_back
    return frame and TracebackType(None, frame, frame.f_lasti, frame.f_lineno)
