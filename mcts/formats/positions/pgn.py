"""Splitting PGN, or a list of chess moves as people type one, into games and their main lines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from mcts.formats.positions.moves import plain_letters
from mcts.rationing.allowance import current
from mcts.validation import shown
from mcts_messages import Message

# These use atomic groups, since `(?:...)*+` can match too much before Python 3.11.5. PGN allows a
# value 255 characters; bounding its pieces by that bounds the memory that a match takes.
_VALUE = r'(?>(?:[^"\\\n]+|\\.|"(?![ \t]*\])){0,255})'
_TAG = rf'\[\s*(?P<name>\w+)\s+"(?P<value>{_VALUE})"\s*\]'
_MOVE = r"(?:[KQRBN]?[a-h]?[1-8]?[x-]?[a-h][1-8]|[O0]-[O0])"
# What gives a file its structure. The lookahead lets a search pass quickly over the moves.
_TOKEN = re.compile(
    r"(?=[\[{%;()*]|[01][-/⁄])(?:"
    rf"(?P<tag>{_TAG})|(?P<comment>\{{[^}}]*\}}?|^%.*)|(?P<semicolon>;)|(?P<bracket>[()])"
    r'|(?P<broken>^\[[A-Z]\w+ +".*)'
    r"|(?P<result>(?:(?<![^\s}).;])(?:1-0|0-1|1[/⁄]2-1[/⁄]2)|\*)(?![^\s{\[])))",
    re.M,
)
_MARK_OR_WORD = re.compile(r"""(?<![\w-])\d+\s*\.+|\$\d+|e\.p\.|([^\s,;、.\[\]"'(){$*]+)""")
_OPENS_WITH_TAG = re.compile(rf"^\s*{_TAG}", re.M)
_OPENS_WITH_MOVES = re.compile(rf"(?>(?:\s|\{{[^}}]*\}})*)1\s*\.?\s*{_MOVE}\S*\s+(?:\{{|{_MOVE})")
_NUMBERED = re.compile(rf"(?<!\S)\d+[\s.]+{_MOVE}")
_GOES_ON = re.compile(rf"\s*(?:(?P<number>\d+\.)|{_MOVE})")
_LETTERS = str.maketrans("♔♕♖♗♘♚♛♜♝♞\u2018\u2019\u201c\u201d", "KQRBN" * 2 + "''\"\"", "♙♟")


@dataclass
class PgnGame:
    """`passages` are its main line, between comments and variations.

    A `fault` is why it cannot be read.
    """

    tags: dict[str, str] = field(default_factory=dict)
    passages: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    fault: str | None = None

    def words(self) -> Iterator[str]:
        """Those of its main line, without move numbers. Only a game that is opened needs them."""
        for passage in self.passages:
            for found in _MARK_OR_WORD.finditer(passage):
                current().check()
                if found[1]:
                    yield found[1]


def is_pgn(opening: str) -> bool:
    text = _plain(opening)
    return bool(_OPENS_WITH_TAG.search(text) or _OPENS_WITH_MOVES.match(text))


def _plain(text: str) -> str:
    lines = re.sub(r"\r\n?", "\n", text).replace("\x1a", "")  # DOS ended a file with this
    return plain_letters(re.sub(r"(?m)^```.*", "", lines)).translate(_LETTERS)


def games_in(text: str) -> Iterator[PgnGame]:
    """A game ends with its result, or else where the next one's tags begin."""
    text, at = _plain(text), 0
    is_numbered, game, depth = bool(_NUMBERED.search(text)), PgnGame(), 0
    while token := _TOKEN.search(text, at):
        current().check()
        if not depth and (passage := text[at : token.start()].strip()):
            game.passages.append(passage)
        kind, at = token.lastgroup, token.end()
        if kind == "tag" and (any(game.words()) or token["name"] in game.tags):
            yield _ended(game, depth)
            game, depth = PgnGame(), 0
        if kind == "tag":
            game.tags[token["name"]] = re.sub(r"\\(.)", r"\1", token["value"])
        elif kind == "comment" and token[0][0] == "{" and token[0][-1] != "}":
            game.fault = Message("positions.open_comment")
        elif kind == "broken":
            game.fault = Message("positions.broken_tag", tag=shown(token[0]))
        elif kind == "semicolon":
            at = _after_semicolon(text, at, game, is_numbered)
        elif kind == "bracket":
            depth += 1 if token[0] == "(" else -1
            game.fault = _UNMATCHED if depth < 0 else game.fault
        elif kind == "result" and not depth:
            yield game
            game = PgnGame()
    game.passages += [] if depth else [text[at:]]
    if game.tags or any(game.words()) or game.fault:
        yield _ended(game, depth)


_UNMATCHED = Message("positions.unmatched_bracket")


def _ended(game: PgnGame, depth: int) -> PgnGame:
    game.fault = game.fault or (_UNMATCHED if depth else None)
    return game


def _after_semicolon(text: str, at: int, game: PgnGame, is_numbered: bool) -> int:
    """In PGN a comment runs to the end of the line. In a typed list the next move follows."""
    end = len(text) if (found := text.find("\n", at)) < 0 else found
    if game.tags or not (following := _GOES_ON.match(text, at, end)):
        return end
    is_attached = not text[at - 2 : at - 1].isspace()
    is_between = (
        is_attached or ";" in text[at:end] or ";" in text[text.rfind("\n", 0, at) + 1 : at - 1]
    )
    if is_between and bool(following["number"]) == is_numbered:
        return at
    game.warnings.append(Message("positions.after_semicolon", text=shown(text[at:end].strip())))
    return end
