"""The fields that the rules add to replies, put together from what each of them declares."""

from typing import TYPE_CHECKING, Any, NotRequired, get_type_hints

from typing_extensions import TypedDict

from mcts.search.rules.registry import RULES

_TYPES: dict[str, Any] = {"count": int, "value": float | None, "share": float, "number": float}

if TYPE_CHECKING:  # no code outside a rule reads its fields, so mypy need not know them

    class RuleFigures(TypedDict): ...

    class RootReports(TypedDict): ...

else:
    _figures = [figure for rule in RULES for figure in rule.declared_figures]
    _reports = [
        get_type_hints(rule.RootReport, include_extras=True) for rule in RULES if rule.RootReport
    ]
    RuleFigures = TypedDict(
        "RuleFigures", {each.name: NotRequired[_TYPES[each.kind]] for each in _figures}
    )
    RootReports = TypedDict(
        "RootReports", {name: kind for report in _reports for name, kind in report.items()}
    )
