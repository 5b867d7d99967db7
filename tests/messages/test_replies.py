"""Replies and stored work carry the keys of their sentences."""

import json

from mcts.formats.changes import Change, Envelope
from mcts.formats.saved_file import write_file
from mcts.validation import parse

RECORD = "(;GM[1]SZ[9];B[ee])"
NO_KOMI = "The record gives no komi, so it is 0."
KEYS = {NO_KOMI: {"key": "positions.no_komi", "arguments": {}}}


def test_an_error_has_its_key_and_its_reason_without_the_fields_name(api):
    reply = api.post("/workspaces", {"game": "nim", "seed": -1}, 400)
    rule = {"key": "input.at_least", "arguments": {"bound": "0"}}
    reason = {"key": "input.should_not", "arguments": {"rule": rule, "value": "-1"}}
    assert reply == {
        "error": {
            "code": "invalid_value",
            "message": "seed should be greater than or equal to 0, not -1.",
            "field": "seed",
            "reason": "should be greater than or equal to 0, not -1",
            "key": "input.field_is",
            "arguments": {"field": "seed", "reason": reason},
        },
        "messages": {"should be greater than or equal to 0, not -1": reason},
    }


def test_a_reply_without_sentences_has_no_messages(api):
    assert "messages" not in api.post(f"{api.create()}/step")


def test_a_warning_keeps_its_key_after_a_restart_and_in_a_saved_file(make_api):
    path = make_api().create("go", notation=RECORD)
    api = make_api()
    saved = api.client.get(f"/api/v1{path}/file").data
    for summary in api.get(path), api.post("/files", status=201, data=saved):
        assert (summary["warnings"], summary["messages"]) == ([NO_KOMI], KEYS)


def test_a_warning_that_was_stored_without_its_key_is_given_in_english(api):
    saved = api.client.get(f"/api/v1{api.create('go', notation=RECORD)}/file").data
    begin = json.loads(saved)["changes"][0]["command"]
    assert begin.pop("messages") == KEYS
    earlier = write_file([Change(parse(Envelope, {"command": begin}).command)])
    summary = api.post("/files", status=201, data=earlier)
    assert summary["warnings"] == [NO_KOMI] and "messages" not in summary


def test_a_continuation_passes_its_warnings_keys_on_to_the_new_workspace(api):
    path = api.create(search={"rave": {}})
    api.post(f"{path}/iterate", {"iterations": 20})
    summary = api.post("/workspaces", api.get(f"{path}/continuation"), 201)
    keys = [summary["messages"][warning]["key"] for warning in summary["warnings"]]
    assert keys == ["continuing.setting_left_out"]


def test_a_users_own_warning_gets_no_key_that_would_say_something_else(api):
    body = {"game": "nim", "warnings": ["Mine."], "messages": {"Mine.": KEYS[NO_KOMI]}}
    summary = api.post("/workspaces", body, 201)
    assert summary["warnings"] == ["Mine."] and "messages" not in summary
