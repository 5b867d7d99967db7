"""What rules declare of their settings, and how the declarations are put together."""

from typing import get_type_hints

import pytest

from mcts.search.declaring import Declaration, OwnSetting, Selection, declared_by
from mcts.search.refusals import Refusal
from mcts.search.rules.registry import RULES
from mcts.search.settings import REFUSALS, Settings


@pytest.mark.parametrize("rule", RULES)
def test_the_settings_that_a_rule_reads_are_among_the_registrys(rule):
    assert issubclass(Settings, get_type_hints(rule.applies)["settings"])


def test_each_refusal_is_of_a_setting_that_exists():
    assert {each.field for each in REFUSALS} <= Settings.model_fields.keys()


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({}, {"selection": "uct", "c": 2**0.5, "expansion": "one", "formula": None}),
        ({"selection": "puct"}, {"c": 1.5, "expansion": "all"}),
        ({"selection": "puct", "c": 3}, {"c": 3}),
        ({"formula": "Q"}, {"selection": "formula", "expansion": "one"}),
        ({"formula": "Q + P"}, {"c": 2**0.5, "expansion": "all"}),
        ({"formula": "Q", "first_play": 0}, {"expansion": "all"}),
        ({"selection": "formula", "formula": None}, {"formula": "Q + c * sqrt(ln(N) / n)"}),
    ],
)
def test_defaults_follow_the_settings_that_are_given(given, expected):
    settings = Settings(**given)
    assert settings.model_dump().items() >= expected.items()
    assert ("c" in settings.model_fields_set) == ("c" in given)  # else it follows the game's scale


def test_a_new_selections_own_setting_is_refused_under_every_other():
    own, refused = OwnSetting("depth", 2, "unread"), [({"has_chance": True}, "no chance")]

    class Deep(Settings):
        declares = Declaration([Selection("deep", "", "Q", own_setting=own, refused=refused)])

    declared, others = declared_by(Deep), [each.name for each in declared_by(Settings).selections]
    assert declared.implies["depth"] == {"selection": "deep"}
    assert [each.when["selection"] for each in declared.refusals if each.field == "depth"] == others
    assert Refusal("selection", others, {"has_chance": True}, "no chance") in declared.refusals
    assert ("formula", [None], {"selection": "deep"}) in [each[:3] for each in declared.refusals]


def test_true_in_a_condition_stands_for_any_value_that_is_on():
    refusal = Refusal("batch", [1], {"first_play": True}, "")
    applies = [refusal.applies({"first_play": each}) for each in (None, False, 0.0, 0.2, True)]
    assert applies == [False, False, True, True, True]
