"""A message is its English sentence, and keeps its key wherever it goes."""

import copy
import json
import pickle
from collections import Counter
from typing import Literal

import numpy as np
import pytest
from pydantic import Field, ValidationError, create_model

from games.protocol import Strict
from mcts import LabError, Workspace
from mcts.json_bytes import dumps, portable_dumps
from mcts.validation import parse
from mcts_messages import Message, joined, keys_of, recalled

INNER = Message("positions.legal_moves", moves=["a1", "b2"])
OUTER = Message("positions.cannot_play", number=np.int64(3), word="z9", cause=INNER)
KEYED = {
    "key": "positions.cannot_play",
    "arguments": {
        "number": 3,
        "word": "z9",
        "cause": {"key": "positions.legal_moves", "arguments": {"moves": ["a1", "b2"]}},
    },
}


def test_a_message_is_its_english_and_knows_the_keys_of_its_parts():
    assert OUTER == "Move 3, z9, cannot be played: the legal moves are a1, b2."
    assert json.loads(json.dumps(OUTER.keyed())) == KEYED


@pytest.mark.parametrize("text", ["files.empty", "{cause}", "'{'#<b>", {"key": "files.empty"}])
def test_a_users_text_is_neither_a_key_nor_a_template(text):
    message = Message("traces.unfit", cause=text)
    assert message == f"It does not fit the game: {text}."
    assert message.keyed()["arguments"] == {"cause": str(text)}


@pytest.mark.parametrize("value", [1.0, True, None, 2**53])
def test_what_javascript_would_write_otherwise_is_sent_as_text(value):
    assert Message("traces.unfit", cause=value).arguments == {"cause": str(value)}


def test_joining_skips_empty_parts_and_keeps_the_keys_of_the_others():
    both = joined("join.sentences", [OUTER, "", None, "Mine."])
    assert both == f"{OUTER} Mine."
    assert both.keyed()["arguments"] == {"first": KEYED, "second": "Mine."}
    assert joined("join.lines", []) == ""


def test_an_error_keeps_its_key_in_a_pickle_a_copy_and_its_text():
    error = LabError("illegal_move", OUTER, "notation")
    for other in pickle.loads(pickle.dumps(error)), copy.deepcopy(error):
        assert (other.code, other.field) == ("illegal_move", "notation")
        assert str(other).keyed() == KEYED


@pytest.mark.parametrize("write", [dumps, portable_dumps])
def test_both_writers_of_json_find_a_message_at_any_depth(write):
    found = []
    written = write({"a": [{"b": (OUTER,)}], "c": Counter("xx"), "d": np.str_("e")}, found)
    assert json.loads(written) == {"a": [{"b": [OUTER]}], "c": {"x": 2}, "d": "e"}
    assert keys_of(found) == {OUTER: KEYED}


def test_a_stored_text_gets_its_key_back():
    keyed, plain = recalled([f"{OUTER[:1]}{OUTER[1:]}", "Mine."], {OUTER: KEYED})
    assert (keyed.keyed(), type(plain)) == (KEYED, str)


@pytest.mark.parametrize(
    "keyed",
    [
        {"key": "gone.since", "arguments": {}},
        {"key": "files.empty", "arguments": {}},
        {"key": "positions.cannot_play", "arguments": {"number": 3}},
        {"key": "positions.cannot_play", "arguments": {"cause": {"arguments": 5}}},
        {"key": "files.trace_cut_short", "arguments": {"most": "many"}},
    ],
)
def test_a_stored_text_stays_plain_if_its_key_no_longer_gives_it(keyed):
    (text,) = recalled(["As it was."], {"As it was.": keyed})
    assert (text, type(text)) == ("As it was.", str)


@pytest.mark.parametrize(
    ("kind", "limits", "value", "from_text"),
    [
        *((kind, {}, None, False) for kind in (int, float, bool, str, list[int], tuple[int])),
        *((kind, {}, "x", True) for kind in (int, float, bool)),
        (int, {}, 1.5, True),
        (float, {}, float("inf"), False),
        (float, {"gt": 0}, 0, False),
        (float, {"ge": 1e-6}, 0, False),
        (int, {"lt": 2**53}, 2**53, False),
        (float, {"le": 1}, 3, False),
        (float, {"multiple_of": 0.5}, 0.2, False),
        (Literal["a", "b", "c"], {}, "d", False),
        (Literal["a"], {}, "d", False),
        (str, {"min_length": 1}, "", False),
        (str, {"max_length": 2}, "abc", False),
        (str, {"pattern": "^a{2}$"}, "b", False),
        (list[int], {"min_length": 1}, [], False),
        (list[int], {"max_length": 2}, [1, 2, 3], False),
    ],
)
def test_a_rule_of_pydantics_has_a_key_and_its_own_words(kind, limits, value, from_text):
    model = create_model("Model", __base__=Strict, x=(kind, Field(**limits)))
    with pytest.raises(ValidationError) as own:
        model.model_validate({"x": value}, strict=not from_text)
    with pytest.raises(LabError) as ours:
        parse(model, {"x": value}, from_text=from_text)
    rule = ours.value.message.arguments["reason"].arguments["rule"]
    assert isinstance(rule, Message)
    assert own.value.errors()[0]["msg"].replace(" after validation", "").endswith(f"should {rule}")


def test_a_warning_of_the_library_is_plain_text():
    with pytest.warns(UserWarning) as caught:
        Workspace("given_tree", params={"outline": "root\n  a P=0.5\n  b P=0.5"})
    assert {type(each.message.args[0]) for each in caught} == {str}
