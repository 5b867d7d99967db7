"""Ctrl+C at a point where it does no harm.

Python raises `KeyboardInterrupt` between any two instructions. At the start of a callback from
compiled code it would be lost, and between two updates of a tree it would leave one undone.
"""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from types import FrameType

from games.compiling import watching
from mcts.rationing.allowance import UNLIMITED, Allowance, current

OUR_MODULES = "mcts.", "games."
# These call users' code, and expect it to raise anything at all.
CALLERS_OF_USER_CODE = "mcts.custom.", "mcts.search.evaluator"


def user_call(frame: FrameType | None) -> FrameType | None:
    """If this frame is within a call of a user's game or evaluator, the frame of that call."""
    called = None
    while frame:
        module = str(frame.f_globals.get("__name__"))
        if module.startswith(OUR_MODULES):
            return called if module.startswith(CALLERS_OF_USER_CODE) else None
        called, frame = frame, frame.f_back
    return None


def interruptible() -> AbstractContextManager[None]:
    """Around a library call: outside users' code, Ctrl+C waits for a `check` or a compilation."""
    return _deferring() if current() is UNLIMITED else nullcontext()


@contextmanager
def _deferring() -> Iterator[None]:
    allowance, usual = Allowance(), signal.getsignal(signal.SIGINT)
    if not callable(usual) or threading.current_thread() is not threading.main_thread():
        with allowance:
            yield
        return

    def defer(number: int, frame: FrameType | None) -> None:
        try:
            usual(number, frame)
        except BaseException as interruption:
            allowance.interruption = interruption
            if user_call(frame):
                raise

    try:
        signal.signal(signal.SIGINT, defer)
        with allowance:
            yield
    finally:
        signal.signal(signal.SIGINT, usual)
        if allowance.interruption:
            raise allowance.interruption from None


def _drop_compiling() -> None:
    """Compiling takes seconds, so Ctrl+C does not wait for its end."""
    # Code that runs while an exception is handled is putting things back, and must finish.
    if current().interruption and not sys.exception():
        raise KeyboardInterrupt


watching.between_passes.append(_drop_compiling)
