"""The random game that rollouts, the check, the survey and fingerprints share."""

from mcts.custom.playing.calls import Calls
from mcts.custom.playing.random_game import RandomGame


class Coins:
    """Each move tosses a coin, which pays the move's number if it comes up heads, one time in 4."""

    players, discount, horizon = 1, 0.5, 3

    def start(self):
        return 0

    def legal_actions(self, state):
        return [4, 8]

    def outcomes(self, state, action):
        return [(0.25, state + 1, action), (0.75, state + 1, 0)]

    def to_play(self, state):
        return 0

    def returns(self, state):
        return None


def played(drawn, moves=0):
    rules = Calls(Coins)
    game = RandomGame(rules, rules.position(rules.start()), iter(drawn).__next__, moves)
    numbers = []
    for number in game:
        numbers.append(number)
        game.play(number)
    return game, numbers


def test_actions_are_drawn_evenly_and_outcomes_by_their_probabilities_up_to_the_horizon():
    game, numbers = played([0.49, 0.24, 0.51, 0.26, 0.9, 0.1])
    assert numbers == [4, 0, 8, 1, 8, 0]
    assert game.paid == [[4], [0], [8]]
    assert list(game.returns_backwards()) == [[0], [8], [0 + 8 / 2], [4 + 0 / 2 + 8 / 4]]
    assert game.returns() == [6]


def test_the_moves_before_its_first_position_count_towards_the_horizon():
    assert played([0.9, 0.1], moves=2)[1] == [8, 0]
