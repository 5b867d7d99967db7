"""The random stream and each game's rollouts, on which stored searches depend."""

import json
from pathlib import Path

import pytest

from games.registry import GAMES
from games.stream import substream
from tests.support import make_game, opening


def test_the_stream_is_splitmix64():
    """The generator's published first outputs for the seed 1234567."""
    published = [6457827717110365317, 3203168211198807973, 9817491932198370423]
    assert [substream(1234567, index) % 2**64 for index in range(3)] == published


@pytest.mark.parametrize("name", [name for name in GAMES if name != "given_tree"])
def test_two_keys_stand_for_the_rollouts_that_were_pinned(name):
    game = make_game(name)
    file = "rollouts-chance.json" if game.has_chance else "rollouts.json"
    file = "rollouts-sampled.json" if game.samples_moves else file
    pinned = json.loads((Path(__file__).parent.parent / "data" / file).read_text())
    assert [game.rollout(opening(game), key)[0] for key in (1, -2)] == pinned[name]
