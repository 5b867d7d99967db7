"""Games that can only be sampled: simulators, sampled moves and Gymnasium's environments."""

import random
import threading
import warnings

import gymnasium
import pytest
from gymnasium.utils import EzPickle

from mcts import LabError, Workspace
from mcts.cli import check
from tests.properties import nodes
from tests.support import run_command


class OneMove:
    players = 1

    def start(self):
        return None

    def to_play(self, state):
        return 0

    def returns(self, state):
        return None if state is None else [0]


class Drift(OneMove):
    """Falling short of 1 costs 2, and a push costs its size."""

    def legal_actions(self, state):
        return [0, 0.1, 1]

    def sample(self, state, push, rng):
        is_short = 0.8 + push + rng.random() <= 1
        return is_short, -2 * is_short - push


class Aim(OneMove):
    def sample_action(self, state, rng):
        return rng.uniform(-1, 1)

    def sample(self, state, aim, rng):
        return aim, 1 - (aim - 0.3) ** 2


class Corridor(gymnasium.Env, EzPickle):
    """A deep copy of an `EzPickle` is a new object, which would be back at the start."""

    action_space = gymnasium.spaces.Discrete(2)

    def __init__(self):
        EzPickle.__init__(self)

    def reset(self, seed=None, options=None):
        self.cell, self.steps = 1, 0
        return self.cell, {}

    def step(self, action):
        self.cell, self.steps = self.cell + (1 if action else -1), self.steps + 1
        pay = {0: 1, 4: 10}.get(self.cell, -1)
        return self.cell, pay, self.cell in (0, 4), self.steps >= 10, {}


class Gamble:
    """The older four results, and Python's shared generator."""

    actions = ("hold", "draw")

    def reset(self):
        return 19

    def step(self, action):
        pay = 0.3 if action == "hold" else 1 if random.randint(1, 13) <= 2 else -1
        return pay, pay, True, {}


def means(workspace):
    return {child["label"]: child["value"] for child in workspace.best_move()["children"]}


def searched(game, iterations, **options):
    workspace = Workspace(game, seed=1, **options)
    workspace.iterate(iterations)
    return workspace


def test_a_simulators_means_approach_the_expected_values():
    workspace = searched(Drift, 9000, search={"c": 50})
    assert means(workspace) == pytest.approx({"0": -0.4, "0.1": -0.3, "1": -1}, abs=0.06)
    assert workspace.truth()["is_sampled"]
    assert not workspace.truth()["solved"]


def test_equal_outcomes_share_a_node_and_a_certain_move_has_no_chance_node():
    found = nodes(searched(Drift, 300))
    assert max(sum(each["parent"] == node["id"] for each in found) for node in found[1:]) == 2
    assert not any(node["is_chance"] for node in nodes(searched(Aim, 50)))


def test_the_best_sampled_move_is_near_the_optimum():
    best = searched(Aim, 3000, search={"c": 0.1}).best_move()["children"][0]
    assert float(best["label"]) == pytest.approx(0.3, abs=0.06)


def test_an_environment_without_chance_has_exact_values():
    moves = Workspace(Corridor).truth()["moves"]
    assert [move["value"] for move in moves] == pytest.approx([1, 8])


def test_the_shared_generator_draws_anew_and_is_left_as_it_was():
    before = random.getstate()
    workspace = searched(Gamble, 1500, search={"c": 50})
    assert means(workspace) == pytest.approx({"hold": 0.3, "draw": -9 / 13}, abs=0.1)
    assert random.getstate() == before


@pytest.mark.parametrize(
    "game",
    [Drift, Aim, "gymnasium:CartPole-v1", "gymnasium:FrozenLake-v1(map_name=None)"],
)
def test_a_seed_gives_one_search_which_rewinds_and_reopens(game, tmp_path):
    whole, stepped = searched(game, 40), searched(game, 15)
    assert nodes(stepped) == nodes(whole, at=15)
    stepped.iterate(25)
    assert stepped.step_record(40) == whole.step_record(40)
    whole.apply_move(whole.best_move()["action"])
    whole.save(tmp_path / "saved.json")
    reopened = Workspace.load(tmp_path / "saved.json", game=game)
    assert reopened.summary()["position"] == whole.summary()["position"]
    assert nodes(reopened, ply=0) == nodes(stepped)


def test_blackjack_deals_every_card_and_warns_of_the_hole_card():
    for seed in range(200):
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always")
            workspace = Workspace("gymnasium:Blackjack-v1", seed=seed)
        shown = bytes(workspace.summary()["position"]["board"]).decode()
        if "sum 19" in shown and "soft 0" in shown:
            break
    assert "sum 19" in shown
    assert "hides a part of its state" in str(heard[0].message)
    workspace.iterate(600)
    assert means(workspace)["hit"] < -0.5


def test_an_environment_that_is_unlike_its_table_is_sampled():
    with pytest.warns(UserWarning, match="table|hides"):
        fickle = Workspace("gymnasium:Taxi-v4(fickle_passenger=True)")
    assert fickle.summary()["traits"]["samples_outcomes"]


HANGING = """
class Walk:
    actions = 0, 1
    def reset(self): return 0
    def step(self, action):
        while action: pass
        return 0, 1, True, {}
"""


def test_an_environment_that_hangs_is_told_its_line(tmp_path, monkeypatch):
    monkeypatch.setattr(check, "HUNG_AFTER_SECONDS", 0.1)
    (path := tmp_path / "walk.py").write_text(HANGING)
    result = run_command("check", path)
    assert result.exit_code != 0
    assert "walk.py, line 6: while action" in result.output


class Locked(Gamble):
    def __init__(self):
        self.lock = threading.Lock()


class Raising(Drift):
    def sample(self, state, push, rng):
        return state, 1 / (push - 1)


@pytest.mark.parametrize(
    ("game", "words"),
    [
        (Locked, r"(?s)lock cannot be copied.*line \d+: self.lock = "),
        (Raising, r"(?s)ZeroDivisionError.*line \d+"),
    ],
)
def test_a_faulty_simulator_is_told_its_line(game, words):
    with pytest.raises(LabError, match=words):
        searched(game, 20)
