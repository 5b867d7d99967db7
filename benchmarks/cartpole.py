"""CartPole: our search of Gymnasium's environment, beside a plain UCT in Python."""

import copy
import gc
import math
import random
import tracemalloc
from typing import Any

import gymnasium

from benchmarks.common import median_with_interval, run_parts, seconds
from mcts import Workspace

NAME = "CartPole-v1"
GAME = f"gymnasium:{NAME}"
ITERATIONS, STEPS = 100, 200


class Node:
    def __init__(self) -> None:
        self.visits, self.total, self.children = 0, 0.0, dict[int, "Node"]()


def plain_uct(env: Any, iterations: int, c: float, chance: random.Random) -> None:
    """It copies the environment once an iteration, and steps that copy down the tree and on."""
    root = Node()
    for _ in range(iterations):
        world, path, total, is_over, is_in_tree = copy.deepcopy(env), [root], 0.0, False, True
        while not is_over:
            node, action = path[-1], chance.randrange(2)
            if is_in_tree and len(node.children) == 2:
                weight = c * math.sqrt(math.log(node.visits))
                scores = [
                    n.total / n.visits + weight / n.visits**0.5 for n in node.children.values()
                ]
                action = scores.index(max(scores))
                path.append(node.children[action])
            elif is_in_tree:
                action, is_in_tree = len(node.children), False
                path.append(node.children.setdefault(action, Node()))
            _, reward, has_ended, is_cut, _ = world.step(action)
            total, is_over = total + reward, has_ended or is_cut
        for node in path:
            node.visits, node.total = node.visits + 1, node.total + total


def speed() -> None:
    Workspace(GAME).iterate(10)
    for iterations in (ITERATIONS, 2000):
        ratios = []
        for seed in range(11):
            env, workspace = gymnasium.make(NAME), Workspace(GAME, seed=seed)
            env.reset(seed=seed)
            c = workspace.summary()["search"]["c"]
            theirs = seconds(plain_uct, env, iterations, c, random.Random(seed))
            ratios.append(theirs / seconds(workspace.iterate, iterations))
        print(
            f"{iterations:,} iterations: {median_with_interval(ratios)} times the plain UCT's speed"
        )


def memory() -> None:
    """Ten times the rollouts' steps for each node should take no more."""
    Workspace(GAME).iterate(10)
    for iterations, rollouts in ((1000, 1), (4000, 1), (1000, 10)):
        workspace = Workspace(GAME, search={"rollouts": rollouts}, seed=0)
        tracemalloc.start()
        workspace.iterate(iterations)
        gc.collect()
        held, nodes = tracemalloc.get_traced_memory()[0], workspace.tree()["total_nodes"]
        tracemalloc.stop()
        print(f"{nodes:,} nodes, {rollouts} rollouts each: {held / nodes:,.0f} bytes a node")


def balance() -> None:
    lasted = []
    for seed in range(10):
        workspace = Workspace(GAME, seed=seed)
        summary = workspace.summary()
        while summary["ply"] < STEPS and not summary["position"]["is_terminal"]:
            workspace.iterate(ITERATIONS)
            summary = workspace.apply_move(workspace.best_move()["action"] or 0)
        lasted.append(summary["ply"] - summary["position"]["is_terminal"])
    print(f"{lasted.count(STEPS)} of 10 stay up for {STEPS} steps: {lasted}")


if __name__ == "__main__":
    run_parts(speed, memory, balance)
