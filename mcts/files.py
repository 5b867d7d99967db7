"""Reading and writing the files that users name."""

import os
from pathlib import Path

from mcts.errors import LabError

File = str | os.PathLike[str]


def read_whole(path: File, what: str) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise LabError("unreadable", f"Cannot read {what} {path}: {error.strerror}.") from None


def write_whole(path: File, content: bytes) -> None:
    """Replace a file only once all of its new content is written."""
    target = Path(path)
    draft = target.with_name(f"{target.name}.part")
    try:
        draft.write_bytes(content)
        draft.replace(target)
    except OSError as error:
        raise LabError("unwritable", f"Cannot write {path}: {error.strerror}.") from None
    finally:
        if draft.exists():
            draft.unlink()
