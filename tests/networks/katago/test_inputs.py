"""Ladders, pass-alive areas and komi, on boards small enough to read by eye."""

import numpy as np
import pytest

from mcts.networks.katago import inputs
from tests.support import make_game


def marked(rows, plane, to_play=0, assumes_suicide=False):
    """The points of a plane that are set. X is Black."""
    rows = rows.split()
    game = make_game("go", size=len(rows))
    state = game.state_with(np.array([".XO".index(each) for each in "".join(rows)]), to_play)
    planes = inputs.Encoder(state, assumes_suicide).inputs(state[None], [])["planes"]
    return {game.label(state, cell) for cell in np.flatnonzero(planes[0, plane]).tolist()}


LADDER = "....... {} ....... ....... .XO.... ..XX... ......."


def test_a_ladder_runs_to_the_edge_and_only_one_atari_starts_it():
    rows = LADDER.format(".......")
    assert marked(rows, inputs.LADDER_PLANES) == {"c3"}
    assert marked(rows, inputs.LADDER_MOVES) == {"c4"}
    assert marked(rows, inputs.LADDER_MOVES, to_play=1) == set()


def test_a_stone_in_its_way_breaks_a_ladder():
    assert marked(LADDER.format(".....O."), inputs.LADDER_PLANES) == set()


def test_a_chain_that_can_capture_its_way_out_is_free():
    caught, free = "..... ..... .X... XOX.. .....", "..... ..... OX... XOX.. ....."
    assert "b2" in marked(caught, inputs.LADDER_PLANES)
    assert "b2" not in marked(free, inputs.LADDER_PLANES)


def test_liberties_are_counted_once_each():
    rows = "XX... X.... ..... ....O ....X"
    by_count = [marked(rows, inputs.LIBERTY_PLANES + more) for more in range(3)]
    assert by_count == [{"e1"}, {"e2"}, {"a5", "b5", "a4"}]


def test_a_stone_is_dead_only_inside_a_pass_alive_chain():
    two_eyes, one_eye = "O.X.X XXXXX ..... ..O.. .....", "O.XXX XXXXX ..... ..O.. ....."
    assert {"a5", "b5", "d5"} <= marked(two_eyes, inputs.AREA_PLANES)
    assert marked(two_eyes, inputs.AREA_PLANES + 1) == {"c2"}
    assert marked(one_eye, inputs.AREA_PLANES + 1) == {"a5", "c2"}


def test_a_chain_is_not_alive_by_an_eye_that_it_shares_with_a_doomed_one():
    rows = "O.X.X XXXXO ...O. ..... ....."  # e5 is a lone stone, so d5 is a false eye
    assert "a5" in marked(rows, inputs.AREA_PLANES + 1)


def test_where_suicide_is_assumed_a_chain_must_touch_the_stones_in_its_eye_too():
    rows = "O.X.X .XXXX XX... ...O. ....."
    assert "a5" in marked(rows, inputs.AREA_PLANES)
    assert "a5" in marked(rows, inputs.AREA_PLANES + 1, assumes_suicide=True)


@pytest.mark.parametrize(
    ("komi", "size", "wave"),
    [(7, 9, 0), (7.5, 9, 0.5), (6.5, 9, -0.5), (6.5, 8, 0.5), (-7.5, 9, -0.5)],
)
def test_the_komi_wave_rises_through_each_komi_that_allows_a_draw(komi, size, wave):
    assert inputs.komi_parity(komi, size) == wave
