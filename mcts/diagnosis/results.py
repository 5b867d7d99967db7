"""Whether a trace's returns make sense in themselves."""

import numpy as np

from mcts.diagnosis.findings import ENDINGS, RANGE, TOTALS, Finding, Notes
from mcts.diagnosis.path_table import ROUNDING, PathTable
from mcts.traces.trace_format import RANGES, UNSAID

ENOUGH_RESULTS = 20


def check_range(table: PathTable, notes: Notes) -> None:
    if table.header.value_range not in RANGES:
        notes.unchecked(RANGE, "The header allows any value.", "value_range")
        return
    low, high = RANGES[table.header.value_range]
    outside = ((table.returns < low - ROUNDING) | (table.returns > high + ROUNDING)).any(axis=1)
    index = int(outside.argmax())
    message = (
        f"Expected returns from {low:g} to {high:g}, as the header says, but found "
        f"{table.returns[index].tolist()}. Scale the results, or correct value_range; c only "
        "balances exploration against values of the size that it was chosen for."
    )
    finding = table.finding_at_leaf("value_out_of_range", index, message)
    notes.checked(RANGE, finding if outside.any() else None)


def check_totals(table: PathTable, notes: Notes) -> None:
    """Some games do pay both players, so only a few exceptions to one total are held against it."""
    if table.players != 2 or any(table.trace.rewards):
        return
    if table.total is not None:
        notes.checked(TOTALS)
        return
    totals, slack = table.returns.sum(axis=1), 2 * table.mean_slack
    is_decisive = np.ptp(table.returns, axis=1) > slack
    usual = float(np.median(totals[is_decisive] if is_decisive.any() else totals))
    is_off = np.abs(totals - usual) > slack
    is_draws_alone = not (is_off & is_decisive).any() and is_decisive.sum() >= ENOUGH_RESULTS
    is_few = is_off.mean() < 0.2 and len(np.unique(totals.round(3))) <= 3
    has_stopped = is_off.argmax() >= 5 * ENOUGH_RESULTS
    is_zero_sum = table.replay is not None and table.replay.game.is_zero_sum
    is_result = len(np.unique(table.returns[is_off].round(3))) <= 3  # and no network's estimate
    is_certain = is_draws_alone or has_stopped or (is_few and len(totals) >= 2 * ENOUGH_RESULTS)
    if not is_off.any() or not (is_certain or (is_zero_sum and is_result)):
        notes.convention("The players' returns do not add up to a constant.")
        notes.unchecked(TOTALS, "The game may not be one of pure opposition.", "game")
        return
    index = int(is_off.argmax())
    fix = "What one player wins, the other should lose."
    if not (is_off & is_decisive).any() and totals[index] < usual:
        fix = f"A draw counts as a loss for both: give each player {usual / 2 + 0:.4g}."
    elif not (is_off & is_decisive).any():
        fix = f"A draw counts as a win for both: give each player {usual / 2 + 0:.4g}."
    message = (
        f"The returns add up to {usual + 0:.4g} elsewhere, but here they are "
        f"{table.returns[index].tolist()}. {fix}"
    )
    notes.checked(TOTALS, table.finding_at_leaf("returns_not_constant", index, message))


def _varying_end(table: PathTable) -> Finding | None:
    """One player's last move may pay by chance, as a bandit's does, unless the rules say no."""
    varies = (table.ended == 1)[table.leaves] & table.differs_from_first
    if not varies.any() or (table.replay is None and table.players == 1):
        return None
    index = int(varies.argmax())
    node = table.leaves[index]
    message = (
        f"The game is over at {table.name(node)}, but its returns were "
        f"{table.first_returns[node].tolist()} and now are {table.returns[index].tolist()}. A "
        "finished position has one result: check that the rollout starts from a copy of the "
        "leaf's own position, and tests for the end before its first move."
    )
    return table.finding_at_leaf("result_varies", index, message)


def check_endings(table: PathTable, notes: Notes) -> None:
    if notes.has("illegal_move", "play_after_end"):
        notes.postponed(ENDINGS)
    elif (table.ended[table.children == 0] != UNSAID).any():
        notes.checked(ENDINGS, _varying_end(table))
    else:
        notes.unchecked(ENDINGS, "The trace does not say which positions are finished.", "terminal")
