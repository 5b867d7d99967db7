"""A plain Python MCTS as a student would write it, with optional mistakes.

It shares no code with the engine, or with the searches that the exam's positions were chosen by.
"""

import math
import random


def lines(rows, columns, length):
    return [
        [(row + step * down) * columns + column + step * across for step in range(length)]
        for row in range(rows)
        for column in range(columns)
        for down, across in ((0, 1), (1, 0), (1, 1), (1, -1))
        if row + (length - 1) * down < rows and 0 <= column + (length - 1) * across < columns
    ]


class TicTacToe:
    """A state is the position, the player to move as 1 or -1, and the winner or 0."""

    start = (0,) * 9, 1, 0
    through = tuple([line for line in lines(3, 3, 3) if cell in line] for cell in range(9))

    def moves(self, state):
        return [] if state[2] else [cell for cell in range(9) if not state[0][cell]]

    def play(self, state, cell):
        cells, player = (*state[0][:cell], state[1], *state[0][cell + 1 :]), state[1]
        has_won = any(all(cells[each] == player for each in line) for line in self.through[cell])
        return cells, -player, player * has_won


class ConnectFour(TicTacToe):
    start = (0,) * 42, 1, 0
    through = tuple([line for line in lines(6, 7, 4) if cell in line] for cell in range(42))

    def moves(self, state):
        return [] if state[2] else [column for column in range(7) if not state[0][35 + column]]

    def play(self, state, column):
        return super().play(state, column + 7 * state[0][column::7].index(0))


class Nim:
    start = 15, 1, 0

    def moves(self, state):
        return [take for take in (1, 2, 3) if take <= state[0]]

    def play(self, state, take):
        return state[0] - take, -state[1], state[1] * (take == state[0])


GAMES = {"tic_tac_toe": TicTacToe(), "connect_four": ConnectFour(), "nim": Nim()}
LATE_CONNECT_FOUR = [3, 3, 3, 1, 3, 1, 1, 3, 1, 5, 5, 1, 6, 6, 6, 6, 4, 6, 1, 5]
# With these, finished games are scored rightly.
ROLLOUT_BUGS = (
    *("from_root", "other_players_result", "rollout_sign_by_depth", "wrong_player", "from_parent"),
)
BUGS = (
    *("no_flip", "leaf_for_all", "flip_by_depth", "second_inverted", "inverted"),
    *("last_untried", "first_untried", "always_from_root"),
    *("only_first", "draw_is_loss", "draw_is_firsts"),
    *ROLLOUT_BUGS,
)


class Node:
    def __init__(self, state, move, untried):
        self.state, self.move, self.untried = state, move, untried
        self.children, self.visits, self.total = [], 0, 0


class Student:
    def __init__(self, game, iterations, bug=None, seed=0, **habits):
        self.game, self.iterations, self.bug = GAMES[game], iterations, bug
        self.habits, self.chance = habits, random.Random(seed)
        self.name, self.lines = game, None

    def node(self, state, move=None):
        untried = self.game.moves(state)
        if len(untried) > 1 and self.bug in ("last_untried", "first_untried"):
            del untried[-(self.bug == "last_untried")]
        if self.bug == "only_first":
            del untried[1:]
        if not self.habits.get("in_order"):
            self.chance.shuffle(untried)
        return Node(state, move, untried)

    def score(self, parent, child):
        c = self.habits.get("c", math.sqrt(2))
        if self.habits.get("puct"):
            bonus = math.sqrt(parent.visits) / (1 + child.visits) / len(parent.children)
        else:
            bonus = math.sqrt(math.log(parent.visits) / child.visits)
        return child.total / child.visits + c * bonus

    def winner(self, path):
        state, bug = path[-1].state, self.bug
        if bug != "always_from_root" and not self.game.moves(state):
            return state[2]
        if bug in ("from_root", "always_from_root", "from_parent"):
            state = path[-2 if bug == "from_parent" else 0].state
        if bug == "wrong_player":
            state = state[0], -state[1], 0
        while moves := self.game.moves(state):
            state = self.game.play(state, self.chance.choice(moves))
        is_odd = bug == "rollout_sign_by_depth" and len(path) % 2
        return -state[2] if is_odd or bug == "other_players_result" else state[2]

    def holder(self, path, depth):
        root, mover = path[0].state[1], -path[depth].state[1]
        return {
            "no_flip": root,
            "leaf_for_all": -path[-1].state[1],
            "flip_by_depth": (-1) ** (len(path) - 1 - depth),
            "second_inverted": mover * root,
            "inverted": -mover,
        }.get(self.bug, mover)

    def trace(self, moves=()):
        """The lines of a search after these moves."""
        header = {"format": "mcts-trace", "version": 1, "players": 2, "game": self.name}
        self.lines = [header | {"moves": list(moves)}]
        self.choose(moves)
        return self.lines

    def choose(self, moves):
        if self.habits.get("reseeds"):
            self.chance.seed(self.habits["reseeds"])
        state = self.game.start
        for move in moves:
            state = self.game.play(state, move)
        root = self.node(state)
        for _ in range(self.iterations):
            path = [root]
            while (node := path[-1]).children and not node.untried:
                path.append(max(node.children, key=lambda child: self.score(path[-1], child)))
            if node.untried:
                move = node.untried.pop()
                node.children.append(self.node(self.game.play(node.state, move), move))
                path.append(node.children[-1])
            winner = self.winner(path)
            if self.lines:
                self.lines.append(
                    {"path": [x.move for x in path[1:]], "returns": [winner, -winner]}
                )
            for depth, node in enumerate(path):
                value = (winner or self.bug == "draw_is_firsts") * self.holder(path, depth)
                value = value or -(self.bug == "draw_is_loss")
                node.visits += 1
                node.total += (value + 1) / 2 if self.habits.get("unit") else value
        if self.habits.get("by_mean"):
            return max(root.children, key=lambda child: child.total / child.visits).move
        return max(root.children, key=lambda child: child.visits).move
