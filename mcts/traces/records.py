"""Splitting a trace file into its JSON records, however a program has laid them out."""

import codecs
import io
import json
import re
from collections.abc import Iterator
from itertools import chain

from mcts.errors import LabError
from mcts.rationing.memory import claim
from mcts.validation import decode_text, foreign_line
from mcts_messages import Message

REGROUPING_COPIES = 5  # as lines, which are short in indented JSON, and as one text
# Between the records of an array, or of lines that were run together.
_BETWEEN = re.compile(r"[\s,\ufeff]*")
_NOT_A_NUMBER = re.compile(r'"(?:[^"\\]|\\.)*"|(-?\b(?:nan|inf(?:inity)?)\b)', re.I)


class Records:
    """Gives each record's line number and text. JSON Lines are read a line at a time.

    `cut_at` is then the line of a last record that the file breaks off in, if there is one.
    """

    def __init__(self, raw: bytes) -> None:
        self.cut_at: int | None = None
        self._lines = enumerate(_decoded(raw), 1)
        self._current, self._size = (0, ""), len(raw)
        self.is_regrouping = False

    def __iter__(self) -> Iterator[tuple[int, str]]:
        for number, line in self._lines:
            self._current = number, line
            if stripped := line.strip().lstrip("\ufeff"):
                yield number, stripped
                if self.is_regrouping:
                    yield from self._regrouped()

    def regroup(self) -> None:
        """The line just given is not one record, so go by JSON's own brackets from there on."""
        self.is_regrouping = True

    def _regrouped(self) -> Iterator[tuple[int, str]]:
        number, first = self._current
        claim(REGROUPING_COPIES * self._size)
        text = "".join(chain([first], (line for _, line in self._lines))).rstrip("\0")
        decoder, at, counted = json.JSONDecoder(), _skip(text, 0), 0
        is_array = bool(re.match(r"\[\s*\{", text[at : at + 1000]))
        at += is_array
        while (at := _skip(text, at)) < len(text):
            number, counted = number + text.count("\n", counted, at), at
            if is_array and text[at] == "]":
                is_array, at = False, at + 1
                continue
            try:
                end = decoder.raw_decode(text, at)[1]
            except (ValueError, RecursionError) as error:
                rest = text[at:]
                # A line that was ended on purpose is broken, not cut off.
                was_ended = rest.endswith("\n") and "\n" not in rest.strip() and not is_array
                if was_ended or not _is_unfinished(rest):
                    raise _refusal(number, rest, error) from None
                self.cut_at = number
                return
            yield number, text[at:end]
            at = end
        if is_array:
            self.cut_at = number + text.count("\n", counted)


def _decoded(raw: bytes) -> Iterator[str]:
    encoding = json.detect_encoding(raw)
    try:
        # A file may break off in the middle of a letter.
        yield from io.TextIOWrapper(io.BytesIO(raw), encoding, _LAST_LETTER)
    except UnicodeDecodeError:
        decode_text(raw, Message("input.the_trace"))  # raises, with the line's number


def _drop_last_letter(error: UnicodeError) -> tuple[str, int]:
    if isinstance(error, UnicodeDecodeError) and error.reason in _BROKEN_OFF:
        return "", error.end
    raise error


_BROKEN_OFF = "unexpected end of data", "truncated data"
_LAST_LETTER = "mcts-lab.last-letter"
codecs.register_error(_LAST_LETTER, _drop_last_letter)


def _skip(text: str, at: int) -> int:
    found = _BETWEEN.match(text, at)
    return found.end() if found else at


def _is_unfinished(text: str) -> bool:
    """Whether this is the start of one record, and nothing else."""
    try:
        json.loads(text)
    except json.JSONDecodeError as error:
        ends_in_a_word = re.fullmatch(r"[-+.\w\\]*\s*", text[error.pos :])
        is_at_end = ends_in_a_word or error.msg.startswith("Unterminated string")
        return bool(is_at_end) and text.startswith("{") and len(re.findall(r"^\{", text, re.M)) == 1
    except (ValueError, RecursionError):
        pass
    return False


def _refusal(number: int, text: str, error: Exception) -> LabError:
    line = text.partition("\n")[0]
    if word := not_a_number(line):
        return LabError("invalid_value", Message("traces.on_line", line=number, fault=word))
    cause = str(error)
    if isinstance(error, json.JSONDecodeError):
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
    message = Message("traces.not_json", line=number, cause=foreign_line(line) or cause)
    return LabError("invalid_json", message)


def not_a_number(record: str) -> str | None:
    """What to say of a NaN or an infinity, as Python, C or Java prints it."""
    key = ""
    for found in _NOT_A_NUMBER.finditer(record):
        if found[1]:
            what = "NaN" if "nan" in found[1].lower() else "Infinity"
            return Message("traces.not_a_number", key=key or Message("traces.this"), what=what)
        if record[found.end() :].lstrip().startswith(":"):
            key = found[0].strip('"')[:40]
    return None
