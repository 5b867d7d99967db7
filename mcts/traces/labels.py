"""Naming a trace's nodes in a few letters, though their labels may be whole boards."""

import numpy as np

from mcts.search.tree import ROOT
from mcts.traces.trace_format import Trace
from mcts.validation import shown

LETTERS, LEAD = 36, 12
NAMED_MOVES, NAMED_LETTERS = 6, 60
MOST_COMPARED = 500


def node_name(trace: Trace, node: int) -> str:
    """By its last few moves."""
    labels: list[str] = []
    while node != ROOT and len(labels) < NAMED_MOVES and len("".join(labels)) < NAMED_LETTERS:
        labels.append(shown(brief_label(trace, node)))
        node = trace.parents[node]
    if node != ROOT:
        labels.append("...")
    return f"node {' > '.join(reversed(labels))}" if labels else "the root"


def brief_label(trace: Trace, node: int) -> str:
    """The part at which a label begins to differ from its parent's and from all its siblings'."""
    label, parent = trace.labels[node], trace.parents[node]
    if len(label) <= LETTERS:
        return label
    siblings = np.flatnonzero(np.frombuffer(trace.parents, np.int32) == parent)
    others = {parent, *siblings[:MOST_COMPARED].tolist()} - {node}
    shared = max(_shared_letters(label, trace.labels[each]) for each in others)
    start = min(max(shared - LEAD, 0), len(label) - LETTERS)
    end = start + LETTERS
    return f"{'…' * (start > 0)}{label[start:end]}{'…' * (end < len(label))}"


def _shared_letters(one: str, other: str) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    return next((place for place, (a, b) in pairs if a != b), min(len(one), len(other)))
