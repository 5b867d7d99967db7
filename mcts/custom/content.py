"""What a user's state holds, for states that have no `==` or one that leaves things out."""

import dataclasses
import enum
import re
from collections import deque
from collections.abc import Mapping
from typing import Any

import numpy as np

_PLAIN = {type(None), bool, int, str, bytes}
DEEPEST, DEEPEST_WHOLE = 50, 6


class Opaque:
    """A state of one of our adapters, which says itself what it holds."""

    __slots__ = ()

    def seen(self) -> object:
        """What a player can tell of it."""
        raise NotImplementedError

    def content(self) -> object:
        """As `whole_content` gives."""
        raise NotImplementedError


class Attributes(dict[str, Any]):
    """The content of an object of the user's own class."""


def content_of(value: Any, above: tuple[int, ...] = ()) -> Any:
    """A copy that compares by value. `above` holds the ids of what contains the value."""
    if type(value) in _PLAIN:
        return value
    if isinstance(value, Opaque):
        return value.seen()
    if id(value) in above or len(above) > DEEPEST:
        return None
    inside = (*above, id(value))
    if isinstance(value, np.ndarray) and value.dtype != object:
        return value.shape, value.tobytes()
    if isinstance(value, list | tuple | deque | np.ndarray):
        return [content_of(item, inside) for item in value]
    if isinstance(value, set | frozenset):
        return sorted(repr(content_of(item, inside)) for item in value)
    if isinstance(value, Mapping):
        return {
            repr(content_of(key, inside)): content_of(item, inside) for key, item in value.items()
        }
    slots = [name for kind in type(value).__mro__ for name in getattr(kind, "__slots__", ())]
    fields = {name: getattr(value, name, None) for name in slots} | getattr(value, "__dict__", {})
    if fields and not (isinstance(value, enum.Enum) or callable(value)):
        return Attributes({name: content_of(item, inside) for name, item in fields.items()})
    return re.sub(r" at 0x[0-9a-fA-F]+", "", repr(value))


def is_unchanged(before: Any, after: Any) -> bool:
    """An attribute that was missing or None, and is now set, is taken for a cache."""
    if before == after:
        return True
    if isinstance(before, Attributes) and isinstance(after, Attributes):
        return all(
            old is None or is_unchanged(old, after.get(name)) for name, old in before.items()
        )
    if type(before) is type(after) is list and len(before) == len(after):
        return all(map(is_unchanged, before, after))
    return False


def without_objects(content: Any) -> Any:
    """An object may hold a serial number or a clock, which two equal positions need not share."""
    if isinstance(content, Attributes):
        return None
    if isinstance(content, list):
        return list(map(without_objects, content))
    if isinstance(content, dict):
        return {key: without_objects(item) for key, item in content.items()}
    return content


def whole_content(value: Any, depth: int = 0) -> Any:
    """A hashable copy that leaves nothing out, or None if there is no telling."""
    kind = type(value)
    if kind in _PLAIN or kind is float or isinstance(value, enum.Enum | np.generic):
        return kind, value
    if isinstance(value, Opaque):
        return value.content()
    if isinstance(value, np.ndarray) and value.dtype != object:
        return value.dtype, value.shape, value.tobytes()
    if isinstance(value, Mapping):
        parts = list(value.items())
    elif isinstance(value, list | tuple | deque | set | frozenset):
        parts = list(value)
    elif dataclasses.is_dataclass(value) and not isinstance(value, type):
        parts = [getattr(value, field.name) for field in dataclasses.fields(value)]
    elif type(kind) is type and kind.__bases__ == (object,) and getattr(value, "__dict__", None):
        parts = sorted(vars(value).items())
    else:
        return None
    copies = []
    for part in parts:
        if depth == DEEPEST_WHOLE or (copy := whole_content(part, depth + 1)) is None:
            return None
        copies.append(copy)
    return kind, frozenset(copies) if isinstance(value, set | frozenset) else tuple(copies)
