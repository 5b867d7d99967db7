"""Making the module of kernels: an object file from LLVM, which `wasm-ld` then links."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import platformdirs

from games.compiling.sources import digest_of

ROOT = Path(__file__).parents[__name__.count(".")]
PACKAGES = "games", "mcts"
EMITTER = f"{__package__}.emitting"
LEFT_OUT = "mcts.networks.katago."  # which needs a server, and takes long to compile
LONGEST_MESSAGE = 2000


class BuildError(Exception):
    """The message has what the compiler or the linker printed."""


def build_kernels(target: Path, progress: Callable[[str], None]) -> None:
    """Write the module. It is kept in the user's cache folder until a source file changes."""
    modules = _modules_with_kernels()
    digest = digest_of([*modules, __name__, EMITTER], dict.fromkeys(PACKAGES, ROOT))
    name = f"{digest}-numba-{version('numba')}.wasm"
    kept = platformdirs.user_cache_path("mcts-lab") / "kernels" / name
    if kept.is_file():
        shutil.copyfile(kept, target)
        return
    progress("Compiling the engine to WebAssembly, which takes about a minute the first time")
    with tempfile.TemporaryDirectory() as folder:
        _compile(modules, Path(folder), target)
    with suppress(OSError):  # without a cache, it is only compiled again
        kept.parent.mkdir(parents=True, exist_ok=True)
        partial = kept.with_suffix(f".{os.getpid()}")
        shutil.copyfile(target, partial)
        partial.replace(kept)


def _modules_with_kernels() -> list[str]:
    paths = (path for name in PACKAGES for path in (ROOT / name).rglob("*.py"))
    marked = (path for path in paths if b"\nfrom games.jit import" in path.read_bytes())
    names = (".".join(path.relative_to(ROOT).with_suffix("").parts) for path in marked)
    return sorted(name for name in names if not name.startswith(LEFT_OUT))


def _compile(modules: list[str], scratch: Path, target: Path) -> None:
    """In a process of its own, since Numba reads its settings only once."""
    variables = {
        "PYTHONPATH": os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")])),
        "MCTS_LAB_ENGINE": "numba",
        "NUMBA_OPT": "0",
        "NUMBA_BOUNDSCHECK": "0",
        "NUMBA_CACHE_DIR": str(scratch),  # the usual cache must not get unoptimised code
    }
    object_file = scratch / "kernels.o"
    _run([EMITTER, object_file, *modules], variables)
    linker = "ziglang", "wasm-ld", "-shared", "--experimental-pic", "--allow-undefined"
    _run([*linker, "--export-dynamic", "-o", target, object_file], {})


def _run(arguments: list[str | Path], variables: dict[str, str]) -> None:
    """With -P, a user's own `games.py` in the current folder cannot hide ours."""
    command = [sys.executable, "-P", "-m", *arguments]
    done = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
    if done.returncode:
        raise BuildError(done.stderr.strip()[-LONGEST_MESSAGE:])
