"""What lies in Python's file system in the browser, with all code as bytecode."""

import hashlib
import re
import tempfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from zipfile import BadZipFile

from mcts.site import tools
from mcts.site.archives import Files, unzipped, zipped
from mcts.site.downloads import PYODIDE_SHA256, PYTHON, cache_folder

STANDARD = f"lib/python{PYTHON}"
PACKAGES = f"{STANDARD}/site-packages"
ROOT = Path(__file__).parents[2]
OURS = "mcts_trace.py", "games", "mcts", "mcts_messages"
COMPILER = Path(__file__).with_name("compile.mjs")
WITHOUT_DOCSTRINGS, AS_WRITTEN = 2, 0  # our own docstrings describe settings to the page
PYODIDE_NOTICE = (
    b"This site includes Pyodide, under the Mozilla Public License 2.0, and Python, under the PSF "
    b"License.\nTheir source is at github.com/pyodide/pyodide and python.org."
)

_UNUSED = re.compile(
    r"(^|/)(tests|_examples|include|f2py|_pyinstaller)/|\.(pyi|pxd|pyx|c|h|a)$|linux-gnu\.so$"
    r"|_tests\.|^pydantic/(v1/|mypy)|^werkzeug/debug/shared/|\.dist-info/"
)
_OURS = re.compile(r"(games|mcts|mcts_messages)/.*\.(py|toml|onnx|jsonl?)|mcts_trace\.py")
_LICENCE = re.compile(r"\.dist-info/(licenses/.*|LICENSE[^/]*|COPYING[^/]*)$")


def library_files(pyodide: Files, wheels: list[Path]) -> Files:
    """The standard library and the wheels."""
    standard = unzipped(pyodide["python_stdlib.zip"])
    files = {f"{STANDARD}/{path}": content for path, content in standard.items()}
    for wheel in wheels:
        for path, content in unzipped(wheel.read_bytes()).items():
            if not _UNUSED.search(path):
                files[f"{PACKAGES}/{path}"] = content
    return files


def licences(wheels: list[Path]) -> bytes:
    files = (each for wheel in wheels for each in unzipped(wheel.read_bytes()).items())
    texts = (
        f"==== {path} ====\n\n".encode() + text for path, text in files if _LICENCE.search(path)
    )
    return b"\n\n".join([PYODIDE_NOTICE, *texts])


def our_files() -> Files:
    found = (file for name in OURS for file in (ROOT / name, *(ROOT / name).rglob("*")))
    paths = (file.relative_to(ROOT).as_posix() for file in found)
    return {
        f"{PACKAGES}/{path}": (ROOT / path).read_bytes() for path in paths if _OURS.fullmatch(path)
    }


def as_bytecode(files: Files, optimize: int, pyodide_folder: Path) -> Files:
    sources = {path: content for path, content in files.items() if path.endswith(".py")}
    with tempfile.TemporaryDirectory() as folder:
        given, made = Path(folder, "sources.zip"), Path(folder, "bytecode.zip")
        given.write_bytes(zipped(sources))
        tools.node(
            "compile Python for the browser", COMPILER, pyodide_folder, given, made, optimize
        )
        others = {path: content for path, content in files.items() if path not in sources}
        return others | unzipped(made.read_bytes())


def cached_bytecode(files: Files, pyodide_folder: Path, progress: Callable[[str], None]) -> Files:
    """Other people's code changes only with the pins, so it is compiled once."""
    digest = hashlib.sha256(PYODIDE_SHA256.encode() + COMPILER.read_bytes())
    for path, content in sorted(files.items()):
        digest.update(path.encode() + content)
    kept = cache_folder() / f"bytecode-{digest.hexdigest()}.zip"
    with suppress(OSError, BadZipFile, zlib.error):
        return unzipped(kept.read_bytes())
    progress("Compiling the libraries, which only the first build does")
    compiled = as_bytecode(files, WITHOUT_DOCSTRINGS, pyodide_folder)
    kept.write_bytes(zipped(compiled))
    return compiled
