"""Writing a site into a folder, and harming nothing else that lies there."""

import json
from contextlib import suppress
from pathlib import Path

from mcts.errors import LabError
from mcts.site.archives import Files

# Lists a build's files, so that the next build replaces those and no others.
RECORD, MAKER = "site.json", "mcts-lab site"
PAGE = "index.html"


def earlier_files(folder: Path) -> list[Path]:
    """Those of the site that is there. A folder without one may hold only hidden files, as .git."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        record = json.loads((folder / RECORD).read_bytes())
        if record["made_by"] == MAKER:
            paths = (folder / name for name in record["files"])
            return [path for path in paths if path.resolve().is_relative_to(folder.resolve())]
    if folder.exists() and not folder.is_dir():
        raise LabError("bad_folder", f"{folder} is a file; name a folder for the site.")
    if any(not each.name.startswith(".") for each in folder.glob("*")):
        message = f"{folder} holds other files and no earlier site; name a new or empty folder."
        raise LabError("bad_folder", message)
    return []


def write_site(folder: Path, files: Files) -> None:
    """The page is replaced only once all that it names is there."""
    earlier = earlier_files(folder)
    stale = [path for path in earlier if path.relative_to(folder).as_posix() not in files]
    for name in files:
        if (folder / name).exists() and folder / name not in earlier:
            raise LabError("bad_folder", f"{folder / name} is not the site's; move it away first.")
    folder.mkdir(parents=True, exist_ok=True)
    # If this is cut short, the next build still knows every file as its own.
    _record(folder, [*files, *(path.relative_to(folder).as_posix() for path in stale)])
    for name in sorted(files, key=lambda name: name == PAGE):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(files[name])
    for path in stale:
        path.unlink(missing_ok=True)
    _record(folder, list(files))


def _record(folder: Path, names: list[str]) -> None:
    record = {"made_by": MAKER, "files": sorted(names)}
    (folder / RECORD).write_text(json.dumps(record, indent=2) + "\n", "utf-8")
