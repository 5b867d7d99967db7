"""Hearing when code is being compiled. Only machine code is, so else nothing here is called."""

from collections.abc import Callable
from typing import Any

Listeners = list[Callable[[], None]]

in_hand: list[Callable[..., Any]] = []  # the functions that are being compiled or loaded
on_miss: Listeners = []  # called before compiling a function that will be kept on disk
on_start: Listeners = []  # on a thread that begins to compile, or to wait for another that does
on_end: Listeners = []  # on the same thread afterwards
between_passes: Listeners = []  # compiling can be dropped here, by raising an exception


def tell(listeners: Listeners) -> None:
    for listener in listeners:
        listener()
