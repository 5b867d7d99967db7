"""Keeping machine code on disk. Whatever goes wrong there only costs another compilation."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock
from numba.core.caching import FunctionCache, NullCache
from numba.core.compiler_lock import global_compiler_lock

from games.compiling import watching
from games.compiling.machine_code.bounds import IS_CHECKED
from games.compiling.sources import source_digest

LONGEST_WAIT = 15  # seconds, for a function that another process is compiling


class LenientCache(FunctionCache):  # type: ignore[misc]
    def load_overload(self, signature: Any, context: Any) -> Any:
        loaded = None
        try:
            loaded = super().load_overload(signature, context)
        except Exception:  # a damaged pickle can raise almost anything
            with suppress(OSError):
                self.flush()
        if loaded is None:
            watching.tell(watching.on_miss)
        return loaded

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):  # saving also reads the index, which may still be damaged
            super().save_overload(signature, compiled)


def cache_for(function: Callable[..., Any]) -> Any:
    """A cache for one function; where no folder can be written, one that keeps nothing.

    Numba watches only the function's own file, and would load stale code after an edit or upgrade
    of a helper or constant in another one. So the function's name gets a digest of all of them.
    Code with bounds checks is kept apart, since it passes arrays differently.
    """
    digest = source_digest(sys.modules[function.__module__]) + ("_checked" if IS_CHECKED else "")
    function.__qualname__ = f"{function.__code__.co_qualname}_{digest}"
    try:
        return LenientCache(function)
    except RuntimeError as error:
        if "no locator available" not in str(error):
            raise
    return NullCache()


@contextmanager
def compiling(function: Callable[..., Any], cache: Any) -> Iterator[None]:
    """If another process is compiling this function, wait for its result to reach the cache."""
    with global_compiler_lock, ExitStack() as stack:
        watching.in_hand.append(function)
        stack.callback(watching.in_hand.pop)
        if cache.cache_path:
            name = f"{function.__module__}.{function.__code__.co_qualname}.lock"
            with suppress(OSError, NotImplementedError):  # no locks here, or a timeout
                stack.enter_context(FileLock(Path(cache.cache_path, name), LONGEST_WAIT))
        yield
