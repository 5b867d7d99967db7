"""The settings as a form's controls, worked out from their types and declarations."""

from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from typing_extensions import TypedDict

from mcts.search.declaring import Control, Group
from mcts.search.settings import DECLARED, Settings

Kind = Literal["choice", "number", "switch", "text"]


class ControlRecord(TypedDict):
    """A setting, or one part of it such as `rave.k`. `title` and `description` are in English.

    A choice takes one of its `options`. A switch has two, for off and for on. A number that
    `is_whole` takes no fraction. A number or a text may be left empty if its `default` is null.
    A form shows the control while all of `shown_when` holds and none of `hidden_when`, which are
    conditions like a refusal's `when`. Without `is_offered`, it is shown only for a search that
    already has it.
    """

    name: str
    title: str
    description: str
    group: Group
    kind: Kind
    is_whole: bool
    options: list[Any]
    default: Any
    shown_when: dict[str, Any]
    hidden_when: dict[str, Any]
    is_offered: bool


def controls() -> list[ControlRecord]:
    """Those of each group are in the form's order, and a setting's parts follow it."""
    fields = sorted(Settings.model_fields.items(), key=lambda each: _control_of(each[1]).place)
    return [
        record for name, field in fields for record in _records(name, field, _control_of(field))
    ]


def _control_of(field: FieldInfo) -> Control:
    return next((each for each in field.metadata if isinstance(each, Control)), Control("search"))


def _records(name: str, field: FieldInfo, control: Control) -> Iterator[ControlRecord]:
    kind, options = _kind_and_options(name, field)
    model = _model_in(field)
    yield {
        "name": name,
        "title": field.title or name.replace(".", ": ").replace("_", " ").capitalize(),
        "description": field.description or (model and model.__doc__) or "",
        "group": control.group,
        "kind": kind,
        "is_whole": _types_of(field)[0] is int,
        "options": options,
        "default": field.get_default(call_default_factory=True),
        "shown_when": dict(control.shown_when),
        "hidden_when": dict(control.hidden_when),
        "is_offered": control.is_offered,
    }
    for part, inner in model.model_fields.items() if model else ():
        own = _control_of(inner)
        within = Control(control.group, 0, {**own.shown_when, name: True}, own.hidden_when)
        yield from _records(f"{name}.{part}", inner, within)


def _types_of(field: FieldInfo) -> tuple[Any, ...]:
    """The members of a union, or else the one type."""
    members = get_args(field.annotation)
    return (
        members if members and get_origin(field.annotation) is not Literal else (field.annotation,)
    )


def _model_in(field: FieldInfo) -> type[BaseModel] | None:
    first = _types_of(field)[0]
    return first if isinstance(first, type) and issubclass(first, BaseModel) else None


def _kind_and_options(name: str, field: FieldInfo) -> tuple[Kind, list[Any]]:
    first, *others = _types_of(field)
    if name == "selection":
        return "choice", [each.name for each in DECLARED.selections]
    if others and (model := _model_in(field)):
        return "switch", [None, model().model_dump()]
    if first is bool:
        return "switch", [False, True]
    if get_origin(first) is Literal:
        options = [*([None] if others else []), *get_args(first)]
        return "switch" if others and len(options) == 2 else "choice", options
    if first in (int, float):
        return "number", []
    if first is str:
        return "text", []
    raise TypeError(f"The form has no control for the type of the setting {name}.")
