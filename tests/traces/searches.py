"""A small MCTS that shares no code with the engine, with switches for the usual bugs."""

import json
import math
import random
from functools import cache

LINES = [(0, 1, 2), (3, 4, 5), (6, 7, 8), (0, 3, 6), (1, 4, 7), (2, 5, 8), (0, 4, 8), (2, 4, 6)]


class Marks:
    """Tic-tac-toe. With `extra_turns`, taking a corner earns another move."""

    def __init__(self, extra_turns=False):
        self.extra_turns = extra_turns

    def start(self):
        return (None,) * 9, 0

    def legal_actions(self, state):
        return [cell for cell in range(9) if state[0][cell] is None]

    def next_state(self, state, cell):
        cells, player = state
        again = self.extra_turns and cell in (0, 2, 6, 8)
        return (*cells[:cell], player, *cells[cell + 1 :]), player if again else 1 - player

    def to_play(self, state):
        return state[1]

    def returns(self, state):
        cells = state[0]
        for a, b, c in LINES:
            if cells[a] is not None and cells[a] == cells[b] == cells[c]:
                return [-1, 1] if cells[a] else [1, -1]
        return None if None in cells else [0, 0]


class Node:
    def __init__(self, game, state, label, mover):
        self.state, self.label, self.mover = state, label, mover
        self.visits, self.total, self.children = 0, 0.0, []
        self.untried = [] if game.returns(state) else game.legal_actions(state)


def trace(
    bug=None,
    viewpoint="mover",
    value_range="signed",
    *,
    seed=0,
    iterations=300,
    stats=True,
    extra_turns=False,
    parent_visits="own",
    header=None,
):
    game, chance, unit = Marks(extra_turns), random.Random(seed), value_range == "unit"
    root, c = Node(game, game.start(), None, 1), math.sqrt(2)
    head = {"format": "mcts-trace", "version": 1, "players": 2, "value_range": value_range}
    lines = [
        {
            **head,
            "viewpoint": viewpoint,
            **({"selection": "uct", "c": 1.414} if header is None else header),
        }
    ]

    def holder(node):
        return {"mover": node.mover, "to_play": node.state[1], "first_player": 0}[viewpoint]

    def score(parent, child):
        mean = child.total / child.visits
        chooser = 0 if bug == "cooperate" else child.mover
        if (holder(child) != chooser) != (bug == "minimise"):
            mean = unit - mean
        count = {
            "own": parent.visits,
            "children": sum(each.visits for each in parent.children),
            "plus_one": parent.visits + 1,
        }[parent_visits]
        bonus = math.sqrt(math.log(max(count, 1)) / child.visits)
        return chance.random() if bug == "random" else mean + c * bonus

    for _ in range(iterations):
        path = [root]
        while not path[-1].untried and path[-1].children:
            path.append(
                max(path[-1].children, key=lambda child: (score(path[-1], child), chance.random()))
            )
        if (node := path[-1]).untried:
            action = node.untried.pop(chance.randrange(len(node.untried)))
            node.children.append(
                Node(game, game.next_state(node.state, action), str(action), node.state[1])
            )
            path.append(node.children[-1])
        results = [playout(game, path[-1].state, chance) for _ in range(3)]
        returns = [sum(column) / 3 for column in zip(*results, strict=True)]
        if unit and bug != "unscaled":
            returns = [(value + 1) / 2 for value in returns]
        if bug == "too_large":
            returns = [10 * value for value in returns]
        for node in path[bug == "skip_root" :]:
            player = {
                "not_flipped": 0,
                "leaf_for_all": path[-1].mover,
                "inverted": 1 - holder(node),
            }.get(bug, holder(node))
            times = 2 if bug == "double" and node is path[-1] else 1
            value = (
                returns[player]
                if bug != "negated" or player == path[-1].mover
                else -returns[1 - player]
            )
            node.visits += times + 3 * (bug == "virtual_loss")
            node.total += times * value * (0.5 if bug == "halved" else 1) - 3 * (
                bug in ("virtual_loss", "virtual_value")
            )
        line = {
            "path": [node.label for node in path[1:]],
            "returns": [round(value, 4) for value in returns],
        }
        if stats:
            line["stats"] = [[node.visits, round(node.total, 4)] for node in path]
        if extra_turns:
            line["movers"] = [node.mover for node in path[1:]]
        lines.append(line)
    return as_text(lines)


def playout(game, state, chance):
    while following := successors(game.extra_turns, state):
        state = chance.choice(following)
    return game.returns(state)


@cache
def successors(extra_turns, state):
    game = Marks(extra_turns)
    cells = [] if game.returns(state) else game.legal_actions(state)
    return [game.next_state(state, cell) for cell in cells]


def as_text(lines):
    return "".join(json.dumps(line, ensure_ascii=False) + "\n" for line in lines)
