"""What a student can be asked to work out. A task holds all the figures that its answer needs.

It also knows what each of the usual mistakes would give in place of the answer.
"""

import math
import re
from functools import cached_property, lru_cache
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from games.protocol import Strict
from mcts.search.expressions import Expression, read_expression
from mcts_messages import Message

Mistake = Literal[
    "child_visits",
    "log_ten",
    "mean_only",
    "viewpoint",
    "no_one_added",
    "no_prior",
    "no_discount",
    "no_reward",
    "mean_of_moves",
    "equal_chances",
    "not_counted",
    "rounding",
]
Figure = Annotated[float, Field(ge=-1e15, le=1e15)]
Name = Annotated[str, Field(max_length=200)]

TIE = 1e-9
_ONE_MORE = read_expression("1 + n")
_ZERO_AND_ONE = np.array([0.0, 1.0])
_LOG_OF_TEN = Expression("number", value=math.log(10))


def written(value: float, decimals: int = 4) -> str:
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    return f"{round(value, decimals) + 0:.15g}".replace("-", "−")


def _factor(value: float) -> str:
    return f"({written(value)})" if value < 0 else written(value)


class _Worked(Strict):
    """`known` is the engine's own result, for figures that were rounded to be shown."""

    known: Figure | Literal["infinity"] | None = None

    def right(self) -> float:
        if self.known is None:
            return self.worked_out()
        return math.inf if self.known == "infinity" else self.known

    def worked_out(self) -> float:
        raise NotImplementedError

    def mistaken(self) -> dict[Mistake, float]:
        raise NotImplementedError

    def arithmetic(self) -> str:
        """What stands before the equals sign."""
        raise NotImplementedError


class ScoreTask(_Worked):
    """A child's score. Between two opponents, Q and the other player's Q add up to `both`."""

    kind: Literal["score"] = "score"
    formula: str | None = None
    figures: dict[Name, Figure] = Field({}, max_length=20)
    both: Figure | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        parts = read_expression(self.formula).parts() if self.formula else ()
        lacks = any(not part.args and part.op not in ("number", *self.figures) for part in parts)
        if lacks or not (self.formula or self.known is not None):
            raise ValueError(Message("teaching.figures_missing"))
        return self

    def worked_out(self) -> float:
        return self._value(read_expression(self.formula)) if self.formula else math.nan

    def mistaken(self) -> dict[Mistake, float]:
        formulas = _mistaken_formulas(self.formula or "0", self.both)
        return {mistake: self._value(formula) for mistake, formula in formulas.items()}

    def arithmetic(self) -> str:
        def figure(symbol: re.Match[str]) -> str:
            return _factor(self.figures[symbol[0]]) if symbol[0] in self.figures else symbol[0]

        text = re.sub(r"[A-Za-z]+", figure, self.formula or "")
        return text.replace("sqrt", "√").replace(" * ", "·")

    def _value(self, formula: Expression) -> float:
        return float(formula.evaluate({"n": math.nan, **self.figures}))


@lru_cache(maxsize=64)
def _mistaken_formulas(text: str, both: float | None) -> dict[Mistake, Expression]:
    """Those that differ from the right one."""
    formula, own = read_expression(text), Expression("Q")
    turned = own if both is None else Expression("-", (Expression("number", value=both), own))
    mistaken: dict[Mistake, Expression] = {
        "mean_only": formula.terms()[0],
        "child_visits": formula.replace("N", Expression("n")),
        "log_ten": _with_log_ten(formula),
        "viewpoint": formula.replace("Q", turned),
        "no_one_added": _without_one_added(formula),
        "no_prior": formula.replace("P", Expression("number", value=1)),
    }
    return {mistake: each for mistake, each in mistaken.items() if each != formula}


def _with_log_ten(term: Expression) -> Expression:
    inner = term._replace(args=tuple(map(_with_log_ten, term.args)))
    return Expression("/", (inner, _LOG_OF_TEN)) if term.op in ("ln", "log") else inner


def _without_one_added(term: Expression) -> Expression:
    if term == _ONE_MORE:
        return Expression("n")
    return term._replace(args=tuple(map(_without_one_added, term.args)))


class VisitsTask(_Worked):
    """A node's visits after the backup."""

    kind: Literal["visits"] = "visits"
    before: Figure

    def worked_out(self) -> float:
        return self.before + 1

    def mistaken(self) -> dict[Mistake, float]:
        return {"not_counted": self.before}

    def arithmetic(self) -> str:
        return f"{written(self.before)} + 1"


class _Paid(_Worked):
    """A node gets the `reward` of the move into it, and the discounted value from below."""

    reward: Figure = 0
    discount: Figure = 1

    def _paid(self, below: float) -> float:
        return self.reward + self.discount * below

    def _unpaid(self, below: float) -> dict[Mistake, float]:
        return {"no_discount": self.reward + below, "no_reward": self.discount * below}

    def _paid_text(self, below: str) -> str:
        is_plain = (self.reward, self.discount) == (0, 1)
        return below if is_plain else f"{written(self.reward)} + {written(self.discount)}·{below}"


class SumTask(_Paid):
    """A node's value sum after the backup. `result` is for the node's own player."""

    kind: Literal["value_sum"] = "value_sum"
    before: Figure
    result: Figure
    both: Figure | None = None

    def worked_out(self) -> float:
        return self.before + self._paid(self.result)

    def mistaken(self) -> dict[Mistake, float]:
        gains = self._unpaid(self.result)
        if self.both is not None:
            gains = {"viewpoint": self._paid(self.both - self.result), **gains}
        return {mistake: self.before + gain for mistake, gain in gains.items()}

    def arithmetic(self) -> str:
        return f"{written(self.before)} + {self._paid_text(_factor(self.result))}"


class Weighted(Strict):
    weight: Annotated[float, Field(ge=0, le=1e15)]
    value: Figure


class ValueTask(_Paid):
    """A node's recomputed value: from the `best` of its terms, or from their weighted `mean`."""

    kind: Literal["value"] = "value"
    rule: Literal["best", "mean"]
    terms: list[Weighted] = Field(min_length=1, max_length=2000)

    def worked_out(self) -> float:
        return self._paid(self._below())

    def mistaken(self) -> dict[Mistake, float]:
        found = self._unpaid(self._below())
        if self.rule == "best":
            found["mean_of_moves"] = self._paid(self._mean())
        else:
            found["equal_chances"] = self._paid(sum(x.value for x in self.terms) / len(self.terms))
        return found

    def arithmetic(self) -> str:
        if len(self.terms) == 1:
            return self._paid_text(_factor(self.terms[0].value))
        if self.rule == "best":
            return self._paid_text(f"max({', '.join(written(x.value) for x in self.terms)})")
        total = sum(each.weight for each in self.terms)
        weighted = " + ".join(f"{written(x.weight)}·{_factor(x.value)}" for x in self.terms)
        return self._paid_text(f"({weighted})" + f" / {written(total)}" * (abs(total - 1) > TIE))

    def _below(self) -> float:
        return max(each.value for each in self.terms) if self.rule == "best" else self._mean()

    def _mean(self) -> float:
        total = sum(each.weight for each in self.terms)
        return sum(each.weight * each.value for each in self.terms) / total if total else math.nan


class SwitchingTask(_Worked):
    """The c at which another child first overtakes the best one, as c is lowered.

    The formula is a value plus c times a bonus, so each child's score is a straight line in c.
    """

    kind: Literal["switching_c"] = "switching_c"
    children: list[ScoreTask]

    def worked_out(self) -> float:
        return self._crossing(self._formula())[0]

    def mistaken(self) -> dict[Mistake, float]:
        formulas = _mistaken_formulas(self.children[0].formula or "0", self.children[0].both)
        return {mistake: self._crossing(formula)[0] for mistake, formula in formulas.items()}

    def arithmetic(self) -> str:
        _, value, bonus, rival, rivals_bonus = self._crossing(self._formula())
        above = f"{written(rival)} − {_factor(value)}"
        return f"({above}) / ({written(bonus)} − {written(rivals_bonus)})"

    def _formula(self) -> Expression:
        return read_expression(self.children[0].formula or "0")

    @cached_property
    def _leader(self) -> int:
        scores = [each.worked_out() for each in self.children]
        return scores.index(max(scores))

    def _crossing(self, formula: Expression) -> tuple[float, ...]:
        """The c, then the value and the bonus of the best child and of the one that passes it."""
        ends = [formula.evaluate(each.figures | {"c": _ZERO_AND_ONE}) for each in self.children]
        lines = [
            (float(each.flat[0]), float(each.flat[-1] - each.flat[0]))
            for each in map(np.asarray, ends)
        ]
        value, bonus = lines[self._leader]
        crossings = [
            ((other - value) / (bonus - others_bonus), value, bonus, other, others_bonus)
            for other, others_bonus in lines
            if other > value + TIE and others_bonus < bonus - TIE
        ]
        return max(crossings, default=(math.nan,))


class ChoiceTask(Strict):
    """Which child selection takes. Any that ties for the best score is right."""

    kind: Literal["choice"] = "choice"
    children: dict[Name, ScoreTask] = Field(min_length=1, max_length=2000)

    def right(self) -> list[str]:
        return highest({name: each.right() for name, each in self.children.items()})

    def mistaken(self) -> dict[Mistake, list[str]]:
        """Only those that make one child the best, since a tie could explain any guess."""
        scores = {name: each.mistaken() for name, each in self.children.items() if each.formula}
        best = {
            mistake: highest({name: each.get(mistake, math.nan) for name, each in scores.items()})
            for mistake in next(iter(scores.values()), ())
        }
        return {mistake: names for mistake, names in best.items() if len(names) == 1}


class PickTask(Strict):
    """A name that follows from a rule, and from no arithmetic."""

    kind: Literal["pick"] = "pick"
    known: Name

    def right(self) -> list[str]:
        return [self.known]

    def mistaken(self) -> dict[Mistake, list[str]]:
        return {}


def highest(scores: dict[str, float]) -> list[str]:
    top = max((each for each in scores.values() if not math.isnan(each)), default=math.nan)
    return [name for name, score in scores.items() if score >= top - TIE]


NumberTask = ScoreTask | VisitsTask | SumTask | ValueTask | SwitchingTask
Task = NumberTask | ChoiceTask | PickTask
