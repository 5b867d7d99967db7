"""The source files that a module's compiled functions may depend on."""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from itertools import chain
from pathlib import Path
from types import ModuleType

_DEFINITIONS = ast.FunctionDef, ast.ClassDef


@cache
def source_digest(module: ModuleType) -> str:
    """Of the module and of all that it imports, directly or not, from its package or this one."""
    roots = {
        name.partition(".")[0]: Path(file).parents[name.count(".")]
        for name, file in ((module.__name__, module.__file__ or ""), (__name__, __file__))
    }
    return digest_of([module.__name__], roots)


def digest_of(modules: list[str], roots: dict[str, Path]) -> str:
    """Likewise for several. `roots` has the folder that holds each package whose files count."""
    contents: dict[str, bytes] = {}
    waiting = [*modules, f"{__package__}.machine_code"]  # which `way.py` imports only by its name
    while waiting:
        name = waiting.pop()
        parts = name.split(".")
        if parts[0] in roots and name not in contents:
            contents[name], imported = _read(roots[parts[0]].joinpath(*parts))
            waiting += imported
    return hashlib.sha256(b"".join(contents[name] for name in sorted(contents))).hexdigest()[:10]


def _imported_names(source: bytes) -> Iterator[str]:
    """Both `a` and `a.b` for `from a import b`, since `b` may be a module.

    Compiled code sees only a module's globals, so imports inside a definition do not count.
    """
    top = (each for each in ast.parse(source).body if not isinstance(each, _DEFINITIONS))
    for statement in chain.from_iterable(map(ast.walk, top)):
        if isinstance(statement, ast.Import):
            yield from (each.name for each in statement.names)
        elif isinstance(statement, ast.ImportFrom):
            yield str(statement.module)
            yield from (f"{statement.module}.{each.name}" for each in statement.names)


@cache
def _read(stem: Path) -> tuple[bytes, list[str]]:
    for path in (stem / "__init__.py", stem.with_suffix(".py")):
        if path.is_file():
            source = path.read_bytes()
            return source, list(_imported_names(source))
    return b"", []
