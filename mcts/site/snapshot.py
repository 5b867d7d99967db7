"""Starting the app under Node.js, for a snapshot of its memory."""

import json
from pathlib import Path
from typing import Any

from mcts.site import tools
from mcts.site.archives import Files, zipped


def take_snapshot(folder: Path, contents: dict[str, Any], files: Files) -> tuple[bytes, bytes]:
    """The snapshot, and `contents` as JSON with what restoring it needs.

    `folder` holds Pyodide, and `files` is all else that snapshot.mjs reads.
    """
    given = {"contents.json": json.dumps(contents).encode(), "python_stdlib.zip": zipped({})}
    for name, content in (files | given).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)
    purpose = "start the app in the browser's Python, which has no compiled package but NumPy"
    tools.node(purpose, Path(__file__).with_name("snapshot.mjs"), folder)
    return (folder / "snapshot").read_bytes(), (folder / "contents.json").read_bytes()
