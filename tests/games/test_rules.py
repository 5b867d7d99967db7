"""The rules, against OpenSpiel and against known counts."""

import random

import pytest

from games.chance import OUTCOME_DRAWS
from games.protocol import CHANCE, TO_PLAY
from games.registry import GAMES
from tests.support import make_game, opening


def play(game, *moves):
    return game.states_along(game.start(), list(moves))[-1]


@pytest.mark.parametrize("name", [name for name in GAMES if name != "given_tree"])
def test_random_rollouts_are_legal_games_that_end_within_the_stated_length(name):
    game = make_game(name)
    for key in range(3 if game.samples_moves else 30):
        actions, end = game.rollout(start := opening(game), key)
        states = game.states_along(start, actions)
        assert len(actions) <= game.max_moves
        for state, action in zip(states, actions, strict=False):
            legal = game.legal_actions(state)
            if state[TO_PLAY] == CHANCE and game.samples_outcomes:
                assert 0 <= action < OUTCOME_DRAWS
                continue
            assert action in legal
            if state[TO_PLAY] == CHANCE:
                assert 2 <= len(set(legal)) == len(legal) <= game.max_outcomes
                assert sum(game.outcomes(state).values()) == pytest.approx(1, abs=1e-12)
                continue
            assert legal == sorted(set(legal))
            assert len(legal) <= game.max_legal
            assert legal[-1] < game.action_limit
            assert len({game.label(state, each) for each in legal}) == len(legal)
        if game.has_rewards:
            assert game.returns(states[-1]) == [0]
            assert game.returns(end) == pytest.approx(game.rewards(states[1:]).sum(axis=0))
            assert game.value_range[0] <= game.returns(end)[0] <= game.value_range[1]
            continue
        assert game.returns(states[-1]) == game.returns(end) is not None
        assert game.players == 1 or sum(game.returns(end)) == 0
        assert game.boards(states).shape[1] == game.layout["rows"] * game.layout["columns"]


@pytest.mark.parametrize("name", [name for name in GAMES if name not in ("given_tree", "trap")])
def test_a_rollout_starts_with_each_move_about_equally_often(name):
    game = make_game(name, **({"size": 5} if name in ("go", "gomoku") else {}))
    start = opening(game)
    legal = [a for a in game.legal_actions(start) if game.label(start, a) != "pass"]
    firsts = [game.rollout(start, key)[0][0] for key in range(400 * len(legal))]
    assert all(320 < firsts.count(action) < 480 for action in legal)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "theirs"),
    [
        ("tic_tac_toe", "tic_tac_toe"),
        ("connect_four", "connect_four"),
        ("othello", "othello"),
        ("gomoku", "gomoku(size=15,connect=5)"),
        ("go", "go(board_size=9,komi=7.5)"),
    ],
)
def test_a_thousand_random_games_agree_with_openspiel(name, theirs):
    pyspiel = pytest.importorskip("pyspiel")
    game, reference, chance = make_game(name), pyspiel.load_game(theirs), random.Random(1)
    compared = 0
    for _ in range(1000):
        state, other = game.start(), reference.new_initial_state()
        while not other.is_terminal():
            legal = other.legal_actions()
            assert game.legal_actions(state) == legal
            assert state[TO_PLAY] == other.current_player()
            action = chance.choice(legal)
            state = game.after(state, action)
            other.apply_action(action)
        # OpenSpiel ends a Go game as a draw when a position repeats; komi allows no other draw.
        if name != "go" or other.returns() != [0, 0]:
            assert game.returns(state) == other.returns()
            compared += 1
    assert compared > 950


def count_solutions(game, state):
    if game.returns(state):
        return game.returns(state) == [1]
    return sum(count_solutions(game, game.after(state, a)) for a in game.legal_actions(state))


@pytest.mark.parametrize(("size", "solutions"), [(1, 1), (3, 0), (6, 4), (8, 92)])
def test_queens_has_the_known_number_of_solutions(size, solutions):
    game = make_game("queens", size=size)
    assert count_solutions(game, game.start()) == solutions


def test_stuck_queens_score_the_share_placed():
    game = make_game("queens", size=3)
    assert game.returns(play(game, 0, 2)) == [2 / 3]


@pytest.mark.parametrize(
    ("moves", "returns"),
    [((3, 3, 3, 1), [1]), ((3, 3, 3, 2), [-1]), ((1,) * 7, [-0.5]), ((3,), None)],
)
def test_sum_rewards_the_target_and_punishes_missing_it(moves, returns):
    game = make_game("sum")
    assert game.returns(play(game, *moves)) == returns


def test_whoever_takes_the_last_chip_wins_nim():
    game = make_game("nim", chips=5)
    assert game.legal_actions(play(game, 3)) == [1, 2]
    assert game.returns(play(game, 3, 2)) == [-1, 1]


def test_a_gomoku_row_longer_than_five_wins():
    game = make_game("gomoku")
    assert game.returns(play(game, 0, 30, 1, 32, 2, 34, 4, 36, 5, 38, 3)) == [1, -1]


def test_a_gomoku_row_does_not_wrap_round_the_edge():
    game = make_game("gomoku")
    assert game.returns(play(game, 12, 60, 13, 62, 14, 64, 15, 66, 16)) is None


@pytest.mark.parametrize(("size", "openings"), [(4, [1, 4, 11, 14]), (6, [8, 13, 22, 27])])
def test_small_othello_opens_round_its_own_centre(size, openings):
    game = make_game("othello", size=size)
    assert game.legal_actions(game.start()) == openings


def test_go_forbids_retaking_a_ko_at_once():
    game = make_game("go", size=5)
    ko = (1, 2, 5, 8, 11, 12, 24, 6, 7)
    assert game.boards(play(game, *ko)[None])[0][6] == 0
    assert 6 not in game.legal_actions(play(game, *ko))
    assert 6 in game.legal_actions(play(game, *ko, 20, 22))


@pytest.mark.parametrize(("komi", "returns"), [(24.5, [1, -1]), (25, [0, 0]), (25.5, [-1, 1])])
def test_one_go_stone_owns_the_whole_board(komi, returns):
    game = make_game("go", size=5, komi=komi)
    assert game.returns(play(game, 12, 25, 25)) == returns


def test_a_go_rollout_does_not_begin_by_filling_a_corner_eye():
    game = make_game("go", size=5)
    state = play(game, 1, 24, 5, 23, 6, 22)
    assert 0 in game.legal_actions(state)
    assert all(game.rollout(state, key)[0][0] != 0 for key in range(500))


@pytest.mark.parametrize(
    ("name", "moves", "cells"),
    [
        ("tic_tac_toe", (2, 3), {2: 1, 3: 2}),
        ("connect_four", (0, 0, 6), {35: 1, 28: 2, 41: 1}),
        ("othello", (19,), {19: 1, 27: 1, 28: 1, 35: 1, 36: 2}),
        ("gomoku", (16, 224), {16: 1, 224: 2}),
        ("go", (10, 80), {10: 1, 80: 2}),
        ("queens", (1, 3), {1: 1, 11: 1}),
    ],
)
def test_boards_count_cells_from_the_top_left(name, moves, cells):
    game = make_game(name)
    board = game.boards(play(game, *moves)[None])[0].tolist()
    assert {cell: content for cell, content in enumerate(board) if content} == cells
