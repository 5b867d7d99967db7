"""Change anything, then press Run. Try a better rollout_action, and play it against this one."""


class Chips:
    """Take one, two or three chips. Whoever takes the last one wins.

    A state is (chips left, player to move). The players are 0 and 1.
    """

    def start(self):
        return 21, 0

    def legal_actions(self, state):
        return [take for take in (1, 2, 3) if take <= state[0]]

    def next_state(self, state, take):
        chips, player = state
        return chips - take, 1 - player

    def to_play(self, state):
        return state[1]

    def returns(self, state):
        """None while the game goes on, and then a result for each player."""
        chips, player = state
        if chips > 0:
            return None
        return [1, -1] if player == 1 else [-1, 1]

    def picture(self, state):
        return f"{state[0]} left"

    def rollout_action(self, state, rng):
        """A rollout's next move. What if it left a multiple of 4 whenever it could?"""
        return rng.choice(self.legal_actions(state))
