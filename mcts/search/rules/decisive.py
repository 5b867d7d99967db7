"""Rollouts that take a win in one, and do not give the opponent one if they can help it.

Teytaud and Teytaud, "On the Huge Benefit of Decisive Moves in Monte-Carlo Tree Search
Algorithms", 2010.
"""

from games.bits import call
from games.compiling.block import IntRows
from games.jit import c_function, helper
from games.protocol import (
    GAME_OVER,
    RETURNS,
    TO_PLAY,
    Game,
    Rules,
    State,
    copy_words,
    set_trial,
)
from games.stream import draw, draw_below
from mcts.search.declaring import Declaration
from mcts.search.plan import ROLLOUT_STREAMS, Plan, stream_of
from mcts.search.refusals import Refusal
from mcts.search.rules.informed import Limited, RolloutSettings
from mcts.search.rules.questions import Forced
from mcts.search.scratch import Scratch
from mcts_messages import Message

NO_MOVE = -1
FREE, WIN, BLOCK = range(3)
AFTER, REPLY = range(2)  # the rows of `Scratch.trials`
LINE, OPTIONS, REPLIES, REASONS = range(4)  # and of `Scratch.lists`


class DecisiveSettings(RolloutSettings):
    declares = Declaration(
        refusals=[
            Refusal(
                "rollout_policy",
                ["random", "own"],
                {"has_two_players": False},
                Message("settings.decisive_players"),
            ),
            Refusal(
                "rollout_policy",
                ["random", "own"],
                {"has_chance": True},
                Message("settings.decisive_chance"),
            ),
        ]
    )


class Decisive(Limited):
    def forced_moves(
        self, scratch: Scratch, states: IntRows, actions: list[int]
    ) -> list[Forced | None]:
        names: dict[int, Forced] = {WIN: "win", BLOCK: "block"}
        return [names.get(reason) for reason in self.reasons(scratch, states, actions)]

    def reasons(self, scratch: Scratch, states: IntRows, actions: list[int]) -> list[int]:
        """`FREE`, `WIN` or `BLOCK` for each move of the rollout that `scratch` has just played."""
        return list(scratch.lists[REASONS, : len(actions)].tolist())


class OwnDecisive(Decisive):
    """For a game that spots wins by itself, which is many times as quick as trying every move."""

    @staticmethod
    def applies(settings: DecisiveSettings, game: Game, plan: Plan) -> bool:
        is_whole = settings.rollout_policy == "decisive" and settings.rollout_depth is None
        return is_whole and game.decisive_rollout is not None

    def set_up(self, settings: RolloutSettings) -> None:
        assert self.game.decisive_rollout
        self.plan.rollout = c_function(*self.game.decisive_rollout).address

    def reasons(self, scratch: Scratch, states: IntRows, actions: list[int]) -> list[int]:
        reasons = []
        for state, after, action in zip(states, states[1:], actions, strict=False):
            player, swapped = state[TO_PLAY], state.copy()
            swapped[TO_PLAY] = 1 - player
            is_block = has_won(self.game.after(swapped, action), 1 - player)
            reasons.append(WIN if has_won(after, player) else BLOCK if is_block else FREE)
        return reasons


class DecisiveByTrying(Decisive):
    @staticmethod
    def applies(settings: DecisiveSettings, game: Game, plan: Plan) -> bool:
        is_decisive = settings.rollout_policy == "decisive"
        return is_decisive and not OwnDecisive.applies(settings, game, plan)

    def play_out(self, scratch: Scratch, iteration: int, index: int, slot: int) -> int:
        """Follow the game's own rollout, which in Go spares its eyes; after leaving it, another."""
        plan, game, state, line = self.plan, self.plan.game, scratch.end, scratch.lists[LINE]
        key, count, place = stream_of(plan, iteration, ROLLOUT_STREAMS + index), 0, NO_MOVE
        first, second, worth = 0.0, 0.0, 1.0  # the two players' rewards so far, and the discount
        set_trial(game, 1)
        win = winning_move(game, scratch, state)
        while state[TO_PLAY] != GAME_OVER and count < self.depth:
            action, reason = win, WIN
            if win == NO_MOVE:
                if place == NO_MOVE:
                    copy_words(state, scratch.trials[AFTER])
                    line[0] = place = 0
                    call(plan.rollout, (scratch.trials[AFTER], draw(key, 2 * count), line))
                action, reason, place = line[place], FREE, place + 1
                win, is_loss = win_after(game, scratch, action)
                safe = safe_move(game, scratch, draw(key, 2 * count + 1)) if is_loss else NO_MOVE
                if safe != NO_MOVE:
                    action, reason, place = safe, BLOCK, NO_MOVE
                    win, _ = win_after(game, scratch, action)
            call(game.play, (state, action))
            scratch.moves[slot, count], scratch.lists[REASONS, count] = action, reason
            count += 1
            if len(self.tree.rewards):
                first += worth * state[len(state) - 2]
                second += worth * state[len(state) - 1]
            worth *= plan.discount
        if state[TO_PLAY] != GAME_OVER:
            call(self.judge, (state,))
        set_trial(game, 0)
        state[RETURNS] = round(first + worth * state[RETURNS])
        state[RETURNS + 1] = round(second + worth * state[RETURNS + 1])
        return count


@helper
def has_won(state: State, player: int) -> bool:
    is_ahead = state[RETURNS + player] > state[RETURNS + 1 - player]
    return bool(state[TO_PLAY] == GAME_OVER and is_ahead)


@helper
def winning_move(game: Rules, scratch: Scratch, state: State) -> int:
    moves, trial = scratch.lists[REPLIES], scratch.trials[REPLY]
    for index in range(0 if state[TO_PLAY] == GAME_OVER else call(game.legal, (state, moves))):
        copy_words(state, trial)
        call(game.play, (trial, moves[index]))
        if has_won(trial, state[TO_PLAY]):
            return int(moves[index])
    return NO_MOVE


@helper
def win_after(game: Rules, scratch: Scratch, action: int) -> tuple[int, bool]:
    """The winning move of whoever plays next, and whether the action so loses, or loses at once."""
    after, player = scratch.trials[AFTER], scratch.end[TO_PLAY]
    copy_words(scratch.end, after)
    call(game.play, (after, action))
    win = winning_move(game, scratch, after)
    return win, bool(has_won(after, 1 - player) or (win != NO_MOVE and after[TO_PLAY] != player))


@helper
def safe_move(game: Rules, scratch: Scratch, key: int) -> int:
    """One at random, if there is any."""
    moves = scratch.lists[OPTIONS]
    for left in range(call(game.legal, (scratch.end, moves)), 0, -1):
        drawn = draw_below(key, left, left)
        if not win_after(game, scratch, moves[drawn])[1]:
            return int(moves[drawn])
        moves[drawn] = moves[left - 1]
    return NO_MOVE
