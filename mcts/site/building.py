"""The steps of a build. static/src/site/manifest.ts describes the manifest and the contents."""

import json
import re
import tempfile
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from games.compiling.webassembly.building import BuildError, build_kernels
from mcts.errors import LabError
from mcts.site import downloads, python_files, tools
from mcts.site.archives import Files
from mcts.site.assets import FIRM, SPARE, TIGHT, Assets, digest
from mcts.site.first_screen import first_screen
from mcts.site.folder import earlier_files, write_site
from mcts.site.manual import manual_files
from mcts.site.page import add_page_files, bundled, entry_files
from mcts.site.python_files import PACKAGES, STANDARD
from mcts.site.snapshot import take_snapshot
from mcts.site.teachers_files import teachers_files

Progress = Callable[[str], None]

# Bytes before compression. A private window caches no file over about 6 MB, and would download a
# larger one again for the offline copy.
SNAPSHOT_PART = 12_000_000
KERNELS = "lib/kernels.wasm"
ENVIRONMENT = {
    "MCTS_LAB_KERNELS": f"/{KERNELS}",
    "PYTHONPATH": f"/{STANDARD}",
    "PYTHONDONTWRITEBYTECODE": "1",
}
# The side modules that importing the app loads. Any other is linked when it is first imported.
_LINKED_FIRST = re.compile(r"/(_multiarray_umath|_umath_linalg|_pydantic_core)\..*\.so$")
# Which files are fetched together. The first pattern that fits names a file's pack.
_PACKS = {
    "network-{}": re.compile(rf"{PACKAGES}/mcts/networks/(\w+)\.onnx"),
    "lessons": re.compile(rf"{PACKAGES}/mcts/lessons/built_in/"),
    "encodings": re.compile(f"{STANDARD}/encodings/"),
    "numpy-{}": re.compile(f"{PACKAGES}/numpy/(ma)/"),
    # The app needs nothing from these that is not in the snapshot. They serve a teacher's games,
    # and a browser that cannot use the snapshot.
    f"{SPARE}lab": re.compile(f"{PACKAGES}/(games/|mcts/|mcts_messages/|mcts_trace)"),
    f"{SPARE}numpy-random": re.compile(f"{PACKAGES}/numpy/random/"),
    f"{SPARE}numpy": re.compile(f"{PACKAGES}/numpy"),
    f"{SPARE}packages": re.compile(f"{PACKAGES}/"),
    f"{SPARE}python": re.compile(""),
}


def build_site(
    folder: Path, games: Sequence[str], lessons: Sequence[str], progress: Progress
) -> dict[str, Any]:
    """Write the site, and return its manifest."""
    tools.require_tools()
    earlier_files(folder)  # refuses a wrong folder before any work is done
    assets = Assets()
    page = add_page_files(assets)
    own = teachers_files(games, lessons)
    for name in own.names:
        progress(f"Including {name}")
    pyodide, wheels = downloads.pyodide_files(progress), downloads.wheels(progress)
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        for file, content in pyodide.items():
            (work / file).write_bytes(content)
        files = _python_files(pyodide, wheels, work, progress)
        libraries = {path: files.pop(path) for path in sorted(files) if _LINKED_FIRST.search(path)}
        libraries[KERNELS] = _kernels(work, progress)
        packs = _in_packs(files) | ({"own": own.files} if own.files else {})
        later = [
            assets.add_compressed(name, b"".join(pack.values())) for name, pack in packs.items()
        ]
        contents = {
            "packs": {
                download["url"]: {path: len(content) for path, content in pack.items()}
                for download, pack in zip(later, packs.values(), strict=True)
            },
            "libraries": [f"/{path}" for path in libraries],
            "environment": ENVIRONMENT,
            "settings": own.settings,
            "lock": {**json.loads(pyodide["pyodide-lock.json"]), "packages": {}},
        }
        progress("Starting the app, for a snapshot of it")
        needed = {f"{place}.wasm": content for place, content in enumerate(libraries.values())}
        needed |= assets.files | {"python.mjs": bundled("site-python.js")}
        snapshot, listing = take_snapshot(work, contents, needed)
    progress("Compressing")
    first = {
        "loader": assets.add_compressed("loader", pyodide["pyodide.mjs"]),
        "runtime": assets.add_compressed("runtime", pyodide["pyodide.asm.mjs"], TIGHT),
        "interpreter": assets.add_compressed("interpreter", pyodide["pyodide.asm.wasm"], TIGHT),
        "contents": assets.add_compressed("contents", listing),
        "snapshot": [
            assets.add_compressed(
                f"snapshot-{number}", snapshot[start : start + SNAPSHOT_PART], FIRM
            )
            for number, start in enumerate(range(0, len(snapshot), SNAPSHOT_PART), 1)
        ],
        "libraries": [
            assets.add_compressed(Path(path).name.partition(".")[0].strip("_"), content, TIGHT)
            for path, content in libraries.items()
        ],
    }
    worker = assets.add("worker.js", bundled("site-worker.js"))["url"]
    build = digest(" ".join(assets.files).encode())
    manifest = {"build": build, "page": page, "worker": worker, "first": first, "later": later}
    progress("Recording the first screen")
    # There is no telling what a teacher's game will import, so its site keeps every pack offline.
    spare = [] if games else [url for url in assets.files if url.startswith(f"assets/{SPARE}")]
    unhashed = entry_files(manifest, assets, spare, first_screen(games, lessons))
    unhashed["licences.txt"] = python_files.licences(wheels)
    progress("Building the docs")
    write_site(folder, assets.files | unhashed | manual_files())
    return manifest


def _python_files(pyodide: Files, wheels: list[Path], work: Path, progress: Progress) -> Files:
    files = python_files.cached_bytecode(
        python_files.library_files(pyodide, wheels), work, progress
    )
    progress("Compiling MCTS Lab")
    return files | python_files.as_bytecode(python_files.our_files(), python_files.AS_WRITTEN, work)


def _kernels(work: Path, progress: Progress) -> bytes:
    try:
        build_kernels(work / "kernels.wasm", progress)
    except BuildError as error:
        raise LabError("site_failed", f"Could not compile the engine:\n{error}") from None
    return (work / "kernels.wasm").read_bytes()


def _in_packs(files: Files) -> dict[str, Files]:
    packs = defaultdict[str, Files](dict)
    for path, content in sorted(files.items()):
        for name, pattern in _PACKS.items():
            if found := pattern.match(path):
                packs[name.format(*found.groups())][path] = content
                break
    return packs
