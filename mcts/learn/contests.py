"""The games of a match. Both sides get the same starts and the same luck."""

import copy
import random
from collections.abc import Callable, Sequence
from typing import NamedTuple

from pydantic import Field

from games.protocol import TO_PLAY, Game, State
from games.stream import substream
from mcts.analysis.ranking import final_action
from mcts.errors import LabError
from mcts.learn.playing import Request, Script, random_opening
from mcts.search.evaluator import Evaluator
from mcts.search.moves import Dice, Past, latest_first, settled
from mcts.search.search import Search
from mcts.search.settings import Settings
from mcts_messages import Message

MOST_ITERATIONS = 10**8


class Budgeted(Settings):
    """Search settings, with a budget per move."""

    iterations: int = Field(default=1000, ge=1, le=MOST_ITERATIONS)


class Contender(NamedTuple):
    """One of our searches. Any `seconds` take the place of its iterations.

    It may search a `game` of its own, which has the match's rules and knows other things.
    """

    settings: Budgeted
    evaluator: Evaluator | None
    seconds: float | None = None
    game: Game | None = None


# Another program. It gets the moves so far and the positions along them, and gives its move.
Guest = Callable[[list[int], list[State]], int]
Seat = Contender | Guest
_Starts = dict[Game, tuple[State, Past | None]]  # one position, as each version of a game has it


class Forfeit(Exception):  # noqa: N818
    """From a guest that loses the game at once. The argument says what it did."""


class Result(NamedTuple):
    """The two sides' returns from one game, or with one player from a game each.

    In a game for two, side a was player `colour`. `forfeit` says what the loser did in place of a
    move after the last of the `moves`.
    """

    a: float
    b: float
    colour: int = 0
    moves: Sequence[int] = ()
    forfeit: str | None = None

    def for_side_b(self) -> "Result":
        return self._replace(a=self.b, b=self.a, colour=1 - self.colour)


class _Played(NamedTuple):
    returns: list[float]
    moves: list[int]
    forfeit: str | None = None


def require_contest(game: Game) -> None:
    if game.players > 2:
        message = Message("matches.too_many_players", game=game.name, players=game.players)
        raise LabError("invalid_value", message, "game")
    if game.is_costly:
        raise LabError("invalid_value", Message("costly.no_matches"), "game")
    if not game.has_rollouts:
        raise LabError("invalid_value", Message("matches.no_rules"), "game")


def scripts_for(
    game: Game, sides: Sequence[Seat], seed: int, opening: int, pairs: range
) -> list[Script[Result]]:
    scripts = []
    for pair in pairs:
        chance = random.Random(f"arena {seed} {pair}")
        if game.players == 1:
            scripts += [_side_by_side(game, sides, chance.getrandbits(48)) for _ in "ab"]
            continue
        start = _starts(game, sides, opening, chance)
        *seeds, luck = (chance.getrandbits(48) for _ in range(3))
        scripts += [_face_to_face(game, start, sides, c, seeds[c], luck) for c in (0, 1)]
    return scripts


def _starts(game: Game, sides: Sequence[Seat], opening: int, chance: random.Random) -> _Starts:
    others = (side.game for side in sides if isinstance(side, Contender) and side.game)
    starts = {each: random_opening(each, opening, copy.copy(chance)) for each in others}
    return starts | {game: random_opening(game, opening, chance)}


def _face_to_face(
    game: Game,
    start: _Starts,
    sides: Sequence[Seat],
    colour: int,
    seed: int,
    luck: int,
) -> Script[Result]:
    """Side a plays as player `colour`."""
    returns, moves, forfeit = yield from _play(game, start, sides, colour, seed, luck)
    return Result(returns[colour], returns[1 - colour], colour, moves, forfeit)


def _side_by_side(game: Game, sides: Sequence[Seat], seed: int) -> Script[Result]:
    chance = random.Random(seed)
    start, luck = _starts(game, sides, 0, chance), chance.getrandbits(48)
    a = yield from _play(game, start, sides[:1], 0, seed, luck)
    b = yield from _play(game, start, sides[1:], 0, seed, luck)
    return Result(a.returns[0], b.returns[0])


def _play(
    game: Game,
    start: _Starts,
    sides: Sequence[Seat],
    colour: int,
    seed: int,
    luck: int,
) -> Script[_Played]:
    """Each player's discounted return from the start. Each side keeps a tree of its own."""
    (state, past), searches = start[game], dict[int, Search]()
    for index, side in enumerate(sides):
        if isinstance(side, Contender):
            own = side.game or game
            searches[index] = Search(own, start[own][0], side.settings, seed + index)
            searches[index].past = start[own][1]
    opening = list(latest_first(past))[::-1]
    moves, states = [each.action for each in opening], [*(each.state for each in opening), state]
    totals, worth = [0.0] * game.players, 1.0
    while (returns := game.returns(state)) is None:
        side = sides[turn := int(state[TO_PLAY] != colour)]
        if isinstance(side, Contender):
            search = searches[turn]
            iterations = search.within_budget(side.settings.iterations)
            yield Request(search, iterations, side.evaluator, side.seconds)
            action = final_action(search)
        else:
            try:
                action = side(moves, states)
            except Forfeit as forfeit:
                lost = [-1.0 if each == state[TO_PLAY] else 1.0 for each in range(game.players)]
                return _Played(lost, moves, str(forfeit))
        ply = len(moves) - len(opening)
        state, outcomes = settled(game, game.after(state, action), substream(luck, ply))
        moves.append(action)
        states.append(state)
        searches = {index: each.after(action, Dice(outcomes)) for index, each in searches.items()}
        rewards = game.rewards(state[None])[0].tolist()
        totals = [total + worth * reward for total, reward in zip(totals, rewards, strict=True)]
        worth *= game.discount
    ends = zip(totals, returns, strict=True)
    return _Played([round(total + worth * end, 9) for total, end in ends], moves)
