"""Reading a tree that is typed as an outline: `NAME VALUE_SUM/VISITS`, children indented."""

import re
import unicodedata
from dataclasses import dataclass, field

MOST_NODES, MOST_CHILDREN, MOST_VISITS, LONGEST_NAME = 20_000, 4096, 10**9, 200
LARGEST_MEAN = 1e9
MOST_WARNINGS = 5
TAB_WIDTH = 4
_LINE = re.compile(
    r"(?:(?P<name>.*?)(?:\s*[:=]\s*|\s+|(?=\()))??\(?"
    r"(?P<sum>[-+]?(?!0\d)(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*/\s*(?P<visits>\d+)\)?",
    re.I,
)
# Bullets, and the lines that tree printers draw, count as indentation.
_INDENT = re.compile(r"(?:[\s│├└─]|[|`+]-+|\|)*(?:[-*•]\s+(?=\S+\s+\S))?")


@dataclass
class GivenNode:
    name: str
    value_sum: float
    visits: int
    line: int
    parent: int | None
    children: list[int] = field(default_factory=list)


def read_outline(text: str) -> list[GivenNode]:
    """The root first, and each node before its children. Raises `ValueError`."""
    nodes, above = list[GivenNode](), list[tuple[int, int]]()  # (indent, node) down to the last
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text.lstrip("\ufeff")), 1):
        line = line.expandtabs(TAB_WIDTH).replace("\u3000", "  ").rstrip()
        indent = found.end() if (found := _INDENT.match(line)) else 0
        if indent == len(line):
            continue
        closed = None
        while above and above[-1][0] >= indent:
            closed = above.pop()[0]
        if nodes and not above:
            raise ValueError(f"line {number} is a second root; indent it under its parent")
        if closed not in (None, indent):
            raise ValueError(f"line {number} is indented like no line that it could be beside")
        parent = above[-1][1] if above else None
        nodes.append(_read_node(line[indent:], number, parent))
        above.append((indent, len(nodes) - 1))
        if parent is not None:
            nodes[parent].children.append(len(nodes) - 1)
        if len(nodes) > MOST_NODES or len(nodes[parent or 0].children) > MOST_CHILDREN:
            raise ValueError(
                f"line {number} is too many; the most are {MOST_NODES:,} nodes, and "
                f"{MOST_CHILDREN:,} children of one"
            )
    if not nodes:
        raise ValueError("there is no node; write one a line, such as root 37/100")
    return nodes


def _read_node(text: str, number: int, parent: int | None) -> GivenNode:
    plain = unicodedata.normalize("NFKC", text).replace("\N{MINUS SIGN}", "-")
    found = len(plain) <= 2 * LONGEST_NAME and _LINE.fullmatch(plain)
    if not found:
        raise ValueError(f"line {number} should be a name and figures, such as A 60/79")
    value_sum, visits = float(found["sum"]), int(found["visits"])
    if visits > MOST_VISITS or abs(value_sum) > LARGEST_MEAN * max(visits, 1):
        raise ValueError(f"line {number} has figures that are too large")
    # Where nothing had to be rewritten, the name keeps its own letters.
    name = (text if len(text) == len(plain) else plain)[: len(found["name"] or "")].strip()
    name = "".join(each if each.isprintable() else "\ufffd" for each in name)
    return GivenNode(name or f"#{number}", value_sum, visits, number, parent)


def doubts_about(text: str, nodes: list[GivenNode], players: int) -> list[str]:
    """Figures that no search gives. A node may have one visit more than its children: its own."""
    doubts = []
    if re.search(r"^ *\t\s*\S", text, re.M) and re.search(r"^\t* +\S", text, re.M):
        doubts.append(
            f"Both tabs and spaces indent the lines; a tab was read as {TAB_WIDTH} spaces."
        )
    for node in nodes:
        children = [nodes[child] for child in node.children]
        visits, total = sum(each.visits for each in children), sum(e.value_sum for e in children)
        own = node.visits - visits
        rest = node.value_sum - (visits - total if players == 2 else total)
        if (players == 2 or not node.visits) and not 0 <= node.value_sum <= node.visits:
            doubts.append(
                f"Line {node.line}: a sum of {node.value_sum:g} is not possible with "
                f"{node.visits} visits. It is kept as typed."
            )
        elif children and own not in (0, 1):
            doubts.append(
                f"Line {node.line} has {node.visits} visits, but its children have {visits}. "
                "They are kept as typed."
            )
        elif children and (players == 2 or not own) and not -1e-6 <= rest <= own + 1e-6:
            doubts.append(
                f"Line {node.line} has a sum of {node.value_sum:g}, but its children's sums give "
                f"{node.value_sum - rest:g} for the player who moved into it. It is kept as typed."
            )
    if len(doubts) > MOST_WARNINGS:
        doubts[MOST_WARNINGS:] = [f"{len(doubts) - MOST_WARNINGS} more lines do not add up."]
    return doubts
