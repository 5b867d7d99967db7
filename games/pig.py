"""Pig: roll a die as often as you dare, but a 1 loses the turn's points."""

from pydantic import Field

from games.bits import pick
from games.jit import helper
from games.protocol import (
    CERTAIN,
    CHANCE,
    GAME_OVER,
    NOBODY,
    OWN,
    TO_PLAY,
    Game,
    Ints,
    State,
    Strict,
    finish,
    new_state,
)
from games.stream import draw_below

ROLL, HOLD = range(2)
FACES = 6  # an outcome is the face less 1
HORIZON = 1000  # two players who only hold would never finish; this is a draw
SCORES, _, POINTS, ROLLER, TARGET, MOVES, _, LAST_REWARD = range(OWN, OWN + 8)


@helper
def must_hold(state: State) -> bool:
    return bool(state[SCORES + state[ROLLER]] + state[POINTS] >= state[TARGET])


def legal(state: State, out: Ints) -> int:
    if state[TO_PLAY] == CHANCE:
        for face in range(FACES):
            out[face], out[FACES + face] = face, CERTAIN // FACES
        return FACES
    if must_hold(state):
        out[0] = HOLD
        return 1
    out[0], out[1] = ROLL, HOLD
    return 2


def play(state: State, action: int) -> None:
    if state[TO_PLAY] == CHANCE:
        take_turn(state, False, action)
    elif action == HOLD:
        take_turn(state, True, 0)
    else:
        state[TO_PLAY] = CHANCE


@helper
def take_turn(state: State, holds: bool, face: int) -> None:
    """Hold, or else roll this face. Dice would make jumps here unpredictable, so it has few."""
    roller, passes = state[ROLLER], holds | (face == 0)
    state[SCORES + roller] += holds * state[POINTS]
    state[POINTS] = pick(passes, 0, state[POINTS] + face + 1)
    state[TO_PLAY] = state[ROLLER] = roller ^ passes
    state[MOVES] += 1
    if state[SCORES + roller] >= state[TARGET]:
        finish(state, roller)
    elif state[MOVES] >= HORIZON:
        finish(state, NOBODY)


def rollout(state: State, key: int, out: Ints) -> int:
    count = 0
    while state[TO_PLAY] != GAME_OVER:
        drawn = draw_below(key, state[MOVES], 2 * FACES)
        holds = must_hold(state) | (drawn >= FACES)
        out[count], out[count + 1] = pick(holds, HOLD, ROLL), drawn
        take_turn(state, holds, drawn)
        count += 2 - holds
    return count


class PigParams(Strict):
    target: int = Field(20, ge=1, le=200, description="The score that wins.")


class Pig(Game):
    name = "pig"
    title = "Pig"
    Params = PigParams
    functions = legal, play, rollout
    layout = {"kind": "pig", "rows": 1, "columns": 4}  # noqa: RUF012
    has_chance = True
    action_limit = max_legal = 2
    horizon, max_moves, max_outcomes, max_draws = HORIZON, 2 * HORIZON, FACES, 1

    def start(self) -> State:
        return new_state(0, 0, 0, 0, self.params.target, length=LAST_REWARD + 1)

    def label(self, state: State, action: int) -> str:
        return str(action + 1) if state[TO_PLAY] == CHANCE else ("roll", "hold")[action]

    def boards(self, states: Ints) -> Ints:
        """Both scores, the turn's points, and whose turn it is."""
        return states[:, SCORES : ROLLER + 1]
