"""Compiling a kernel when it is first needed, and telling those who watch."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba import types
from numba.core import event
from numba.core.ccallback import CFunc

from games.compiling import watching
from games.compiling.kinds import Span, signature_of
from games.compiling.machine_code.blocks import numba_type
from games.compiling.machine_code.bounds import IS_CHECKED
from games.compiling.machine_code.cache import cache_for, compiling
from games.compiling.machine_code.inlining import OPTIONS, register_inlined
from games.compiling.machine_code.loops import PlainLoopsCompiler
from games.compiling.machine_code.span import SpanType

Function = TypeVar("Function", bound=Callable[..., Any])

_with_addresses: list[CFunc] = []  # an address is valid for as long as its function lives


def helper(function: Function) -> Function:
    register_inlined(function)
    return function


def kernel(function: Callable[..., Any], releases_gil: bool) -> Callable[..., Any]:
    """Numba takes its types from the arguments of each call."""
    cache = cache_for(function)
    dispatcher = numba.njit(
        pipeline_class=PlainLoopsCompiler, nogil=releases_gil, no_cfunc_wrapper=True, **OPTIONS
    )(function)
    dispatcher._cache = cache
    dispatcher.compile = compiling(function, cache)(dispatcher.compile)
    return cast(Callable[..., Any], dispatcher)


def prepare(kernel: Any) -> None:
    """For a kernel that takes only blocks and numbers."""
    kernel.compile(tuple(map(numba_type, signature_of(kernel.py_func).arguments)))


def address_of(function: Callable[..., Any], owner: type | None) -> int:
    cache = cache_for(function)
    types = types_by_address(function, owner)
    compiled: Any = CFunc(function, types, {}, OPTIONS, PlainLoopsCompiler)
    compiled._cache = cache
    with compiling(function, cache):
        compiled.compile()
    _with_addresses.append(compiled)
    return int(compiled.address)


def types_by_address(
    function: Callable[..., Any], owner: type | None
) -> tuple[tuple[Any, ...], Any]:
    """Of the arguments and the result. Without checks, an array of words is just a pointer."""
    arguments, result = signature_of(function, owner)
    words = SpanType(np.int64) if IS_CHECKED else types.CPointer(types.int64)
    taken = (words if isinstance(kind, Span) else numba_type(kind) for kind in arguments)
    return tuple(taken), numba_type(result)


class _Relay(event.Listener):  # type: ignore[misc]
    def __init__(self, at_start: watching.Listeners, at_end: watching.Listeners) -> None:
        self._at_start, self._at_end = at_start, at_end

    def on_start(self, _event: object) -> None:
        watching.tell(self._at_start)

    def on_end(self, _event: object) -> None:
        watching.tell(self._at_end)


# Numba announces its lock to the thread that waits for it or holds it.
event.register("numba:compiler_lock", _Relay(watching.on_start, watching.on_end))
event.register("numba:run_pass", _Relay(watching.between_passes, []))
