"""Python classes with outcomes, rewards and a discount."""

import random
from dataclasses import dataclass, replace

import pytest

from mcts import LabError, Workspace
from mcts.custom.checking import check_game


class Machine:
    """Working pays 10 but may break it; a repair costs 5. It could run for ever."""

    players, discount, horizon, value_range = 1, 0.5, 40, (-10, 20)

    def start(self):
        return ["good"]

    def legal_actions(self, state):
        return ["rest", "work"] if state == ["good"] else ["repair"]

    def outcomes(self, state, action):
        if action == "work":
            return [(0.75, ["good"], 10), (0, ["lost"], 0), (0.25, ["broken"], 0)]
        return [(1, ["good"], -5 if action == "repair" else 0)]

    def to_play(self, state):
        return 0

    def returns(self, state):
        return None


@dataclass
class Table:
    turn: int = 0
    left: int = 6


class Auction:
    """Three players in turn take a sure 1, or gamble on 3 at the next one's cost."""

    players, discount, value_range = 3, 0.9, (-8, 8)

    def start(self):
        return Table()

    def legal_actions(self, state):
        return [0, 1]

    def outcomes(self, state, action):
        after = replace(state, turn=(state.turn + 1) % 3, left=state.left - 1)
        won = {state.turn: 3 if action else 1, after.turn: -action, (after.turn + 1) % 3: 0}
        return [(0.5, after, won), (0.5, after, [0, 0, 0])] if action else [(1, after, won)]

    def to_play(self, state):
        return state.turn

    def returns(self, state):
        return None if state.left else [0, 0, 0]


def test_a_game_that_goes_in_circles_is_searched_and_solved():
    assert check_game(Machine).problems == []
    workspace = Workspace(Machine, seed=1)
    workspace.iterate(300)
    # v = 0.75 * (10 + v / 2) + 0.25 * (-5 + v / 2) / 2
    value = (7.5 - 0.625) / (1 - 0.375 - 0.0625)
    truth = workspace.truth()["moves"]
    assert [move["value"] for move in truth] == pytest.approx([value / 2, value], abs=1e-6)
    work, rest = workspace.best_move()["children"]
    assert (work["label"], work["is_chance"], rest["is_chance"]) == ("work", True, False)
    outcomes = workspace.tree(node=work["id"], depth=1)["nodes"][1:]
    assert [(n["action"], n["probability"], n["reward"]) for n in outcomes] == [
        (0, 0.75, 10),
        (2, 0.25, 0),
    ]


@pytest.mark.parametrize("search", [{}, {"selection": "puct", "batch": 4, "rollouts": 2}])
def test_three_players_rewards_add_up_through_kept_subtrees_and_files(search, tmp_path):
    workspace = Workspace(Auction, search=search, seed=2)
    workspace.iterate(200)
    workspace.apply_move(1, outcome=0)
    sums = {n["id"]: n["value_sums"] for n in workspace.tree(every_player=True)["nodes"]}
    for _ in range(40):
        for update in workspace.step()["backpropagation"]["updates"]:
            old = sums.get(update["node"], [0, 0, 0])
            sums[update["node"]] = [a + b for a, b in zip(old, update["values"], strict=True)]
    tree = workspace.tree(every_player=True)
    for node in tree["nodes"]:
        assert node["value_sums"] == pytest.approx(sums.get(node["id"], [0, 0, 0]))
        assert node["value_sums"][node["player"]] == node["value_sum"]
    workspace.save(path := tmp_path / "auction.json")
    assert Workspace.load(path, game=Auction).tree(every_player=True) == tree


def test_a_sure_game_may_have_its_own_range():
    class Scores:
        players, value_range = 1, (0, 5000)
        start, to_play = (lambda _: 0), (lambda _, state: 0)
        legal_actions, next_state = (lambda _, state: [1, 2]), (lambda _, state, n: n)
        returns = lambda _, state: [None, [10], [4000.5]][state]  # noqa: E731

    workspace = Workspace(Scores)
    assert workspace.iterate(50)["search"]["c"] == pytest.approx(5000 * 2**0.5)
    assert [child["mean"] for child in workspace.best_move()["children"]] == [4000.5, 10]
    assert [move["value"] for move in workspace.truth()["moves"]] == [10, 4000.5]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"outcomes": lambda _, s, a: [(0.5, s, 0), (0.4, s, 0)]}, "whose sum is 0.9"),
        ({"outcomes": lambda _, s, a: [(1.5, s, 0), (-0.5, s, 0)]}, "at least 0"),
        ({"outcomes": lambda _, s, a: [(s, 1, 0)]}, "(probability, next_state, reward)"),
        ({"outcomes": lambda _, s, a: [(1, s, 0, False)]}, "(probability, next_state, reward)"),
        ({"outcomes": lambda _, s, a: [(1, s, float("nan"))]}, "the reward nan"),
        ({"outcomes": lambda _, s, a: [(1, s, 500)]}, "value_range"),
        ({"outcomes": lambda _, s, a: [(1, s, random.random())]}, "two different"),
        ({"discount": 1}, "added up to"),
        ({"horizon": None, "max_moves": 50}, "has not ended"),
        ({"discount": 1.5}, "discount is 1.5"),
        ({"value_range": (3, 3)}, "value_range is (3, 3)"),
    ],
)
def test_check_and_the_search_both_name_a_mistake(changes, words):
    faulty = type("Faulty", (Machine,), changes)
    (problem,) = check_game(faulty, games=20).problems
    assert words in problem
    with pytest.raises(LabError) as refusal:
        Workspace(faulty, seed=1).iterate(50)
    assert words in refusal.value.message


def test_an_environments_arguments_are_never_run():
    pytest.importorskip("gymnasium")
    with pytest.raises(LabError, match="cannot make"):
        Workspace("gymnasium:FrozenLake-v1(open('x'))")
