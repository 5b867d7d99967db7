"""A command that is broken off at any call of a user's class leaves no mark on the search."""

import random
import sys
from importlib.util import find_spec

import pytest

from mcts import LabError, Workspace
from mcts.rationing.allowance import Allowance
from mcts.search.refusals import traits
from mcts.search.rules.registry import RULES
from mcts.search.settings import Settings
from tests.compiling.workload import KnowingPile, WholeNumbers
from tests.custom import test_kinds
from tests.custom.test_chance_classes import Auction, Machine
from tests.custom.test_simulators import Corridor
from tests.properties import nodes
from tests.released.searches import SETTINGS
from tests.released.simulators import Ledge, Steering
from tests.support import IS_THOROUGH, without_refused
from tests.traces.searches import Marks

pytestmark = pytest.mark.filterwarnings("ignore:This environment", "ignore:The class has a")


class Pile:
    """A position that changes in place. Take one or two; whoever takes the last wins."""

    def __init__(self):
        self.left, self.player = 9, 0

    def legal_actions(self):
        return [1, 2][: self.left]

    def play(self, action):
        self.left, self.player = self.left - action, 1 - self.player

    def to_play(self):
        return self.player

    def returns(self):
        return None if self.left else [1, -1] if self.player else [-1, 1]


class ShortMachine(Machine):
    horizon = 6


class ForAnyPlayers(WholeNumbers):
    def evaluate(self, leaves):
        priors, values = super().evaluate(leaves)
        return priors, values[:, None].repeat(leaves._game.players, axis=1)


GAMES = {
    "sure moves": Marks,
    "a policy and a heuristic": KnowingPile,
    "listed outcomes": ShortMachine,
    "three players": Auction,
    "sampled moves and outcomes": Steering,
    "changing in place": Pile,
    "alpha-zero-general": test_kinds.Heap,
    "easyAI": test_kinds.Bones,
    "reset and step": Ledge,
    "Gymnasium's class": Corridor,
    "Gymnasium's table": "gymnasium:FrozenLake-v1(max_episode_steps=6)",
    "OpenSpiel": "openspiel:nim(pile_sizes=3;4)",
}
BETWEEN_THEM_EVERY_RULE = [
    *(SETTINGS[name] for name in ("solver", "noise", "everything", "network_batch", "widening")),
    {},
    *(SETTINGS[name] for name in ("graph", "graph_bellman", "graph_network", "graph_rave")),
    {"graph": True, "expansion": "all", "rollouts": 2},
    {"rollout_policy": "own", "rollout_depth": 3},
    {"gumbel": {"budget": 60, "considered": 4}},
]
FAILURES = (
    lambda: KeyError("once"),
    KeyboardInterrupt,
    lambda: LabError("out_of_time", "As when a client has hung up."),
)


class Fuse:
    """Counts the starts and ends of calls of a user's code, and each `check` of the allowance.

    At the one numbered `breaks_at` it raises an error.
    """

    def __init__(self, breaks_at=None, chance=None):
        self.count, self.breaks_at, self.chance = 0, breaks_at, chance

    def __enter__(self):
        sys.setprofile(self.note)
        return self

    def __exit__(self, *_):
        sys.setprofile(None)

    def note(self, frame, event, _):
        if event not in ("call", "return"):
            return
        is_check = frame.f_code is Allowance.check.__code__
        is_theirs = frame.f_globals.get("__name__", "").startswith("tests.")
        if is_check or (is_theirs and frame.f_back.f_globals["__name__"].startswith("mcts.")):
            self.count += 1
            if self.count == self.breaks_at:
                raise self.chance.choice(FAILURES[is_check:])()


def search_to(goal):
    def command(workspace):
        while (done := workspace.summary()["iterations"]) < goal:
            workspace.iterate(goal - done)

    return command


def play_the_first_move(workspace):
    workspace.apply_move(min(each["action"] for each in workspace.best_move()["children"]))


COMMANDS = (
    search_to(7),
    search_to(20),
    search_to(40),
    lambda workspace: workspace.step_record(9),
    Workspace.step,
    play_the_first_move,
    search_to(20),
)


def suited(game, search):
    settings = Settings(**search)
    facts = traits(Workspace(game)._contents.game) | {"reads_priors": settings.reads_priors}
    return without_refused(settings.model_dump(exclude={"c"}), facts)


def twins(game, search, seed):
    return [Workspace(game, search=search, seed=seed, evaluator=ForAnyPlayers()) for _ in range(2)]


@pytest.mark.slow
@pytest.mark.parametrize("kind", GAMES)
def test_a_broken_run_ends_as_an_unbroken_one_does(kind):
    if kind == "OpenSpiel" and not find_spec("pyspiel"):
        pytest.skip("needs OpenSpiel")
    chance, breaks = random.Random(kind), 0
    for search in BETWEEN_THEM_EVERY_RULE * (5 if IS_THOROUGH else 1):
        search = suited(GAMES[kind], search)
        broken, whole = twins(GAMES[kind], search, chance.randrange(1000))
        for command in COMMANDS:
            if whole.summary()["position"]["returns"]:
                break
            with Fuse() as counted:
                command(whole)
            try:
                with Fuse(chance.randint(1, max(1, counted.count)), chance):
                    command(broken)
            except (LabError, KeyboardInterrupt, KeyError):
                breaks += 1
                done = broken.summary()
                assert nodes(broken) == nodes(whole, ply=done["ply"], at=done["iterations"]), search
                command(broken)
            assert nodes(broken, scores=True) == nodes(whole, scores=True), search
        assert broken._as_file() == whole._as_file(), search
    assert breaks >= 2 * len(BETWEEN_THEM_EVERY_RULE)


def test_those_runs_use_every_rule_that_a_users_class_can_have():
    used = {
        type(rule).__name__
        for game in (Marks, Steering, KnowingPile)
        for search in BETWEEN_THEM_EVERY_RULE
        for rule in twins(game, suited(game, search), 0)[0]._contents.current.rules
    }
    built_in_only = {"Given", "Estimates", "OwnDecisive", "Informed"}
    assert {rule.__name__ for rule in RULES} - used == built_in_only


NOT_A_NUMBER_ON_REQUEST = """
import os

class Walk:
    players, horizon, value_range = 1, 8, (0, 8)
    def start(self): return 0
    def legal_actions(self, state): return [1, 2, 3]
    def to_play(self, state): return 0
    def returns(self, state): return None
    def outcomes(self, state, action):
        reward = float(os.environ.pop("NEXT_REWARD", (state + action) % 2))
        return [(0.5, state + action, reward), (0.5, state, 0)]
"""


def test_a_server_steps_on_after_a_reward_that_was_not_a_number(make_api, tmp_path, monkeypatch):
    (tmp_path / "walk.py").write_text(NOT_A_NUMBER_ON_REQUEST)
    api = make_api(game=[str(tmp_path / "walk.py")])
    broken, whole = (api.create("walk", search={"graph": True}) for _ in range(2))
    for path in (broken, whole):
        api.post(f"{path}/iterate", {"iterations": 30})
    monkeypatch.setenv("NEXT_REWARD", "nan")
    refusal = api.post(f"{broken}/iterate", {"iterations": 30}, status=422)
    assert "the reward nan" in refusal["error"]["message"]
    for _ in range(10):
        assert api.post(f"{broken}/step") == api.post(f"{whole}/step")
