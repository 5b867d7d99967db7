"""Scoring the candidates of some choices by one formula after another.

Thousands of formulas are made of a few dozen terms, so each term is worked out once and kept.
"""

import math
from functools import cached_property
from typing import Any

import numpy as np

from games.protocol import Ints
from mcts.diagnosis.selection.choices import BEFORE, Choices
from mcts.diagnosis.selection.figures import Figures
from mcts.diagnosis.selection.finished import Finished, Treatment
from mcts.diagnosis.selection.forms import Bonus, Value
from mcts.diagnosis.selection.formula import Formula
from mcts.diagnosis.selection.known_terms import Scale
from mcts.diagnosis.selection.narrowing import (
    GREATEST,
    GREATEST_BASE,
    GREATEST_SLOPE,
    LEAST,
    LEAST_BASE,
    LEAST_SLOPE,
    Comparisons,
    Narrowed,
    narrow,
    wronged_rivals,
)
from mcts.traces.workings import Flags, Floats, ParentCount

PRIOR_ROUNDING = 6e-5  # priors may be rounded to 4 decimals
TINY = 1e-9  # keeps a divisor from being 0

Variables = dict[str, Any]  # what the letters of a formula stand for: numbers, or arrays


class Scores:
    """One set of choices under one set of figures. Arrays have a column for each candidate."""

    def __init__(self, choices: Choices, figures: Figures, finished: Finished) -> None:
        self.choices, self._figures, self._finished = choices, figures, finished
        self._table = figures.table

        self.visits = self._at_choice(figures.visits, figures.start_visits)
        self._held_sums = self._at_choice(figures.sums, figures.start_sums)
        self._is_flipped = figures.is_flipped[choices.nodes]
        flipped_sums = figures.total * self.visits - self._held_sums
        self._choosers_sums = np.where(self._is_flipped, flipped_sums, self._held_sums)

        # A term's key says too whether finished children go without a bonus.
        self._values: dict[tuple[Value, bool], Floats] = {}
        self._bonuses_from_values: dict[tuple[Bonus, bool], Floats] = {}
        self._bonuses_from_visits: dict[tuple[Bonus, bool], Floats] = {}
        self._counts: dict[ParentCount, Variables] = {}
        self._exempt: dict[Treatment, Flags] = {}

    def _at_choice(self, by_row: Floats, at_start: Floats) -> Floats:
        """Each candidate's figure as it stood when the choice was made."""
        figures = by_row[self.choices.latest]
        is_from_before = self.choices.latest == BEFORE
        figures[is_from_before] = at_start[self.choices.nodes[is_from_before]]
        return figures

    @cached_property
    def means(self) -> Floats:
        """For the player who chooses, with the move's reward."""
        means = self._choosers_sums / np.fmax(self.visits, TINY)
        return self._figures.with_rewards(self.choices.nodes, means)

    def share_bonuses(self, other: "Scores") -> None:
        """Most aims differ only in their values, and need not work out the bonuses again."""
        if np.array_equal(self.visits, other.visits):
            self._bonuses_from_visits, self._counts = other._bonuses_from_visits, other._counts

    def narrow(self, formula: Formula) -> Narrowed:
        """Whether the formula fits these choices, and with which c."""
        return narrow(self._comparisons(formula), formula.c)

    def misfits(self, formula: Formula) -> Ints:
        """For each choice that the formula would not make, a rival that should have won."""
        return wronged_rivals(self._comparisons(formula), formula.c)

    def plainly_better_rivals(self) -> Ints:
        """For each choice that has one, a rival with a better mean and no more visits.

        Any formula without priors would prefer such a rival, whatever its c.
        """
        chosen = self.choices.spread(self.choices.chosen)
        has_better_mean = self.means > self.means[chosen] + self._table.mean_slack
        rivals = np.flatnonzero(has_better_mean & (self.visits <= self.visits[chosen]))
        _, first_of_each_choice = np.unique(chosen[rivals], return_index=True)
        return np.asarray(rivals[first_of_each_choice])

    def score(self, formula: Formula, c: float, candidate: int) -> float:
        value = self._value(formula.value)[:, candidate]
        bonus = self._bonus(formula.bonus)[:, candidate]
        return float(value[LEAST] + bonus[LEAST_BASE] + c * bonus[LEAST_SLOPE])

    def _comparisons(self, formula: Formula) -> Comparisons:
        spares_ends = formula.finished == Treatment.WITHOUT_BONUS
        return Comparisons(
            self.choices.starts,
            self._value(formula.value, spares_ends),
            self._bonus(formula.bonus, spares_ends),
            self._is_exempt(formula.finished),
            formula.c_varies,
        )

    def _is_exempt(self, treatment: Treatment) -> Flags:
        """Whether a solver that treats children so may have proven the candidate by then."""
        if treatment not in self._exempt:
            is_exempt = np.zeros(len(self.visits), bool)
            if treatment in self._finished.proven_from:
                now = self.choices.spread(self._table.iterations[self.choices.rows])
                is_exempt = self._finished.proven_from[treatment][self.choices.nodes] <= now
            self._exempt[treatment] = is_exempt
        return self._exempt[treatment]

    @cached_property
    def _may_be_end(self) -> Flags:
        return self._finished.is_terminal[self.choices.nodes]

    # Values

    def _value(self, form: Value, spares_ends: bool = False) -> Floats:
        """[`GREATEST` or `LEAST`, candidate]."""
        key = form, spares_ends
        if key not in self._values:
            work_out = self._value_or_mean_at_ends if spares_ends else self._value_bounds
            self._values[key] = work_out(form)
        return self._values[key]

    def _value_or_mean_at_ends(self, form: Value) -> Floats:
        """A child that may be finished has either its usual value or its plain mean."""
        bounds, is_end = self._value(form).copy(), self._may_be_end
        if not form.scale:
            bounds[GREATEST, is_end] = np.maximum(bounds[GREATEST], self.means)[is_end]
            bounds[LEAST, is_end] = np.minimum(bounds[LEAST], self.means)[is_end]
        return bounds

    def _value_bounds(self, form: Value) -> Floats:
        value = self.means if form.term.op == "Q" else self._evaluated(form)
        bounds = np.stack([value + self._table.mean_slack, value])
        if form.scale:
            bounds /= self._span(form.scale)
        return bounds

    def _evaluated(self, form: Value) -> Floats:
        sums = self._held_sums if form.flips_after else self._choosers_sums
        variables = self._variables("parent") | {"W": sums, "Q": sums / np.fmax(self.visits, TINY)}
        # A term without letters evaluates to one number.
        value: Floats = np.broadcast_to(form.term.evaluate(variables), len(sums)).astype(float)
        if form.flips_after:
            value = np.where(self._is_flipped, -value, value)
        return self._figures.with_rewards(self.choices.nodes, value)

    def _span(self, scale: Scale) -> Floats:
        """What each candidate's mean is divided by. While all values are equal, that is 1."""
        choices = self.choices
        if scale == "siblings":
            greatest = np.maximum.reduceat(self.means, choices.chosen)
            spans = greatest - np.minimum.reduceat(self.means, choices.chosen)
        else:
            spans = self._figures.spans(scale)[self._table.iterations[choices.rows]]
        return choices.spread(np.where(spans > TINY, spans, 1))

    # Bonuses

    def _bonus(self, form: Bonus, spares_ends: bool = False) -> Floats:
        """[`GREATEST_BASE` to `LEAST_SLOPE`, candidate]."""
        kept = self._bonuses_from_values if form.uses_values else self._bonuses_from_visits
        key = form, spares_ends
        if key not in kept:
            work_out = self._bonus_or_none_at_ends if spares_ends else self._bonus_bounds
            kept[key] = work_out(form)
        return kept[key]

    def _bonus_or_none_at_ends(self, form: Bonus) -> Floats:
        """A child that may be finished has either its usual bonus or none."""
        bounds = self._bonus(form).copy()
        for row in (LEAST_BASE, LEAST_SLOPE):
            np.copyto(bounds[row], 0, where=self._may_be_end)
        return bounds

    def _bonus_bounds(self, form: Bonus) -> Floats:
        table, variables = self._table, self._variables(form.parent)
        if form.uses_values:
            variables |= {"Q": self.means, "W": self._choosers_sums}
        if form.has_even_priors:
            variables["P"] = 1 / table.children[table.parents[self.choices.nodes]]

        if form.uses_priors:
            priors = variables["P"]
            least = _as_line(form, variables | {"P": np.maximum(priors - PRIOR_ROUNDING, 0)})
            greatest = _as_line(form, variables | {"P": priors + PRIOR_ROUNDING})
        else:
            least = greatest = _as_line(form, variables)
        bounds = np.empty((4, len(self.visits)))
        bounds[LEAST_BASE], bounds[LEAST_SLOPE] = least
        bounds[GREATEST_BASE], bounds[GREATEST_SLOPE] = greatest
        # A logarithm of no visits gives no bonus.
        np.copyto(bounds, 0, where=np.isnan(bounds))
        return bounds

    # The letters of a formula

    def _variables(self, parent: ParentCount) -> Variables:
        """All but W and Q, which depend on the aim. The caller may change the dictionary."""
        if parent not in self._counts:
            self._counts[parent] = {
                "n": self.visits,
                "N": self._counts_as_n(parent),
                "P": self._priors,
                "c": self._table.header.c or 1.0,
            }
        return dict(self._counts[parent])

    @cached_property
    def _priors(self) -> Floats | float:
        """One NaN stands for all of them in a trace without priors."""
        priors = self._table.priors
        return math.nan if np.isnan(priors[-1]) else priors[self.choices.nodes]

    def _counts_as_n(self, parent: ParentCount) -> Floats:
        """Where a child is not always available, its N counts the times that it was."""
        choices = self.choices
        if parent == "parent" and self._table.has_availability:
            counts = self._table.availability(choices.spread(choices.rows), choices.nodes)
            return np.maximum(counts - 1, 0)
        return choices.spread(self._parent_visits(parent))

    def _parent_visits(self, parent: ParentCount) -> Floats:
        """By choice: N. A row's figures include its own iteration, which is taken off here."""
        table, figures, rows = self._table, self._figures, self.choices.rows
        parent_rows = rows - 1
        if parent == "parent":
            return np.maximum(figures.visits[parent_rows] - 1, 0)
        if parent == "root":
            return np.maximum(figures.visits[table.root_rows[table.iterations[rows]]] - 1, 0)
        if figures.sharing.kind == "edges":
            # The position's moves include some that were tried only from its other nodes.
            return figures.descents[parent_rows] - 1
        return np.asarray(np.add.reduceat(self.visits, self.choices.chosen))


def _as_line(form: Bonus, variables: Variables) -> tuple[Floats | float, Floats | float]:
    """The bonus as a base and a slope in c. If it is not linear, its tangent at the header's c."""
    if form.is_proportional:
        return 0.0, form.term.evaluate(variables | {"c": 1.0})
    c = variables["c"]
    at_c = form.term.evaluate(variables)
    just_above = form.term.evaluate(variables | {"c": 1.001 * c})
    with np.errstate(invalid="ignore"):
        slope = (just_above - at_c) / (0.001 * c)
        return at_c - c * slope, slope
