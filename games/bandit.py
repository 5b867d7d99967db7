"""One pull of one arm, which pays 1 or 0: the problem that UCB1 was made for."""

from typing import Annotated

from pydantic import Field

from games.chance import draw_weight, weight_of
from games.jit import helper
from games.protocol import (
    CERTAIN,
    CHANCE,
    OWN,
    RETURNS,
    TO_PLAY,
    UNIT,
    Game,
    Ints,
    State,
    Strict,
    finish_alone,
    new_state,
)
from games.stream import draw_below

MOST_ARMS = 20
NONE = -1
ARM, PAID, ARMS, CHANCES = range(OWN, OWN + 4)
MOVES, REWARD = range(CHANCES + MOST_ARMS, CHANCES + MOST_ARMS + 2)


def legal(state: State, out: Ints) -> int:
    count = 2 if state[TO_PLAY] == CHANCE else state[ARMS]
    for index in range(count):
        out[index] = index
    if state[TO_PLAY] == CHANCE:
        out[3] = state[CHANCES + state[ARM]]
        out[2] = CERTAIN - out[3]
    return int(count)


@helper
def play(state: State, action: int) -> None:
    if state[TO_PLAY] == CHANCE:
        pay(state, action)
    else:
        state[ARM], state[TO_PLAY], chance = action, CHANCE, state[CHANCES + action]
        if chance == 0 or chance == CERTAIN:
            pay(state, chance // CERTAIN)


@helper
def pay(state: State, amount: int) -> None:
    state[PAID], state[REWARD], state[MOVES] = amount, amount * UNIT, 1
    finish_alone(state, 0)


def rollout(state: State, key: int, out: Ints) -> int:
    out[0], count = draw_below(key, 0, state[ARMS]), 1
    play(state, out[0])
    if state[TO_PLAY] == CHANCE:
        out[1], count = draw_weight(key, 1) < state[CHANCES + out[0]], 2
        play(state, out[1])
    state[RETURNS] = state[REWARD]
    return count


class BanditParams(Strict):
    chances: list[Annotated[float, Field(ge=0, le=1)]] = Field(
        [0.3, 0.5, 0.6], min_length=1, max_length=MOST_ARMS, description="That each arm pays 1."
    )


class Bandit(Game):
    name = "bandit"
    title = "Bandit"
    players = 1
    Params = BanditParams
    functions = legal, play, rollout
    has_chance = has_rewards = True
    value_range = 0, 1
    horizon, max_moves, max_outcomes, max_draws = 1, 2, 2, 1

    def __init__(self, params: BanditParams) -> None:
        super().__init__(params)
        self.layout = {"kind": "bandit", "rows": 1, "columns": 2}
        self.action_limit = self.max_legal = len(params.chances)

    def start(self) -> State:
        weights = map(weight_of, self.params.chances)
        return new_state(NONE, NONE, self.max_legal, *weights, length=REWARD + 1)

    def label(self, state: State, action: int) -> str:
        return f"${action}" if state[TO_PLAY] == CHANCE else chr(ord("A") + action)

    def boards(self, states: Ints) -> Ints:
        """The arm pulled and what it paid, each -1 until it is known."""
        return states[:, ARM : PAID + 1]
