"""From an SGF file's bytes to the main line of each of its games, parsed by sgfmill."""

import codecs
import json
import re
import warnings
from contextlib import suppress

from mcts.formats.positions.start import unreadable
from mcts.validation import decode_text, shown

# Python warns of an escape in one of its docstrings.
with warnings.catch_warnings(action="ignore"):
    from sgfmill import sgf_grammar

Node = dict[str, list[str]]

# Nihon Ki-in, Sina and Tygem leave out the ; of the first node.
_BARE_NODE = re.compile(r"\((?=\s*[A-Z]{2}\[)")
_OPENING = re.compile(rf"\(\s*;\s*(?:[A-Za-z]+\s*\[|[;)])|{_BARE_NODE.pattern}")
# Files that name no encoding are mostly in one of these. The last is the standard's default.
_USUAL_ENCODINGS = "gb18030", "cp932", "cp950", "cp949", "latin-1"
# Editors write the name of a character set and then use its later extensions.
_EXTENDED = {
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "shift_jis": "cp932",
    "big5": "cp950",
    "euc_kr": "cp949",
}


def is_sgf(text: str) -> bool:
    return bool(_OPENING.search(text[:1000]))


def decode_sgf(raw: bytes) -> tuple[str, list[str]]:
    """Decoded before parsing, since half of a Chinese or Japanese letter can be `]` or `\\`."""
    if json.detect_encoding(raw) != "utf-8":
        return decode_text(raw, "The file"), []
    named = [name.decode() for name in re.findall(rb"CA\s*\[\s*([\w-]+)\s*\]", raw)[:1]]
    readings: dict[str, str] = {}
    for name in (*named, "utf-8", *_USUAL_ENCODINGS):
        with suppress(LookupError, ValueError):
            encoding = codecs.lookup(name).name
            readings[name] = raw.decode(_EXTENDED.get(encoding, encoding))
    if len(texts := set(readings.values())) == 1:
        return texts.pop(), []
    # A wrong encoding swallows a bracket, and with it values; of equals, the first is taken.
    counts = {text: _value_count(text) for text in texts}
    best = max(readings, key=lambda name: counts[readings[name]])
    is_doubtful = best not in (*named, "utf-8") and len(set(counts.values()) - {0}) > 1
    doubt = f"The file does not name its encoding rightly, and was read as {best}."
    return readings[best], [doubt] if is_doubtful else []


def _value_count(text: str) -> int:
    try:
        lines = main_lines(text)
    except ValueError:
        return 0
    return sum(len(values) for line in lines for node in line for values in node.values())


def main_lines(text: str) -> list[list[Node]]:
    """Values are stripped, and still escaped."""
    usual = _BARE_NODE.sub("(;", re.sub(r"[^\S\r\n]|\ufeff", " ", text))
    try:
        trees = sgf_grammar.parse_sgf_collection(usual.encode(errors="replace"))
    except ValueError as error:
        raise unreadable(f"This SGF cannot be read: {shown(str(error))}.", "invalid_sgf") from None
    return [
        [
            {name: [each.decode().strip() for each in values] for name, values in node.items()}
            for node in sgf_grammar.main_sequence_iter(tree)
        ]
        for tree in trees
    ]
