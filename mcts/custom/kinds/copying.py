"""Copying a user's object, and saying what stands in the way if that fails."""

import copy
import inspect
import re
from collections.abc import Sequence
from contextlib import suppress
from types import CellType, FunctionType, ModuleType
from typing import Any, TypeVar

from mcts.custom.faults import RuleError, line_of_code
from mcts_messages import Message

Thing = TypeVar("Thing")
_UNCHANGING = {type(None), bool, int, float, str, bytes}


def copied(thing: Thing, shared: dict[int, Any] | None = None, parts: Sequence[Any] = ()) -> Thing:
    """A deep copy that has the `shared` objects, given by id, as they are.

    It goes by the attributes, since Gymnasium's `EzPickle` would give a new environment instead.
    The same is done for `parts`, which `awkward_parts` finds.
    """
    memo = dict(shared or {})
    by_hand = [thing, *parts] if _is_its_attributes(type(thing)) else parts
    try:
        # All are made before any is filled, since they may refer to each other.
        memo.update({id(each): _blank(each) for each in by_hand})
        for each in by_hand:
            _fill(memo[id(each)], each, memo)
        return memo[id(thing)] if id(thing) in memo else copy.deepcopy(thing, memo)
    except Exception as error:
        raise _uncopyable(thing, shared or {}, parts, error) from None


def awkward_parts(thing: object, shared: dict[int, Any]) -> list[Any]:
    """What `copy.deepcopy` would get wrong inside an environment.

    It would make an `EzPickle` anew. And it would keep a function that a wrapper was given, such as
    `lambda reward: reward - env.unwrapped.fuel`, which would then go on reading the original.
    """
    parts, seen, waiting = list[Any](), {*shared}, [thing]
    while waiting:
        each = waiting.pop()
        if type(each) in _UNCHANGING or id(each) in seen or isinstance(each, type | ModuleType):
            continue
        seen.add(id(each))
        if isinstance(each, FunctionType):
            if held := list(filter(_holds_environment, each.__closure__ or ())):
                parts.append(each)
                waiting += [cell.cell_contents for cell in held]
        elif isinstance(each, dict | list | tuple):
            waiting += each.values() if isinstance(each, dict) else each
        elif not hasattr(type(each), "__deepcopy__"):
            waiting += getattr(each, "__dict__", {}).values()
            saver = getattr(type(each).__getstate__, "__qualname__", "")
            if each is not thing and saver == "EzPickle.__getstate__":
                parts += [each] * _is_its_attributes(type(each))
    return parts


def _is_its_attributes(kind: type) -> bool:
    return not (
        hasattr(kind, "__deepcopy__")
        or any(vars(each).get("__slots__") for each in kind.__mro__)
        or kind.__new__ is not object.__new__  # type: ignore[comparison-overlap]
    )


def _holds_environment(cell: CellType) -> bool:
    try:
        kind = type(cell.cell_contents)
    except ValueError:  # its variable has no value yet
        return False
    return hasattr(kind, "step") and hasattr(kind, "reset")


def _blank(thing: Any) -> Any:
    if type(thing) is not FunctionType:
        return object.__new__(type(thing))
    cells = [CellType() if _holds_environment(each) else each for each in thing.__closure__ or ()]
    twin = FunctionType(thing.__code__, thing.__globals__, None, thing.__defaults__, tuple(cells))
    twin.__kwdefaults__ = thing.__kwdefaults__
    return twin


def _fill(twin: Any, thing: Any, memo: dict[int, Any]) -> None:
    vars(twin).update(vars(thing))
    for name, value in vars(thing).items():
        if type(value) not in _UNCHANGING:
            vars(twin)[name] = copy.deepcopy(value, memo)
    if type(thing) is FunctionType:
        for new, old in zip(twin.__closure__, thing.__closure__ or (), strict=True):
            if new is not old:
                new.cell_contents = copy.deepcopy(old.cell_contents, memo)


def _uncopyable(
    thing: object, shared: dict[int, Any], parts: Sequence[Any], error: Exception
) -> RuleError:
    holders = [*parts, thing]
    for holder in holders:
        for name, value in getattr(holder, "__dict__", {}).items():
            try:
                copy.deepcopy(value, shared | {id(each): each for each in holders})
            except Exception:
                return RuleError(
                    "copy",
                    Message("custom.uncopyable_attribute", name=name, error=error),
                    _line_that_sets(type(holder), name),
                )
    return RuleError("copy", Message("custom.uncopyable", kind=type(thing).__name__, error=error))


def _line_that_sets(kind: type, name: str) -> str:
    for each in kind.__mro__:
        methods = (method for method in vars(each).values() if inspect.isfunction(method))
        for method in methods:
            with suppress(OSError):
                lines, first = inspect.getsourcelines(method)
                for number, line in enumerate(lines, first):
                    if re.search(rf"\.{name}\b[^=(]*=(?!=)(?! *None)", line):
                        return line_of_code(method.__code__.co_filename, number, line.strip())
    return ""
