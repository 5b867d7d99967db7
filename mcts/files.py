"""Reading and writing the files that users name."""

import os
import zlib
from pathlib import Path

from mcts.errors import LabError

File = str | os.PathLike[str]


def read_whole(path: File, what: str) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise LabError("unreadable", f"Cannot read {what} {path}: {error.strerror}.") from None


def is_gzip(raw: bytes) -> bool:
    return raw.startswith(b"\x1f\x8b")


def unzip(raw: bytes, most: int) -> tuple[bytes, bool]:
    """Up to `most` bytes of a gzip file's content, and whether the file ended as it should."""
    parts, rest = list[bytes](), raw
    while is_gzip(rest) and most > 0:
        unpacker = zlib.decompressobj(zlib.MAX_WBITS | 16)
        try:
            parts.append(unpacker.decompress(rest, most))
        except zlib.error:
            raise LabError("damaged", "The gzip file is damaged.") from None
        most, rest = most - len(parts[-1]), unpacker.unused_data
        if not unpacker.eof:
            return b"".join(parts), False
    return b"".join(parts), True


def unzip_within(raw: bytes, limit: int) -> tuple[bytes, bool]:
    """Like `unzip`, but content of `limit` bytes is refused, and a plain file comes as it is."""
    content, is_whole = unzip(raw, limit) if is_gzip(raw) else (raw, True)
    if len(content) >= limit:
        raise LabError("too_large", f"Unpacked, the file is over the limit of {limit - 1:,} bytes.")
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
