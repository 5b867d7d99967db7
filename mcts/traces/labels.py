"""Naming a trace's nodes in a few letters."""

from collections.abc import Sequence

import numpy as np

from mcts.long_labels import LONG, short_labels
from mcts.search.tree import ROOT
from mcts.traces.trace_format import Trace
from mcts.validation import shown
from mcts_messages import Message

LETTERS = 36  # of a label in a finding
NAMED_MOVES, NAMED_LETTERS = 6, 60


def node_name(trace: Trace, node: int) -> str:
    """By its last few moves."""
    labels: list[str] = []
    while node != ROOT and len(labels) < NAMED_MOVES and len("".join(labels)) < NAMED_LETTERS:
        label = _short_label(trace, node)
        labels.append(shown(label[:LETTERS] + "…" * (len(label) > LETTERS)))
        node = trace.parents[node]
    if node != ROOT:
        labels.append("...")
    if not labels:
        return Message("traces.root")
    return Message("traces.node", path=" > ".join(reversed(labels)))


def _short_label(trace: Trace, node: int) -> str:
    if len(label := trace.labels[node]) <= LONG:
        return label
    parent = trace.parents[node]
    below = np.frombuffer(trace.parents, np.int32)[1:] == parent
    siblings = (1 + np.flatnonzero(below)).tolist()
    return short_labels_of(trace, parent, siblings)[siblings.index(node)]


def short_labels_of(trace: Trace, parent: int, children: Sequence[int]) -> list[str]:
    return short_labels([trace.labels[child] for child in children], trace.labels[parent])
