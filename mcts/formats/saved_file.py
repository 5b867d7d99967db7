"""A workspace as one JSON file. docs/reference/storage.md describes the format."""

import hashlib
import json
from typing import Any

from pydantic import Base64Bytes, Field

from games.protocol import Strict
from mcts.errors import LabError
from mcts.formats.changes import Change, Envelope
from mcts.rationing.allowance import current
from mcts.rationing.memory import claim
from mcts.validation import json_bytes, parse, plain, read_json, shown
from mcts_messages import Message

FORMAT = "mcts-lab-workspace"
VERSION = 1


class _Entry(Envelope):
    data: Base64Bytes = Field(b"", strict=False)


class _File(Strict):
    format: str
    version: int
    sha256: str
    changes: list[_Entry] = Field(min_length=1)


def write_file(changes: list[Change]) -> bytes:
    claim(4 * sum(len(data) for _, data in changes))  # three copies in base 64
    entries = [
        _Entry.model_construct(command=command, data=data).model_dump(mode="json")
        for command, data in changes
    ]
    content = {"format": FORMAT, "version": VERSION, "sha256": _digest(entries), "changes": entries}
    return json.dumps(content, indent=1).encode() + b"\n"


def read_saved(raw: bytes, is_meant: bool = True) -> list[Change]:
    """Nothing if it is no saved workspace. One that `is_meant` as such is told what is wrong."""
    claim(json_bytes(raw))
    current().check()
    try:
        content = read_json(raw, Message("input.the_saved_workspace"))
    except LabError as error:
        if not is_meant:
            return []
        if "EOF" in error.message:
            raise LabError("damaged", Message("files.truncated")) from None
        raise
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        return []
    if content.get("version") != VERSION:
        message = Message(
            "files.other_version", version=shown(content.get("version")), known=VERSION
        )
        raise LabError("unsupported_version", message, "version")
    current().check()
    if content.get("sha256") != _digest(content.get("changes")):
        message = Message("files.wrong_checksum")
        raise LabError("damaged", message, "sha256")
    current().check()
    return [Change(entry.command, entry.data) for entry in parse(_File, plain(content)).changes]


def _digest(entries: Any) -> str:
    """Of the content alone, so that the file survives a change of layout or encoding."""
    text = json.dumps(plain(entries), sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()
