"""Pyodide and the wheels, pinned by version and hash, and kept in the user's cache folder.

npm and pip fetch them, so whichever registries the user has configured apply.
"""

import hashlib
import re
import tarfile
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from platformdirs import user_cache_path

from mcts.errors import LabError
from mcts.site import tools

PYODIDE = "pyodide@314.0.8"
PYODIDE_SHA256 = "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb"
PYTHON = "3.14"
PLATFORMS = "pyemscripten_2026_0_wasm32", "manylinux2014_x86_64"
WHEELS = Path(__file__).with_name("wheels.txt")


def cache_folder() -> Path:
    return user_cache_path("mcts-lab", appauthor=False, ensure_exists=True) / "site"


def pyodide_files(progress: Callable[[str], None]) -> dict[str, bytes]:
    """By name, the files of Pyodide's npm package."""

    def fetch(folder: Path) -> None:
        progress("Downloading Pyodide")
        tools.npm("download Pyodide", "pack", PYODIDE, "--pack-destination", folder)

    with tarfile.open(_cached([PYODIDE_SHA256], fetch)[0]) as package:
        files = ((member.name, package.extractfile(member)) for member in package)
        return {name.removeprefix("package/"): file.read() for name, file in files if file}


def wheels(progress: Callable[[str], None]) -> list[Path]:
    def fetch(folder: Path) -> None:
        progress("Downloading NumPy, pydantic and Flask for the browser")
        target = [f"--python-version={PYTHON}", *(f"--platform={each}" for each in PLATFORMS)]
        exactly = ["--no-deps", "--only-binary=:all:"]
        tools.pip("download the wheels", "download", *target, *exactly, "-r", WHEELS, "-d", folder)

    return _cached(re.findall(r"sha256:(\w+)", WHEELS.read_text("utf-8")), fetch)


def _cached(hashes: Iterable[str], fetch: Callable[[Path], None]) -> list[Path]:
    """Each file is kept under its hash, and checked whenever it is used."""
    paths = [cache_folder() / each for each in hashes]
    if not all(map(_is_intact, paths)):
        cache_folder().mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache_folder()) as folder:
            fetch(Path(folder))
            for file in list(Path(folder).iterdir()):
                if (path := cache_folder() / _sha256(file)) not in paths:
                    message = f"The download {file.name} is not the file that MCTS Lab expects."
                    raise LabError("site_failed", message)
                file.replace(path)
    return paths


def _is_intact(path: Path) -> bool:
    return path.is_file() and _sha256(path) == path.name


def _sha256(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
