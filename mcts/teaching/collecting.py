"""Finding the hand-ins among the files that a teacher has: loose ones, and those in zip files."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from typing_extensions import TypedDict

from mcts.errors import LabError
from mcts.rationing.allowance import current
from mcts.rationing.memory import borrowed, claim
from mcts.teaching.homework import HandIn, Homework, read_either
from mcts.validation import json_bytes
from mcts_messages import Message

LARGEST_HAND_IN, LARGEST_INNER_ZIP = 200_000, 200_000_000
MOST_FILES = 20_000
DEEPEST_ZIP = 3  # the page's own, that of a course site, and one that a student made
_ZIP = b"PK\x03\x04"
_UNPACKING_ERRORS = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError)


class SetAside(TypedDict):
    """A file that was not marked."""

    file: str
    reason: str


@dataclass
class Pile:
    """By their files' names. A file in a zip file is named after both."""

    homework: list[tuple[str, Homework]] = field(default_factory=list)
    hand_ins: list[tuple[str, HandIn]] = field(default_factory=list)
    set_aside: list[SetAside] = field(default_factory=list)
    _count: int = 0

    def add(self, name: str, raw: bytes, depth: int = 0) -> None:
        current().check()
        self._count += 1
        if self._count > MOST_FILES:
            raise LabError("too_large", Message("teaching.too_many_files", most=MOST_FILES))
        if raw.startswith(_ZIP) and depth < DEEPEST_ZIP and not name.endswith((".docx", ".xlsx")):
            for inner, content in self._unpacked(name, raw):
                self.add(inner, content, depth + 1)
        elif len(raw) > LARGEST_HAND_IN:
            self.refuse(name, Message("teaching.too_large"))
        else:
            claim(json_bytes(raw))
            self._read(name, raw)

    def refuse(self, name: str, reason: str) -> None:
        self.set_aside.append({"file": name, "reason": reason})

    def _read(self, name: str, raw: bytes) -> None:
        try:
            found = read_either(raw)
        except LabError as error:
            is_newer = error.code == "unsupported_version"
            self.refuse(
                name,
                error.message if is_newer else Message("teaching.damaged", cause=error.message),
            )
            return
        if isinstance(found, Homework):
            self.homework.append((name, found))
        elif found:
            self.hand_ins.append((name, found))
        else:
            self.refuse(name, Message("teaching.not_a_hand_in"))

    def _unpacked(self, name: str, raw: bytes) -> Iterator[tuple[str, bytes]]:
        try:
            archive = zipfile.ZipFile(io.BytesIO(raw))
        except _UNPACKING_ERRORS:
            self.refuse(name, Message("teaching.bad_zip"))
            return
        for member in archive.infolist():
            if member.is_dir() or is_litter(member.filename):
                continue
            inner = f"{name}/{member.filename}" if name else member.filename
            is_zip = member.filename.lower().endswith(".zip")
            if member.file_size > (LARGEST_INNER_ZIP if is_zip else LARGEST_HAND_IN):
                self.refuse(inner, Message("teaching.too_large"))
                continue
            with borrowed(member.file_size):
                try:
                    with archive.open(member) as stream:
                        content = stream.read(member.file_size)
                except _UNPACKING_ERRORS:
                    self.refuse(inner, Message("teaching.bad_zip"))
                    continue
            yield inner, content


def is_litter(path: str) -> bool:
    """What macOS and Windows leave in folders, and no student handed in."""
    parts = PurePosixPath(path).parts
    return any(
        part.startswith(".") or part in ("__MACOSX", "Thumbs.db", "desktop.ini") for part in parts
    )
