"""Scoring a trace's choices by one formula after another.

Each choice bounds c from one side: the chosen child must score at least as much as each visited
sibling. A formula fits if some c stays within all those bounds.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from games.compiling.block import FloatRows
from games.jit import long_running
from games.protocol import Ints
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.selection.choices import Choices
from mcts.diagnosis.selection.finished import LIKE_ANY, WITHOUT_BONUS, Finished
from mcts.diagnosis.selection.forms import Bonus, Scale, Value
from mcts.diagnosis.sharing import Sharing
from mcts.traces.reading import Flags, Floats, ParentCount

PRIOR_ROUNDING = 6e-5
LOW, HIGH, COMPARED, MISFITS, LOW_AT, HIGH_AT, FIRST_MISFIT = range(7)
_NOTHING = np.zeros(0, bool)


@dataclass(eq=False)
class Figures:
    """What selection reads. A chooser's mean is `rewards` + `factors` * the mean for it.

    visits, sums    by row, after its iteration
    starts          [visits or sum, node] before the trace began
    is_flipped      by node: it holds `total` less the chooser's value
    """

    table: PathTable
    sharing: Sharing
    visits: Floats
    sums: Floats
    starts: Floats
    is_flipped: Flags
    total: float
    rewards: Floats | None = None
    factors: Floats | None = None
    _spans: dict[Scale, Floats] = field(default_factory=dict, init=False)

    def for_chooser(self, nodes: np.ndarray, means: Floats) -> Floats:
        if self.rewards is None or self.factors is None:
            return means
        return np.asarray(self.rewards[nodes] + self.factors[nodes] * means)

    def spans(self, scale: Scale) -> Floats:
        """By iteration: the distance from the least to the greatest value seen before it."""
        if scale not in self._spans:
            table, means = self.table, self.sums / np.maximum(self.visits, 1)
            seen = np.where(self.is_flipped[table.nodes], self.total - means, means)
            seen = self.for_chooser(table.nodes, seen)
            if scale == "means":
                seen[~table.below_root] = np.nan
            low, high = (each.reduceat(seen, table.ends[:-1]) for each in (np.fmin, np.fmax))
            if scale == "returns":
                low, high = table.returns.min(axis=1), table.returns.max(axis=1)
            self._spans[scale] = np.roll(np.fmax.accumulate(high) - np.fmin.accumulate(low), 1)
        return self._spans[scale]

    @cached_property
    def descents(self) -> Floats:
        """By row: how many paths have gone on from its position, this one included."""
        goes_on = np.ones(len(self.visits))
        goes_on[self.table.ends[1:] - 1] = 0
        return self.table.running_sum(goes_on, self.sharing.positions)


class Formula(NamedTuple):
    """With `c_varies`, each choice may have a c of its own."""

    value: Value
    bonus: Bonus
    c: tuple[float, float]
    finished: int = LIKE_ANY
    c_varies: bool = False


class Scores:
    """One set of choices under one set of figures. Arrays are by candidate."""

    def __init__(self, choices: Choices, figures: Figures, finished: Finished) -> None:
        self.choices, self.figures, self.table = choices, figures, figures.table
        self._finished, nodes, latest = finished, choices.nodes, choices.latest
        self.visits, self._held = figures.visits[latest], figures.sums[latest]
        early = np.flatnonzero(latest < 0)
        self.visits[early], self._held[early] = figures.starts[:, nodes[early]]
        self._flipped = figures.is_flipped[nodes]
        self._sums = np.where(self._flipped, figures.total * self.visits - self._held, self._held)
        self._values: dict[object, Any] = {}
        self._bonuses: dict[object, Any] = {}

    @cached_property
    def means(self) -> Floats:
        return self.figures.for_chooser(self.choices.nodes, self._sums / np.fmax(self.visits, 1e-9))

    def share_bonuses(self, other: "Scores") -> None:
        if np.array_equal(self.visits, other.visits):
            self._bonuses = other._bonuses

    def fit(self, formula: Formula, missed: Flags = _NOTHING) -> Floats:
        """It stops at the first misfit, unless there is `missed` to mark each one's rival in."""
        result = np.array([*formula.c, 0, 0, 0, 0, 0], float)
        is_spared = formula.finished == WITHOUT_BONUS
        _narrow(
            self.choices.starts,
            self._term(formula.value, is_spared),
            self._term(formula.bonus, is_spared),
            self._may_be_proven[formula.finished] if formula.finished > WITHOUT_BONUS else _NOTHING,
            formula.c_varies,
            result,
            missed,
        )
        return result

    def misfits(self, formula: Formula) -> Ints:
        """In each choice that does not fit, a rival that should have won."""
        missed = np.zeros(len(self.visits), bool)
        self.fit(formula, missed)
        return np.flatnonzero(missed)

    def dominated(self) -> Ints:
        """Rivals with a better mean and no more visits, which any formula without priors takes."""
        chosen = self.choices.spread(self.choices.starts[:-1])
        is_better = self.means > self.means[chosen] + self.table.mean_slack
        rivals = np.flatnonzero(is_better & (self.visits <= self.visits[chosen]))
        return np.asarray(rivals[np.unique(chosen[rivals], return_index=True)[1]])

    def score(self, formula: Formula, c: float, candidate: int) -> float:
        value, bonus = self._term(formula.value), self._term(formula.bonus)
        return float(value[1, candidate] + bonus[2, candidate] + c * bonus[3, candidate])

    def _term(self, form: Value | Bonus, is_spared: bool = False) -> Floats:
        is_shared = isinstance(form, Bonus) and not form.uses_values
        known, key = self._bonuses if is_shared else self._values, (id(form), is_spared)
        if key not in known:
            # The form is kept too, so that nothing else can get its id.
            work_out: Any = self._bonus if isinstance(form, Bonus) else self._value
            known[key] = form, (self._spared if is_spared else work_out)(form)
        term: Floats = known[key][1]
        return term

    def _spared(self, form: Value | Bonus) -> Floats:
        """A child that may be finished scores either so, or just its mean."""
        term, ends = self._term(form).copy(), self._finished.is_terminal[self.choices.nodes]
        if isinstance(form, Bonus):
            np.copyto(term[2:], 0, where=ends)
        elif not form.scale:
            term[0, ends] = np.maximum(term[0], self.means)[ends]
            term[1, ends] = np.minimum(term[1], self.means)[ends]
        return term

    def _value(self, form: Value) -> Floats:
        """[at most, at least]."""
        if str(form.term) == "Q":
            value = self.means
        else:
            sums = self._held if form.flips_after else self._sums
            known = self._figures("parent") | {"W": sums, "Q": sums / np.fmax(self.visits, 1e-9)}
            value = form.term.evaluate(known) + np.zeros(len(sums))
            value = np.where(self._flipped & form.flips_after, -value, value)
            value = self.figures.for_chooser(self.choices.nodes, value)
        bounds = np.stack([value + self.table.mean_slack, value])
        return bounds / self._span(form.scale) if form.scale else bounds

    def _span(self, scale: Scale) -> Floats:
        choices, starts, means = self.choices, self.choices.starts[:-1], self.means
        if scale == "siblings":
            spans = np.maximum.reduceat(means, starts) - np.minimum.reduceat(means, starts)
        else:
            spans = self.figures.spans(scale)[self.table.iterations[choices.rows]]
        return choices.spread(np.where(spans > 1e-9, spans, 1))

    def _bonus(self, form: Bonus) -> Floats:
        """[a, b] at most, then [a, b] at least, where the bonus is a + b * c near the header's."""
        term, known = form.term, self._figures(form.parent)
        if form.uses_values:
            known |= {"Q": self.means, "W": self._sums}
        if form.has_even_priors:
            known["P"] = 1 / self.table.children[self.table.parents[self.choices.nodes]]
        bounds = np.zeros((4, len(self.visits)))
        for row, sign in ((2, -1), (0, 1)):
            if row == 0 and not term.uses("P"):
                bounds[:2] = bounds[2:]
                break
            near = known | {"P": np.maximum(known["P"] + sign * PRIOR_ROUNDING, 0)}
            if form.is_proportional:
                bounds[row + 1] = term.evaluate(near | {"c": 1.0})
            else:
                c = known["c"]
                own, more = (term.evaluate(near | {"c": each}) for each in (c, 1.001 * c))
                with np.errstate(invalid="ignore"):
                    bounds[row + 1] = (more - own) / (0.001 * c)
                    bounds[row] = own - c * bounds[row + 1]
        # A logarithm of no visits gives no bonus.
        np.copyto(bounds, 0, where=np.isnan(bounds))
        return bounds

    def _figures(self, parent: ParentCount) -> dict[str, Any]:
        if parent not in self._bonuses:
            known = {"n": self.visits, "N": self.choices.spread(self._parent_visits(parent))}
            self._bonuses[parent] = known | {"P": self._priors, "c": self.table.header.c or 1.0}
        return dict(self._bonuses[parent])

    @cached_property
    def _priors(self) -> Floats | float:
        priors = self.table.priors
        return math.nan if np.isnan(priors[-1]) else priors[self.choices.nodes]

    def _parent_visits(self, parent: ParentCount) -> Floats:
        rows, table, figures = self.choices.rows, self.table, self.figures
        if parent == "children" and figures.sharing.kind == "edges":
            return figures.descents[rows - 1] - 1
        if parent == "children":
            return np.asarray(np.add.reduceat(self.visits, self.choices.starts[:-1]))
        above = rows - 1 if parent == "parent" else table.ends[table.iterations[rows]]
        return np.maximum(figures.visits[above] - 1, 0)

    @cached_property
    def _may_be_proven(self) -> dict[int, Flags]:
        now = self.choices.spread(self.table.iterations[self.choices.rows])
        ways = self._finished.proven_from.items()
        return {way: times[self.choices.nodes] <= now for way, times in ways}


@long_running
def _narrow(
    starts: Ints,
    values: FloatRows,
    bonuses: FloatRows,
    is_exempt: Flags,
    c_varies: bool,
    result: Floats,
    missed: Flags,
) -> None:
    """Narrow c to where each `lead + c * more` is not negative. A NaN bounds nothing."""
    for choice in range(len(starts) - 1):
        chosen, low, high = starts[choice], result[LOW], result[HIGH]
        if len(is_exempt) and is_exempt[chosen]:
            continue
        for rival in range(chosen + 1, starts[choice + 1]):
            if len(is_exempt) and is_exempt[rival]:
                continue
            lead = values[0, chosen] + bonuses[0, chosen] - values[1, rival] - bonuses[2, rival]
            more = bonuses[1, chosen] - bonuses[3, rival]
            result[COMPARED] += not math.isnan(lead)
            if more > 0 and -lead > low * more:
                low = -lead / more
            elif more < 0 and lead < -high * more:
                high = -lead / more
            if low > high or (more == 0 and lead < 0):
                if result[MISFITS] == 0:
                    result[FIRST_MISFIT] = choice
                result[MISFITS] += 1
                if len(missed) == 0:
                    return
                missed[rival], low, high = True, result[LOW], result[HIGH]
                break
        if low > result[LOW] and not c_varies:
            result[LOW], result[LOW_AT] = low, choice
        if high < result[HIGH] and not c_varies:
            result[HIGH], result[HIGH_AT] = high, choice
