"""A tree reply as an SVG picture, for notebooks and scripts."""

import textwrap
from html import escape
from typing import Any

from mcts.analysis.node_records import Node
from mcts.analysis.tree_view import TreeView
from mcts.validation import printable

NOTEBOOK_TREE: dict[str, Any] = {"max_nodes": 24, "boards": False}
LETTER, LINE, GAP = 7, 14, 10
LEVEL_GAP = 44
MAX_LETTERS, MAX_LINES = 24, 3
# The page's scale: orange for the lowest value, blue for the highest.
LOW, MIDDLE, HIGH = (242, 147, 60), (236, 235, 230), (98, 168, 238)


def to_svg(view: TreeView, bounds: tuple[float, float]) -> str:
    """`bounds` are the lowest and highest value."""
    nodes = view["nodes"]
    root = view.get("root_name", "root")
    texts = {node["id"]: _lines(node, root) for node in nodes}
    width = LETTER * max(len(line) for lines in texts.values() for line in lines) + 8
    height = LINE * max(map(len, texts.values())) + 8
    places = {
        id: (GAP + width / 2 + column * (width + GAP), GAP + depth * (height + LEVEL_GAP))
        for id, (column, depth) in _grid(nodes).items()
    }
    parts = []
    for node in nodes:
        x, y = places[node["id"]]
        if node["parent"] in places:
            from_x, from_y = places[node["parent"]]
            weight = 1 + 7 * node["visits"] / max(nodes[0]["visits"], 1)
            parts.append(
                f'<path d="M{from_x} {from_y + height}L{x} {y}" stroke="#aab2bf" '
                f'stroke-width="{weight:.1f}"/>'
            )
        parts.append(
            f"<g><title>{escape(printable(node['label'] or root))}</title>"
            f'<rect x="{x - width / 2}" y="{y}" width="{width}" height="{height}" rx="6" '
            f'fill="{_colour(node["value"], bounds)}" stroke="#aab2bf"/>'
        )
        parts += [
            f'<text x="{x}" y="{y + LINE * row + 1}">{escape(line)}</text>'
            for row, line in enumerate(texts[node["id"]], 1)
        ]
        parts.append("</g>")
    right = max(x for x, _ in places.values()) + width / 2 + GAP
    bottom = max(y for _, y in places.values()) + height + GAP
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{right}" height="{bottom}" viewBox="0 0 '
        f'{right} {bottom}" '
        f'font-family="monospace" font-size="11" text-anchor="middle" '
        f'fill="#141a24">{"".join(parts)}</svg>'
    )


def _lines(node: Node, root: str) -> list[str]:
    label = printable(root if node["label"] is None else node.get("short_label", node["label"]))
    lines = textwrap.wrap(label[:500], MAX_LETTERS, max_lines=MAX_LINES, placeholder="…")
    lines += [f"n={node['visits']}", "" if node["value"] is None else f"{node['value']:+.3g}"]
    return lines + ([f"+{node['hidden_children']} more"] if node["hidden_children"] else [])


def _grid(nodes: list[Node]) -> dict[int, tuple[float, int]]:
    """Each node's column and depth: a column per leaf, and parents above their middle."""
    leaves = dict.fromkeys((node["id"] for node in nodes), 0)
    for node in reversed(nodes):
        leaves[node["id"]] = leaves[node["id"]] or 1
        if node["parent"] in leaves:
            leaves[node["parent"]] += leaves[node["id"]]
    children: dict[int | None, list[int]] = {}
    for node in sorted(nodes[1:], key=lambda each: each["action"] or 0):
        children.setdefault(node["parent"], []).append(node["id"])
    corners = {nodes[0]["id"]: (0, 0)}
    for node in nodes:
        left, depth = corners[node["id"]]
        for child in children.get(node["id"], []):
            corners[child] = left, depth + 1
            left += leaves[child]
    return {id: (left + (leaves[id] - 1) / 2, depth) for id, (left, depth) in corners.items()}


def _colour(mean: float | None, bounds: tuple[float, float]) -> str:
    low, high = bounds
    share = (
        0 if mean is None or low == high else max(-1, min(1, 2 * (mean - low) / (high - low) - 1))
    )
    end = HIGH if share > 0 else LOW
    return "#" + "".join(
        f"{round(a + (b - a) * abs(share)):02x}" for a, b in zip(MIDDLE, end, strict=True)
    )
