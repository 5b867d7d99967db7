"""A selection formula as data: a small tree over named figures, read from text and never run."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache, reduce
from typing import Any, NamedTuple, NoReturn, NotRequired

import numpy as np
from typing_extensions import TypedDict

from mcts.errors import LabError
from mcts_messages import Message

FIGURES = "Q", "W", "n", "N", "P", "c"
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": np.sqrt,
    "ln": np.log,
    "log": np.log,
    "exp": np.exp,
    "abs": np.abs,
    "floor": np.floor,
    "trunc": np.trunc,
    "min": np.minimum,
    "max": np.maximum,
}
OPERATORS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "negate": np.negative,
}
NUMBER = "number"
UCT, PUCT = "c * sqrt(ln(N) / n)", "c * P * sqrt(N) / (1 + n)"
NAMED = {"uct": f"Q + {UCT}", "puct": f"Q + {PUCT}"}
# A long sum is a deep tree too, and JSON writers and readers limit depth.
LONGEST, DEEPEST, MOST_OPERATORS = 300, 20, 50

_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "negate": 3, "^": 4}
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[A-Za-z_]\w*|\*\*|\S", re.A)
_SPELLINGS = {"**": "^", "×": "*", "·": "*", "⋅": "*", "−": "-", "÷": "/", "√": "sqrt"}


class FormulaError(LabError):
    """`reason` is the message without its full stop."""

    character: int
    reason: str


class ExpressionRecord(TypedDict):
    """`op` is a figure's or a function's name, an operator, `negate`, or `number` with a value."""

    op: str
    value: NotRequired[float]
    args: list["ExpressionRecord"]


class FormulaRecord(TypedDict):
    """A score is `exploit` plus `explore`. `text` is their sum, written out."""

    text: str
    exploit: ExpressionRecord
    explore: ExpressionRecord


class Expression(NamedTuple):
    op: str
    args: tuple["Expression", ...] = ()
    value: float = 0

    def __str__(self) -> str:
        if self.op == NUMBER:
            return f"{self.value:.15g}"
        if self.op not in OPERATORS:
            return f"{self.op}({', '.join(map(str, self.args))})" if self.args else self.op
        binding = _BINDING[self.op]
        if self.op == "negate":
            return f"-{self.args[0]._within(binding)}"
        left, right = self.args
        if self.op == "^":
            return f"{left._within(binding + 1)}^{right._within(binding)}"
        return f"{left._within(binding)} {self.op} {right._within(binding + 1)}"

    def _within(self, binding: int) -> str:
        return f"({self})" if _BINDING.get(self.op, binding) < binding else str(self)

    def parts(self) -> Iterator["Expression"]:
        """Itself and everything in it, each after its arguments."""
        for argument in self.args:
            yield from argument.parts()
        yield self

    def uses(self, figure: str) -> bool:
        return any(part.op == figure for part in self.parts())

    def replace(self, figure: str, new: "Expression") -> "Expression":
        if self.op == figure:
            return new
        return self._replace(args=tuple(each.replace(figure, new) for each in self.args))

    def terms(self) -> tuple["Expression", "Expression"]:
        """`exploit`, the first term of the sum, and `explore`, the rest."""
        first, later = self, list[Expression]()
        while first.op in ("+", "-"):
            later.append(first)
            first = first.args[0]
        if not later:
            return first, Expression(NUMBER)
        second = later.pop()
        rest = second.args[1] if second.op == "+" else Expression("negate", second.args[1:])
        for each in reversed(later):
            rest = Expression(each.op, (rest, each.args[1]))
        return first, rest

    def evaluate(self, figures: Mapping[str, Any]) -> Any:
        """For numbers or arrays. A division by zero gives infinity or NaN, with no warning."""
        with np.errstate(all="ignore"):
            return self._evaluate(figures)

    def _evaluate(self, figures: Mapping[str, Any]) -> Any:
        if not self.args:
            return self.value if self.op == NUMBER else figures[self.op]
        function = OPERATORS.get(self.op) or FUNCTIONS[self.op]
        return function(*(each._evaluate(figures) for each in self.args))

    def record(self) -> ExpressionRecord:
        record: ExpressionRecord = {"op": self.op, "args": [each.record() for each in self.args]}
        if self.op == NUMBER:
            record["value"] = self.value
        return record


def formula_record(formula: Expression) -> FormulaRecord:
    exploit, explore = formula.terms()
    return {"text": str(formula), "exploit": exploit.record(), "explore": explore.record()}


@lru_cache(maxsize=512)
def read_expression(text: str) -> Expression:
    """A mistake is refused with its place, counted in characters from 1."""
    if len(text) > LONGEST:
        _refuse(LONGEST, Message("settings.too_long", most=LONGEST))
    return _Parser(text).whole()


def _refuse(index: int, cause: str) -> NoReturn:
    reason = Message("settings.at_character", character=index + 1, cause=cause)
    message = Message("settings.formula_mistake", reason=reason)
    error = FormulaError("invalid_value", message, "formula")
    error.character, error.reason = index + 1, reason
    raise error


def _plain(letter: str) -> str:
    """A full-width letter as the plain one. A superscript stays, since n² is not n2."""
    is_wide = unicodedata.east_asian_width(letter) == "F"
    return unicodedata.normalize("NFKC", letter)[0] if is_wide else letter


class _Parser:
    def __init__(self, text: str) -> None:
        plain = "".join(" " if letter.isspace() else _plain(letter) for letter in text)
        found = [
            (_SPELLINGS.get(each[0], each[0]), each.start()) for each in _TOKEN.finditer(plain)
        ]
        operators = [at for token, at in found if token in OPERATORS or token == ","]
        if len(operators) > MOST_OPERATORS:
            _refuse(
                operators[MOST_OPERATORS], Message("settings.many_operators", most=MOST_OPERATORS)
            )
        self._tokens, self._depth = [("", len(text)), *reversed(found)], 0

    def whole(self) -> Expression:
        expression = self._chain(1)
        self._expect("")
        return expression

    def _take(self, *wanted: str) -> str | None:
        return self._tokens.pop()[0] if self._tokens[-1][0] in wanted else None

    def _expect(self, wanted: str) -> None:
        token, at = self._tokens[-1]
        if self._take(wanted) is not None:
            return
        if not token:
            _refuse(at, Message("settings.open_bracket"))
        if token == "(" or token[-1].isalnum():
            _refuse(at, Message("settings.no_operator", token=token))
        _refuse(at, Message("settings.stray_token", token=token))

    def _chain(self, binding: int) -> Expression:
        """A sum, or with the next binding a product."""
        if binding == _BINDING["negate"]:
            return self._signed()
        operators = [name for name, own in _BINDING.items() if own == binding]
        left = self._chain(binding + 1)
        while operator := self._take(*operators):
            left = Expression(operator, (left, self._chain(binding + 1)))
        return left

    def _signed(self) -> Expression:
        self._depth += 1
        if self._depth > DEEPEST:
            _refuse(self._tokens[-1][1], Message("settings.too_deep", most=DEEPEST))
        if sign := self._take("-", "+"):
            result = Expression("negate", (self._signed(),)) if sign == "-" else self._signed()
        else:
            result = self._atom()
            if self._take("^"):
                result = Expression("^", (result, self._signed()))
        self._depth -= 1
        return result

    def _atom(self) -> Expression:
        token, at = self._tokens.pop()
        if token in FIGURES:
            return Expression(token)
        if token in FUNCTIONS:
            return self._call(token, at)
        if token == "(":
            inner = self._chain(1)
            self._expect(")")
            return inner
        if re.match(r"\.?[0-9]", token):
            if float(token) == np.inf:
                _refuse(at, Message("settings.large_number"))
            return Expression(NUMBER, value=float(token))
        if token.isidentifier():
            _refuse(at, Message("settings.unknown_name", token=token, known=[*FIGURES, *FUNCTIONS]))
        _refuse(at, Message("settings.no_operand"))

    def _call(self, name: str, at: int) -> Expression:
        if not self._take("("):
            _refuse(at, Message("settings.no_brackets", name=name))
        arguments = [self._chain(1)]
        takes_several = name in ("min", "max")
        while takes_several and self._take(","):
            arguments.append(self._chain(1))
        self._expect(")")
        if not takes_several:
            return Expression(name, tuple(arguments))
        if len(arguments) == 1:
            _refuse(at, Message("settings.one_value", name=name))
        return reduce(lambda *pair: Expression(name, pair), arguments)
