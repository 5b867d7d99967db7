"""Whether rollout results fit their leaves: the one statistical check.

Our own random rollouts give each leaf's chances of a loss, a draw and a win. A few known mistakes
each predict other chances. There is a finding if the program's results rule out our chances and
fit a mistake's. The check counts as passed only if they rule out every mistake's.
"""

import numpy as np

from games.protocol import Ints
from mcts.diagnosis.against_rules.evidence import Alarm, weigh
from mcts.diagnosis.against_rules.random_play import (
    DRAW,
    JUDGING,
    LOSS,
    SETS,
    WIN,
    chances_from,
    outcomes_of,
)
from mcts.diagnosis.against_rules.rollout_mistakes import WRONG_STARTS, Mistake, predictions
from mcts.diagnosis.findings import Finding
from mcts.diagnosis.notes import ROLLOUTS, START, Notes
from mcts.diagnosis.path_table import PathTable
from mcts.search.tree import ROOT
from mcts.traces.rules import Replay
from mcts.traces.workings import Floats
from mcts_messages import Message

LEAST_RESULTS, MOST_RESULTS = 50, 2000  # of the program's
LEAST_ROLLOUTS, MOST_ROLLOUTS = 16, 256  # of ours, in each set for each result
COMPILED_MOVES, PYTHON_MOVES = 2e7, 2e5  # that our rollouts from the leaves may play in all
LONG_GAME = 400  # moves; a game that allows more seldom takes them
LEAST_BUDGET = 8 * LEAST_RESULTS * LEAST_ROLLOUTS  # rollouts, however slow the game is
LEAST_WINS = 0.02  # of the results, for each player

TOO_FEW = Message("diagnosis.rollouts.too_few")


def check_rollouts(
    table: PathTable, replay: Replay, leads_by_shift: list[Floats], notes: Notes
) -> None:
    """`leads_by_shift` has each iteration's result under each possible numbering of the players."""
    budget = _affordable_rollouts(replay)
    iterations = _iterations_to_compare(table, replay, budget)
    if len(iterations) < LEAST_RESULTS:
        notes.unchecked(ROLLOUTS, TOO_FEW)
        return
    results_by_shift = [_scaled_to_one(leads[iterations]) for leads in leads_by_shift]
    if not _are_single_games(results_by_shift[0]) or _seems_to_use_network(table):
        notes.unchecked(ROLLOUTS, Message("diagnosis.rollouts.estimates"))
        return

    outcomes_by_shift = [outcomes_of(results.round()) for results in results_by_shift]
    leaves, draws = table.leaves[iterations], float((outcomes_by_shift[0] == DRAW).mean())
    count = int(np.clip(budget / (SETS * len(leaves)), LEAST_ROLLOUTS, MOST_ROLLOUTS))
    sound = chances_from(replay, leaves, count)
    predicted = list(predictions(table, replay, leaves, sound, count, draws))
    evidence = [weigh(outcomes, sound, predicted, count) for outcomes in outcomes_by_shift]
    # An alarm must hold under every numbering, so the first without one decides.
    alarm, possible = next((each for each in evidence if not each.alarm), evidence[0])
    if alarm:
        notes.checked(ROLLOUTS, _finding(table, iterations, sound, alarm))
    else:
        tried = {prediction.mistake for prediction in predicted}
        _note_what_is_ruled_out(tried, possible, notes)


def _affordable_rollouts(replay: Replay) -> float:
    moves = COMPILED_MOVES if replay.game.is_reentrant else PYTHON_MOVES
    return max(moves / min(replay.game.max_moves, LONG_GAME), LEAST_BUDGET)


def _iterations_to_compare(table: PathTable, replay: Replay, budget: float) -> Ints:
    """The first at each unfinished leaf. Its later results may be proofs, or the first again."""
    _, first_at_each_leaf = np.unique(table.leaves, return_index=True)
    iterations = np.sort(first_at_each_leaf)
    has_player_to_move = replay.turns[table.leaves[iterations]] >= 0
    most = int(min(MOST_RESULTS, budget / (SETS * LEAST_ROLLOUTS)))
    return np.asarray(iterations[has_player_to_move][:most])


def _scaled_to_one(leads: Floats) -> Floats:
    return np.asarray(leads / max(np.abs(leads).max(), 1e-9))


def _are_single_games(results: Floats) -> bool:
    """Whether each is -1, 0 or 1, and both players win some."""
    are_whole = (np.abs(results - results.round()) < 1e-3).all()
    wins, losses = (results > 0.5).mean(), (results < -0.5).mean()
    return bool(are_whole and min(wins, losses) > LEAST_WINS)


def _seems_to_use_network(table: PathTable) -> bool:
    """Uneven priors come from a network, and then so may a value of exactly -1 or 1."""
    priors = table.priors[table.parents == ROOT]
    are_even = np.isnan(priors).all() or np.ptp(priors) < 1e-3
    return not are_even


def _finding(table: PathTable, iterations: Ints, sound: Floats, alarm: Alarm) -> Finding:
    iteration, chances = int(iterations[alarm.example]), sound[JUDGING, alarm.example]
    message = Message(
        "diagnosis.rollouts.misfit",
        count=len(iterations),
        node=table.name(table.leaves[iteration]),
        returns=table.written_returns(iteration),
        wins=f"{chances[WIN]:.0%}",
        losses=f"{chances[LOSS]:.0%}",
        advice=alarm.mistake.advice,
    )
    return table.finding_at_leaf("rollout_mismatch", iteration, message)


def _note_what_is_ruled_out(tried: set[Mistake], possible: set[Mistake], notes: Notes) -> None:
    """Wrong starts are the hardest to rule out, so they are a check of their own."""
    if possible - WRONG_STARTS:
        notes.unchecked(ROLLOUTS, TOO_FEW)
        return
    notes.checked(ROLLOUTS)
    if WRONG_STARTS - tried:
        notes.unchecked(START, Message("diagnosis.rollouts.start_untried"))
    elif possible:
        notes.unchecked(START, Message("diagnosis.rollouts.start_possible"))
    else:
        notes.checked(START)
