"""Scoring by a formula that was typed, or by a named one whose Q other rules change."""

import math
from typing import Annotated, Any

from pydantic import Field, field_validator

from games.bits import prefetch
from games.compiling.block import Floats, Ids, IntRows
from games.jit import helper
from games.protocol import Game
from mcts.search.declaring import Control, Declaration, OwnSetting, Selection
from mcts.search.expressions import NAMED, FormulaError, read_expression
from mcts.search.loop_settings import LoopSettings
from mcts.search.paths import visits_at
from mcts.search.plan import EXPLOIT, EXPLORE, PRIOR, VISITS, Plan, Q, W, apply, mean_of
from mcts.search.rules.priors import prior_of
from mcts.search.rules.program import assemble, run
from mcts.search.rules.questions import Figure
from mcts.search.rules.rule import Rule
from mcts_messages import Message

Q_FIGURE = Figure("q", "value", "Q", symbol="Q", replaces="value")  # as the formula got it
LOWEST = -1e15  # what a term of minus infinity counts as


TYPED = Selection(
    "formula",
    description="The child with the highest score is chosen.",
    formula=NAMED["uct"],
    own_setting=OwnSetting("formula", NAMED["uct"], Message("settings.formula_unread")),
)
# What the form offers to start from.
EXAMPLES: dict[str, dict[str, Any]] = {
    "uct": {"formula": NAMED["uct"], "c": 2**0.5},
    "no_logarithm": {"formula": "Q + c * sqrt(N) / n", "c": 0.2},
    "tuned": {
        "formula": "Q + c * sqrt(ln(N) / n * min(1, 1 - Q^2 + 4 * sqrt(2 * ln(N) / n)))",
        "c": 1,
    },
    "greedy": {"formula": "W / n"},
    "alphazero": {
        "formula": "Q + (c + ln((N + 19653) / 19652)) * P * sqrt(N) / (1 + n)",
        "c": 1.25,
        "expansion": "all",
    },
    "leela": {"formula": NAMED["puct"], "c": 1.1, "expansion": "all", "first_play": 0.2},
}


class FormulaSettings(LoopSettings):
    formula: Annotated[str | None, Control("search")] = Field(
        default_factory=lambda: None,
        description="For selection formula: a text such as Q + c * sqrt(ln(N) / n).",
    )

    declares = Declaration(selections=[TYPED])

    @field_validator("formula")
    @classmethod
    def _can_be_read(cls, text: str | None) -> str | None:
        try:
            if text is not None:
                read_expression(text)
        except FormulaError as error:
            raise ValueError(error.reason) from None
        return text

    @property
    def chosen_selection(self) -> Selection:
        """A formula that has a P is expanded as PUCT is."""
        if self.selection != TYPED.name or self.formula is None:
            return super().chosen_selection
        typed = TYPED._replace(formula=self.formula)
        if read_expression(self.formula).uses("P"):
            return typed._replace(reads_priors=True, defaults={"expansion": "all"})
        return typed


class Formula(Rule):
    code: IntRows
    registers: Floats  # the sheet, row after row
    needs_all: bool  # W or P is read, and not just Q and n

    declared_figures = (Q_FIGURE,)

    @staticmethod
    def applies(settings: FormulaSettings, game: Game, plan: Plan) -> bool:
        return bool(settings.formula or len(plan.set_q))

    def set_up(self, settings: FormulaSettings) -> None:
        formula = settings.scored_by
        self.needs_all = formula.uses("W") or formula.uses("P")
        self.code, self.plan.sheet = assemble(formula, settings.c, self.plan.sheet.shape[1])
        self.registers = self.plan.sheet.reshape(-1)

    def figures(self, children: Ids) -> dict[str, list[Any]]:
        return {"q": self.plan.sheet[Q, : len(children)].tolist()}

    def score(self, node: int, count: int) -> None:
        tree, plan, sheet = self.tree, self.plan, self.plan.sheet
        first = tree.nodes[node].links
        for index in range(count):
            row = tree.nodes[tree.links[first + index]]
            prefetch(tree.links, row.links)
            mean, visits = mean_of(plan, row.value_sum, row.visits), row.visits
            sheet[Q, index], sheet[VISITS, index] = mean, visits
        for index in range(count if self.needs_all else 0):
            child = tree.links[first + index]
            sheet[W, index] = tree.nodes[child].value_sum / plan.unit
            sheet[PRIOR, index] = prior_of(tree, plan, node, child)
        apply(plan.set_q, (node, count))
        run(self.code, self.registers, plan, visits_at(tree, node), count)
        size = 0.0
        for index in range(count):
            size += abs(sheet[EXPLOIT, index]) + abs(sheet[EXPLORE, index])
        for index in range(0 if size < -LOWEST else count):
            settle(plan, index)


@helper
def set_mean(plan: Plan, index: int, mean: float) -> None:
    """For a `set_q`: give a child another Q, and the W that goes with it."""
    plan.sheet[Q, index], plan.sheet[W, index] = mean, mean * plan.sheet[VISITS, index]


@helper
def settle(plan: Plan, index: int) -> None:
    """A term that is no number is infinite for an unvisited child, and 0 for any other."""
    sheet, is_infinite = plan.sheet, False
    for row in range(EXPLOIT, EXPLORE + 1):
        term = sheet[row, index]
        if math.isnan(term):
            term = 0.0 if sheet[VISITS, index] else math.inf
        is_infinite |= term > -LOWEST
        sheet[row, index] = 0 if term > -LOWEST else max(term, LOWEST)
    if is_infinite:
        sheet[EXPLORE, index] = math.inf
