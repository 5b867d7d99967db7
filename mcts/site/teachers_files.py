"""What `--game` and `--lessons` add to a site. All of it will be public, so no more is taken."""

import os
import sys
import sysconfig
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from mcts.custom.loading import LIBRARY_PREFIXES, load_classes
from mcts.errors import LabError
from mcts.lessons.lesson_file import BUILT_IN, read_lessons
from mcts.site.archives import Files
from mcts.site.python_files import OURS, PACKAGES, ROOT
from mcts.workspace.catalog import Catalog

GAMES, LESSONS = "own/games", "own/lessons"
NATIVE = ".so", ".pyd", ".dll", ".dylib"


class TeachersFiles(NamedTuple):
    """`settings` is for `start` in mcts/worker/entry.py, and `names` for the teacher to read."""

    files: Files
    settings: dict[str, Any]
    names: list[str]


def teachers_files(games: Sequence[str], lessons: Sequence[str]) -> TeachersFiles:
    own, packages = _used_by(games)
    # They keep their places relative to each other, and to the working folder.
    top = Path(os.path.commonpath([path.parent for path in own])) if own else Path.cwd()
    top = Path.cwd() if top.is_relative_to(Path.cwd()) else top.parent

    def place(path: Path) -> str:
        return Path(GAMES, path.relative_to(top)).as_posix()

    files = {place(path): path.read_bytes() for path in own}
    for package in packages:
        for path in _files_in(package):
            files[f"{PACKAGES}/{path.relative_to(package.parent).as_posix()}"] = path.read_bytes()
    taught = [each.path for each in read_lessons(list(lessons)).values()]
    taught = [path for path in taught if path.parent != BUILT_IN]
    in_order = dict.fromkeys(path.parent for path in taught)
    folders = {folder: f"{LESSONS}/{number}" for number, folder in enumerate(in_order)}
    files |= {f"{folders[path.parent]}/{path.name}": path.read_bytes() for path in taught}
    settings = {
        "games": [f"/{place(Path(game).resolve())}" for game in games],
        "lessons": [f"/{folder}" for folder in folders.values()],
        "folder": f"/{place(Path.cwd()) if Path.cwd().is_relative_to(top) else GAMES}",
    }
    return TeachersFiles(files, settings, [str(path) for path in (*own, *packages, *taught)])


def _used_by(games: Sequence[str]) -> tuple[list[Path], list[Path]]:
    """Loads and tries the games. Gives the teacher's files that they read, and their packages."""
    for game in games:
        if game.startswith(LIBRARY_PREFIXES):
            message = f"{game} needs a library that does not run in a browser; use mcts-lab serve."
            raise LabError("bad_game", message, "game")
    before, catalog = dict(sys.modules), Catalog()
    with _noting_reads() as read:
        for source in [source for game in games for source in load_classes(game)]:
            catalog.add(source)
    own, packages = {Path(game).resolve() for game in games}, set[Path]()
    near = [Path.cwd(), *(path.parent for path in own)]
    for name, module in list(sys.modules.items()):
        if name in before or not (file := getattr(module, "__file__", None)):
            continue
        path = Path(file).resolve()
        if not _is_installed(path):
            own.add(path)
        elif "." not in name and name not in sys.stdlib_module_names and name != "mcts_trace":
            packages.add(path.parent if path.stem == "__init__" else path)
    for path in (Path(name).resolve() for name in read):
        is_data = path.is_file() and path.suffix != ".pyc" and not _is_installed(path)
        if is_data and any(_is_visible_in(folder, path) for folder in near):
            own.add(path)
    own |= {marker for path in own for marker in _package_markers(path)}
    # Without one that has compiled parts, a game may still work. If not, the build's trial says so.
    compiled = {each for each in packages if any(x.suffix in NATIVE for x in _files_in(each))}
    return sorted(own), sorted(packages - compiled)


@contextmanager
def _noting_reads() -> Iterator[list[str]]:
    names, is_listening = list[str](), True

    def note(event: str, arguments: tuple[Any, ...]) -> None:
        if is_listening and event == "open":
            file, _, flags = arguments
            if not isinstance(file, int) and not flags & (os.O_WRONLY | os.O_RDWR):
                names.append(os.fsdecode(file))

    sys.addaudithook(note)
    try:
        yield names
    finally:
        is_listening = False  # a hook cannot be removed


def _is_installed(path: Path) -> bool:
    places = (Path(sysconfig.get_path("stdlib")), *(ROOT / name for name in OURS))
    return bool({"site-packages", "dist-packages"} & set(path.parts)) or any(
        path.is_relative_to(place.resolve()) for place in places
    )


def _package_markers(path: Path) -> Iterator[Path]:
    for folder in path.parents:
        if not (folder / "__init__.py").is_file():
            return
        yield folder / "__init__.py"


def _files_in(package: Path) -> list[Path]:
    paths = package, *package.rglob("*")
    return [path for path in paths if path.is_file() and path.suffix != ".pyc"]


def _is_visible_in(folder: Path, path: Path) -> bool:
    """A hidden file is a cache or a secret."""
    return path.is_relative_to(folder) and not any(
        part.startswith(".") for part in path.relative_to(folder).parts
    )
