"""Classes whose searches are recorded. Saved workspaces hold this file's digest: do not edit it."""

import random


class Steering:
    """Both its moves and its outcomes can only be sampled."""

    players, horizon, value_range = 1, 4, (-16, 0)

    def start(self):
        return 0

    def sample_action(self, state, rng):
        return rng.randint(-4, 4)

    def sample(self, state, action, rng):
        place = state + action + rng.choice([-1, 1])
        return place, -min(abs(place - 3), 4)

    def to_play(self, state):
        return 0

    def returns(self, state):
        return None


class Ledge:
    """An environment with `reset` and `step`, which slips one time in four."""

    actions = ("left", "right")

    def reset(self):
        self.cell, self.steps = 1, 0
        return self.cell

    def step(self, action):
        way = (1 if action == "right" else -1) * (-1 if random.random() < 0.25 else 1)
        self.cell, self.steps = self.cell + way, self.steps + 1
        is_over = self.cell in (-1, 3) or self.steps == 6
        return self.cell, {-1: 1, 3: 4}.get(self.cell, 0), is_over, {}
