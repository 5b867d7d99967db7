"""Whether a trace's returns make sense in themselves."""

import numpy as np

from mcts.diagnosis.findings import Finding, four_digits
from mcts.diagnosis.notes import ENDINGS, RANGE, TOTALS, Notes
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.rounding import ROUNDING
from mcts.traces.trace_format import RANGES
from mcts.traces.workings import Flags, Floats
from mcts_messages import Message

ANY_VALUE = Message("diagnosis.range.any")

# How much must speak for a constant total, before exceptions to it are taken for mistakes.
ENOUGH_WINS = 20
ENOUGH_RESULTS, RARE_SHARE = 40, 0.2
ENOUGH_IN_A_ROW = 100
KINDS_OF_RESULT = 3  # a win, a draw and a loss


def is_out_of_range(values: Floats, value_range: str) -> Flags:
    low, high = RANGES[value_range]
    return np.asarray((values < low - ROUNDING) | (values > high + ROUNDING))


def mean_out_of_range(value_range: str, node: str, mean: float, advice: str) -> str:
    """The message for a node, which is given by its name."""
    low, high = map(four_digits, RANGES[value_range])
    return Message(
        "diagnosis.range.mean",
        low=low,
        high=high,
        node=node,
        found=four_digits(mean),
        advice=advice,
    )


def check_range(table: PathTable, notes: Notes) -> None:
    if table.header.value_range in RANGES:
        notes.checked(RANGE, _returns_out_of_range(table))
    else:
        notes.unchecked(RANGE, ANY_VALUE, "value_range")


def _returns_out_of_range(table: PathTable) -> Finding | None:
    is_outside = is_out_of_range(table.returns, table.header.value_range).any(axis=1)
    if not is_outside.any():
        return None
    iteration = int(is_outside.argmax())
    low, high = map(four_digits, RANGES[table.header.value_range])
    message = Message(
        "diagnosis.range.returns", low=low, high=high, found=table.written_returns(iteration)
    )
    return table.finding_at_leaf("value_out_of_range", iteration, message)


def check_totals(table: PathTable, notes: Notes) -> None:
    """Whether two players' returns always add up to the same.

    Some games do pay both players. So totals that differ are a finding only if they look like
    exceptions to a rule.
    """
    if table.players != 2 or any(table.trace.rewards):
        return
    if table.total is not None:
        notes.checked(TOTALS)
        return
    totals = _Totals(table)
    if totals.are_meant_to_be_constant():
        notes.checked(TOTALS, totals.first_exception())
    else:
        notes.convention(Message("diagnosis.totals.vary"))
        notes.unchecked(TOTALS, Message("diagnosis.totals.not_opposed"), "game")


class _Totals:
    """By iteration: the sum of the two returns, and whether it is off the `usual` one."""

    def __init__(self, table: PathTable) -> None:
        self._table, slack = table, 2 * table.mean_slack
        self._totals = table.returns.sum(axis=1)
        self._has_winner = np.ptp(table.returns, axis=1) > slack
        # Draws are the results that go wrong most often, so they do not set the standard.
        trusted = self._totals[self._has_winner] if self._has_winner.any() else self._totals
        self._usual = float(np.median(trusted))
        self._is_off = np.abs(self._totals - self._usual) > slack
        self._only_draws_are_off = not (self._is_off & self._has_winner).any()

    def are_meant_to_be_constant(self) -> bool:
        if not self._is_off.any():
            return False
        signs = (
            self._only_draws_are_off and self._has_winner.sum() >= ENOUGH_WINS,
            self._is_off.argmax() >= ENOUGH_IN_A_ROW,  # the first exception comes late
            self._exceptions_are_rare(),
            self._exceptions_break_the_rules(),
        )
        return any(signs)

    def _exceptions_are_rare(self) -> bool:
        is_rare = len(self._totals) >= ENOUGH_RESULTS and self._is_off.mean() < RARE_SHARE
        return bool(is_rare) and _has_few_values(self._totals)

    def _exceptions_break_the_rules(self) -> bool:
        """In a zero-sum game they do, unless they are a network's estimates."""
        replay = self._table.replay
        is_zero_sum = replay is not None and replay.game.is_zero_sum
        return is_zero_sum and _has_few_values(self._table.returns[self._is_off])

    def first_exception(self) -> Finding:
        iteration = int(self._is_off.argmax())
        half = four_digits(self._usual / 2)
        if not self._only_draws_are_off:
            advice = Message("diagnosis.totals.win_is_loss")
        elif self._totals[iteration] < self._usual:
            advice = Message("diagnosis.totals.draw_is_loss", half=half)
        else:
            advice = Message("diagnosis.totals.draw_is_win", half=half)
        message = Message(
            "diagnosis.totals.exception",
            usual=four_digits(self._usual),
            returns=self._table.written_returns(iteration),
            advice=advice,
        )
        return self._table.finding_at_leaf("returns_not_constant", iteration, message)


def _has_few_values(values: Floats) -> bool:
    return len(np.unique(values.round(3))) <= KINDS_OF_RESULT


def check_endings(table: PathTable, notes: Notes) -> None:
    """Whether each finished position always gets the same returns."""
    if notes.has("illegal_move", "play_after_end"):
        notes.postponed(ENDINGS)
    elif table.is_end_unknown[table.children == 0].all():
        notes.unchecked(ENDINGS, Message("diagnosis.endings.unsaid"), "terminal")
    else:
        notes.checked(ENDINGS, _varying_end(table))


def _varying_end(table: PathTable) -> Finding | None:
    # One player's last move may pay by chance, as a bandit's does, unless the rules say no.
    if table.players == 1 and table.replay is None:
        return None
    varies = table.is_known_end[table.leaves] & table.differs_from_first
    if not varies.any():
        return None
    iteration = int(varies.argmax())
    node = table.leaves[iteration]
    message = Message(
        "diagnosis.endings.vary",
        node=table.name(node),
        before=str(table.first_returns[node].tolist()),
        now=table.written_returns(iteration),
    )
    return table.finding_at_leaf("result_varies", iteration, message)
