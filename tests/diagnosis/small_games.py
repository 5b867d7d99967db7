"""Games for generated searches. A state is (position, player); returns are from -1 to 1."""

from functools import cache

from tests.traces.searches import LINES

CHANCE = -1


class Game:
    players, name = 2, None

    def reward(self, state, move):
        """For the mover."""
        return 0

    def key(self, state):
        return state


class TicTacToe(Game):
    name = "tic_tac_toe"

    def __init__(self, extra_turns=False):
        self.extra_turns, self.name = extra_turns, None if extra_turns else self.name
        self.start = (None,) * 9, 0

    def moves(self, state):
        return [] if _result(state[0]) else [cell for cell in range(9) if state[0][cell] is None]

    def after(self, state, cell):
        cells, player = state
        again = self.extra_turns and cell in (0, 2, 6, 8)
        return (*cells[:cell], player, *cells[cell + 1 :]), player if again else 1 - player

    def returns(self, state):
        return _result(state[0]) or [0, 0]


@cache
def _result(cells):
    for a, b, c in LINES:
        if cells[a] is not None and cells[a] == cells[b] == cells[c]:
            return [-1, 1] if cells[a] else [1, -1]
    return None


class Heap(Game):
    """Take one to three chips. Whoever takes the last wins."""

    def __init__(self, chips, players=2):
        self.start, self.players = (chips, 0), players

    def moves(self, state):
        return [take for take in (1, 2, 3) if take <= state[0]]

    def after(self, state, take):
        return state[0] - take, (state[1] + 1) % self.players

    def returns(self, state):
        return [1 if (each + 1) % self.players == state[1] else -1 for each in range(self.players)]


class Race(Game):
    """Walk two steps, or roll for none to three. The first to pass the line wins."""

    start = (0, 0, 0), 0

    def moves(self, state):
        if max(state[0][:2]) >= 9:
            return []
        return [0, 1, 3] if state[1] == CHANCE else ["walk", "roll", "creep"]

    def after(self, state, move):
        (*places, roller), player = state
        if move == "roll":
            return (*places, player), CHANCE
        player = roller if player == CHANCE else player
        places[player] += {"walk": 2, "creep": 1}.get(move, move)
        return (*places, 0), 1 - player

    def returns(self, state):
        return [1, -1] if state[0][0] >= 9 else [-1, 1]


class Coins(Game):
    """Take coins from a table, each worth its own amount, for a few moves."""

    def __init__(self, chance, players):
        self.players, self.start = players, (frozenset(range(7)), 0)
        self.worth = [round(chance.uniform(-0.1, 0.2), 2) for _ in range(7)]

    def moves(self, state):
        return sorted(state[0])[:4] if len(state[0]) > 1 else []

    def after(self, state, coin):
        return state[0] - {coin}, (state[1] + 1) % self.players

    def reward(self, state, coin):
        return self.worth[coin] * (1 + len(state[0]) % 2)

    def returns(self, state):
        result = 0.25 if min(state[0]) % 2 else -0.25
        return [result, -result][: self.players]
