"""Choosing how kernels run, once for the whole process."""

import os
import sys
import warnings
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

__all__ = ["way"]


def _chosen() -> ModuleType:
    wanted = os.environ.get("MCTS_LAB_ENGINE", "").strip().lower() or "numba"
    if wanted not in ("numba", "python"):
        _warn(f"MCTS_LAB_ENGINE should be numba or python, not {wanted!r}, and is ignored.")
    if wanted == "python":
        return _way_named("plain")
    if sys.platform == "emscripten":
        return _way_named("webassembly" if os.environ.get("MCTS_LAB_KERNELS") else "plain")
    try:
        return _way_named("machine_code")
    except Exception as error:  # an import of a changed or broken Numba can raise anything
        _warn(
            f"MCTS Lab cannot use Numba ({type(error).__name__}: {error}). The engine runs as "
            "plain Python, which gives the same searches but is over 100 times slower. To mend "
            "this, install MCTS Lab again, which brings a Numba that it was tested with. To go on "
            "without this warning, set MCTS_LAB_ENGINE=python."
        )
        return _way_named("plain")


def _way_named(name: str) -> ModuleType:
    return import_module(f"{__package__}.{name}")


def _warn(message: str) -> None:
    warnings.warn(message, RuntimeWarning, stacklevel=1)


if TYPE_CHECKING:  # the plain way's functions are the ones with types and docstrings
    from games.compiling import plain as way
else:
    way = _chosen()
