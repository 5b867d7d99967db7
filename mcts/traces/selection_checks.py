"""Checking a program's choices against its selection formula.

Each choice bounds c from one side: the chosen child must score at least as much as each visited
sibling. A way of valuing children fits the trace if some c stays within all those bounds.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from games.jit import helper, long_running
from mcts.search.formulas import puct, uct
from mcts.search.tree import ROOT, Tree, child_at
from mcts.traces.findings import Finding
from mcts.traces.path_table import ROUNDING, Floats, PathTable

UCT, PUCT, ANY_FORMULA = range(3)
# Textbooks differ on N: the parent's visits, one less, one more, or the sum over its children.
PARENT_VISITS = (0, False), (-1, False), (1, False), (0, True)
# Without a formula to go by, this many plainly bad choices count as more than bad luck.
ENOUGH_MISFITS = 10
MISFITS, ROW, RIVAL, LOW, HIGH, MEAN, VISITS, RIVAL_MEAN, RIVAL_VISITS, PARENT = range(10)


class Figures(NamedTuple):
    """Each row's visits, and its mean for the player who chooses it, after its iteration."""

    visits: Floats
    means: Floats


def check_selection(table: PathTable, earlier: list[Finding]) -> list[Finding]:
    """A program with faulty figures is judged by those, so that one fault gives one finding."""
    check = _Check(table)
    kinds = {finding["kind"] for finding in earlier}
    sound = check.recomputed(table.search.movers[table.nodes])
    figures = check.own() if earlier and table.has_stats.all() else sound
    misfit = check.run(figures, check.c_range)
    needed = ENOUGH_MISFITS if check.formula == ANY_FORMULA else 1
    if (
        misfit[MISFITS] < needed
        or check.fits(figures)
        or (figures is not sound and check.fits(sound))
    ):
        return []
    row, players = int(misfit[ROW]), table.header.players
    for player in range(
        players if players > 1 and not kinds & {"sign_not_flipped", "sign_inverted"} else 0
    ):
        favoured = check.recomputed(player)
        if check.fits(favoured):
            fix = (
                f"Every choice in the trace is the best for player {player}, as if the others "
                f"were helping. "
                "Maximise the value of the player who is choosing: flip the mean, or minimise, on "
                "the opponent's turns."
            )
            return [table.finding("opponent_cooperates", row, check.facts(misfit) + fix)]
    if check.formula == ANY_FORMULA or kinds - {"sign_not_flipped", "sign_inverted"}:
        return []
    return [table.finding("selection_mismatch", row, check.facts(misfit) + check.advice(figures))]


class _Check:
    def __init__(self, table: PathTable) -> None:
        self.table, header = table, table.header
        has_priors = not np.isnan(table.search.priors[1:]).any()
        formulas = {"uct": UCT, "puct": PUCT if has_priors else ANY_FORMULA}
        self.formula = formulas.get(header.selection or "", ANY_FORMULA)
        self.c_range = 0.0, math.inf
        if header.c is not None and self.formula != ANY_FORMULA:
            # c itself may be written rounded: 1.414, or 1.41.
            margin = 5e-3 if round(header.c, 2) == header.c != round(header.c, 1) else 5e-4
            self.c_range = max(0.0, header.c - margin), header.c + margin

    def recomputed(self, players: NDArray[np.int32] | int) -> Figures:
        table = self.table
        return Figures(table.visits, table.running_sum(table.returns_of(players)) / table.visits)

    def own(self) -> Figures:
        table = self.table
        means = table.own_sums / np.maximum(table.own_visits, 1)
        opposite = (1 if table.header.value_range == "unit" else 0) - means
        is_chooser = table.holders == table.search.movers[table.nodes]
        return Figures(
            np.ascontiguousarray(table.own_visits), np.where(is_chooser, means, opposite)
        )

    def run(
        self,
        figures: Figures,
        c_range: tuple[float, float],
        convention: tuple[int, bool] = PARENT_VISITS[0],
    ) -> Floats:
        search = self.table.search
        result = np.zeros(PARENT + 1)
        result[LOW], result[HIGH] = c_range
        latest = Figures(*np.zeros((2, search.node_count)))
        _scan(
            search.tree,
            search.path_nodes,
            search.priors,
            figures,
            latest,
            self.formula,
            *convention,
            self.table.mean_slack,
            result,
        )
        return result

    def fits(self, figures: Figures) -> bool:
        conventions = PARENT_VISITS[:1] if self.formula == ANY_FORMULA else PARENT_VISITS
        return any(self.run(figures, self.c_range, each)[MISFITS] == 0 for each in conventions)

    def facts(self, misfit: Floats) -> str:
        table, c = self.table, self.table.header.c
        chosen = int(table.nodes[int(misfit[ROW])])

        def describe(node: int, mean: float, visits: float) -> str:
            figures = f"mean {mean:.4g} for the chooser, visits {visits:g}"
            if c is not None and self.formula != ANY_FORMULA:
                prior = table.search.priors[node]
                figures += (
                    f", score {mean + c * bonus(self.formula, prior, misfit[PARENT], visits):.4g}"
                )
            return f"{table.name(node)} ({figures})"

        return (
            f"Expected selection to prefer "
            f"{describe(int(misfit[RIVAL]), misfit[RIVAL_MEAN], misfit[RIVAL_VISITS])}, "
            f"but it took {describe(chosen, misfit[MEAN], misfit[VISITS])}. "
        )

    def advice(self, figures: Figures) -> str:
        free = self.run(figures, (0.0, math.inf))
        if free[MISFITS] == 0:
            return (
                f"Its choices all fit a c from {free[LOW]:.3g} to {free[HIGH]:.3g}: check the "
                f"constant, a factor of 2 under the root, and the logarithm's base."
            )
        if self.fits(figures._replace(means=-figures.means)):
            return (
                "Every choice is the worst for the player who makes it: flip the sign of the mean "
                "in the score."
            )
        return (
            "No value of c explains its choices: check that the score uses the mean and not the "
            "sum, the parent's visits as N, and the maximum."
        )


@helper
def bonus(formula: int, prior: float, parent_visits: float, visits: float) -> float:
    """The exploration term for c = 1."""
    return (
        puct(1.0, prior, parent_visits, visits)
        if formula == PUCT
        else uct(1.0, parent_visits, visits)
    )


@helper
def admits(result: Floats, lead: float, more_bonus: float) -> bool:
    """Narrow c to where `lead + c * more_bonus` is not negative, unless that leaves none."""
    low, high = result[LOW], result[HIGH]
    if more_bonus > 0:
        low = max(low, -lead / more_bonus)
    elif more_bonus < 0:
        high = min(high, -lead / more_bonus)
    if low > high or (more_bonus == 0 and lead < 0):
        return False
    result[LOW], result[HIGH] = low, high
    return True


@long_running
def _scan(
    tree: Tree,
    nodes: NDArray[np.int32],
    priors: Floats,
    figures: Figures,
    latest: Figures,
    formula: int,
    offset: int,
    sum_children: bool,
    slack: float,
    result: Floats,
) -> None:
    """Count the choices that do not fit, up to `ENOUGH_MISFITS`, and describe the first."""
    parent_visits = 0.0
    for row in range(len(nodes)):
        node = nodes[row]
        visits, mean = latest.visits[node], latest.means[node]
        parent = tree.nodes[node].parent
        siblings = tree.nodes[parent].children if node != ROOT and visits > 0 else 0
        total = 0.0 if sum_children else max(parent_visits + offset, 0.0)
        for index in range(siblings if sum_children else 0):
            total += latest.visits[child_at(tree, parent, index)]
        for index in range(siblings):
            rival = child_at(tree, parent, index)
            if latest.visits[rival] <= 0:
                continue
            lead = mean - latest.means[rival] + slack
            if formula == ANY_FORMULA:
                # With equal priors, no formula takes a worse mean that has as many visits.
                fits = lead >= 0 or visits < latest.visits[rival]
            else:
                more = bonus(formula, priors[node], total, visits) - bonus(
                    formula, priors[rival], total, latest.visits[rival]
                )
                rounding = ROUNDING * math.sqrt(total) * result[LOW] if formula == PUCT else 0.0
                fits = admits(result, lead + rounding, more)
            if not fits:
                if result[MISFITS] == 0:
                    result[ROW], result[RIVAL], result[PARENT] = row, rival, total
                    result[MEAN], result[VISITS] = mean, visits
                    result[RIVAL_MEAN], result[RIVAL_VISITS] = (
                        latest.means[rival],
                        latest.visits[rival],
                    )
                result[MISFITS] += 1
                break
        if result[MISFITS] == ENOUGH_MISFITS:
            return
        parent_visits = visits
        latest.visits[node], latest.means[node] = figures.visits[row], figures.means[row]
