"""The values and bonuses that are worth trying on one trace, and their pairs.

Each term has a `rarity`. Pairs are tried in the order of their summed rarities, so where several
fit, the one that is reported is the most ordinary.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product

from mcts.diagnosis.selection import known_terms as known
from mcts.diagnosis.selection.known_terms import Scale
from mcts.search.expressions import NUMBER, PUCT, UCT, Expression, read_expression
from mcts.traces.trace_format import Header
from mcts.traces.workings import ParentCount

ZERO = Expression(NUMBER)

# The header's own formula comes before everything else.
STATED_VALUE_RARITY, STATED_BONUS_RARITY = -1, -10
SMOOTHED_RARITY, SCALED_RARITY = 3, 6
GREATEST_BONUS_RARITY = 2  # of a sound bonus, before that of its N is added
SUBTRACTED_RARITY = 5


@dataclass(frozen=True, eq=False)
class Value:
    """A score's first term.

    scale         the range that it is divided by, if any
    flips_after   where a node holds the opponent's value, the term is worked out from that and
                  then negated. Otherwise the value sum is turned into the chooser's first
    fault         what is wrong with it, if it is a mistake
    """

    term: Expression
    scale: Scale | None = None
    flips_after: bool = False
    fault: str | None = None
    rarity: int = 0


@dataclass(frozen=True, eq=False)
class Bonus:
    """The rest of a score.

    parent            whose visits N is
    takes_any_c       whether to try it with another c than the header's
    has_even_priors   P is the same for all siblings, whatever the trace says
    fault             what is wrong with it, if it is a mistake
    """

    term: Expression
    parent: ParentCount = "parent"
    takes_any_c: bool = True
    has_even_priors: bool = False
    fault: str | None = None
    rarity: int = 0

    @cached_property
    def is_proportional(self) -> bool:
        return _is_proportional(self.term)

    @cached_property
    def uses_values(self) -> bool:
        """Only a header's own formula does, as UCB1-Tuned would."""
        return self.term.uses("Q") or self.term.uses("W")

    @cached_property
    def uses_priors(self) -> bool:
        return self.term.uses("P")

    @property
    def is_basic(self) -> bool:
        """Whether to try it with a c that varies.

        Such a c can stand in for any factor that siblings have in common. So multiples of a bonus,
        and other counts as N, would only repeat the trial.
        """
        return self.takes_any_c and self.parent == "parent" and self.is_proportional


Pair = tuple[Value, Bonus]


class Forms:
    """The terms that could go with a header, in a trace with such priors."""

    def __init__(self, header: Header, has_priors: bool, has_uneven_priors: bool) -> None:
        # Where siblings have equal priors, leaving P out only changes the meaning of c.
        must_use_priors = header.selection == "puct" and has_uneven_priors
        self._values = _sound_values()
        self._bonuses = _sound_bonuses(header, has_priors, must_use_priors)
        self._wrong_bonuses = _wrong_bonuses(has_priors, must_use_priors)
        if header.formula:
            value, bonus = read_expression(header.formula).terms()
            takes_any_c = header.c is None or _is_proportional(bonus)
            stated = _with_each_count(bonus, takes_any_c=takes_any_c, rarity=STATED_BONUS_RARITY)
            self._values = [Value(value, rarity=STATED_VALUE_RARITY), *self._values]
            self._bonuses = [*stated, *self._bonuses]

    @property
    def stated(self) -> Pair:
        """The header's formula. If it names none, this is UCT."""
        return self._values[0], self._bonuses[0]

    @cached_property
    def sound_pairs(self) -> list[Pair]:
        return _commonest_first(product(self._values, self._bonuses))

    @cached_property
    def wrong_pairs(self) -> list[Pair]:
        """Those with a mistake in just one of the two terms."""
        unscaled = [value for value in self._values if not value.scale]
        with_wrong_bonus = product(unscaled, self._wrong_bonuses)
        with_wrong_value = product(_wrong_values(), self._bonuses)
        return _commonest_first([*with_wrong_bonus, *with_wrong_value])


def whole_formula(value: Value, bonus: Bonus) -> Expression:
    """Their sum as one would write it: with no term of 0, and no plus before a minus."""
    terms = [str(term) for term in (value.term, bonus.term) if term != ZERO]
    return read_expression(" + ".join(terms).replace("+ -", "- ") or "0")


def _commonest_first(pairs: Iterable[Pair]) -> list[Pair]:
    return sorted(pairs, key=lambda pair: pair[0].rarity + pair[1].rarity)


def _sound_values() -> list[Value]:
    mean, smoothed = read_expression(known.MEAN), read_expression(known.SMOOTHED_MEAN)
    return [
        Value(mean),
        Value(smoothed, rarity=SMOOTHED_RARITY),
        Value(smoothed, flips_after=True, rarity=SMOOTHED_RARITY + 1),
        *(Value(mean, scale, rarity=SCALED_RARITY) for scale in known.SCALES),
    ]


def _wrong_values() -> list[Value]:
    return [
        Value(read_expression(text), flips_after=flips_after, fault=fault)
        for text, fault in known.WRONG_VALUES.items()
        for flips_after in (False, True)
    ]


def _sound_bonuses(header: Header, has_priors: bool, must_use_priors: bool) -> list[Bonus]:
    texts: Sequence[str]
    if not has_priors:
        texts = known.BONUSES_WITHOUT_PRIORS
    elif must_use_priors:
        texts = known.BONUSES_WITH_PRIORS
    elif header.selection == "puct":
        texts = known.BONUSES_WITH_PRIORS + known.BONUSES_WITHOUT_PRIORS
    else:
        texts = known.BONUSES_WITHOUT_PRIORS + known.BONUSES_WITH_PRIORS
    bonuses: list[Bonus] = []
    for place, text in enumerate(texts):
        bonuses += _with_each_count(
            read_expression(text),
            takes_any_c=text not in known.MULTIPLES,
            rarity=min(place, GREATEST_BONUS_RARITY),
        )
    return bonuses


def _wrong_bonuses(has_priors: bool, must_use_priors: bool) -> list[Bonus]:
    faults = dict(known.WRONG_BONUSES_WITHOUT_PRIORS)
    if has_priors:
        faults |= known.WRONG_BONUSES_WITH_PRIORS
    if must_use_priors:
        faults |= {known.PUCT_WITHOUT_PRIORS: known.NO_PRIORS, UCT: known.NO_PRIORS}
    bonuses: list[Bonus] = []
    for text, fault in faults.items():
        rarity = SUBTRACTED_RARITY if fault is known.SUBTRACTED else 0
        bonuses += _with_each_count(read_expression(text), fault=fault, rarity=rarity)
    if must_use_priors:
        puct = _with_each_count(read_expression(PUCT), fault=known.NO_PRIORS)
        bonuses += [replace(bonus, has_even_priors=True) for bonus in puct]
    return bonuses


@lru_cache(maxsize=256)
def _with_each_count(
    term: Expression, *, takes_any_c: bool = True, fault: str | None = None, rarity: int = 0
) -> tuple[Bonus, ...]:
    """The bonus once for each way of counting N, each a little rarer than the one before."""
    counts = known.PARENT_COUNTS if term.uses("N") else known.PARENT_COUNTS[:1]
    return tuple(
        Bonus(
            term.replace("N", read_expression(count)),
            parent,
            takes_any_c,
            fault=fault,
            rarity=rarity + place,
        )
        for place, (parent, count) in enumerate(counts)
    )


def _is_proportional(term: Expression) -> bool:
    """Whether it is c times something without c."""
    if term.op not in ("*", "/", "negate"):
        return term.op == "c"
    if term.op == "/" and term.args[1].uses("c"):
        return False
    factors_with_c = [factor for factor in term.args if factor.uses("c")]
    return len(factors_with_c) == 1 and _is_proportional(factors_with_c[0])
