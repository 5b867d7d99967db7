"""A small MCTS for Nim that plays badly. Record it, then let MCTS Lab say why.

python examples/find_the_bug.py nim.jsonl
mcts-lab check nim.jsonl
mcts-lab open nim.jsonl
"""

import math
import random
import sys
from dataclasses import dataclass, field

from mcts import Recorder

C = 1.414


@dataclass
class Node:
    chips: int
    to_play: int
    taken: int = 0
    visits: int = 0
    value_sum: float = 0
    children: list["Node"] = field(default_factory=list)


def select_and_expand(root: Node) -> list[Node]:
    path = [root]
    while (node := path[-1]).chips:
        if len(node.children) < min(3, node.chips):
            take = len(node.children) + 1
            node.children.append(Node(node.chips - take, 1 - node.to_play, take))
            return [*path, node.children[-1]]
        scores = [
            child.value_sum / child.visits + C * math.sqrt(math.log(node.visits) / child.visits)
            for child in node.children
        ]
        path.append(node.children[scores.index(max(scores))])
    return path


def rollout(chips: int, to_play: int) -> list[int]:
    while chips:
        chips, to_play = chips - random.randint(1, min(3, chips)), 1 - to_play
    return [1, -1] if to_play == 1 else [-1, 1]


random.seed(1)
root = Node(chips=10, to_play=0)
with Recorder(sys.argv[1] if sys.argv[1:] else "nim.jsonl", selection="uct", c=C) as recorder:
    for _ in range(2000):
        path = select_and_expand(root)
        returns = rollout(path[-1].chips, path[-1].to_play)
        for node in path:
            node.visits += 1
            node.value_sum += returns[root.to_play]
        recorder.record(
            [f"-{node.taken}" for node in path[1:]],
            returns,
            [(node.visits, node.value_sum) for node in path],
        )

best = max(root.children, key=lambda child: child.visits)
print(f"It takes {best.taken} and expects {best.value_sum / best.visits:+.2f}. Only 2 wins.")
