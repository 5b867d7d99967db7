"""Marking the functions that are compiled. `games/compiling/` says how they then run.

Their annotations give their types, so an array's must name its elements and axes exactly.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar, cast

from games.compiling.way import way

Function = TypeVar("Function", bound=Callable[..., Any])

Callback, prepare, USES_CORES = way.Callback, way.prepare, way.USES_CORES

# All that have been declared so far, for compiling them ahead of time.
entered_from_python: list[Callable[..., Any]] = []
called_by_address: dict[tuple[Callable[..., Any], type | None], "CFunction"] = {}


def helper(function: Function) -> Function:
    """Mark a function that compiled code inlines. Python may still call it as it is."""
    return way.helper(function)


def compiled(function: Function) -> Function:
    """Compile a quick function on its first call from Python.

    It keeps the GIL, since handing that to another thread and back costs more than it runs.
    """
    entered_from_python.append(function)
    return cast(Function, way.kernel(function, releases_gil=False))


def long_running(function: Function) -> Function:
    """Like `compiled`, but other threads run meanwhile."""
    entered_from_python.append(function)
    return cast(Function, way.kernel(function, releases_gil=True))


class CFunction:
    """A function for `call`. It is compiled when its `address` is first needed."""

    def __init__(self, function: Callable[..., Any], owner: type | None) -> None:
        self.function, self.owner = function, owner

    @cached_property
    def address(self) -> int:
        return way.address_of(self.function, self.owner)


def c_function(function: Callable[..., Any], owner: type | None = None) -> CFunction:
    """Declare a function, or a method of the class `owner`, while its module is being imported."""
    return called_by_address.setdefault((function, owner), CFunction(function, owner))
