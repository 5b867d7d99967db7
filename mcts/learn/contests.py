"""The games of a match. Both sides get the same starts and the same luck."""

import random
from typing import NamedTuple

from pydantic import Field

from games.protocol import TO_PLAY, Game, State
from games.stream import substream
from mcts.analysis.ranking import final_action
from mcts.errors import LabError
from mcts.learn.playing import Request, Script, random_opening
from mcts.search.evaluator import Evaluator
from mcts.search.moves import Dice, Past, settled
from mcts.search.search import Search
from mcts.search.settings import Settings
from mcts_messages import Message


class Budgeted(Settings):
    """Search settings, with a budget per move."""

    iterations: int = Field(default=1000, ge=1, le=10**8)


Contender = tuple[Budgeted, Evaluator | None]


class Result(NamedTuple):
    """The two sides' returns from one game, or with one player from a game each."""

    a: float
    b: float


def require_contest(game: Game) -> None:
    if game.players > 2:
        message = Message("matches.too_many_players", game=game.name, players=game.players)
        raise LabError("invalid_value", message, "game")
    if not game.has_rollouts:
        raise LabError("invalid_value", Message("matches.no_rules"), "game")


def scripts_for(
    game: Game, sides: list[Contender], seed: int, opening: int, pairs: range
) -> list[Script[Result]]:
    scripts = []
    for pair in pairs:
        chance = random.Random(f"arena {seed} {pair}")
        if game.players == 1:
            scripts += [_side_by_side(game, sides, chance.getrandbits(48)) for _ in "ab"]
            continue
        start = random_opening(game, opening, chance)
        *seeds, luck = (chance.getrandbits(48) for _ in range(3))
        scripts += [_face_to_face(game, start, sides, c, seeds[c], luck) for c in (0, 1)]
    return scripts


def _face_to_face(
    game: Game,
    start: tuple[State, Past | None],
    sides: list[Contender],
    colour: int,
    seed: int,
    luck: int,
) -> Script[Result]:
    """Side a plays as player `colour`."""
    returns = yield from _play(game, start, sides, colour, seed, luck)
    return Result(returns[colour], returns[1 - colour])


def _side_by_side(game: Game, sides: list[Contender], seed: int) -> Script[Result]:
    chance = random.Random(seed)
    start, luck = random_opening(game, 0, chance), chance.getrandbits(48)
    (a,) = yield from _play(game, start, sides[:1], 0, seed, luck)
    (b,) = yield from _play(game, start, sides[1:], 0, seed, luck)
    return Result(a, b)


def _play(
    game: Game,
    start: tuple[State, Past | None],
    sides: list[Contender],
    colour: int,
    seed: int,
    luck: int,
) -> Script[list[float]]:
    """Each player's discounted return from the start. Each side keeps a tree of its own."""
    state, past = start
    searches = [Search(game, state, side, seed + index) for index, (side, _) in enumerate(sides)]
    for search in searches:
        search.past = past
    totals, worth = [0.0] * game.players, 1.0
    while (returns := game.returns(state)) is None:
        turn = int(state[TO_PLAY] != colour)
        search, (side, network) = searches[turn], sides[turn]
        yield Request(search, search.within_budget(side.iterations), network)
        action = final_action(search)
        state, outcomes = settled(game, game.after(state, action), substream(luck, search.ply))
        searches = [each.after(action, Dice(outcomes)) for each in searches]
        rewards = game.rewards(state[None])[0].tolist()
        totals = [total + worth * reward for total, reward in zip(totals, rewards, strict=True)]
        worth *= game.discount
    return [round(total + worth * end, 9) for total, end in zip(totals, returns, strict=True)]
