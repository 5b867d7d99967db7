"""Telling by its content what kind of file was opened."""

import json
from typing import NamedTuple

from mcts.errors import LabError
from mcts.files import is_gzip, unzip, unzip_within
from mcts.formats.changes import Change, trace_change
from mcts.formats.record_file import Chess, begin_with, records_in, require_number, titles_of
from mcts.formats.saved_file import FORMAT, read_saved
from mcts.formats.typed_file import read_typed
from mcts.validation import decode_text
from mcts_messages import Message, joined
from mcts_trace import FORMAT as TRACE_FORMAT

SNIFFED = 4096


class Opened(NamedTuple):
    """`titles` are those of the file's games, if it has several."""

    changes: list[Change]
    titles: list[str]


def _opening(raw: bytes) -> str:
    first = unzip(raw, SNIFFED)[0] if is_gzip(raw) else raw[:SNIFFED]
    return first.decode(json.detect_encoding(first), "ignore").lstrip()


def is_trace(raw: bytes) -> bool:
    opening = _opening(raw)
    return f'"{TRACE_FORMAT}"' in opening and f'"{FORMAT}"' not in opening


def read_file(raw: bytes, chess: Chess, number: int | None = None, limit: int = 2**40) -> Opened:
    """Of fewer than `limit` bytes once unpacked. `number` picks one of a record's games."""
    if is_trace(raw):
        return _only([trace_change(raw)], number)
    opening, raw = _opening(raw), unzip_within(raw, limit)[0]
    if not raw.strip():
        raise LabError("invalid_json", Message("files.empty"))
    is_json = opening.lstrip("\ufeff{ \t\r\n").startswith('"') and "{" in opening[:2]
    if not is_json and (records := records_in(raw, opening, chess)):
        return Opened([Change(begin_with(records, number))], titles_of(records))
    if not is_json and (typed := read_typed(raw)):
        return _only([Change(typed)], number)
    if changes := read_saved(raw, is_meant=f'"{FORMAT}"' in opening):
        return _only(changes, number)
    message: str = Message("files.unknown_kind")
    try:
        decode_text(raw, Message("input.the_file"))
    except LabError as error:
        if b"\0" not in raw[:SNIFFED]:  # then it may be an outline in another encoding
            message = joined("join.lines", [message, error.message])
    raise LabError("wrong_format", message, "format")


def _only(changes: list[Change], number: int | None) -> Opened:
    require_number(number, 1)
    return Opened(changes, [])
