"""Questions about a step, against a mock of a chat endpoint."""

import json
import logging

import pytest

from tests.mock_model import KEY, MockModel, completion


@pytest.fixture
def model(monkeypatch):
    with MockModel() as mock:
        for name, value in mock.environment.items():
            monkeypatch.setenv(name, value)
        yield mock


def asker(api):
    api.post(f"{(path := api.create())}/iterate", {"iterations": 30})
    route = f"/views/{api.get(path)['view_id']}/ask"
    return path, lambda status=200: api.post(
        route, {"question": "Why?", "iteration": 25, "language": "zh"}, status
    )


def test_unconfigured_there_is_nothing_to_ask(api):
    assert api.get("/server")["assistant"] is False
    assert "no language model" in asker(api)[1](404)["error"]["message"]


def test_a_question_goes_out_with_the_step_record(model, api):
    path, ask = asker(api)
    assert ask() == {"answer": "Because.", "model": "mock-1"}
    (sent,) = model.requests
    system, user = sent["messages"]
    assert (sent["model"], user) == ("mock-1", {"role": "user", "content": "Why?"})
    brief, context = system["content"].split("\n", 1)
    assert "Simplified Chinese" in brief
    assert json.loads(context)["backpropagation"] == api.get(f"{path}/steps/25")["backpropagation"]
    assert api.get(path)["id"] not in json.dumps(sent)


@pytest.mark.parametrize(
    ("status", "reply", "answered", "words"),
    [
        (200, None, 502, "did not answer within 0.3 seconds"),
        (429, {"error": {"message": "Slow down"}}, 429, "limiting requests"),
        (
            401,
            {"error": {"message": f"Incorrect API key provided: {KEY}"}},
            502,
            "MCTS_LAB_ASSISTANT_KEY",
        ),
        (200, completion(""), 502, "empty"),
        (200, {"choices": []}, 502, "empty"),
        (200, completion(None, "content_filter"), 502, "blocked"),
        (200, completion(None, refusal="No."), 502, "blocked"),
        (200, ["something else"], 502, "not a chat completion"),
        (200, completion(f"The key is {KEY}"), 200, "The key is [key]"),
    ],
)
def test_every_outcome_is_explained_and_none_shows_the_key(
    model, make_api, caplog, status, reply, answered, words
):
    model.status, model.reply = status, reply
    with caplog.at_level(logging.DEBUG):
        outcome = str(asker(make_api(assistant_seconds=0.3 if reply is None else 60))[1](answered))
    assert words in outcome
    assert KEY not in outcome + caplog.text


def test_questions_are_rate_limited(model, make_api):
    _, ask = asker(make_api(max_questions_per_minute=2))
    for status in (200, 200, 429):
        ask(status)
    assert len(model.requests) == 2
