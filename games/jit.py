"""How the games and the engine are compiled with Numba."""

import hashlib
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Compiled code never allocates, so it needs no reference counting (`_nrt`).
_OPTIONS = {"_nrt": False, "error_model": "numpy"}
_NUMBA_ONLY = {**_OPTIONS, "no_cfunc_wrapper": True}


def helper(function: Function) -> Function:
    """Mark a function that only compiled code calls; it is inlined there."""
    return cast(Function, register_jitable(forceinline=True, **_NUMBA_ONLY)(function))


def compiled(function: Function) -> Function:
    """Compile a quick function on its first call from Python.

    It keeps the GIL, since handing that to another thread and back costs more than it runs.
    """
    return cast(Function, numba.njit(cache=True, **_NUMBA_ONLY)(_versioned(function)))


def long_running(function: Function) -> Function:
    """Like `compiled`, but other threads run meanwhile."""
    return cast(Function, numba.njit(cache=True, nogil=True, **_NUMBA_ONLY)(_versioned(function)))


def c_function(function: Callable[..., Any], signature: Any) -> Any:
    """Compile a function now, to be called through its address."""
    return numba.cfunc(signature, cache=True, **_OPTIONS)(_versioned(function))


def _versioned(function: Function) -> Function:
    """Put a digest of the sources that a function may inline into its cache key.

    Numba watches only the function's own file, and would load stale machine code after an
    edit or upgrade of a helper in another one.
    """
    folder = Path(sys.modules[function.__module__].__file__ or "").parent
    function.__qualname__ = f"{function.__name__}_{_digest(folder)}"
    return function


@cache
def _digest(folder: Path) -> str:
    sources = sorted({*folder.glob("*.py"), *Path(__file__).parent.glob("*.py")})
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:10]
