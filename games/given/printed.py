"""A tree as a program prints it: whether a text is one, and what its figures mean."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from games.given.lines import (
    LONGEST_LINE,
    Doubt,
    Line,
    Mistake,
    Row,
    is_plain,
    normal,
    printable,
    read_line,
    require_sensible,
    require_short,
)
from games.given.printed_line import PrintedLine, scan
from mcts_messages import Message

# The lines and bullets that programs indent with. A sign before a digit belongs to the name.
PRINTED_INDENT = re.compile(
    r"(?:[\s\u2500-\u257f|`\\*•·>→]|[.]+(?!\d)|_(?![a-z])|(?<=[-+|`])-|[-+](?!\d))*"
)
_BEFORE_FIGURES = re.compile(r"(?:\b(?:wins?|visits?|[wnvq])/(?:wins?|visits?|[wnvq])|\|)$", re.I)
_SUM_OR_MEAN = "q", "value", "reward", "score", "v"  # the likeliest to be the search's first
MOST_NAMED = 8


class _Node(NamedTuple):
    number: int
    indent: int
    printed: PrintedLine


def are_printed(rows: Sequence[Row]) -> bool:
    """Whether most of the lines that have visits give them in a way that no typed outline does."""
    rows = [row for row in rows if len(row.content) <= LONGEST_LINE]
    if any(re.search(r"\b(?:chance|end)\s*=\s*[-+.\d]", row.content) for row in rows):
        return False
    counted = [row for row in rows if _has_visits(row.content)]
    if len(counted) == len(rows) > 1 and _count_wins_as_values(rows):
        return True
    foreign = [row for row in counted if not _is_typed(row.content)]
    # One odd line below the root is more likely a slip, which is better refused by its number.
    is_a_slip = len(foreign) == 1 and foreign[0] is not rows[0]
    return bool(foreign) and not is_a_slip and 2 * len(foreign) >= len(counted)


def _count_wins_as_values(rows: Sequence[Row]) -> bool:
    """As in `visits=12 value=5` throughout. Typed, that would be one evaluation worth 5."""
    lines = [scan(normal(row.content)) for row in rows]
    if any(line.left_out or line.figures.keys() != {"visits", "value"} for line in lines):
        return False
    pairs = [(abs(line.figures["value"]), line.figures["visits"]) for line in lines]
    return max(pairs)[0] > 1 and all(value <= visits for value, visits in pairs)


def _has_visits(content: str) -> bool:
    figures = scan(normal(re.sub(r'^".*"(?!\s*:)', "", content))).figures
    return "visits" in figures or ("v" in figures and "sum" in figures)


def _is_typed(content: str) -> bool:
    """Whether a typed reading finds its visits, and leaves nothing of the figures in its name."""
    try:
        line = read_line(content, 0, takes_words=not is_plain(content))
    except Mistake:
        return False
    name = "" if line.name.startswith('"') else line.name
    is_unclosed = sum(map(name.count, "([{")) > sum(map(name.count, ")]}"))
    has_more = not is_plain(content) and scan(name).figures
    is_cut = is_unclosed or has_more or _BEFORE_FIGURES.search(name)
    is_a_repr = name.endswith("Node") and content.startswith(f"{name}(") and "=" in content
    return "visits" in line.words and not (is_cut or is_a_repr)


def read_printed(rows: Sequence[Row]) -> tuple[list[tuple[int, Line]], list[Doubt]]:
    """Each node's indent and line, from the root on."""
    doubts = list[Doubt]()
    nodes = [
        _Node(number, indent, scan(require_short(content, number)))
        for number, indent, content in rows
        if re.search(r"[^\W_]", content)
    ]
    if not any("visits" in node.printed.figures for node in nodes):
        _relabel(nodes, "v", "visits")
    _settle_results(nodes, doubts)
    if left_out := list(dict.fromkeys(each for node in nodes for each in node.printed.left_out)):
        labels = [printable(label) for label in left_out[:MOST_NAMED]]
        doubts.append(Doubt(0, Message("given.fields_left_out", labels=labels)))
    nodes = _without_captions(nodes, doubts)
    return _under_one_root([(node.indent, _line(node)) for node in nodes], doubts), doubts


def _relabel(nodes: list[_Node], old: str, new: str | None) -> None:
    """With no `new` word, the figure is left out."""
    for _, _, line in nodes:
        if old in line.figures:
            figure, label = line.figures.pop(old), line.labels[old]
            if new is None or new in line.figures:
                line.left_out.append(label)
            else:
                line.figures[new], line.rounding[new] = figure, line.rounding[old]


def _without_captions(nodes: list[_Node], doubts: list[Doubt]) -> list[_Node]:
    """A caption, such as "Best move: 4", has no figures, no parent and no children."""
    least = min((node.indent for node in nodes if node.printed.has_statistics), default=0)
    kept, dropped = list[_Node](), []
    for node, following in zip(nodes, [*nodes[1:], None], strict=True):
        is_a_parent = following and following.indent > node.indent
        is_a_child = kept and node.indent > min(kept[0].indent, least)
        if node.printed.figures or is_a_parent or is_a_child:
            kept.append(node)
        else:
            dropped.append(node.number)
    doubts += [Doubt(number, Message("given.caption_left_out", line=number)) for number in dropped]
    return kept


def _settle_results(nodes: list[_Node], doubts: list[Doubt]) -> None:
    """Where no figure is clearly a sum or a mean, take the likeliest, and work out which it is."""
    words = {word for node in nodes for word in node.printed.figures}
    vague = [word for word in _SUM_OR_MEAN if word in words]
    if vague and not words & {"sum", "mean"}:
        word = vague.pop(0)
        lines = [node.printed for node in nodes if word in node.printed.figures]
        pairs = [(abs(line.figures[word]), line.figures.get("visits", 0)) for line in lines]
        label, meaning = lines[0].labels[word], "sum" if _are_sums(pairs) else "mean"
        if word != "q" or meaning == "sum" or max(pairs)[0] > 1:  # else Q is as in AlphaZero
            key = "given.read_as_sum" if meaning == "sum" else "given.read_as_mean"
            doubts.append(Doubt(0, Message(key, label=label)))
        _relabel(nodes, word, meaning)
    elif "q" in words and "mean" not in words:
        _relabel(nodes, "q", "mean")
    for word in vague:
        _relabel(nodes, word, None)


def _are_sums(pairs: list[tuple[float, float]]) -> bool:
    """From each node's figure, without its sign, and its visits."""
    if all(figure <= 1 for figure, _ in pairs):
        return all(figure % 1 == 0 for figure, _ in pairs) and max(pairs) > (1, 1)
    if all(figure <= visits for figure, visits in pairs):
        return True
    # On another scale: sums grow with the visits, so per visit they vary less than means would.
    visited = [(figure, visits) for figure, visits in pairs if figure and visits] or [(1, 1)]
    as_means, as_sums = [each for each, _ in visited], [each / n for each, n in visited]
    return max(as_sums) / min(as_sums) < max(as_means) / min(as_means)


def _line(node: _Node) -> Line:
    figures = node.printed.figures
    if not figures.get("visits"):
        figures.pop("mean", None)  # programs start it at anything
    rounding = min(node.printed.rounding.get("mean", 0), 0.05)
    line = Line(node.number, printable(node.printed.name), figures, rounding)
    require_sensible(line)
    return line


def _under_one_root(lines: list[tuple[int, Line]], doubts: list[Doubt]) -> list[tuple[int, Line]]:
    """Some programs print only the root's children, and some do not indent those."""
    if not lines:
        return lines
    (indent, first), others = lines[0], lines[1:]
    beside = [line for each, line in others if each == indent]
    if not beside:
        return lines
    own = first.words.get("visits", 0) - sum(line.words.get("visits", 0) for line in beside)
    if first.name.casefold() in ("", "root") and own >= 0 and others[0][0] == indent:
        return [(-1, first), *others]
    message = Message("given.root_not_printed")
    doubts.append(Doubt(0, message))
    return [(-1, Line(first.number, "root")), *lines]
