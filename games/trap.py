"""Two jumps of any length from 0 to 1, each a little off, towards a pit.

Landing before the pit pays 0.7, in it nothing, and beyond it 1. Staying on this side earns 1.4 in
all. Only a first jump to near the edge lets the second clear the pit, for 1.7.
"""

from pydantic import Field

from games.chance import MOVE_DRAWS, OUTCOME_DRAWS, SAMPLED, unit_for
from games.jit import helper
from games.protocol import (
    CHANCE,
    OWN,
    RETURNS,
    TO_PLAY,
    Game,
    Ints,
    State,
    Strict,
    finish_alone,
    new_state,
)
from games.stream import draw_below

STEPS = 100_000  # in a length of 1
PIT, FAR_SIDE = STEPS, 17 * STEPS // 10
FAR_PAY = int(unit_for(1.7))
NEAR_PAY = 7 * FAR_PAY // 10
JUMPS = 2
PLACE, AIM, NOISE, MOVES, REWARD = range(OWN, OWN + 5)


@helper
def length_of(action: int) -> int:
    return action * STEPS // (MOVE_DRAWS - 1)


@helper
def place_after(state: State, outcome: int) -> int:
    """The outcomes lie evenly from `NOISE` short of the aim to as much beyond it."""
    return int(state[AIM] + state[NOISE] * (2 * outcome + 1 - OUTCOME_DRAWS) // OUTCOME_DRAWS)


def legal(state: State, out: Ints) -> int:
    if state[TO_PLAY] == CHANCE:
        return SAMPLED
    for action in range(MOVE_DRAWS):
        out[action] = action
    return MOVE_DRAWS


@helper
def play(state: State, action: int) -> None:
    if state[TO_PLAY] != CHANCE:
        state[AIM], state[TO_PLAY], state[REWARD] = state[PLACE] + length_of(action), CHANCE, 0
        if state[NOISE]:
            return
    place = state[PLACE] = state[AIM] = place_after(state, action)
    state[REWARD] = NEAR_PAY if place < PIT else FAR_PAY if place > FAR_SIDE else 0
    state[MOVES], state[TO_PLAY] = state[MOVES] + 1, 0
    if state[MOVES] == JUMPS:
        finish_alone(state, 0)


def rollout(state: State, key: int, out: Ints) -> int:
    count = total = 0
    while state[MOVES] < JUMPS:
        out[count] = draw_below(
            key, count, OUTCOME_DRAWS if state[TO_PLAY] == CHANCE else MOVE_DRAWS
        )
        play(state, out[count])
        count, total = count + 1, total + state[REWARD]
    state[RETURNS] = total
    return count


class TrapParams(Strict):
    noise: float = Field(0.02, ge=0, le=0.5, description="How far a jump may fall from its aim.")


class Trap(Game):
    name = "trap"
    title = "The trap"
    players = 1
    Params = TrapParams
    functions = legal, play, rollout
    layout = {"kind": "jumps", "rows": 1, "columns": 3}  # noqa: RUF012
    has_rewards = samples_moves = True
    value_range, unit = (0, 1.7), FAR_PAY
    outcome_widening = 1, 0.25
    action_limit = max_legal = MOVE_DRAWS
    horizon, max_moves, max_outcomes, max_draws = JUMPS, 2 * JUMPS, 512, 1

    def __init__(self, params: TrapParams) -> None:
        super().__init__(params)
        self._noise = round(params.noise * STEPS)
        self.has_chance = self.samples_outcomes = self._noise > 0

    @property
    def value_scale(self) -> float:
        """About how far apart the returns of two moves are."""
        return 0.5

    def start(self) -> State:
        return new_state(0, 0, self._noise, length=REWARD + 1)

    def label(self, state: State, action: int) -> str:
        """A jump's length, or where it landed."""
        if state[TO_PLAY] == CHANCE:
            return f"@{place_after(state, action) / STEPS:.3f}"
        return f"{length_of(action) / STEPS:.4f}"

    def boards(self, states: Ints) -> Ints:
        """Where the jumper stands and where it aims, in hundred-thousandths, and its jumps."""
        return states[:, [PLACE, AIM, MOVES]]
