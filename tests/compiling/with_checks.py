"""The end of the run that `test_bounds.py` makes. The tests of planted faults must fail there."""

from importlib import import_module

from games import nim
from games.jit import called_by_address, entered_from_python
from games.protocol import Ints, State
from mcts import Workspace
from mcts.search.rules.registry import RULES
from mcts.search.rules.rule import Rule
from mcts.search.search import Search
from tests.servers import ROOT


class Overrunning(Rule):
    @staticmethod
    def applies(*_):
        return True

    def on_backup(self, iteration: int) -> None:
        self.tree.leaves[len(self.tree.leaves)] = iteration


def play_past_the_state(state: State, action: int) -> None:
    state[nim.MAX_TAKE + 1] = action


def list_before_the_start(state: State, out: Ints) -> int:
    out[-1] = 1
    return 0


class Faulty(nim.Nim):
    functions = list_before_the_start, play_past_the_state, nim.rollout


def test_planted_in_a_hook(monkeypatch):
    monkeypatch.setattr(Search, "registry", [Overrunning, *RULES])
    Workspace("nim").iterate(1)


def test_planted_in_a_games_state():
    game = Faulty(nim.NimParams())
    game.after(game.start(), 1)


def test_planted_in_a_games_list_of_moves():
    game = Faulty(nim.NimParams())
    game.legal_actions(game.start())


def test_the_run_has_used_every_kernel():
    """A kernel is compiled when it is first needed, so one that is not compiled was not checked."""
    for path in (path for package in ("games", "mcts") for path in (ROOT / package).rglob("*.py")):
        if b"\nfrom games.jit import" in path.read_bytes():
            import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
    compiled = {each.function for each in called_by_address.values() if "address" in vars(each)}
    unused = {each.function for each in called_by_address.values()} - compiled
    unused |= {each for each in entered_from_python if not dispatcher_of(each).signatures}
    names = sorted(f"{each.__module__}.{each.__code__.co_qualname}" for each in unused)
    assert not names, f"Add a test that uses these to TESTS in test_bounds.py: {names}"


def dispatcher_of(function):
    return getattr(import_module(function.__module__), function.__name__)
