"""Copying a user's object, and saying what stands in the way if that fails."""

import copy
import inspect
import re
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from mcts.custom.faults import RuleError

Thing = TypeVar("Thing")
_UNCHANGING = {type(None), bool, int, float, str, bytes}


def copied(thing: Thing, shared: dict[int, Any] | None = None) -> Thing:
    """A deep copy that has the `shared` objects, given by id, as they are.

    It goes by the attributes, since Gymnasium's `EzPickle` would give a new environment instead.
    """
    kind, memo = type(thing), dict(shared or {})
    try:
        if (
            hasattr(kind, "__deepcopy__")
            or any(vars(each).get("__slots__") for each in kind.__mro__)
            or kind.__new__ is not object.__new__
        ):
            return copy.deepcopy(thing, memo)
        twin = memo[id(thing)] = object.__new__(kind)
        vars(twin).update(vars(thing))
        for name, value in vars(thing).items():
            if type(value) not in _UNCHANGING:
                vars(twin)[name] = copy.deepcopy(value, memo)
        return twin
    except Exception as error:
        raise _uncopyable(thing, shared or {}, error) from None


def _uncopyable(thing: object, shared: dict[int, Any], error: Exception) -> RuleError:
    for name, value in getattr(thing, "__dict__", {}).items():
        try:
            copy.deepcopy(value, {**shared, id(thing): thing})
        except Exception:
            return RuleError(
                "copy",
                f"its attribute {name} cannot be copied ({error}). Leave that out of the object, "
                "or give the class a __deepcopy__",
                _line_that_sets(type(thing), name),
            )
    return RuleError("copy", f"its {type(thing).__name__} cannot be copied ({error})")


def _line_that_sets(kind: type, name: str) -> str:
    for each in kind.__mro__:
        methods = (method for method in vars(each).values() if inspect.isfunction(method))
        for method in methods:
            with suppress(OSError):
                lines, first = inspect.getsourcelines(method)
                for number, line in enumerate(lines, first):
                    if re.search(rf"\.{name}\b[^=(]*=(?!=)(?! *None)", line):
                        file = Path(method.__code__.co_filename).name
                        return f"in {file}, line {number}: {line.strip()}"
    return ""
