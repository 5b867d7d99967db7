"""A slow class is tried out for a bounded time. Time passes here only when its methods say so."""

import pytest

from mcts import Workspace
from mcts.custom import patience


class Time:
    now, per_call = 0.0, 0.0


def spend():
    Time.now += Time.per_call


@pytest.fixture(autouse=True)
def made_up_time(monkeypatch):
    monkeypatch.setattr(patience, "monotonic", lambda: Time.now)
    monkeypatch.setattr(Time, "now", 0.0)
    monkeypatch.setattr(Time, "per_call", 0.25)


class Count:
    players = 1

    def start(self):
        return 0

    def legal_actions(self, state):
        spend()
        return [1, 2]

    def to_play(self, state):
        return 0

    def returns(self, state):
        return [0] if state > 30 else None


class Plain(Count):
    def next_state(self, state, action):
        spend()
        return state + action


class Sampled(Count):
    def sample(self, state, action, rng):
        spend()
        return state + action, rng.randint(0, state + 1)


class Stepped:
    actions = 1, 2

    def reset(self):
        spend()
        self.place = 0
        return 0

    def step(self, action):
        spend()
        self.place += action
        return self.place, action, self.place > 30, {}


def anew(kind):
    """What is known of a class is kept, so this gives one that has not been tried."""
    return type(kind.__name__, (kind,), {})


def said(workspace):
    return " ".join(workspace.summary()["warnings"])


pytestmark = pytest.mark.filterwarnings("ignore:The game is")


@pytest.mark.parametrize(("kind", "most"), [(Plain, 7), (Sampled, 11), (Stepped, 15)])
def test_a_slow_class_is_soon_ready_and_says_that_it_was_not_checked(kind, most):
    workspace = Workspace(anew(kind))
    assert Time.now < most
    assert "too slow to be checked in 2 seconds" in said(workspace)
    assert ("estimated from only a little" in said(workspace)) == (kind is not Plain)


@pytest.mark.parametrize("kind", [Sampled, Stepped])
@pytest.mark.parametrize(("then", "now"), [(0.25, 0), (0, 0.25), (0.25, 0.1), (0.25, 2)])
def test_stored_work_opens_whatever_the_machines_speed(kind, then, now, tmp_path):
    Time.per_call = then
    saved = Workspace(anew(kind), seed=1)
    saved.iterate(30)
    saved.save(tmp_path / "saved.json")
    Time.per_call = now
    opened = Workspace.load(tmp_path / "saved.json", game=anew(kind))
    assert opened.summary()["values"] == saved.summary()["values"]
    assert opened.step() == saved.step()


def test_an_estimate_that_takes_a_few_seconds_is_finished():
    Time.per_call = 0
    quick = Workspace(anew(Sampled)).summary()["values"]
    Time.per_call = 0.001  # about 2,000 moves of three calls each
    slower = Workspace(anew(Sampled))
    assert Time.now > 4
    assert (slower.summary()["values"], said(slower)) == (quick, "")


def test_a_pause_of_the_machine_does_not_change_a_quick_classes_search():
    class Paused(Sampled):
        calls = 0

        def to_play(self, state):
            Paused.calls += 1
            Time.now += 3 * (Paused.calls in (4, 30))
            return 0

    Time.per_call = 0.0001
    paused, usual = Workspace(Paused, seed=1), Workspace(anew(Sampled), seed=1)
    assert paused.summary()["search"] == usual.summary()["search"]
    assert "so slow" not in said(paused)
