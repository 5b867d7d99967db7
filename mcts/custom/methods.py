"""What can be told of a user's methods without calling them."""

import inspect
from typing import Any


def has_method(kind: type, names: str) -> bool:
    return any(callable(getattr(kind, name, None)) for name in names.split("|"))


def needed_arguments(function: Any) -> list[str]:
    """The parameters that have no default."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        each.name
        for each in parameters
        if each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def is_blank(function: Any) -> bool:
    """Whether it has at most a docstring, or raises `NotImplementedError`."""
    if not (code := getattr(function, "__code__", None)):
        return False
    is_empty = not code.co_names and all(x in (None, function.__doc__) for x in code.co_consts)
    return is_empty or code.co_names == ("NotImplementedError",)
