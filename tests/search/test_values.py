"""Graphs and Bellman backups, worked out again from the step records by code that shares none."""

from collections import Counter, defaultdict

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from games.protocol import CHANCE, GAME_OVER, TO_PLAY
from mcts import Workspace
from tests.properties import at_the_start, nodes
from tests.support import IS_THOROUGH, SMALL_GAMES, search_settings

pytestmark = pytest.mark.slow

KINDS = [{"graph": True}, {"backup": "bellman"}, {"graph": True, "backup": "bellman"}]


class Plain:
    """The stated rules on dictionaries. It is told only each iteration's moves and result."""

    def __init__(self, workspace):
        self.search, self.game = workspace.summary()["search"], workspace._contents.game
        self.start = workspace._contents.current.state
        self.first, self.value = {}, {}
        self.visits, self.moves = Counter(), defaultdict(dict)

    def name(self, line, before, state):
        if not self.search["graph"] or not line:
            return tuple(line)
        if state[TO_PLAY] == CHANCE:
            return before, line[-1]
        return self.mover, tuple(state[self.game.key_words])

    def walk(self, line):
        """The positions of a line, noting where each of its moves leads."""
        states, names = self.game.states_along(self.start, line), [()]
        for level, action in enumerate(line):
            turn, state = states[level][TO_PLAY], states[level + 1]
            self.mover = self.mover if turn == CHANCE else turn
            names.append(self.name(line[: level + 1], names[-1], state))
            self.moves[names[-2]][action] = names[-1], state
        return names, states

    def q(self, position, action):
        following, state = self.moves[position][action]
        if state[TO_PLAY] != CHANCE:
            return self.game.rewards(state[None])[0] + self.game.discount * self.value[following]
        seen, chances = self.tried(following), self.game.outcomes(state)
        is_bellman = self.search["backup"] == "bellman"
        weights = [
            chances[each] if is_bellman and chances else self.visits[following, each]
            for each in seen
        ]
        return np.average([self.q(following, each) for each in seen], 0, weights)

    def tried(self, position):
        return [action for action in self.moves[position] if self.visits[position, action]]

    def back_up(self, line, returns):
        names, states = self.walk(line)
        self.first.setdefault(names[-1], np.array(returns))
        for level in reversed(range(len(names))):
            position, turn = names[level], states[level][TO_PLAY]
            if level < len(line):
                self.visits[position, line[level]] += 1
            if turn != CHANCE:
                self.value[position] = self.recomputed(position, turn)
        return names

    def recomputed(self, position, turn):
        tried = self.tried(position)
        if turn == GAME_OVER or not tried:
            return self.first[position]
        values = [self.q(position, action) for action in tried]
        if self.search["backup"] == "bellman":
            return max(values, key=lambda each: each[turn])
        weights = [self.visits[position, action] for action in tried]
        own = [self.first[position]] if position in self.first else []
        return np.average(values + own, 0, weights + [1] * len(own))


def hold_to_the_rules(workspace, count):
    records = [workspace.step() for _ in range(count)]
    plain, tree = Plain(workspace), {node["id"]: node for node in nodes(workspace)}
    for record in records:
        updates, k = record["backpropagation"]["updates"][::-1], record["iteration"]
        line = [tree[update["node"]]["action"] for update in updates[1:]]
        names, _ = plain.walk(line)
        is_first = not record["batch"] or record["batch"]["descents"][0]["iteration"] == k
        for position, choice in zip(names, record["selection"]["choices"] * is_first, strict=False):
            for each in choice["candidates"]:
                visits = plain.visits[position, each["action"]]
                assert each["visits"] == visits
                if visits:
                    value = plain.q(position, each["action"])[choice["player"]]
                    assert (each["value"], each.get("q", value)) == pytest.approx((value,) * 2)
        plain.back_up(line, record["simulation"]["returns"])
        expected = [plain.value[()], *map(plain.q, names, line)]
        for update, values in zip(updates, expected, strict=True):
            assert update["after"]["values"] == pytest.approx(values, abs=1e-8)
    return plain, tree


@pytest.mark.parametrize("game", [name for name in SMALL_GAMES if name != "given_tree"])
@settings(max_examples=40 if IS_THOROUGH else 4)
@given(
    search=search_settings().filter(lambda each: not each.get("gumbel")),
    kind=st.sampled_from(KINDS),
    seed=st.integers(0, 1000),
)
def test_every_value_is_what_the_stated_rule_gives(game, search, kind, seed):
    others = {"solver": False, "bug": None, "rave": None, "transpositions": False}
    workspace = at_the_start(
        game, search | others | {"graph": False, "backup": "mean"} | kind, seed
    )
    hold_to_the_rules(workspace, 60)


@pytest.mark.parametrize("game", ["nim", "tic_tac_toe", "gridworld"])
def test_a_graph_has_each_position_once_and_an_iteration_adds_at_most_one(game):
    workspace = Workspace(game, search={"graph": True, "c": 0.5}, seed=1)
    plain, tree = hold_to_the_rules(workspace, 250)
    assert len(tree) - 1 == sum(map(len, plain.moves.values()))
    assert len(plain.value) - 1 <= 250
    assert len({node["position"] for node in tree.values() if "position" in node}) > 10
