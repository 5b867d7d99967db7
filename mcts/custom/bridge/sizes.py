"""Estimating the memory that a user's objects take."""

import gc
import sys
from types import BuiltinFunctionType, FunctionType, ModuleType

MOST_OBJECTS = 20_000
# Python cannot see into a C++ object. This is about what a board game's state takes in OpenSpiel.
OPAQUE_BYTES = 16_000
_CODE = type, ModuleType, FunctionType, BuiltinFunctionType


def added_bytes(new: object, old: object) -> int:
    """The size of all that `new` refers to and `old` does not."""
    shared = _parts(old)
    return sum(_size(part) for key, part in _parts(new).items() if key not in shared)


def _parts(whole: object) -> dict[int, object]:
    found, level = dict[int, object](), [whole]
    while level and len(found) < MOST_OBJECTS:
        fresh = {id(each): each for each in level if id(each) not in found}
        level = [each for each in fresh.values() if not isinstance(each, _CODE)]
        found.update((id(each), each) for each in level)
        level = gc.get_referents(*level)[:MOST_OBJECTS]
    return found


def _size(part: object) -> int:
    is_opaque = type(type(part)).__name__ == "pybind11_type"
    return OPAQUE_BYTES if is_opaque else sys.getsizeof(part, 64)
