"""What a rule says about its settings, beside their types and limits.

The API's errors, the presets, the page's form and the docs' table of refusals all come from this.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal, NamedTuple

from mcts.search.expressions import Expression
from mcts.search.refusals import Facts, Refusal

# The form always shows `search`. The others are under More.
Group = Literal["search", "select", "expand", "simulate", "backup", "final_move"]
FIRST, LAST = -1, 1


@dataclass(frozen=True)
class Control:
    """Annotates a setting with its place in the page's form. Its type says how it is drawn."""

    group: Group
    place: int = 0  # `FIRST` or `LAST` in the group; otherwise in the order of the settings
    shown_when: Facts = field(default_factory=dict)
    hidden_when: Facts = field(default_factory=dict)
    is_offered: bool = True  # if not, it is shown only for a search that already has it


class OwnSetting(NamedTuple):
    """A setting that is null under every selection but one. Giving it chooses that selection."""

    name: str
    default: Any  # in place of null, under that selection
    reason: str  # why the others refuse it


class Selection(NamedTuple):
    """A value of the setting `selection`."""

    name: str
    description: str
    formula: str | Expression  # its score: text for `read_expression`, unless it has other symbols
    reads_priors: bool = False
    defaults: Mapping[str, Any] = {}  # of other settings, where they differ under it
    ignores: Sequence[str] = ()  # settings that it never reads, which the form then hides
    own_setting: OwnSetting | None = None
    refused: Sequence[tuple[Facts, str]] = ()  # when it cannot be chosen, and why


class Preset(NamedTuple):
    name: str
    title: str
    search: dict[str, Any]


class Declaration(NamedTuple):
    selections: Sequence[Selection] = ()
    # By a setting's name: the defaults of others, once that one is given and is not null.
    implies: Mapping[str, Mapping[str, Any]] = {}
    refusals: Sequence[Refusal] = ()
    presets: Sequence[Preset] = ()


@cache
def declared_by(model: type) -> Declaration:
    """All that a model of settings and its bases declare, in the order of their fields."""
    bases = reversed(model.__mro__)
    parts: list[Declaration] = [
        vars(base)["declares"] for base in bases if "declares" in vars(base)
    ]
    selections = [each for part in parts for each in part.selections]
    implies = {name: others for part in parts for name, others in part.implies.items()}
    refusals = list[Refusal]()
    for selection in selections:
        refusals += _refusals_of(selection, selections)
        if selection.own_setting:
            implies[selection.own_setting.name] = {"selection": selection.name}
    refusals += [each for part in parts for each in part.refusals]
    presets = [each for part in parts for each in part.presets]
    return Declaration(selections, implies, refusals, presets)


def _refusals_of(selection: Selection, every: list[Selection]) -> list[Refusal]:
    """Selections that are refused for the same reason share a row, which the first gives."""
    refusals = list[Refusal]()
    for cause in selection.refused:
        refused = [each for each in every if cause in each.refused]
        if refused[0] is selection:
            allowed = [each.name for each in every if each not in refused]
            refusals.append(Refusal("selection", allowed, *cause))
    if own := selection.own_setting:
        others = (each.name for each in every if each is not selection)
        refusals += [Refusal(own.name, [None], {"selection": each}, own.reason) for each in others]
    return refusals
