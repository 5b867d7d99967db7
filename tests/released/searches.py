"""Searches that cover every game, rule and source of results, and digests of what they show.

A digest takes in only the fields that its release had, so replies may gain new ones.
"""

import hashlib
import json

from mcts import Workspace
from tests.compiling.workload import WholeNumbers
from tests.custom.test_chance_classes import Auction, Machine
from tests.released.simulators import Ledge, Steering
from tests.support import SMALL_GAMES
from tests.traces.searches import Marks

PUCT = {"selection": "puct"}
NETWORK = {**PUCT, "evaluator": "network"}
GROWING = "Q + (c + ln((N + 31) / 30)) * P * sqrt(N) / (1 + n)"
SETTINGS = {
    "uct": {},
    "puct": PUCT,
    "all": {"expansion": "all", "reuse": False},
    "second_visit": {"expansion": "all_after_visit", "final_move": "mean"},
    "noise": {**PUCT, "noise": {}, "expansion": "all_after_visit", "final_move": "sample"},
    "rollouts": {"rollouts": 3},
    "batch": {"batch": 8, "rollouts": 2},
    "batch_no_loss": {"batch": 4, "virtual_loss": 0},
    "puct_batch": {**PUCT, "batch": 4},
    "unit": {"value_range": "unit"},
    "bug": {"bug": "never_flip"},
    "solver": {"solver": True},
    "puct_solver": {**PUCT, "solver": True, "batch": 4, "value_range": "unit"},
    "network": NETWORK,
    "network_batch": {**NETWORK, "batch": 8, "noise": {}},
    "network_uct": {"evaluator": "network", "batch": 2, "solver": True},
    "formula": {"formula": "max(Q, -0.5)^3 - abs(W) / (N + exp(-n)) + c / n"},
    "first_play": {"formula": GROWING, "first_play": 0.3, "expansion": "all_after_visit"},
    "network_first_play": {**NETWORK, "first_play": 0.2, "batch": 4},
    "rave": {"rave": {"k": 50}},
    "rave_batch": {**PUCT, "rave": {}, "batch": 4, "rollouts": 3, "solver": True},
    "transpositions": {"transpositions": True, "c": 0.5},
    "shared_batch": {**PUCT, "transpositions": True, "batch": 4},
    "decisive": {"rollout_policy": "decisive"},
    "everything": {
        "formula": GROWING,
        "first_play": 0.1,
        "rave": {"k": 99},
        "transpositions": True,
        "rollout_policy": "decisive",
        "solver": True,
        "batch": 2,
        "noise": {},
    },
    "graph": {"graph": True},
    "bellman": {"backup": "bellman"},
    "graph_bellman": {"graph": True, "backup": "bellman", "batch": 4},
    "graph_network": {**NETWORK, "graph": True, "batch": 4},
    "graph_rave": {"graph": True, "rave": {}, "solver": True},
    "widening": {"widening": {"k": 1, "alpha": 0.4}},
}
CLASSES = {each.__name__: each for each in (Marks, Machine, Auction, Steering, Ledge)}
WITH_CHANCE = "uct puct noise batch network_batch first_play transpositions shared_batch"
RECOMPUTED = " graph bellman graph_bellman"
GAMES = {
    "tic_tac_toe": " ".join(SETTINGS),
    "connect_four": "uct puct solver network rave rave_batch decisive everything graph_rave",
    "nim": "uct all solver puct_solver rave transpositions network_uct" + RECOMPUTED,
    "sum": "uct puct second_visit solver rave shared_batch",
    "othello": "uct puct solver rave_batch first_play",
    "gomoku": "uct puct_batch decisive everything",
    "go": "uct batch puct network_batch rave transpositions graph widening",
    "queens": "uct puct solver unit rave",
    "gridworld": WITH_CHANCE + RECOMPUTED + " second_visit batch_no_loss graph_network",
    "pig": WITH_CHANCE + RECOMPUTED + " bug unit all",
    "2048": "uct puct_batch network formula transpositions graph_bellman",
    "bandit": "uct puct formula rollouts",
    "trap": "uct batch formula bellman",
    "given_tree": "uct puct all second_visit formula first_play bug bellman",
    "Marks": "uct network solver rave transpositions",
    "Machine": "uct puct_batch transpositions" + RECOMPUTED,
    "Auction": "uct noise bug",
    "Steering": "uct batch" + RECOMPUTED,
    "Ledge": "uct puct graph",
    "openspiel:tic_tac_toe": "uct rave",
    "gymnasium:FrozenLake-v1": "uct graph_bellman",
    "gymnasium:Taxi-v4": "uct",
    "gymnasium:Blackjack-v1": "uct",
}
CASES = [f"{game} {name}" for game, names in GAMES.items() for name in names.split()]


def play(case):
    """Two moves' searches, the second on a kept subtree."""
    game, name = case.split()
    workspace = Workspace(
        CLASSES.get(game, game),
        params=SMALL_GAMES.get(game),
        search=SETTINGS[name],
        seed=len(case),
        evaluator=WholeNumbers(),
    )
    workspace.iterate(90 if game in CLASSES or ":" in game else 300)
    if game != "bandit":  # its one move ends it
        workspace.apply_move(workspace.best_move()["action"])
        workspace.iterate(61)
    return workspace


def load(case, path):
    game = case.split()[0]
    return Workspace.load(path, game=CLASSES.get(game, game), evaluator=WholeNumbers())


def views(workspace):
    """Each move's search, at its end and on the way there."""
    shown = []
    for ply in range(workspace.summary()["ply"] + 1):
        last = workspace.summary(ply=ply)["iterations"]
        query = {"ply": ply, "max_nodes": 60, "every_player": True, "scores": True}
        shown.append(
            {
                "trees": [workspace.tree(at=at, **query) for at in (last, 11)],
                "steps": [workspace.step_record(k, ply=ply) for k in (last, 1, 2, last // 2)],
                "best": workspace.best_move(ply=ply),
                "history": workspace.history(ply=ply, points=20),
            }
        )
    return json.loads(json.dumps(shown))


def facts(value, path=""):
    """Each plain value with the names that lead to it. Floats lose their last digits."""
    if isinstance(value, dict):
        for name in sorted(value):
            yield from facts(value[name], f"{path}.{name}")
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for each in value:
            yield from facts(each, path)
    else:
        yield path, written(value)


def written(value):
    if isinstance(value, list):
        return f"[{','.join(map(written, value))}]"
    return f"{value + 0:.10g}" if isinstance(value, float) else str(value)


def digest(shown, fields):
    kept = [fact for fact in facts(shown) if fact[0] in fields]
    return hashlib.sha256(json.dumps(kept).encode()).hexdigest()[:16]
