"""The choices that make one kind of search: the loop's own and every rule's, checked together."""

from typing import Annotated, Any, Self

from pydantic import ConfigDict, GetPydanticSchema, model_validator
from pydantic_core.core_schema import literal_schema

from games.protocol import Misfit
from mcts.search.declaring import FIRST, Control, declared_by
from mcts.search.loop_settings import value_bounds as value_bounds
from mcts.search.rules.registry import RuleSettings

DECLARED = declared_by(RuleSettings)
REFUSALS = DECLARED.refusals

_DECLARED_SELECTION = GetPydanticSchema(
    lambda *_: literal_schema([each.name for each in DECLARED.selections])
)


class Settings(RuleSettings):
    """How to search."""

    model_config = ConfigDict(defer_build=False)

    selection: Annotated[str, _DECLARED_SELECTION, Control("search", FIRST)] = "uct"

    @model_validator(mode="before")
    @classmethod
    def _implied(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        implied = dict[str, Any]()
        for name, others in DECLARED.implies.items():
            if given.get(name) is not None:
                implied |= others
        return implied | given

    @model_validator(mode="after")
    def _with_the_selections_defaults(self) -> Self:
        """They go straight into the frozen model, and so do not count as having been given."""
        selection, values = self.chosen_selection, vars(self)
        for name in selection.defaults.keys() - self.model_fields_set:
            values[name] = selection.defaults[name]
        if (own := selection.own_setting) and values[own.name] is None:
            values[own.name] = own.default
        return self

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        facts = self.facts
        for each in REFUSALS:
            if facts[each.field] not in each.allowed and each.applies(facts):
                raise Misfit(each.field, each.reason)
        return self
