"""Search over workflows, with text for nodes: which steps clean up a column of prices?

Each node is a pipeline, and its reward is the number of prices that it gets right. A search over
a language model's reasoning steps has the same shape, with the model proposing the steps.

python examples/workflow_search.py workflow.jsonl
mcts-lab open workflow.jsonl
"""

import math
import random
import re
import sys
from collections.abc import Callable

from mcts import Recorder

PRICES = {
    "12.50": "12.50",
    " 7.00 ": "7.00",
    "$3.20": "3.20",
    "4,99 EUR": "4.99",
    "1,299.00": "1299.00",
    "USD 2,450": "2450.00",
    "8": "8.00",
    "€ 0,5": "0.50",
}
STEPS: dict[str, Callable[[str], str]] = {
    "Trim the spaces around the value": str.strip,
    "Drop everything but digits, commas and points": lambda text: re.sub(r"[^\d.,]", "", text),
    "Remove commas that come before three digits": lambda text: re.sub(r",(?=\d{3})", "", text),
    "Read every comma as a decimal point": lambda text: text.replace(",", "."),
    "Delete all commas": lambda text: text.replace(",", ""),
    "Write the number with two decimals": lambda text: f"{float(text):.2f}",
}
LENGTH, C = 4, 4.0
Pipeline = tuple[str, ...]


def cleaned(text: str, pipeline: Pipeline) -> str | None:
    try:
        for step in pipeline:
            text = STEPS[step](text)
    except ValueError:
        return None
    return text


def reward(pipeline: Pipeline) -> int:
    return sum(cleaned(raw, pipeline) == right for raw, right in PRICES.items())


def next_node(parent: Pipeline) -> Pipeline:
    children = [(*parent, step) for step in STEPS if step not in parent]
    if untried := [child for child in children if child not in visits]:
        return random.choice(untried)
    log_parent = math.log(visits[parent])
    return max(children, key=lambda n: sums[n] / visits[n] + C * math.sqrt(log_parent / visits[n]))


random.seed(1)
visits: dict[Pipeline, int] = {(): 0}
sums: dict[Pipeline, int] = {}
file = sys.argv[1] if sys.argv[1:] else "workflow.jsonl"
with Recorder(file, players=1, value_range="any", selection="uct", c=C, title="Prices") as recorder:
    for _ in range(400):
        leaf: Pipeline = ()
        while leaf in visits and len(leaf) < LENGTH:
            leaf = next_node(leaf)
        path, score = [leaf[:depth] for depth in range(len(leaf) + 1)], reward(leaf)
        for node in path:
            visits[node], sums[node] = visits.get(node, 0) + 1, sums.get(node, 0) + score
        recorder.record(leaf, score, [(visits[node], sums[node]) for node in path])

best = max(visits, key=reward)
print(f"{reward(best)} of {len(PRICES)} prices right with:", *best, sep="\n  ")
