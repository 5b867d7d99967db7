"""Environments that earlier releases misread.

Saved workspaces hold this file's digest: do not edit it.
"""

import gymnasium
from gymnasium.spaces import Discrete
from gymnasium.utils import EzPickle
from gymnasium.wrappers import FlattenObservation, TimeLimit, TransformAction, TransformReward


class Shelf(gymnasium.Env):
    """Take two of four books, worth 1, 3, 4 and 9. Only the mask forbids taking one twice."""

    def __init__(self):
        self.action_space, self.observation_space = Discrete(4), Discrete(16)

    def reset(self, *, seed=None, options=None):
        super().reset(seed=seed)
        self.taken = ()
        return 0, self.info()

    def step(self, action):
        self.taken += (action,)
        seen = sum(1 << each for each in set(self.taken))
        return seen, (1, 3, 4, 9)[action], len(self.taken) == 2, False, self.info()

    def info(self):
        return {"action_mask": [int(book not in self.taken) for book in range(4)]}


class LateMask(Shelf):
    """Seven coins are tossed. Only after seven heads is the best book out of reach."""

    def step(self, action):
        self.taken += (bool(self.np_random.random() < 0.5),)
        return sum(self.taken), action / 10, len(self.taken) == 8, False, self.info()

    def info(self):
        return {"action_mask": [1, 1, 1, 0]} if sum(self.taken) == 7 else {}


class Narrowing(Shelf):
    """Each step pays its action, and takes the highest action away: at best 3 + 2."""

    def step(self, action):
        self.taken += (action,)
        self.action_space = Discrete(4 - len(self.taken))
        return len(self.taken), action, len(self.taken) == 2, False, {}

    def info(self):
        return {}


class Stairs(gymnasium.Env, EzPickle):
    """Two steps up pay 5."""

    def __init__(self):
        EzPickle.__init__(self)
        self.action_space, self.observation_space = Discrete(2), Discrete(3)

    def reset(self, *, seed=None, options=None):
        self.height = 0
        return 0, {}

    def step(self, action):
        self.height += action
        return self.height, 5 * (self.height == 2), self.height == 2, False, {}


def pond(**arguments):
    """Two steps to the right reach the goal, and there are holes below."""
    return gymnasium.make("FrozenLake-v1", desc=["SFG", "HHH"], is_slippery=False, **arguments)


REGISTERED = {
    "PaidPond-v0": lambda: FlattenObservation(TransformReward(pond(), lambda paid: 10 * paid - 1)),
    "MirroredPond-v0": lambda: FlattenObservation(
        TransformAction(pond(), lambda action: (action + 2) % 4, Discrete(4))
    ),
    "BriefPond-v0": lambda: FlattenObservation(TimeLimit(pond(), 1)),
    "FlatPond-v0": lambda: FlattenObservation(pond()),
    "SampledPond-v0": lambda: TransformReward(pond(), lambda paid: 10 * paid - 1),
    "SlipperyLake-v0": lambda: TransformReward(
        gymnasium.make("FrozenLake-v1"), lambda paid: paid - 1
    ),
    "Shelf-v0": Shelf,
}
for name, make in REGISTERED.items():
    gymnasium.register(name, make, max_episode_steps=8)
