"""Masks, action spaces that change, and wrappers; and work stored before they were read rightly."""

import gzip
import json
import time
import warnings
from functools import partial

import gymnasium
import numpy as np
import pytest
from gymnasium.spaces import Box, Discrete
from gymnasium.wrappers import FlattenObservation, TimeLimit, TransformAction, TransformReward

from mcts import LabError, Workspace
from mcts.custom import patience
from tests.released import environments
from tests.released.environments import Narrowing, Shelf, Stairs, pond
from tests.released.record import DATA

# Each has a workspace that the release saved after 60 iterations, and the root's figures that the
# release showed then and after 40 more.
STORED = json.loads(gzip.decompress((DATA / "environments-57ce29b.json.gz").read_bytes()))
READ_RIGHTLY = "gymnasium:FlatPond-v0", "gymnasium:SampledPond-v0", "gymnasium:SlipperyLake-v0"

pytestmark = pytest.mark.filterwarnings("ignore:This environment", "ignore:A wrapper changes")


@pytest.fixture(autouse=True)
def only_own_time_counts(monkeypatch):
    """Else a busy machine would add the warning about a slow class."""
    monkeypatch.setattr(patience, "monotonic", time.thread_time)


def values(game):
    return [move["value"] for move in Workspace(game).truth()["moves"]]


def warnings_of(workspace):
    return " ".join(workspace.summary()["warnings"])


def figures(workspace):
    children = workspace.best_move()["children"]
    return [[each["action"], each["visits"], each["value"]] for each in children]


def wrapped(wrap):
    """A class such as a user would write for a stack of wrappers."""
    return type(
        "Wrapped",
        (gymnasium.Wrapper,),
        {"__init__": lambda self: gymnasium.Wrapper.__init__(self, wrap())},
    )


@pytest.fixture
def registered(request, monkeypatch):
    def register(make):
        name = f"Made{abs(hash(request.node.nodeid))}-v0"
        spec = gymnasium.envs.registration.EnvSpec(name, make, max_episode_steps=8)
        monkeypatch.setitem(gymnasium.registry, name, spec)
        return f"gymnasium:{name}"

    return register


class Asked(Shelf):
    def info(self):
        return {}

    def action_masks(self):
        return np.array([book not in self.taken for book in range(4)])


class Observed(Shelf):
    def reset(self, **given):
        return super().reset(**given)[1], {}

    def step(self, action):
        _, *results, info = super().step(action)
        return info, *results, {}


@pytest.mark.parametrize(
    "game", [Shelf, Asked, Observed, wrapped(lambda: TimeLimit(Asked(), 5)), "gymnasium:Shelf-v0"]
)
def test_a_masked_action_is_not_played(game):
    assert values(game) == pytest.approx([1 + 9, 3 + 9, 4 + 9, 9 + 4])


def test_what_only_a_mask_shows_is_not_called_hidden():
    class Blind(Asked):
        def step(self, action):
            return 0, 0, *super().step(action)[2:]

    assert warnings_of(Workspace(Blind)) == ""


class NarrowingInPlace(Narrowing):
    def step(self, action):
        self.taken += (action,)
        self.action_space.n -= 1
        return len(self.taken), action, len(self.taken) == 2, False, {}


class NarrowingInItsClass(NarrowingInPlace):
    action_space = Discrete(4)

    def __init__(self):
        pass


@pytest.mark.parametrize(
    "game",
    [Narrowing, NarrowingInPlace, NarrowingInItsClass, wrapped(NarrowingInPlace)],
)
def test_an_action_space_may_change(game):
    assert values(game) == pytest.approx([0 + 2, 1 + 2, 2 + 2, 3 + 2])


class Throttle(gymnasium.Env):
    def __init__(self):
        self.action_space, self.steps = Box(0, 10, (1,)), 0

    def reset(self, **_):
        return 0, {}

    def step(self, action):
        assert self.action_space.contains(action)
        self.action_space, self.steps = Box(20, 21, (1,)), self.steps + 1
        return self.steps, float(action[0]), self.steps == 2, False, {}


def test_a_box_may_change():
    workspace = Workspace(Throttle, seed=1)
    workspace.iterate(50)
    assert all(20 <= value <= 31 for _, _, value in figures(workspace) if value is not None)


class Logits(Shelf):
    def info(self):
        return {"action_mask": [0, 0, 0, -np.inf]}


@pytest.mark.parametrize(
    ("game", "words"),
    [
        (Logits, "mask is ignored"),
        (wrapped(lambda: TransformAction(Asked(), lambda each: 3 - each, None)), "changes this"),
    ],
)
def test_a_doubtful_mask_gets_a_warning(game, words):
    assert words in warnings_of(Workspace(game))


def test_a_mask_that_allows_nothing_is_named():
    class Stuck(Shelf):
        def info(self):
            return {"action_mask": [not self.taken] * 4}

    with pytest.raises(LabError, match="mask allows no action"):
        Workspace(Stuck).iterate(5)


class Holder:
    actions = 0, 1

    def reset(self):
        self.inner = [TimeLimit(Stairs(), 2)]
        return self.inner[0].reset()

    def step(self, action):
        return self.inner[0].step(action)


@pytest.mark.parametrize("game", [wrapped(lambda: TimeLimit(Stairs(), 2)), Holder])
def test_an_ezpickle_keeps_its_state_inside_another_object(game):
    assert values(game) == pytest.approx([0, 5])


def paid_by_height():
    stairs = Stairs()
    return TransformReward(TimeLimit(stairs, 2), lambda _: stairs.height)


def test_a_wrappers_function_reads_the_copy_that_it_belongs_to(registered):
    for game in wrapped(paid_by_height), registered(paid_by_height):
        assert values(game) == pytest.approx([0 + 1, 1 + 2])


@pytest.mark.parametrize(
    ("name", "expected"),
    [("PaidPond", [7, -1, 8, 7]), ("BriefPond", [0, 0, 0, 0]), ("FlatPond", [1, 0, 1, 1])],
)
def test_a_table_has_its_wrappers_rewards_and_limit(name, expected):
    assert values(f"gymnasium:{name}-v0") == pytest.approx(expected)


def test_a_wrapper_that_changes_actions_is_stepped():
    workspace = Workspace("gymnasium:MirroredPond-v0", seed=1)
    workspace.iterate(200)
    best = workspace.best_move()["children"][0]
    assert (best["action"], best["label"]) == (0, "0")  # which is no longer "left"
    assert "does what its table P does not list" in warnings_of(workspace)


class Changing(gymnasium.Wrapper):
    def __init__(self, env, change):
        super().__init__(env)
        self.change = change

    def step(self, action):
        state, paid, has_ended, is_cut, info = self.env.step(action)
        return state, *self.change(state, paid, has_ended, is_cut), info


def changed_pond(change):
    return FlattenObservation(Changing(pond(), change))


@pytest.mark.parametrize(
    "change",
    [
        lambda state, paid, has_ended, is_cut: (paid - (state > 2), has_ended, is_cut),
        lambda state, paid, has_ended, is_cut: (paid, has_ended or state == 1, is_cut),
        lambda state, paid, has_ended, is_cut: (paid, has_ended, is_cut or state == 1),
    ],
)
def test_a_table_is_not_used_if_a_wrapper_changes_a_reward_or_an_ending(registered, change):
    workspace = Workspace(registered(partial(changed_pond, change)))
    assert workspace.summary()["traits"]["samples_outcomes"]


def test_a_wrapper_that_seems_to_change_nothing_is_named(registered):
    workspace = Workspace(registered(partial(changed_pond, lambda _, *results: results)))
    assert workspace.truth()["solved"]
    assert "its wrapper Changing changed no reward" in warnings_of(workspace)


@pytest.mark.parametrize("is_sampled", [False, True])
def test_a_random_map_counts_its_wrapper_too(is_sampled, monkeypatch):
    def make(**arguments):
        lake = gymnasium.make("FrozenLake-v1", **arguments)
        if is_sampled:
            return Changing(lake, lambda _, paid, *ends: (paid - 1, *ends))
        return TransformReward(lake, lambda paid: paid - 1)

    name = f"Drawn{is_sampled}-v0"
    spec = gymnasium.envs.registration.EnvSpec(name, make, max_episode_steps=1)
    monkeypatch.setitem(gymnasium.registry, name, spec)
    drawn = [Workspace(f"gymnasium:{name}(map_name=None)", seed=seed) for seed in (1, 1, 2)]
    one, same, other = (each.summary()["position"]["board"] for each in drawn)
    assert one == same != other
    drawn[0].iterate(8)
    assert [value for _, _, value in figures(drawn[0])] == pytest.approx([-1] * 4)


class NeverDown(gymnasium.Wrapper):
    def action_masks(self):
        return [True, False, True, True]


def test_a_mask_counts_though_there_is_a_table(registered):
    workspace = Workspace(registered(lambda: NeverDown(pond())), seed=1)
    workspace.iterate(20)
    assert sorted(action for action, _, _ in figures(workspace)) == [0, 2, 3]


def test_a_server_keeps_an_uploaded_reading_over_a_restart(make_api, tmp_path):
    name = "gymnasium:PaidPond-v0"
    options = {"game": [name], "database": f"sqlite:///{tmp_path / 'lab.db'}"}
    api = make_api(**options)
    path = "/workspaces/" + api.post("/files", status=201, data=STORED[name]["saved"])["id"]
    api.post(f"{path}/iterate", {"iterations": 40})
    api = make_api(**options)
    children = api.get(f"{path}/best-move")["children"]
    assert [[each["action"], each["visits"], each["value"]] for each in children] == STORED[name][
        "at_100"
    ]
    assert "earlier release" in api.get(path)["warnings"][-1]
    assert api.get(api.create(name))["warnings"] == []


@pytest.mark.parametrize("name", STORED)
def test_stored_work_keeps_its_reading_and_says_if_that_was_wrong(name, tmp_path):
    game, stored, path = getattr(environments, name, name), STORED[name], tmp_path / "saved.json"
    path.write_text(stored["saved"])
    with warnings.catch_warnings(action="ignore"):
        workspace = Workspace.load(path, game=game)
        assert figures(workspace) == stored["at_60"]
        workspace.iterate(20)
        workspace.save(path)
        workspace = Workspace.load(path, game=game)
        workspace.iterate(20)
        fresh = Workspace(game, seed=3)
        fresh.iterate(100)
        fresh.save(path)
        reopened = Workspace.load(path, game=game)
    assert figures(workspace) == stored["at_100"]
    assert warnings_of(workspace).count("earlier release") == (name not in READ_RIGHTLY)
    assert figures(reopened) == figures(fresh)
    assert "earlier release" not in warnings_of(reopened)
    if name != "LateMask":  # whose mask so short a search may never meet
        assert (figures(fresh) == stored["at_100"]) == (name in READ_RIGHTLY)
