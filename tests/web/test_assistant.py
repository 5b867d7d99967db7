"""Questions about a step, against a mock of a chat endpoint."""

import json
import logging
import re

import pytest

from tests.mock_model import AZURE, KEY, MockModel, completion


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


@pytest.mark.parametrize("ending", ["", "/", "/chat/completions"])
def test_an_address_keeps_its_query(model, make_api, monkeypatch, ending):
    url = f"http://127.0.0.1:{model.server_port}{AZURE}{ending}?api-version=2024-10-21"
    monkeypatch.setenv("MCTS_LAB_ASSISTANT_URL", url)
    assert asker(make_api())[1]()["answer"] == "Because."


def test_an_answer_in_chunks_is_joined_without_its_thinking(model, api):
    thinking = {"type": "thinking", "thinking": [{"type": "text", "text": "Hm."}]}
    model.reply = completion([thinking, {"type": "text", "text": "Be"}, "cause."])
    assert asker(api)[1]()["answer"] == "Because."


def test_a_question_goes_out_with_the_step_record(model, api):
    path, ask = asker(api)
    assert ask() == {"answer": "Because.", "model": "mock-1"}
    (sent,) = model.requests
    system, user = sent["messages"]
    assert (sent["model"], user) == ("mock-1", {"role": "user", "content": "Why?"})
    brief, context = system["content"].split("\n", 1)
    assert "Simplified Chinese" in brief
    updates = api.get(f"{path}/steps/25")["backpropagation"]["updates"]
    assert json.loads(context)["backpropagation"]["updates"] == updates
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
        (429, {"error": {"code": "insufficient_quota"}}, 502, "waiting will not help"),
        (400, {"error": {"message": "API key not valid"}}, 502, "MCTS_LAB_ASSISTANT_KEY"),
        (402, {"error": {"message": "Insufficient Balance"}}, 502, "credit is used up"),
        (
            400,
            {"error": {"code": "content_filter", "param": "prompt"}},
            502,
            "blocked the question",
        ),
        (200, completion("<thought>Hm.</thought>Visits."), 200, "'answer': 'Visits.'"),
        (200, completion("Hm.</thought>Visits."), 200, "'answer': 'Visits.'"),
        (
            200,
            completion("<thinking>Hm.</thinking>I thought so."),
            200,
            "'answer': 'I thought so.'",
        ),
        (200, completion("<think>Hm.\nSo…</think>\n\nVisits."), 200, "'answer': 'Visits.'"),
        (200, completion("Hm.</think>Visits."), 200, "'answer': 'Visits.'"),
        (200, completion("<think>Hm, and", "length"), 502, "empty"),
        (200, completion(""), 502, "empty"),
        (200, {"choices": []}, 502, "empty"),
        (200, completion(None, "content_filter"), 502, "blocked"),
        (200, completion(None, refusal="No."), 502, "blocked"),
        (200, ["something else"], 502, "not a chat completion"),
        (200, completion(f"The key is {KEY}"), 200, "The key is [key]"),
    ],
)
def test_a_failure_or_an_odd_reply_is_explained_without_showing_the_key(
    model, make_api, caplog, status, reply, answered, words
):
    model.status, model.reply = status, reply
    with caplog.at_level(logging.DEBUG):
        outcome = str(asker(make_api(assistant_seconds=0.3 if reply is None else 60))[1](answered))
    assert words in outcome
    assert KEY not in outcome + caplog.text


@pytest.mark.parametrize("key", ["none", "EMPTY", "0"])
def test_a_placeholder_key_is_not_blanked_out_of_the_answer(model, make_api, monkeypatch, key):
    monkeypatch.setenv("MCTS_LAB_ASSISTANT_KEY", key)
    monkeypatch.setattr("tests.mock_model.KEY", key)
    model.reply = completion(answer := "An EMPTY child has 0 visits, and none is tried twice.")
    assert asker(make_api())[1]()["answer"] == answer


def test_questions_are_rate_limited(model, make_api):
    _, ask = asker(make_api(max_questions_per_minute=2))
    for status in (200, 200, 429):
        ask(status)
    assert len(model.requests) == 2


def test_the_prompt_of_a_deep_wide_search_is_short_and_whole(model, api):
    path = api.create("gomoku", search={"selection": "puct", "c": 0.2})
    route = f"/views/{api.post(f'{path}/iterate', {'iterations': 400})['view_id']}/ask"
    api.post(route, {"question": "为什么？" * 100, "iteration": 400, "language": "zh"})
    prompt = model.requests[0]["messages"][0]["content"]
    # A wasteful tokenizer: one for each digit, sign and three letters.
    assert len(re.findall(r"[a-zA-Z]{1,3}|\S", prompt)) + 400 < 3500
    assert json.loads(prompt.split("\n", 1)[1])["selection"]["choices"]


def test_a_model_on_this_machine_is_asked_without_a_proxy(model, api, monkeypatch):
    with MockModel() as proxy:
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)
        monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{proxy.server_port}")
        assert (asker(api)[1]()["answer"], proxy.requests) == ("Because.", [])
