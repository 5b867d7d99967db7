"""Expected values, against plain value iteration."""

import random
from functools import cache

import pytest

from mcts import Workspace

STEPS = (-1, 0), (0, 1), (1, 0), (0, -1)


def action_values(outcomes, start, actions, horizon, discount):
    """`outcomes(state, action)` gives (probability, state, reward, has ended)."""

    @cache
    def q(state, action, left):
        return sum(
            p * (reward + (0 if ends else discount * best(following, left - 1)))
            for p, following, reward, ends in outcomes(state, action)
        )

    def best(state, left):
        return max(q(state, action, left) for action in actions) if left else 0

    return [q(start, action, horizon) for action in actions]


def true_values(workspace):
    return [move["value"] for move in workspace.truth()["moves"]]


@pytest.mark.parametrize("seed", range(40))
def test_a_random_grid_world(seed):
    chance = random.Random(seed)
    height, width = chance.randint(1, 5), chance.randint(2, 5)
    cells = {(r, c): chance.choice("......#+-") for r in range(height) for c in range(width)}
    cells[start := chance.choice(list(cells))] = "S"
    params = {
        "map": ["".join(cells[r, c] for c in range(width)) for r in range(height)],
        "slip": chance.choice([0, 0.2, 1, chance.random()]),
        "step_reward": chance.choice([-0.04, 0, chance.uniform(-3, 1)]),
        "discount": chance.choice([1, 0.9, 0, chance.random()]),
        "horizon": chance.choice([1, 2, 3, 30, 60]),
    }

    def outcomes(cell, action):
        for turn, p in ((0, 1 - params["slip"]), (1, params["slip"] / 2), (3, params["slip"] / 2)):
            down, right = STEPS[(action + turn) % 4]
            target = cell[0] + down, cell[1] + right
            target = cell if cells.get(target, "#") == "#" else target
            reward = {"+": 1, "-": -1}.get(cells[target], params["step_reward"])
            yield p, target, reward, cells[target] in "+-"

    expected = action_values(outcomes, start, range(4), params["horizon"], params["discount"])
    assert true_values(Workspace("gridworld", params=params)) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "arguments"), [("FrozenLake-v1", {}), ("FrozenLake-v1", {"map_name": "8x8"})]
)
def test_frozen_lakes_own_table(name, arguments):
    table = pytest.importorskip("gymnasium").make(name, **arguments).unwrapped.P
    written = ",".join(f"{key}={value!r}" for key, value in arguments.items())
    workspace = Workspace(f"gymnasium:{name}({written})", seed=1)
    summary = workspace.apply_move(1)
    cell = int(summary["line"][0]["outcome"])
    expected = action_values(lambda state, action: table[state][action], cell, range(4), 99, 1)
    assert true_values(workspace) == pytest.approx(expected, abs=1e-6)


def test_pig_to_two_is_won_by_the_first_who_rolls_no_one():
    # v = 5/6 + 1/6 * -v, and holding hands that over.
    assert true_values(Workspace("pig", params={"target": 2})) == pytest.approx([5 / 7, -5 / 7])


def test_2048_is_solved_only_near_its_horizon():
    # Two 2s in the top row, which merge sideways.
    assert true_values(Workspace("2048", params={"horizon": 1}, outcomes=[0, 2])) == [4, 0, 4]
    assert not Workspace("2048").truth()["solved"]
