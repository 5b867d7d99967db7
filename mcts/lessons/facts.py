"""The figures that a lesson's text may quote and its claims may compare.

A fact is a dotted path into what the API returns, such as `best.visits` or `step.iteration`.
"""

import operator
import re
from functools import cached_property
from typing import Any

from typing_extensions import TypedDict

from mcts.errors import LabError
from mcts.validation import shown
from mcts.workspace.views import Views

SOURCES = (
    "workspace",
    "root",
    "best_move",
    "best",
    "ranked",
    "move",
    "step",
    "chosen",
    "cell",
    "truth",
)
_PLACEHOLDER = re.compile(r"\{([^{}:]+)(?::([^{}]*))?\}")
_CLAIM = re.compile(r"\s*(\S+)\s+(==|!=|<=|>=|<|>)\s+(\S.*?)\s*")
_COMPARE = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
_CONSTANTS = {"null": None, "true": True, "false": False}


class TextRun(TypedDict):
    """A run of text; `fact` is set where the text is a figure from the engine."""

    text: str
    fact: str | None


class Facts:
    def __init__(self, workspace: Views, at: int) -> None:
        self._views, self._at = workspace, at

    @cached_property
    def workspace(self) -> Any:
        return self._views.summary()

    @cached_property
    def root(self) -> Any:
        return self._views.tree(at=self._at, depth=0)["nodes"][0]

    @cached_property
    def best_move(self) -> Any:
        return self._views.best_move(at=self._at)

    @cached_property
    def ranked(self) -> Any:
        """The root's children by falling visits, each with its `share` and `chance`."""
        table = self.best_move
        total = sum(child["visits"] for child in table["children"]) or 1
        return [
            {
                **child,
                "share": child["visits"] / total,
                "chance": chance,
                "is_best": child["action"] == table["action"],
            }
            for child, chance in zip(table["children"], table["probabilities"], strict=True)
        ]

    @property
    def best(self) -> Any:
        return next((child for child in self.ranked if child["is_best"]), None)

    @property
    def move(self) -> Any:
        return {child["label"]: child for child in self.ranked}

    @cached_property
    def step(self) -> Any:
        return self._views.step_record(self._at)

    @property
    def chosen(self) -> Any:
        """The candidate that selection took at the root."""
        choices = self.step["selection"]["choices"][:1]
        return next(
            (each for c in choices for each in c["candidates"] if each["action"] == c["chosen"]),
            None,
        )

    @cached_property
    def cell(self) -> Any:
        return {cell["label"]: cell for cell in self._views.cells(at=self._at)["cells"]}

    @cached_property
    def truth(self) -> Any:
        truth = self._views.truth(at=self._at)
        return {**truth, "move": {move["label"]: move for move in truth["moves"]}}

    def get(self, path: str) -> Any:
        source, *keys = path.split(".")
        if source not in SOURCES:
            raise _wrong(f"{shown(path)} is not a fact; facts start with {', '.join(SOURCES)}.")
        value = getattr(self, source)
        for key in keys:
            options = (
                {**{str(i): item for i, item in enumerate(value)}, "count": len(value)}
                if isinstance(value, list)
                else value
            )
            if not isinstance(options, dict) or key not in options:
                known = ", ".join(list(options)[-20:]) if isinstance(options, dict) else "nothing"
                raise _wrong(
                    f"{shown(path)} has no part {shown(key)} at this moment; there is {known}."
                )
            value = options[key]
        return value

    def require(self, claim: str) -> None:
        parts = _CLAIM.fullmatch(claim)
        if not parts:
            raise _wrong(
                f"The claim {shown(claim)} should compare two things, as in best.visits > 100."
            )
        left, right = self._operand(parts[1]), self._operand(parts[3])
        try:
            holds = _COMPARE[parts[2]](left, right)
        except TypeError:
            holds = False
        if not holds:
            raise _wrong(
                f"The claim {shown(claim)} is false: it compares {shown(left)} with {shown(right)}."
            )

    def fill(self, text: str) -> list[TextRun]:
        """Replace `{fact}`, `{fact:+}` (signed), `{fact:%}` and `{fact:.3}` (three decimals)."""
        pieces = _PLACEHOLDER.split(" ".join(text.split()))
        words: list[TextRun] = [{"text": pieces[0], "fact": None}]
        for path, style, after in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
            words += [
                {"text": _written(path, self.get(path), style), "fact": path},
                {"text": after, "fact": None},
            ]
        return words

    def _operand(self, text: str) -> Any:
        if text in _CONSTANTS:
            return _CONSTANTS[text]
        if re.fullmatch(r"'.*'", text):
            return text[1:-1]
        return float(text) if re.fullmatch(r"[-+]?\d+(\.\d+)?", text) else self.get(text)


def _written(path: str, value: Any, style: str | None) -> str:
    if isinstance(value, str) and style is None:
        return value
    if type(value) not in (int, float) or style not in (None, "+", "%", ".3"):
        raise _wrong(
            f"{shown(path)} is {shown(value)}; text takes a label, or a number with :+, :% or :.3 "
            "if wanted."
        )
    digits = 3 if style == ".3" else 0 if value == int(value) else 2
    sign = "+" if style == "+" and value else ""
    return (f"{value:.0%}" if style == "%" else f"{value:{sign},.{digits}f}").replace(
        "-", "\N{MINUS SIGN}"
    )


def _wrong(message: str) -> LabError:
    return LabError("bad_lesson", message)
