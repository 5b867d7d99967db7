"""Reading a tree that is typed or printed as an outline: a node a line, with children indented."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from typing import Literal

from games.given.lines import Doubt, Line, Mistake, Row, is_plain, normal, read_line
from games.given.printed import PRINTED_INDENT, are_printed, read_printed
from games.given.printed_line import scan
from mcts_messages import Message

Syntax = Literal["any", "typed"]

MOST_LINES, MOST_CHILDREN = 30_000, 4096
TAB_WIDTH = 4
SAMPLED_LINES = 50  # tell a printed tree from a typed one
# Bullets, and the lines that tree printers draw, count as indentation.
_INDENT = re.compile(r"(?:[\s│├└─]|[|`+]-+|\|)*(?:[-*•]\s+(?=\S+\s+\S|[^\s/]+$))?")
NUMBERED = re.compile(r"(.*?\S)\s+\(?[-+]?\.?\d[-+.,:\d ]*\)?")
# As in `wins: 3`, `(0.5`, `50%` and `3/4`.
_FIGURE = re.compile(r"[^\W\d]\s*[:=]\s*[-+.]?\d|[(\[|]\s*-?\d+\.\d|\d\s*%|\d\s*/\s*\d")
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")


@dataclass
class Outline:
    """Nodes are numbered by their lines' order, so the root is 0, and a subtree is a range."""

    lines: list[Line] = field(default_factory=list)
    parents: list[int | None] = field(default_factory=list)
    children: list[list[int]] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)


@lru_cache(maxsize=4)  # it is asked whenever a workspace's parameters are written out
def is_printed(text: str) -> bool:
    """Whether it is a tree as a program prints it. Any other text reads the same in each syntax."""
    return are_printed(list(islice(_printed_rows(text), SAMPLED_LINES)))


def read_outline(text: str, syntax: Syntax = "any") -> Outline:
    is_typed = syntax == "typed" or not is_printed(text)
    rows = list(_rows(text, _INDENT) if is_typed else _printed_rows(text))
    if len(rows) > MOST_LINES:
        raise _too_many(rows[MOST_LINES].number)
    if not is_typed:
        lines, doubts = read_printed(rows)
        outline = _nested(lines)
        outline.doubts += [*doubts, *_doubts(text, outline)]
        return outline
    # An outline that can be read with no words at all is read so: a name may hold anything there.
    takes_words = not all(is_plain(row.content) for row in rows)
    outline = _nested(
        (row.indent, read_line(row.content, row.number, takes_words=takes_words)) for row in rows
    )
    outline.doubts += _doubts(text, outline)
    for line in outline.lines if takes_words else ():
        line.name = re.sub(r'^"(.+)"$', r"\1", line.name)
    return outline


def _nested(lines: Iterable[tuple[int, Line]]) -> Outline:
    """From each line with its indent."""
    outline, above = Outline(), list[tuple[int, int]]()  # (indent, node) down to the last
    for node, (indent, line) in enumerate(lines):
        number = line.number
        closed = None
        while above and above[-1][0] >= indent:
            closed = above.pop()[0]
        if node and not above:
            raise Mistake(number, Message("given.second_root"))
        if closed not in (None, indent):
            raise Mistake(number, Message("given.odd_indent"))
        outline.lines.append(line)
        outline.parents.append(above[-1][1] if above else None)
        outline.children.append([])
        if above:
            (siblings := outline.children[above[-1][1]]).append(node)
            if len(siblings) > MOST_CHILDREN:
                raise _too_many(number)
        above.append((indent, node))
    if not outline.lines:
        raise Mistake(0, Message("given.no_node"))
    return outline


def indent_of(line: str) -> int:
    return found.end() if (found := _INDENT.match(line)) else 0


def holds_figures(name: str) -> bool:
    """Whether a name looks as if it had been meant as figures, such as `A wins: 3`."""
    if name.startswith('"') or name.isalnum() or not re.search(r"\d", name):
        return False
    return bool(_FIGURE.search(plain := normal(name)) or scan(plain).figures)


def _rows(text: str, indentation: re.Pattern[str]) -> Iterator[Row]:
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text.lstrip("\ufeff")), 1):
        line = line.expandtabs(TAB_WIDTH).replace("\u3000", "  ").rstrip()
        if (found := indentation.match(line)) and found.end() < len(line):
            yield Row(number, found.end(), line[found.end() :])


def _printed_rows(text: str) -> Iterator[Row]:
    return _rows(_COLOUR_CODE.sub("", text), PRINTED_INDENT)


def _too_many(number: int) -> Mistake:
    return Mistake(number, Message("given.too_many", nodes=MOST_LINES, children=MOST_CHILDREN))


def _doubts(text: str, outline: Outline) -> Iterator[Doubt]:
    if re.search(r"^ *\t\s*\S", text, re.M) and re.search(r"^\t* +\S", text, re.M):
        yield Doubt(0, Message("given.tabs_and_spaces", width=TAB_WIDTH))
    yield from (Doubt(line.number, line.doubt) for line in outline.lines if line.doubt)
    for children in ([0], *outline.children):
        lines = [outline.lines[child] for child in children]
        for line in lines:
            if not line.words and _may_end_in_figures(line.name, lines):
                message = Message("given.only_a_name", line=line.number)
                yield Doubt(line.number, message)
            elif not line.doubt and holds_figures(line.name):
                message = Message("given.figures_in_name", line=line.number, name=line.name[:60])
                yield Doubt(line.number, message)


def _may_end_in_figures(name: str, siblings: list[Line]) -> bool:
    """`move 4` does not, if a sibling is `move 5`."""
    if not (found := NUMBERED.fullmatch(name)) or name.endswith('"'):
        return False
    others = (NUMBERED.fullmatch(each.name) for each in siblings if each.name != name)
    return not any(other and other[1] == found[1] for other in others)
