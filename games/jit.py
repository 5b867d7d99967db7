"""How the games and the engine are compiled with Numba."""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from games.sources import source_digest

Function = TypeVar("Function", bound=Callable[..., Any])

# Compiled code never allocates, so it needs no reference counting (`_nrt`).
_OPTIONS = {"_nrt": False, "error_model": "numpy"}
_NUMBA_ONLY = {**_OPTIONS, "no_cfunc_wrapper": True}


def helper(function: Function) -> Function:
    """Mark a function that compiled code inlines. Python may still call it as it is."""
    return cast(Function, register_jitable(forceinline=True, **_NUMBA_ONLY)(function))


def compiled(function: Function) -> Function:
    """Compile a quick function on its first call from Python.

    It keeps the GIL, since handing that to another thread and back costs more than it runs.
    """
    return cast(Function, _cached(partial(numba.njit, **_NUMBA_ONLY), function))


def long_running(function: Function) -> Function:
    """Like `compiled`, but other threads run meanwhile."""
    return cast(Function, _cached(partial(numba.njit, nogil=True, **_NUMBA_ONLY), function))


def c_function(function: Callable[..., Any], signature: Any) -> Any:
    """Compile a function now, to be called through its address."""
    return _cached(partial(numba.cfunc, signature, **_OPTIONS), function)


def _cached(compiler: Callable[..., Any], function: Callable[..., Any]) -> Any:
    """Keep the machine code on disk, if there is anywhere to write it.

    Numba watches only the function's own file, and would load stale code after an edit or upgrade
    of a helper or constant in another one. So the cache key gets a digest of all of them.
    """
    digest = source_digest(sys.modules[function.__module__])
    function.__qualname__ = f"{function.__name__}_{digest}"
    try:
        return compiler(cache=True)(function)
    except RuntimeError as error:
        if "no locator available" not in str(error):
            raise
    return compiler(cache=False)(function)
