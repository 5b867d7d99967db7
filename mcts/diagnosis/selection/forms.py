"""The selection formulas that programs use, on purpose or by mistake."""

from functools import lru_cache
from typing import Literal, NamedTuple

from mcts.search.expressions import PUCT, UCT, Expression, read_expression
from mcts.traces.reading import ParentCount
from mcts.traces.trace_format import Header

Scale = Literal["", "means", "means_and_root", "returns", "siblings"]


class Value(NamedTuple):
    """A score's first term. With `flips_after`, it is worked out for the holder, then negated."""

    term: Expression
    scale: Scale = ""
    flips_after: bool = False
    fault: str = ""
    rarity: int = 0


class Bonus(NamedTuple):
    """The rest of a score. It `takes_any_c` unless it is a multiple of another, or the header's."""

    term: Expression
    parent: ParentCount = "parent"
    takes_any_c: bool = True
    has_even_priors: bool = False
    uses_values: bool = False
    fault: str = ""
    rarity: int = 0

    @property
    def is_basic(self) -> bool:
        """Whether it differs from the others in more than its weight."""
        return self.takes_any_c and self.parent == "parent" and self.is_proportional

    @property
    def is_proportional(self) -> bool:
        """Whether it is c times something without c."""
        return _is_proportional(self.term)


@lru_cache(maxsize=512)
def _is_proportional(term: Expression) -> bool:
    if term.op not in ("*", "/", "negate"):
        return term.op == "c"
    with_c = [each for each in term.args if each.uses("c")]
    is_divisor = term.op == "/" and term.args[1].uses("c")
    return len(with_c) == 1 and not is_divisor and _is_proportional(with_c[0])


_SMOOTHED_UCT, _EVEN_PUCT = "c * sqrt(ln(N) / (1 + n))", "c * sqrt(N) / (1 + n)"
_MULTIPLES = (
    "c * sqrt(2 * ln(N) / n)",
    "2 * c * sqrt(2 * ln(N) / n)",
    "2 * c * sqrt(ln(N) / n)",
    "c * sqrt(2 * ln(N) / (1 + n))",
)
# AlphaZero's base comes first. Any other growth is found as a c that varies.
_GROWTH_BASES = 19652, 1000, 500, 200, 100, 50, 30, 20, 10
_GROWING = "(c + ln((N + {0} + 1) / {0})) * P * sqrt(N) / (1 + n)"
_PARENTS: list[tuple[ParentCount, str]] = [
    ("parent", "N"),
    ("parent", "N - 1"),
    ("parent", "N + 1"),
    ("children", "N"),
    ("children", "N + 1"),
    ("root", "N"),
    ("root", "N + 1"),
]
SCALES: dict[Scale, str] = {
    "means": "Q is scaled by the least and greatest mean seen so far.",
    "means_and_root": "Q is scaled by the least and greatest mean seen so far.",
    "returns": "Q is scaled by the least and greatest return seen so far.",
    "siblings": "Q is scaled by the least and greatest among the siblings.",
}
PARENTS: dict[ParentCount, str] = {
    "children": "N is the sum of the children's visits.",
    "root": "N is the root's visits, at every level.",
}

_DIVISION = "That is an integer division: divide as floating-point numbers."
_SUM = "It uses the value sum in place of the mean: divide W by n."
_NO_ROOT = "The square root is missing."
_NO_LOG = "The logarithm is missing: take ln of N."
_OWN_VISITS = "It uses the child's visits as N: take the parent's."
_NO_PRIORS = "The priors are ignored: multiply the bonus by P."
_NO_BONUS = "Nothing explores: the bonus is missing or 0, as it is with the child's visits as N."
_SUBTRACTED = "The bonus is subtracted: add it, with the sign that favours the chooser."
_FAULTY_VALUES = (
    ("W", _SUM),
    ("floor(W / n)", _DIVISION),
    ("trunc(W / n)", _DIVISION),
    ("0", "The mean plays no part in it."),
)
_FAULTY_UCT = (
    ("0", _NO_BONUS),
    ("c * sqrt(N / n)", _NO_LOG),
    ("c * sqrt(2 * N / n)", _NO_LOG),
    ("c * sqrt(N / (1 + n))", _NO_LOG),
    ("c * ln(N) / n", _NO_ROOT),
    ("c * 2 * ln(N) / n", _NO_ROOT),
    ("c * ln(N) / (1 + n)", _NO_ROOT),
    ("c * sqrt(ln(n) / n)", _OWN_VISITS),
    ("c * sqrt(ln(n + 1) / n)", _OWN_VISITS),
    ("c * sqrt(ln(n + 1) / (1 + n))", _OWN_VISITS),
    ("c * sqrt(floor(ln(N) / n))", _DIVISION),
    ("c * sqrt(floor(2 * ln(N) / n))", _DIVISION),
    ("c * sqrt(ln(N / n))", "The logarithm covers the fraction: take ln of N alone."),
    ("c * sqrt(ln(N)) / n", "The root misses n: it should cover the whole fraction."),
    ("c * sqrt(ln(n) / N)", "N and n are swapped."),
    ("-c * sqrt(ln(N) / n)", _SUBTRACTED),
)
_FAULTY_PUCT = (
    ("c * P * N / (1 + n)", _NO_ROOT),
    ("c * P * sqrt(n) / (1 + n)", _OWN_VISITS),
    ("c * P * sqrt(N / (1 + n))", "The root covers the fraction: it should cover N alone."),
    ("c * P * sqrt(N)", "The bonus never shrinks: divide it by 1 + n."),
    ("-c * P * sqrt(N) / (1 + n)", _SUBTRACTED),
)


class Forms:
    """All that could fit a header, and a trace with such priors."""

    def __init__(self, header: Header, has_priors: bool, are_uneven: bool) -> None:
        mean, smoothed = read_expression("Q"), read_expression("W / (1 + n)")
        self.values = [Value(mean), Value(smoothed, rarity=3), Value(smoothed, "", True, rarity=4)]
        self.values += [Value(mean, scale, rarity=6) for scale in SCALES]
        self.faulty_values = [
            Value(read_expression(text), "", flips_after, fault)
            for text, fault in _FAULTY_VALUES
            for flips_after in (False, True)
        ]
        needs_priors = header.selection == "puct" and are_uneven
        without_priors = [UCT, _SMOOTHED_UCT, *_MULTIPLES, _EVEN_PUCT, "c * sqrt(ln(2 * N) / n)"]
        with_priors = [PUCT, *map(_GROWING.format, _GROWTH_BASES), "c * P * sqrt(ln(N) / n)"]
        sound = [] if needs_priors else without_priors
        if has_priors:
            sound = [*with_priors, *sound] if header.selection == "puct" else [*sound, *with_priors]
        self.bonuses = [
            each._replace(takes_any_c=text not in _MULTIPLES)
            for place, text in enumerate(sound)
            for each in _with_each_parent(read_expression(text), rarity=min(place, 2))
        ]
        faulty = [*_FAULTY_UCT, *(_FAULTY_PUCT if has_priors else ())]
        faulty += [(text, _NO_PRIORS) for text in (_EVEN_PUCT, UCT) if needs_priors]
        self.faulty_bonuses = [
            each
            for text, fault in faulty
            for each in _with_each_parent(read_expression(text), fault, 5 * (fault == _SUBTRACTED))
        ]
        if needs_priors:
            even = _with_each_parent(read_expression(PUCT), _NO_PRIORS)
            self.faulty_bonuses += [each._replace(has_even_priors=True) for each in even]
        if header.formula:
            exploit, explore = read_expression(header.formula).terms()
            self.values.insert(0, Value(exploit, rarity=-1))
            own = _with_each_parent(explore, rarity=-10)
            is_free = header.c is None or _is_proportional(explore)
            uses_values = explore.uses("Q") or explore.uses("W")
            own = [each._replace(takes_any_c=is_free, uses_values=uses_values) for each in own]
            self.bonuses = [*own, *self.bonuses]

    @property
    def stated(self) -> tuple[Value, Bonus]:
        return self.values[0], self.bonuses[0]


@lru_cache(maxsize=256)
def _with_each_parent(term: Expression, fault: str = "", rarity: int = 0) -> list[Bonus]:
    return [
        Bonus(term.replace("N", read_expression(count)), parent, fault=fault, rarity=rarity + place)
        for place, (parent, count) in enumerate(_PARENTS if term.uses("N") else _PARENTS[:1])
    ]


def whole_formula(value: Value, bonus: Bonus) -> Expression:
    parts = [each for each in (value.term, bonus.term) if str(each) != "0"]
    return read_expression(" + ".join(map(str, parts)).replace("+ -", "- ") or "0")
