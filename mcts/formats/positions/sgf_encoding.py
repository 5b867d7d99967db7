"""Which encoding an SGF file is in, where it names none or the wrong one.

It is decoded before it is parsed, since half of a Chinese or Japanese letter can be `]` or `\\`.
"""

import codecs
import json
import re
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from mcts.errors import LabError
from mcts.formats.positions.sgf_text import SgfGame, sgf_games
from mcts.rationing.allowance import current
from mcts.validation import decode_text
from mcts_messages import Message

SAMPLED_GAMES, SAMPLED_NODES = 10, 1000
DEFAULT = "iso8859-1"  # by the standard
# Files that name no encoding are mostly in one of these. Each is listed with the first bytes of
# its punctuation, its kana or hangul, and its everyday characters.
_USUAL = {
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "cp950": rb"[\xa1\xa4-\xc6].",
    "cp949": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",
    "euc_jp": rb"[\xa1\xa3-\xa5\xb0-\xcf].",
}
# Editors write the name of a character set and then use its later extensions.
_EXTENDED = {
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "shift_jis": "cp932",
    "big5": "cp950",
    "euc_kr": "cp949",
}
# Black, white, points, a half, dan, a win and so on, in Japanese, Chinese and Korean.
_GO_WORDS = re.compile("[黒黑白目半子段級级勝胜貼贴碁棋局戦战戰흑백집반단승]|コミ")


class _Fit(NamedTuple):
    """How well an encoding reads a file, with the weightiest evidence first."""

    values: int  # a wrong encoding swallows brackets, and with them values
    is_declared: bool  # by the file, or by its being valid UTF-8
    go_words: int
    everyday_share: float


def decode_sgf(raw: bytes) -> tuple[str, list[str]]:
    """The text, and a warning if another encoding would have given other moves or facts."""
    if json.detect_encoding(raw) != "utf-8":
        return decode_text(raw, Message("input.the_file")), []
    if raw.isascii():
        return raw.decode(), []
    named = _named_encoding(raw)
    # Programs write the default whatever they are given, so naming it says nothing.
    declared = [name for name in (*named, "utf-8") if name != DEFAULT]
    fits = {}
    for name in dict.fromkeys([*declared, *_USUAL, DEFAULT]):
        current().check()
        if text := _decoded(raw, name):
            fits[name] = _fit(text, name, name in declared)
    best = max(fits, key=fits.__getitem__)
    counts = {fit.values for fit in fits.values()} - {0}
    is_doubtful = best not in (*named, "utf-8") and len(counts) > 1
    doubt = Message("positions.encoding_guessed", encoding=best)
    return raw.decode(best), [doubt] if is_doubtful else []


def _named_encoding(raw: bytes) -> list[str]:
    if found := re.search(rb"CA\s*\[\s*([\w-]+)\s*\]", raw):
        with suppress(LookupError):
            name = codecs.lookup(found[1].decode()).name
            return [_EXTENDED.get(name, name)]
    return []


def _decoded(raw: bytes, encoding: str) -> str | None:
    try:
        return raw.decode(encoding)
    except (LookupError, ValueError):
        return None


def _fit(text: str, encoding: str, is_declared: bool) -> _Fit:
    """Judged by the first few games that are not plain ASCII."""
    games = (game for game in sgf_games(text) if not text[game.start : game.end].isascii())
    values = [value for game in islice(games, SAMPLED_GAMES) for value in _values(game)]
    letters = re.sub(r"[\x00-\x7f]+", "", "".join(values))[:10_000]
    share = 0.5  # for Latin-1, which reads any bytes: it wins where the others give rare letters
    if everyday := _USUAL.get(encoding):
        written = (letter.encode(encoding, "replace") for letter in letters)
        share = sum(bool(re.match(everyday, each)) for each in written) / max(len(letters), 1)
    return _Fit(len(values), is_declared, len(_GO_WORDS.findall(letters)), share)


def _values(game: SgfGame) -> list[str]:
    try:
        nodes = list(islice(game.nodes(), SAMPLED_NODES)) if game.end else []
    except LabError as error:
        if error.field != "notation":
            raise
        return []
    return [value for node in nodes for values in node.values() for value in values]
