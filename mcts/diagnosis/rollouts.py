"""Whether rollout results fit their leaves: the one statistical check.

Our own random rollouts give each leaf's chances of a loss, a draw and a win. A few known mistakes
each predict other chances. The program's results are scored by how much likelier a mistake makes
them, and that score is set against what rollouts from the leaves would reach by luck. A mistake
whose chances the results do not rule out leaves the check open.
"""

from collections.abc import Iterator

import numpy as np

from games.bits import call
from games.jit import long_running
from games.protocol import RETURNS, Ints, Rules, State, copy_words
from games.stream import draw
from mcts.diagnosis.findings import ROLLOUTS, START, Notes
from mcts.diagnosis.path_table import PathTable
from mcts.rationing.allowance import current
from mcts.search.tree import ROOT
from mcts.traces.reading import Floats, Ids
from mcts.traces.rules import Replay

# In standard deviations: 0.00007 for the prediction that is hardest to tell, and 0.0000054 for
# each of five others. So a false alarm has less than 1 chance in 10,000.
ALARM_FOR_UNRELATED, ALARM = 3.8, 4.4
# Cleverer rollouts also stray from ours, but they do not match a mistake's prediction.
MATCH = 3
LEAST_RESULTS, MOST_RESULTS = 50, 2000
LEAST_ROLLOUTS, MOST_ROLLOUTS = 16, 256
SHARING = 8  # a position gets one more set of our rollouts for so many results that start there
COMPILED_MOVES, PYTHON_MOVES = 2e7, 2e5  # that all our rollouts may play
SMOOTHING = 0.03  # added to each chance, so that no single result weighs much
GUIDE, TRUE = range(2)  # two sets of our rollouts: one scores the results, and one judges the score

_FLIPPED = "They fit the other player's results: check whose view the result is taken from."
_HALF_FLIPPED = (
    "At every second level they are the other player's: take the result from a fixed player's "
    "view, not from that of whoever is to move."
)
_UNRELATED = "They do not depend on the leaf: start the rollout from the leaf's own position."
_TOO_EARLY = "They fit each leaf's parent: start the rollout after the new node's move."
_WRONG_PLAYER = "They fit the wrong player moving first: pass the turn before the rollout starts."
_STARTS = {_UNRELATED, _TOO_EARLY, _WRONG_PLAYER}
_UNTOLD = "A wrong start could give these results too. Record a longer search, late in a game."
_UNTRIED = "Ruling out every wrong start takes a built-in game and plain random rollouts."


def check_rollouts(table: PathTable, replay: Replay, leads: list[Floats], notes: Notes) -> None:
    """`leads` has, for each way of numbering the players, the first one's lead by iteration."""
    # A leaf's later results may be proofs, or its first one again.
    game, firsts = replay.game, np.sort(np.unique(table.leaves, return_index=True)[1])
    chosen = firsts[replay.turns[table.leaves[firsts]] >= 0]
    budget = (COMPILED_MOVES if game.is_reentrant else PYTHON_MOVES) / min(game.max_moves, 400)
    budget = max(budget, 8 * LEAST_RESULTS * LEAST_ROLLOUTS)
    chosen = chosen[: int(min(MOST_RESULTS, budget / (2 * LEAST_ROLLOUTS)))]
    if len(chosen) < LEAST_RESULTS:
        notes.unchecked(ROLLOUTS, "There are too few to tell.")
        return
    results = [each[chosen] / max(np.abs(each[chosen]).max(), 1e-9) for each in leads]
    is_whole = (np.abs(results[0] - results[0].round()) < 1e-3).all()
    is_mixed = min((results[0] > 0.5).mean(), (results[0] < -0.5).mean()) > 0.02
    if not (is_whole and is_mixed) or not _may_play_rollouts(table):
        notes.unchecked(ROLLOUTS, "The returns look like estimates, not like single games.")
        return
    count = int(np.clip(budget / (2 * len(chosen)), LEAST_ROLLOUTS, MOST_ROLLOUTS))
    leaves, draws = table.leaves[chosen], float((np.abs(results[0]) < 0.5).mean())
    chances = _chances(replay, leaves, count)
    predictions = list(_predictions(table, replay, leaves, chances, count, draws))
    verdicts = (_weigh(each, chances, predictions, count) for each in results)
    alarm, possible = min(verdicts, key=lambda each: bool(each[0]))  # an alarm must hold for all
    if alarm:
        cause, worst = alarm
        index, (loss, _, win) = int(chosen[worst]), chances[TRUE, worst]
        message = (
            f"The results of {len(chosen):,} rollouts do not fit their leaves; for random rollouts "
            f"that happens by chance in fewer than 1 of 10,000 searches. For example, "
            f"{table.name(leaves[worst])} got {table.returns[index].tolist()}, where random play "
            f"wins {win:.0%} and loses {loss:.0%} of games for the first player. {cause}"
        )
        notes.checked(ROLLOUTS, table.finding_at_leaf("rollout_mismatch", index, message))
    elif possible - _STARTS:
        notes.unchecked(ROLLOUTS, "There are too few to tell.")
    else:
        notes.checked(ROLLOUTS)
        if (untried := _STARTS - dict(predictions).keys()) or possible:
            notes.unchecked(START, _UNTRIED if untried else _UNTOLD)
        else:
            notes.checked(START)


def _may_play_rollouts(table: PathTable) -> bool:
    """Where priors come from a network, so may a value of exactly -1 or 1."""
    priors = table.priors[1:][table.parents[1:] == ROOT]
    return bool(np.isnan(priors).all() or np.ptp(priors) < 1e-3)


def _predictions(
    table: PathTable, replay: Replay, leaves: Ids, own: Floats, count: int, draws: float
) -> Iterator[tuple[str, Floats]]:
    """The chances under each mistake, for a program with this share of `draws`."""
    flipped, is_odd = own[..., ::-1], (replay.movers[leaves] == 0)[:, None]
    yield _FLIPPED, flipped
    yield from ((_HALF_FLIPPED, np.where(each, flipped, own)) for each in (is_odd, ~is_odd))
    if replay.game.with_other_to_play(replay.state) is not None:
        yield _WRONG_PLAYER, _chances(replay, leaves, count, is_turned=True)
    at_root = _chances(replay, np.full_like(leaves, ROOT), count)
    # Rollouts that are cut short or play well have more draws, which depend less on the leaf.
    if draws < max(at_root[TRUE, 0, 1], own[TRUE, :, 1].mean()) + 0.08:
        yield _UNRELATED, at_root
        yield _TOO_EARLY, _chances(replay, table.parents[leaves].clip(ROOT), count)


def _weigh(
    results: Floats, chances: Floats, predictions: list[tuple[str, Floats]], count: int
) -> tuple[tuple[str, int] | None, set[str]]:
    """The likeliest mistake, if the results rule out sound rollouts, and all that they allow."""
    found, possible = [], set()
    for cause, (guide, predicted) in predictions:
        scores = np.log((guide + SMOOTHING) / (chances[GUIDE] + SMOOTHING))
        own = scores[np.arange(len(results)), results.round().astype(int) + 1]
        # Our own chances are estimates too, which widens the spread a little.
        surprise = _deviation(scores, chances[TRUE], own.sum()) / np.sqrt(1 + 1 / count)
        if _deviation(-scores, predicted, -own.sum()) < MATCH:
            possible.add(cause)
            if surprise > (ALARM_FOR_UNRELATED if cause == _UNRELATED else ALARM):
                found.append((float(own.sum()), cause, int(own.argmax())))
    return max(found)[1:] if found else None, possible


def _deviation(scores: Floats, chances: Floats, total: float) -> float:
    """How far above its mean a total of scores is, as a normal one's standard deviations would be.

    This is the saddlepoint approximation, which holds far into the tail.
    """
    tilts = np.geomspace(0.01, 10, 120)[:, None, None]
    cumulants = np.log((chances * np.exp(tilts * scores)).sum(axis=2)).sum(axis=1)
    return float(np.sqrt(2 * max((tilts.ravel() * total - cumulants).max(), 0)))


def _chances(replay: Replay, nodes: Ids, count: int, *, is_turned: bool = False) -> Floats:
    """[`GUIDE` or `TRUE`, place in `nodes`, loss or draw or win] for the first player."""
    distinct, places, repeats = np.unique(nodes, return_inverse=True, return_counts=True)
    game, actions, chances = replay.game, replay.game.action_buffer(), []
    for node, times in zip(distinct.tolist(), 1 + repeats // SHARING, strict=True):
        current().check()
        state, leads = replay.state_of(node), np.empty(2 * count * times, np.int64)
        start = np.array(game.with_other_to_play(state)) if is_turned else state
        _play(game.rules, start, state.copy(), node, actions, leads)
        game.raise_failure()
        chances.append((np.sign(leads).reshape(2, -1, 1) == np.arange(-1, 2)).mean(axis=1))
    return np.stack(chances, axis=1)[:, places]


@long_running
def _play(rules: Rules, state: State, end: State, key: int, actions: Ints, leads: Ints) -> None:
    for index in range(len(leads)):
        copy_words(state, end)
        call(rules.rollout, (end, draw(draw(0, key), index), actions))
        leads[index] = end[RETURNS] - end[RETURNS + 1]
