"""Graphs and Bellman backups in OpenSpiel's games, Gymnasium's environments and Python classes."""

import random

import pytest

from mcts import LabError, Workspace
from mcts.custom.kinds.openspiel import TOLD_BY_TEXT
from mcts.custom.loading import load_classes
from tests.compiling.workload import Heap

BOTH = {"graph": True, "backup": "bellman"}
# Boards on which random games often meet, and parameters that change the rules or the text.
SMALL = [
    "breakthrough(rows=5,columns=2)",
    "catch(rows=4,columns=3)",
    "clobber(rows=3,columns=3)",
    "connect_four(rows=3,columns=3,x_in_row=3)",
    "dots_and_boxes(num_rows=1,num_cols=2,utility_margin=true)",
    "gomoku(size=3,connect=3,anti=true,wrap=true)",
    "havannah(board_size=2,swap=true)",
    "hex(board_size=3,swap=true)",
    "mancala",
    "mnk(m=2,n=4,k=3)",
    "nim(pile_sizes=1;11;2)",
    "othello",
    "pentago",
    "tic_tac_toe",
    "y(board_size=4)",
]
# In these, move orders first meet too deep for a few random games, so each begins near its end.
LATE = {"mancala": 8, "othello": 7}


def compare_equal_keys(rules, key_of, start, games, chance):
    """Positions with one key must agree in all that comes next. Counts lines that met another."""
    seen, lines = {}, set()
    for _ in range(games):
        state = start.clone()
        while True:
            if (line := tuple(state.history())) not in lines:
                lines.add(line)
                future = (
                    state.current_player(),
                    rules.returns(state),
                    state.is_chance_node() and state.chance_outcomes(),
                    [(action, key_of(state.child(action))) for action in state.legal_actions()],
                )
                assert seen.setdefault(key_of(state), future) == future
            if state.is_terminal():
                break
            state.apply_action(chance.choice(state.legal_actions()))
    return len(lines) - len(seen)


def near_the_end(state, moves, chance):
    line = [state]
    while not line[-1].is_terminal():
        line.append(line[-1].child(chance.choice(line[-1].legal_actions())))
    return line[-1 - moves]


def openspiel_rules(name):
    pytest.importorskip("pyspiel")
    return load_classes(f"openspiel:{name}")[0]()


def test_every_game_that_is_told_by_its_text_is_checked():
    assert {name.partition("(")[0] for name in SMALL} == TOLD_BY_TEXT


@pytest.mark.parametrize("name", SMALL)
def test_openspiel_positions_with_equal_keys_have_equal_futures(name):
    rules, chance = openspiel_rules(name), random.Random(1)
    start = near_the_end(rules.start(), LATE[name], chance) if name in LATE else rules.start()
    assert compare_equal_keys(rules, rules.own_key, start, 16 if name == "pentago" else 60, chance)


def test_that_check_notices_a_move_counter_that_the_text_leaves_out():
    rules = openspiel_rules("cliff_walking")
    with pytest.raises(AssertionError):
        compare_equal_keys(rules, str, rules.start(), 60, random.Random(1))


@pytest.mark.parametrize("name", ["chess", "go", "checkers", "amazons", "pig", "cliff_walking"])
def test_openspiel_games_whose_text_leaves_something_out_refuse_a_graph(name):
    pytest.importorskip("pyspiel")
    with pytest.raises(LabError, match="no telling whether two nodes have the same position"):
        Workspace(f"openspiel:{name}", search={"graph": True})


@pytest.mark.parametrize("name", ["hex(board_size=2)", "y(board_size=3)"])
def test_a_marked_last_move_keeps_no_positions_apart(name):
    rules = openspiel_rules(name)
    first, second, third = rules.start().legal_actions()[:3]
    one = rules.start().child(first).child(second).child(third)
    other = rules.start().child(third).child(second).child(first)
    assert rules.own_key(one) == rules.own_key(other)


def test_a_graph_has_each_openspiel_position_once():
    pytest.importorskip("pyspiel")
    search = {**BOTH, "c": 100}
    workspace = Workspace("openspiel:nim(pile_sizes=2;2,is_misere=false)", search=search, seed=1)
    workspace.iterate(500)
    # Every position has a move per chip: 4 at 2;2, then 3 + 3 + 2 + 2 for the second player. After
    # two moves 1;1, 0;2, 2;0, 0;1 and 1;0 have 8, and after three 0;1 and 1;0 have 2. The second
    # player cannot be at 1;1, since that takes two moves.
    assert workspace.tree()["total_nodes"] == 1 + 4 + 10 + 8 + 2
    assert [child["value"] for child in workspace.best_move()["children"]] == [-1] * 4


def test_frozen_lake_is_valued_exactly_by_a_graph_with_bellman_backups():
    pytest.importorskip("gymnasium")
    lake = "gymnasium:FrozenLake-v1(desc=['SF', 'HG'], max_episode_steps=2)"
    workspace = Workspace(lake, search=BOTH, seed=1)
    workspace.iterate(500)
    values = {child["label"]: child["value"] for child in workspace.best_move()["children"]}
    # Each move but left gets to the right one time in three, and from there to the goal as often.
    assert values == pytest.approx({"left": 0, "down": 1 / 9, "right": 1 / 9, "up": 1 / 9})


def test_a_python_class_is_valued_exactly_by_a_graph_with_bellman_backups():
    workspace = Workspace(Heap, search=BOTH, seed=1)
    workspace.iterate(500)
    # Leaving a multiple of three wins.
    values = {child["label"]: child["value"] for child in workspace.best_move()["children"]}
    assert values == {"1": 1, "2": -1}
