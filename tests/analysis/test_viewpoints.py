"""Every player's value sum at a node."""

import numpy as np
import pytest
from hypothesis import settings

from mcts import Workspace
from tests.properties import at_the_start, cases, every_game, nodes, quick


class Shares:
    """Three players add 1 or 2 in turn, and the total pays each of them differently."""

    players = 3

    def start(self):
        return 0, 0

    def legal_actions(self, state):
        return [1, 2]

    def next_state(self, state, action):
        return state[0] + action, state[1] + 1

    def to_play(self, state):
        return state[1] % 3

    def returns(self, state):
        return [state[0] % n / n for n in (2, 3, 5)] if state[1] == 7 else None


def assert_sums_match_the_step_records(workspace, moves, count):
    """Add up each iteration's returns by the moves that lead to each node, over several plies."""
    played = ()

    def lines():
        found = {None: played[:-1]}
        for node in nodes(workspace):
            found[node["id"]] = (*found[node["parent"]], node["action"]) if node["id"] else played
        return found

    def at_first():
        """A given tree starts with figures."""
        start = nodes(workspace, every_player=True)
        return {lines()[node["id"]]: np.array(node["value_sums"]) for node in start}

    expected = at_first()
    for ply in range(moves + 1):
        if ply:
            played += (workspace.best_move()["action"],)
            summary = workspace.apply_move(played[-1])
            if summary["position"]["is_terminal"]:
                return
            if not (summary["line"][-1]["kept_visits"] and summary["search"]["reuse"]):
                expected = at_first()
        records, line_of = [workspace.step() for _ in range(count)], lines()
        for record in records:
            for update in record["backpropagation"]["updates"]:
                line = line_of[update["node"]]
                gains = update.get("values", record["simulation"]["returns"])
                expected[line] = expected.get(line, 0) + np.array(gains)
        for node in nodes(workspace, every_player=True):
            wanted = np.broadcast_to(expected.get(line_of[node["id"]], 0), len(node["value_sums"]))
            assert node["value_sums"] == pytest.approx(wanted, abs=1e-6)


@every_game
@settings(quick, max_examples=6)
@cases
def test_each_players_sum_is_that_of_its_returns(game, search, seed, count):
    workspace = at_the_start(game, search, seed)
    moves = 0 if workspace.summary()["values"]["has_chance"] else 1
    assert_sums_match_the_step_records(workspace, moves, 2 + count % 20)


def test_three_players_sums_hold_through_kept_subtrees():
    assert_sums_match_the_step_records(Workspace(Shares, seed=1), 3, 40)


def test_an_earlier_iteration_has_the_sums_that_it_had():
    workspace = Workspace(Shares, search={"solver": True}, seed=1)
    workspace.iterate(150)
    then = nodes(workspace, every_player=True)
    workspace.iterate(50)
    assert nodes(workspace, every_player=True, at=150) == then
    proven = [node for node in then if node["proven"] is not None]
    assert proven and all(node["proofs"][node["player"]] == node["proven"] for node in proven)
