"""Reading and writing the files that users name."""

import io
import os
import sys
import zlib
from pathlib import Path

from mcts.errors import LabError
from mcts.rationing.allowance import current
from mcts.rationing.memory import claim
from mcts_messages import Message

File = str | os.PathLike[str]
_GZIP = b"\x1f\x8b"
_PIECE_BYTES = 8192


def read_whole(path: File, what: str) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise LabError("unreadable", f"Cannot read {what} {path}: {error.strerror}.") from None


def is_gzip(raw: bytes) -> bool:
    return raw.startswith(_GZIP)


def unzip(raw: bytes, most: int) -> tuple[bytes, bool]:
    """Up to `most` bytes of a gzip file's content, and whether the file ended as it should."""
    content, at = io.BytesIO(), 0
    while raw.startswith(_GZIP, at):
        try:
            end = inflate(raw, at, zlib.MAX_WBITS | 16, content, most)
        except zlib.error:
            raise LabError("damaged", Message("files.gzip_damaged")) from None
        if end is None:
            return content.getvalue(), False
        at = end
    return content.getvalue(), True


def inflate(raw: bytes, at: int, kind: int, content: io.BytesIO, most: int) -> int | None:
    """Unpack the stream that starts at `at`, and say where it ended, if it did.

    `kind` is zlib's `wbits`. A small file may unpack to more than fits, so this goes by pieces.
    """
    unpacker = zlib.decompressobj(kind)
    while at < len(raw) and content.tell() < most and not unpacker.eof:
        current().check()
        piece = raw[at : at + _PIECE_BYTES]
        at += len(piece)
        room = min(most - content.tell(), sys.maxsize)  # which in a browser has 32 bits
        claim(content.write(unpacker.decompress(piece, room)))
    return at - len(unpacker.unused_data) if unpacker.eof else None


def unzip_within(raw: bytes, limit: int) -> tuple[bytes, bool]:
    """Like `unzip`, but content of `limit` bytes is refused, and a plain file comes as it is."""
    content, is_whole = unzip(raw, limit) if is_gzip(raw) else (raw, True)
    if len(content) >= limit:
        raise LabError("too_large", Message("files.unpacked_too_large", limit=limit - 1))
    return content, is_whole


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
