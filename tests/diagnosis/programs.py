"""Small searches that share no code with the engine or the diagnosis, in many conventions."""

import json
import math
import random
from dataclasses import dataclass

from tests.diagnosis.small_games import CHANCE, Coins, Heap, Race, TicTacToe

# Any other bug begins after the reuse, so that there is a tree for it to show in.
FROM_THE_START = "not_flipped", "inverted", "skip_root", "first_child"


@dataclass
class Habits:
    """The defaults are plain UCT. `told` holds the optional fields that the trace gives."""

    game: str = "marks"
    opening: int = 0
    bonus: str = "uct"
    c: float = 1.4
    stated_c: float | None = 1.4
    parent: str = "own"
    mean: str = "plain"
    viewpoint: str = "mover"
    stated_viewpoint: str = "mover"
    is_unit: bool = False
    figures: str = "nodes"
    sharing: str | None = None
    reuse: int = 0
    discount: float = 1
    holds_reward: bool = True
    finished: str = "plain"
    digits: int = 12
    told: frozenset = frozenset({"stats"})
    iterations: int = 200
    bug: str | None = None


class Node:
    def __init__(self, state, move=None, parent=None, prior=1.0, reward=0):
        self.state, self.move, self.parent, self.prior = state, move, parent, prior
        self.reward, self.children, self.untried, self.proof = reward, [], None, None
        self.mover = parent and (parent.mover if parent.state[1] == CHANCE else parent.state[1])


class Program:
    def __init__(self, habits, seed):
        self.h, self.bug, self.chance = habits, habits.bug, random.Random(seed)
        self.game = {
            "marks": TicTacToe,
            "extra_turns": lambda: TicTacToe(extra_turns=True),
            "heap": lambda: Heap(self.chance.randrange(11, 25)),
            "three": lambda: Heap(self.chance.randrange(14, 25), players=3),
            "race": Race,
            "coins": lambda: Coins(self.chance, 2),
            "solitaire": lambda: Coins(self.chance, 1),
        }[habits.game]()
        self.table, self.through, self.seen, self.played = {}, {}, [math.inf, -math.inf], []
        state = self.game.start
        while len(self.played) < habits.opening or state[1] == CHANCE:
            self.played.append(self.chance.choice(self.game.moves(state)))
            state = self.game.after(state, self.played[-1])
        self.root = Node(state)
        self.root.mover = (state[1] - 1) % self.game.players
        if habits.reuse and self.game.moves(state):
            self._reuse()

    def _reuse(self):
        self.bug = self.bug if self.bug in FROM_THE_START else None
        for _ in range(self.h.reuse):
            self.iterate()
        self.bug = self.h.bug
        kept = max(self.root.children, key=lambda child: self.cell(child)[0])
        if kept.state[1] == CHANCE or not self.game.moves(kept.state):
            return
        self.played.append(kept.move)
        self.root, self.seen = kept, [math.inf, -math.inf]
        if self.bug == "root_reset":
            self.cell(kept)[:] = 0, 0
        if self.bug == "children_dropped":
            kept.children, kept.untried = [], None

    def cell(self, node):
        """Its visits and value sum."""
        key = node
        if self.h.sharing == "positions":
            key = node.state
        elif self.h.sharing == "edges" and node.parent:
            key = node.parent.state, node.move
        return self.table.setdefault(key, [0, 0])

    def holder(self, node):
        is_plain = self.h.viewpoint == "mover" or node.state[1] == CHANCE
        return (
            0 if self.h.viewpoint == "first_player" else node.mover if is_plain else node.state[1]
        )

    def value(self, child):
        h, (n, w) = self.h, self.cell(child)
        chooser = 0 if self.bug == "cooperate" else child.mover
        if (self.holder(child) != chooser) != (self.bug == "minimise"):
            w = h.is_unit * n - w
        q = {"sum": w, "int_division": w // n}.get(self.bug, w / (n + (h.mean == "smoothed")))
        if self.bug == "over_parent":
            q = w / max(self.cell(child.parent)[0], 1)
        if h.holds_reward:
            return q
        return child.reward * (1 if chooser == child.mover else -1) + h.discount * q

    def bonus(self, node, child):
        h, n = self.h, self.cell(child)[0]
        own = self.cell(node)[0]
        total = {
            "own": own,
            "less": own - 1,
            "more": own + 1,
            "children": self.through[node.state if h.sharing == "edges" else node],
            "root": self.cell(self.root)[0],
        }[h.parent]
        total = n if self.bug == "own_visits" else max(total, 0)
        root = (lambda x: x) if self.bug == "no_root" else math.sqrt
        log = total if self.bug == "no_log" else math.log(max(total, 1))
        if self.bug == "greedy":
            return 0
        if "puct" not in h.bonus:
            return h.c * root((1 + (h.bonus == "uct2")) * log / n)
        growth = {"puct": 0, "puct_growing": 19652, "puct_quick": 30}[h.bonus]
        c = h.c + (growth and math.log((total + growth + 1) / growth))
        return c * (1 if self.bug == "no_priors" else child.prior) * root(total) / (1 + n)

    def score(self, node, child):
        if child.proof and self.h.finished != "plain":
            is_for = 0 if self.bug == "cooperate" else child.mover
            return (
                self.scaled(child.proof[is_for])
                if self.h.finished == "no_bonus"
                else 9 * child.proof[is_for]
            )
        q, (low, high) = self.value(child), self.seen
        if self.h.mean == "scaled" and high > low:
            q = (q - low) / (high - low)
        return self.chance.random() if self.bug == "random" else q + self.bonus(node, child)

    def scaled(self, value):
        return (value + 1) / 2 if self.h.is_unit else value

    def legal(self, state):
        moves = self.game.moves(state)
        if self.bug == "play_on" and not moves:
            return [cell for cell in range(9) if state[0][cell] is None]
        return moves

    def descend(self):
        path = [self.root]
        while moves := self.legal((node := path[-1]).state):
            if self.bug == "flat" and len(path) > 1:
                break
            if node.untried is None:
                weights = [self.chance.uniform(0.2, 1) for _ in moves]
                node.untried = [
                    (move, each / sum(weights)) for move, each in zip(moves, weights, strict=True)
                ]
                if self.bug == "last_move_lost" and len(moves) > 1:
                    node.untried.pop()
                self.chance.shuffle(node.untried)
                if self.bug == "first_child":
                    del node.untried[1:]
                if self.bug == "occupied" and len(path) == 2:
                    node.untried.append((node.move, 0.1))
            if node.state[1] == CHANCE:
                move = self.chance.choice(moves)
                known = [child for child in node.children if child.move == move]
                path.append(known[0] if known else self.add(node, move, 1 / len(moves)))
            elif node.untried:
                path.append(self.add(node, *node.untried.pop()))
            else:
                path.append(max(node.children, key=lambda child: self.score(node, child)))
            if (
                path[-1].untried is None
                and path[-1].state[1] != CHANCE
                and not hasattr(path[-1], "met")
            ):
                path[-1].met = True
                break
        return path

    def add(self, node, move, prior):
        state = self.game.after(node.state, move)
        node.children.append(Node(state, move, node, prior, self.game.reward(node.state, move)))
        return node.children[-1]

    def shares(self, reward, mover):
        return [reward if each == mover else -reward for each in range(self.game.players)]

    def rollout(self, state):
        if not (moves := self.game.moves(state)):
            return self.game.returns(state)
        move = self.chance.choice(moves)
        paid = self.shares(self.game.reward(state, move), state[1])
        later = self.rollout(self.game.after(state, move))
        return [r + self.h.discount * g for r, g in zip(paid, later, strict=True)]

    def iterate(self):
        h, bug, path = self.h, self.bug, self.descend()
        leaf = path[-1]
        returns = self.rollout(self.root.state if bug == "from_root" else leaf.state)
        returns = returns[::-1] if bug == "wrong_view" else returns
        returns = [-1, -1] if bug == "draw_is_loss" and returns == [0, 0] else returns
        if not self.legal(leaf.state):
            leaf.proof = returns
        returns = below = [self.scaled(each) for each in returns]
        for node in reversed(path):
            above = below
            if h.game in ("coins", "solitaire") and node is not self.root:
                paid = self.shares(node.reward * (bug != "rewards_lost"), node.mover)
                above = [r + h.discount * g for r, g in zip(paid, below, strict=True)]
            self.update(node, leaf, above if h.holds_reward else below)
            below = above
        return path, returns

    def update(self, node, leaf, values):
        h, bug, cell = self.h, self.bug, self.cell(node)
        key = node.state if h.sharing == "edges" else node
        self.through[key] = self.through.get(key, 0) + (node is not leaf)
        if node is self.root and (h.figures == "edges" or bug == "skip_root"):
            return
        player = {"not_flipped": 0, "leaf_for_all": leaf.mover, "inverted": 1 - self.holder(node)}
        value = values[player.get(bug, self.holder(node))]
        times = 1 + (bug == "double" and node is leaf)
        cell[0] += times + 3 * (bug == "virtual_loss") + (bug == "leaf_twice" and node is leaf)
        value *= not (bug == "player_skipped" and self.holder(node) == 2)
        gain = {"wins_only": max(value, 0), "halved": value / 2}.get(bug, times * value)
        cell[1] = (
            gain + cell[1] * (bug != "overwrite") - 3 * (bug in ("virtual_loss", "virtual_value"))
        )
        if node is not self.root and node.parent.state[1] != CHANCE:
            self.seen = [min(self.seen[0], self.value(node)), max(self.seen[1], self.value(node))]
        proofs = [child.proof for child in node.children]
        if h.finished == "solver" and proofs and node.state[1] != CHANCE:
            best = max(filter(None, proofs), key=lambda proof: proof[node.state[1]], default=None)
            if best and (best[node.state[1]] == 1 or (all(proofs) and not node.untried)):
                node.proof = best

    def line(self):
        (path, returns), digits = self.iterate(), self.h.digits
        moves, leaf = path[1:], path[-1]
        fields = {
            "stats": [[self.cell(node)[0], round(self.cell(node)[1], digits)] for node in path],
            "movers": [node.parent.state[1] for node in moves],
            "priors": [round(node.prior, digits) for node in moves],
            "keys": [repr(node.state) for node in moves],
            "rewards": [round(node.reward, digits) for node in moves],
            "terminal": not self.legal(leaf.state),
            "legal": len(self.legal(leaf.state)),
        }
        line = {
            "path": [node.move for node in moves],
            "returns": [round(x, digits) for x in returns],
        }
        return line | {name: each for name, each in fields.items() if name in self.h.told}

    def text(self):
        h, has_rewards = self.h, self.h.game in ("coins", "solitaire")
        header = {"format": "mcts-trace", "version": 1, "players": self.game.players}
        header["value_range"] = "any" if has_rewards else "unit" if h.is_unit else "signed"
        header |= {"viewpoint": h.stated_viewpoint, "c": h.stated_c}
        header["selection"] = "puct" if "puct" in h.bonus else "uct"
        if "game" in h.told and self.game.name:
            header |= {"game": self.game.name, "moves": self.played}
        if "rewards" in h.told:
            header["discount"] = h.discount
        lines = [header, self.line()]
        while len(lines) <= h.iterations and not (h.finished == "solver" and self.root.proof):
            lines.append(self.line())
        if "final_move" in h.told and self.root.children:
            sign = -1 if self.bug == "least_visited" else 1
            last = max(self.root.children, key=lambda child: sign * self.cell(child)[0])
            lines.append({"final_move": last.move})
        return "".join(json.dumps(line) + "\n" for line in lines)
