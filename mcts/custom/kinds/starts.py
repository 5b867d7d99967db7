"""The first position of a class whose objects cannot be made without arguments."""

import ast
import inspect
import textwrap
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from mcts.custom.kinds.copying import copied
from mcts.custom.methods import needed_arguments

START = "start"  # the variable in a user's file that holds one


def maker_of(kind: type) -> Callable[[], Any] | None:
    """What makes the first position: its file's `start`, the class, or a function there."""
    functions = (each for each in vars(kind).values() if inspect.isfunction(each))
    names: dict[str, Any] = next(
        (each.__globals__ for each in functions if each.__module__ == kind.__module__), {}
    )
    if type(names.get(START)) is kind:
        return partial(copied, names[START])
    if not needed_arguments(kind):
        return kind
    makers = [each for each in names.values() if _only_makes(each, kind)]
    return makers[0] if len(makers) == 1 else None


def _only_makes(function: Any, kind: type) -> bool:
    """Told from its text, since a function that plays a whole game must not be called."""
    if inspect.isfunction(function) and not needed_arguments(function):
        with suppress(OSError, SyntaxError):
            match ast.parse(textwrap.dedent(inspect.getsource(function))).body:
                case [ast.FunctionDef(body=[*_, ast.Return(ast.Call(ast.Name(name)))])]:
                    return name == kind.__name__
    return False
