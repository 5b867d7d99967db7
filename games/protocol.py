"""What a game gives the engine.

A state is a flat array of 64-bit integers. It starts with the player to move (`GAME_OVER` at
the end) and one return per player; the rest, from `OWN`, belongs to the game. The rules are
three C functions over such a state, so the search is compiled once for every game:

    legal(state, out) -> count          write the legal actions, ascending
    play(state, action)                 change the state in place
    rollout(state, key, out) -> count   play at random to the end, writing the actions played

A game may also know something about good play, in two more such functions:

    own_move(state, key) -> action      a rollout's next move
    judge(state)                        end the game, with the returns that a heuristic expects

None of them is called on a finished game. Actions reach `play` only after `legal` gave them.
`games/chance.py` says what games with chance or rewards do besides.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any, ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict
from typing_extensions import TypedDict

from games.bits import call, copy_block
from games.compiling import block
from games.compiling.block import IntRows
from games.jit import c_function, compiled, helper
from mcts_messages import Message

Ints: TypeAlias = block.Ints
State: TypeAlias = Ints

TO_PLAY = 0
RETURNS = 1
OWN = 3
GAME_OVER, CHANCE = -1, -2  # in place of a player to move

# A return of 1, in the fixed-point integers that states and trees hold. Integer sums are the
# same in any order and can be taken back exactly. Every whole number up to 16 divides UNIT, and
# so does 10,000: thirds, sevenths and short decimals are exact.
UNIT = 720_720 * 10_000

CERTAIN = UNIT * 10**6  # a probability of 1; it too makes thirds and short decimals exact

NOBODY = -1
FEW_WORDS = 16  # are quicker to copy one by one


class Rules(block.Block, is_constant=True):
    """The addresses of a game's three functions, and of those that a Python game adds."""

    legal: int
    play: int
    rollout: int
    key: int  # key(state) numbers positions, where `Game.key_words` cannot
    trial: int  # states that are reached between trial(1) and trial(0) need not be remembered
    key_of_draw: int  # (state, number) is equal for equal draws, where two numbers can give one


class Strict(BaseModel):
    """Input that takes no unknown field and converts no type."""

    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False)


class Misfit(ValueError):  # noqa: N818
    """From a check of several fields together, which names the one to change."""

    def __init__(self, field: str, words: str) -> None:
        super().__init__(words)
        self.field = field


class Layout(TypedDict):
    """How to draw a `board`: `kind` picks the drawing, and a grid has `rows` by `columns` cells."""

    kind: str
    rows: int
    columns: int


class Game(ABC):
    """One set of rules with its parameters fixed."""

    name: ClassVar[str]
    title: str
    players: int = 2
    is_zero_sum = True  # with two players: one's return is always the opposite of the other's
    is_reentrant = True  # several threads may use one instance at once
    Params: ClassVar[type[Strict]] = Strict
    functions: ClassVar[tuple[Callable[..., int], Callable[..., None], Callable[..., int]]]

    # In place of `rollout`: it takes a win in one, else blocks one, else plays at random.
    decisive_rollout: ClassVar[tuple[Callable[..., int]] | None] = None
    own_move: ClassVar[tuple[Callable[..., int]] | None] = None
    judge: ClassVar[tuple[Callable[..., None]] | None] = None
    takes_turns = True  # no player moves twice in a row, unless there is only one
    can_tell_positions = True
    can_repeat = False  # a position may come again, as `key_words` and `Rules.key` tell them apart
    has_short_labels = False  # whether `short_label` ever gives one
    winning_row: int | None = None  # in a game that is won by so many marks in a line
    is_costly = False  # its moves become known only as a search asks for them
    has_rollouts = True  # a given tree has none: it is told its results

    planes_meaning = Message("games.board_planes")

    solve_budget: int = 3_000_000  # positions that an exact solve may look at
    unit: float = UNIT  # the integer in a search's tree that stands for a value of 1

    has_chance = has_rewards = False
    samples_moves = samples_outcomes = False
    widening: tuple[float, float] = (1, 0.5)  # the default k and alpha, if it samples moves
    outcome_widening: tuple[float, float] = (2, 0.5)
    discount: float = 1
    value_range: tuple[float, float] = (-1, 1)  # of the return from any position
    is_range_estimated = False  # and so a value may lie outside it
    horizon: int | None = None  # the game ends after this many moves, with nothing more to win
    max_outcomes = max_draws = 0  # of one draw; of draws in a row, once the game has begun

    layout: Layout
    action_limit: int  # every action is below this
    max_legal: int  # no position has more legal actions
    max_moves: int  # no game is longer, with each drawn outcome counted as a move

    def __init_subclass__(cls) -> None:
        optional = cls.decisive_rollout, cls.own_move, cls.judge
        for functions in (getattr(cls, "functions", ()), *optional):
            for function in functions or ():
                c_function(function)

    def __init__(self, params: Any) -> None:
        self.params = params

    @abstractmethod
    def start(self) -> State: ...

    @abstractmethod
    def label(self, state: State, action: int) -> str:
        """The name that people use for an action played in this state."""

    @abstractmethod
    def boards(self, states: Ints) -> Ints:
        """One row per state. On a grid: 0 for an empty cell, else its player's number plus 1."""

    def planes(self, states: Ints, legal: NDArray[np.bool_]) -> NDArray[np.float32]:
        """A network's input, [state, plane, row, column], as in docs/reference/networks.md."""
        rows, columns = self.layout["rows"], self.layout["columns"]
        boards = self.boards(states).reshape(-1, rows, columns)
        to_play = states[:, TO_PLAY, None, None]
        planes = np.empty((len(states), 4, rows, columns), np.float32)
        planes[:, 0] = boards == to_play + 1
        planes[:, 1] = boards == 2 - to_play
        by_column = self.action_limit == columns
        planes[:, 2] = (
            legal[:, None] if by_column else legal[:, : rows * columns].reshape(-1, rows, columns)
        )
        planes[:, 3] = to_play == 0
        return planes

    @cached_property
    def is_plain(self) -> bool:
        """Whether its moves are sure, and all that counts is a result from -1 to 1 at the end."""
        is_sure = not (self.has_chance or self.has_rewards or self.horizon or self.samples_moves)
        return is_sure and self.value_range == (-1, 1)

    @property
    def value_scale(self) -> float:
        """How far apart returns usually are, which the default c is in proportion to."""
        return max(map(abs, self.value_range))

    @cached_property
    def rules(self) -> Rules:
        legal, play, rollout = (c_function(each).address for each in self.functions)
        return Rules(legal=legal, play=play, rollout=rollout)

    @property
    def has_own_policy(self) -> bool:
        return self.own_move is not None

    @property
    def has_heuristic(self) -> bool:
        return self.judge is not None

    @cached_property
    def judge_address(self) -> int:
        assert self.judge
        return c_function(*self.judge).address

    def informed_rollout(self, is_own: bool, depth: int | None) -> int:
        """In a game that is not compiled: the address of a `rollout` with these settings."""
        raise NotImplementedError

    def judged(self, state: State) -> list[float]:
        """The returns that the heuristic expects from an unfinished position."""
        _judge(self.judge_address, end := state.copy())
        self.raise_failure()
        return self.returns(end) or []

    @property
    def key_words(self) -> list[int]:
        """The words that are equal in two states of one position."""
        return list(range(len(self.start())))

    def labels(self, states: Ints, actions: list[int]) -> list[str]:
        """`label` for each state and its action."""
        return [self.label(*pair) for pair in zip(states, actions, strict=True)]

    def names(self, state: State, actions: list[int]) -> list[str]:
        """`label` for several actions in one state."""
        shape = len(actions), len(state)  # rows that share its memory; `broadcast_to` is slow
        return self.labels(np.ndarray(shape, np.int64, state, strides=(0, 8)), actions)

    def short_label(self, state: State, action: int) -> str | None:
        """The part of a long label that tells it from the other moves', if labels look alike."""
        return None

    def name_of(self, state: State) -> str | None:
        """A position's own name, in a game whose positions have names."""
        return None

    def identity(self, state: State) -> object:
        """Equal for two states of the same position."""
        return int(state[TO_PLAY]), self.boards(state[None]).tolist()

    def is_dead_end(self, state: State) -> bool:
        """In a costly game: whether it has turned out that nothing follows this state."""
        return False

    def raise_failure(self) -> None:  # noqa: B027
        """Rules that call back into Python raise here what went wrong in there."""

    def action_buffer(self) -> Ints:
        """Room for a whole rollout followed by one list of legal actions."""
        return np.empty(self.max_moves + self.max_legal + 2 * self.max_outcomes, np.int64)

    def legal_actions(self, state: State) -> list[int]:
        if state[TO_PLAY] == GAME_OVER:
            return []
        out = np.empty(self.max_legal + 2 * self.max_outcomes, np.int64)
        count = _legal(self.rules, state, out)
        self.raise_failure()
        return list(out[: max(count, 0)].tolist())

    def key_of_draw(self, state: State, number: int) -> int:
        return number

    def outcomes(self, state: State) -> dict[int, float]:
        """Each outcome's probability, where chance is to move. A simulator gives none."""
        out = np.empty(2 * self.max_outcomes, np.int64)
        count = _legal(self.rules, state, out)
        self.raise_failure()
        words = out[: 2 * max(count, 0)].tolist()
        return {words[index]: words[count + index] / CERTAIN for index in range(count)}

    def rewards(self, states: Ints) -> NDArray[np.float64]:
        """[state, player] what the move into each state paid."""
        if not self.has_rewards:
            return np.zeros((len(states), self.players))
        return states[:, -self.players :] / self.unit

    def with_other_to_play(self, state: State) -> State | None:
        """The same position on the other player's turn, in a compiled game for two."""
        if state[TO_PLAY] < 0 or not (self.is_plain and self.is_reentrant and self.players == 2):
            return None
        state = state.copy()
        state[TO_PLAY] ^= 1
        return state

    def after(self, state: State, action: int) -> State:
        """The state that a legal action leads to."""
        return np.array(self.states_along(state, [action])[1])

    def states_along(self, state: State, actions: list[int]) -> Ints:
        """The state, then each state that a sequence of legal actions leads to."""
        return self.branch(state, np.arange(len(actions)), np.array(actions, np.int64))

    def branch(self, state: State, parents: Ints, actions: Ints) -> Ints:
        """A tree of states: row 0 is `state`, and row i + 1 is row parents[i] after actions[i]."""
        states = np.empty((len(actions) + 1, len(state)), np.int64)
        states[0] = state
        _branch(self.rules, states, parents, actions)
        self.raise_failure()
        return states

    def rollout(self, state: State, key: int) -> tuple[list[int], State]:
        """The actions and final state of the random game that a stream key stands for."""
        end, out = state.copy(), self.action_buffer()
        count = 0 if state[TO_PLAY] == GAME_OVER else _rollout(self.rules, end, key, out)
        self.raise_failure()
        return out[:count].tolist(), end

    def returns(self, state: State) -> list[float] | None:
        if state[TO_PLAY] != GAME_OVER:
            return None
        return [value / self.unit for value in state[RETURNS : RETURNS + self.players].tolist()]


def new_state(*own: int, length: int = 0) -> State:
    """A state with player 0 to move, these words from `OWN` on, and zeros up to `length`."""
    state = np.zeros(max(length, OWN + len(own)), np.int64)
    state[OWN : OWN + len(own)] = own
    return state


@helper
def finish(state: State, winner: int) -> None:
    """End a two-player game; `NOBODY` wins a draw."""
    first = 0 if winner == NOBODY else UNIT if winner == 0 else -UNIT
    state[TO_PLAY] = GAME_OVER
    state[RETURNS] = first
    state[RETURNS + 1] = -first


@helper
def finish_by_lead(state: State, lead: int) -> None:
    """End a two-player game in which player 0 is this many points ahead."""
    finish(state, NOBODY if lead == 0 else 0 if lead > 0 else 1)


@helper
def finish_by_guess(state: State, lead: int, scale: int) -> None:
    """End a two-player game with an estimate. A `lead` of `scale` is worth 0.5 to player 0."""
    first = UNIT * abs(lead) // (abs(lead) + scale)
    state[TO_PLAY] = GAME_OVER
    state[RETURNS] = first if lead > 0 else -first
    state[RETURNS + 1] = -state[RETURNS]


@helper
def finish_alone(state: State, result: int) -> None:
    """End a one-player game with a return given in `UNIT`s."""
    state[TO_PLAY] = GAME_OVER
    state[RETURNS] = result


@helper
def copy_words(source: Ints, target: Ints) -> None:
    """All of one contiguous array to the start of another."""
    if len(source) > FEW_WORDS:
        copy_block(source, target)
    else:
        for index in range(len(source)):
            target[index] = source[index]


@helper
def set_trial(rules: Rules, is_on: int) -> None:
    if rules.trial:
        call(rules.trial, (is_on,))


@compiled
def _legal(rules: Rules, state: State, out: Ints) -> int:
    return int(call(rules.legal, (state, out)))


@compiled
def _rollout(rules: Rules, state: State, key: int, out: Ints) -> int:
    return int(call(rules.rollout, (state, key, out)))


@compiled
def _judge(address: int, state: State) -> None:
    call(address, (state,))


@compiled
def _branch(rules: Rules, states: IntRows, parents: Ints, actions: Ints) -> None:
    for index in range(len(actions)):
        copy_words(states[parents[index]], states[index + 1])
        call(rules.play, (states[index + 1], actions[index]))
