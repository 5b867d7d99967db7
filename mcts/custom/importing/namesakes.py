"""Letting a user's game import its own `mcts` or `games`, though ours have those names.

Theirs is loaded under another name, and import statements in the user's files are led to it.
Nothing is changed unless there is such a namesake.
"""

import builtins
import sys
from collections.abc import Iterator, Mapping, Sequence
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

NAMES = "mcts", "games"
PREFIX = "_their_"
_OURS = [Path(__file__).resolve().parents[3] / name for name in NAMES]


def allow_namesakes(folder: Path, package: Path | None = None) -> None:
    """For the files in and below a game's folder, and the working directory.

    `package` is the one that the game is in, if its name is taken, by us or by another game.
    """
    own = [folder, folder.parent if folder.name in NAMES else folder, Path.cwd()]
    places = {name: next(_namesakes(name, own), None) for name in NAMES}
    places |= {package.name: package} if package else {}
    if found := {name: place for name, place in places.items() if place}:
        if not isinstance(importer := builtins.__import__, _Importer):
            importer = builtins.__import__ = _Importer()
        folders = [*own, *(each.parent for each in found.values())]
        importer.namesakes[:0] = [
            (name, place, folders if name in NAMES else [place]) for name, place in found.items()
        ]


def _namesakes(name: str, own: list[Path]) -> Iterator[Path]:
    for folder in (*own, *(Path(each).resolve() for each in sys.path)):
        package, module = folder / name, folder / f"{name}.py"
        if package not in _OURS and (package / "__init__.py").is_file():
            yield package
        elif module.is_file():
            yield module
        elif package not in _OURS and folder in own and any(package.glob("*.py")):
            yield package


class _Importer:
    """There is one for all games, since a chain of them would deepen every import's stack."""

    def __init__(self) -> None:
        self._usual = builtins.__import__
        # The latest first: a name, its place, and the folders whose files mean that one.
        self.namesakes: list[tuple[str, Path, list[Path]]] = []

    def __call__(
        self,
        name: str,
        globals: Mapping[str, Any] | None = None,
        locals: Mapping[str, Any] | None = None,
        fromlist: Sequence[str] | None = (),
        level: int = 0,
    ) -> ModuleType:
        top = name.partition(".")[0]
        if level or not (place := self._meant(top, globals or {})):
            return self._usual(name, globals, locals, fromlist, level)
        alias = self._load(top, place).__name__
        module = self._usual(alias + name.removeprefix(top), globals, locals, fromlist, 0)
        wanted = [each for each in fromlist or () if each != "*"]
        if wanted and not any(hasattr(module, each) for each in wanted):
            # As in `from mcts import Recorder`, beside a package that happens to be installed.
            ours = sys.modules.get(name)
            if ours and all(hasattr(ours, each) for each in wanted):
                return ours
        return module

    def _meant(self, top: str, names: Mapping[str, Any]) -> Path | None:
        theirs = (
            x
            for name, x, folders in self.namesakes
            if name == top and self._is_theirs(names, folders)
        )
        return next(theirs, None)

    def _is_theirs(self, names: Mapping[str, Any], folders: list[Path]) -> bool:
        if str(names.get("__name__")).startswith(PREFIX):
            return True
        file = Path(names.get("__file__") or "").resolve()
        is_installed = "site-packages" in file.parts or any(map(file.is_relative_to, _OURS))
        return file.is_file() and not is_installed and any(map(file.is_relative_to, folders))

    def _load(self, name: str, place: Path) -> ModuleType:
        alias = f"{PREFIX}{name}_{abs(hash(place)):x}"
        if alias not in sys.modules:
            file = place / "__init__.py" if place.is_dir() else place
            spec = spec_from_file_location(alias, file) if file.is_file() else None
            if spec is None:
                spec = ModuleSpec(alias, None)
                spec.submodule_search_locations = [str(place)]
            sys.modules[alias] = module_from_spec(spec)
            if spec.loader:
                spec.loader.exec_module(sys.modules[alias])
        return sys.modules[alias]
