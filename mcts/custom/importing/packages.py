"""Letting a user's file import what lies beside it, and from the package that it is in."""

import ast
import sys
from contextlib import nullcontext, suppress
from importlib import import_module
from importlib.util import find_spec
from itertools import takewhile
from pathlib import Path
from types import ModuleType

from mcts.custom.importing.namesakes import NAMES, allow_namesakes

_tops = set[Path]()  # the packages of the files that have been run


def prepare_imports(path: Path, code: ast.Module) -> str:
    """Extends `sys.path` for the file, and gives the `__package__` to run it with."""
    imports = [each for each in ast.walk(code) if isinstance(each, ast.Import | ast.ImportFrom)]
    levels = max((getattr(each, "level", 0) for each in imports), default=0)
    top = _top_package(path, {name for each in imports for name in _first_names(each)}, levels)
    folders = [path.parent, *([top.parent] if top else [])]
    # As under `python -m`. Earlier releases also offered the folder above the file's own package.
    folders += [Path.cwd()] * path.is_relative_to(Path.cwd())
    folders += [path.parent.parent] * _is_package(path.parent)
    sys.path += [each for each in dict.fromkeys(map(str, folders)) if each not in sys.path]
    is_hidden = top is not None and not _is_found(top)
    # An installed library of that name keeps its place, since the file may well mean that one.
    is_meant = top is not None and is_hidden and (top.name in NAMES or _is_another_games(top))
    allow_namesakes(path.parent, top if is_meant else None)
    _tops.update([top] if top else [])
    if top and levels:
        parts = path.parent.relative_to(top.parent).parts
        name = ".".join([_package_for(top.parent), *parts] if is_hidden else parts)
        # One file of a package may be usable though an `__init__.py` needs what is not installed.
        with suppress(Exception) if levels == 1 else nullcontext():
            return import_module(name).__name__
    return _package_for(path.parent)


def _first_names(statement: ast.Import | ast.ImportFrom) -> list[str]:
    if isinstance(statement, ast.Import):
        return [each.name.partition(".")[0] for each in statement.names]
    return [] if statement.level else [str(statement.module).partition(".")[0]]


def _top_package(path: Path, imported: set[str], levels: int) -> Path | None:
    """A package needs no `__init__.py`. Then the file's imports show that a folder is one."""
    folders = list(takewhile(lambda each: each.name.isidentifier(), path.parents))
    regular = list(takewhile(_is_package, folders))
    reached = folders[:levels] if levels > 1 else []
    named = [each for each in folders if each.name in imported and not _is_beside(each.name, path)]
    named = [each for each in named if _is_package(each) or _is_free(each) or each.name == "games"]
    return min([*regular, *reached, *named[:1]], key=lambda each: len(each.parts), default=None)


def _is_package(folder: Path) -> bool:
    return (folder / "__init__.py").is_file()


def _is_beside(name: str, path: Path) -> bool:
    return path.with_name(f"{name}.py").is_file() or _is_package(path.with_name(name))


def _places(name: str) -> list[Path] | None:
    """The folders of the package that `import name` gives, or None if that would fail."""
    try:
        spec = find_spec(name)
    except ValueError:  # a module that was made by hand
        return []
    if spec is None:
        return None
    return [Path(each).resolve() for each in spec.submodule_search_locations or ()]


def _is_free(folder: Path) -> bool:
    """A plain folder that is named after a library, such as `chess`, is not taken for it."""
    return (places := _places(folder.name)) is None or folder in places


def _is_found(package: Path) -> bool:
    return package in (_places(package.name) or ())


def _is_another_games(package: Path) -> bool:
    return not _tops.isdisjoint(_places(package.name) or ())


def _package_for(folder: Path) -> str:
    """The name of a package that holds the folder's files, and runs no `__init__.py`."""
    package = ModuleType(f"_mcts_folder_{abs(hash(folder)):x}")
    package.__path__ = [str(folder)]
    return sys.modules.setdefault(package.__name__, package).__name__
