"""Finding the games in an SGF file. Only the nodes that are asked for are parsed, by sgfmill."""

import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from mcts.errors import LabError
from mcts.formats.positions.start import unreadable
from mcts.rationing.allowance import current
from mcts.rationing.memory import claim
from mcts.validation import shown
from mcts_messages import Message

# Python warns of an escape in one of its docstrings.
with warnings.catch_warnings(action="ignore"):
    from sgfmill import sgf_grammar

Node = dict[str, list[str]]
VALUE_BYTES, LETTER_BYTES = 500, 4  # about what a parsed node takes

# Nihon Ki-in, Sina and Tygem leave out the ; of the first node.
_BARE_NODE = r"\((?=\s*[A-Z]{2}\[)"
_OPENING = re.compile(rf"\(\s*;\s*(?:[A-Za-z]+\s*\[|[;)])|{_BARE_NODE}")
_GAME = re.compile(rf"\([\s\ufeff]*;|{_BARE_NODE}")
# Each of these takes a bounded number of steps, which bounds the memory that a match needs.
_UP_TO_A_MARK = r"(?>(?:[^{marks}\[]+|\[[^\\\]]*\]){{0,2000}})"
_UP_TO = {marks: re.compile(_UP_TO_A_MARK.format(marks=marks)) for marks in ("()", "();")}
_ESCAPE_OR_END = re.compile(r"\\.|\]", re.S)


class SgfGame(NamedTuple):
    """A game that starts at `start` in a file's `text`. If it is not closed, it has no `end`."""

    text: str
    start: int
    end: int | None

    def nodes(self) -> Iterator[Node]:
        """Those of the main line, which ends at the first `)`. Values are stripped, but escaped."""
        before = self.start
        for at in _marks(self.text, self.start + 1, "();"):
            properties = self.text[before + 1 : at]
            if self.text[before] == ";" or properties.replace("\ufeff", "").strip():
                yield _parsed(properties)
            if self.text[at] == ")":
                return
            before = at

    def main_line(self) -> list[Node]:
        if self.end is None:
            raise unreadable(Message("positions.sgf_cut_short"), "invalid_sgf")
        return list(self.nodes())

    def root(self) -> Node:
        """Empty if it cannot be read."""
        try:
            return next(self.nodes(), {})
        except LabError as error:
            if error.field != "notation":
                raise
            return {}


def is_sgf(text: str) -> bool:
    return bool(_OPENING.search(text[:1000]))


def sgf_games(text: str) -> Iterator[SgfGame]:
    """They are found by their round brackets alone."""
    at = 0
    while opening := _GAME.search(text, at):
        depth = 0
        for at in _marks(text, opening.start(), "()"):
            depth += 1 if text[at] == "(" else -1
            if not depth:
                break
        yield SgfGame(text, opening.start(), None if depth else at + 1)
        if depth:
            return


def unclosed_note(games: list[SgfGame]) -> list[str]:
    if games[-1].end is not None:
        return []
    return [Message("positions.unclosed_game", number=len(games))]


def _marks(text: str, at: int, marks: str) -> Iterator[int]:
    """The places of these marks from `at` on, except within a property's value."""
    while (skipped := _UP_TO[marks].match(text, at)) and (at := skipped.end()) < len(text):
        current().check()
        if text[at] in marks:
            yield at
            at += 1
        elif text[at] == "[":
            ends = (each.end() for each in _ESCAPE_OR_END.finditer(text, at) if each[0] == "]")
            at = next(ends, len(text))


def _parsed(properties: str) -> Node:
    claim(VALUE_BYTES * (properties.count("[") + 1) + LETTER_BYTES * len(properties))
    usual = re.sub(r"[^\S\r\n]|\ufeff", " ", properties)
    try:
        (node,) = sgf_grammar.parse_sgf_game(f"(;{usual})".encode(errors="replace")).sequence
    except ValueError as error:
        message = Message("positions.sgf_unreadable", cause=shown(str(error)))
        raise unreadable(message, "invalid_sgf") from None
    return {name: [each.decode().strip() for each in values] for name, values in node.items()}


def written(node: Node, name: str) -> str:
    return node.get(name, [""])[0]


def malformed(name: str, value: str) -> LabError:
    message = Message("positions.sgf_senseless", text=shown(f"{name}[{value}]"))
    return unreadable(message, "invalid_sgf")
