"""The room's answers to the teacher's question, and whether the teacher is there."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest


class Room:
    def __init__(self, api):
        self.api, self.path = api, api.create()
        self.view = f"/views/{api.get(self.path)['view_id']}"

    def show(self, **cursor):
        self.api.call("PUT", f"{self.path}/cursor", {"ply": 0, "iteration": 0, **cursor}, 204)

    def answer(self, device, answer, question="q1", status=204, api=None):
        body = {"question": question, "device": device, "answer": [answer]}
        return (api or self.api).post(f"{self.view}/answers", body, status)

    @property
    def answers(self):
        return self.api.get(f"{self.view}/answers")


@pytest.fixture
def room(make_api, database):
    room = Room(make_api(database=database))
    room.show(question="q1", concealed=True)
    return room


def test_a_device_has_one_answer_which_may_change_until_the_reveal(room):
    for device, answer in [("a", 4), ("b", 4), ("c", 1), ("a", 2), ("c", 4)]:
        room.answer(device, answer)
    assert room.answers == {"question": "q1", "count": 3, "tally": None}
    room.show(question="q1")
    assert room.answer("b", 2, status=409)["error"]["code"] == "question_closed"
    assert room.answers["tally"] == [{"answer": [4], "count": 2}, {"answer": [2], "count": 1}]


def test_an_answer_counts_for_no_other_question_and_none_after_the_end(room):
    room.answer("a", 4)
    room.show(question="q2", concealed=True)
    room.answer("b", 4, status=409)
    assert room.answers["count"] == 0
    room.show(question="q2", concealed=True, state="ended")
    room.answer("b", 4, "q2", status=409)


def test_no_answer_is_lost_among_two_servers_while_the_teacher_keeps_publishing(
    room, make_api, database
):
    servers = [room.api, make_api(database=database)]

    def student(number):
        own = type(room.api)(servers[number % 2].app)
        room.answer(f"d{number}", number % 3, api=own)

    with ThreadPoolExecutor(8) as pool:
        answered = [pool.submit(student, number) for number in range(300)]
        for _ in range(10):
            room.show(question="q1", concealed=True)
    assert [each.exception() for each in answered] == [None] * 300
    room.show(question="q1")
    assert [each["count"] for each in room.answers["tally"]] == [100] * 3


def test_a_question_takes_only_so_many_answers_but_those_may_still_change(room, monkeypatch):
    monkeypatch.setattr("mcts.storage.sql_store.MOST_ANSWERS", 2)
    for device in "abb":
        room.answer(device, 1)
    room.answer("c", 1, status=429)
    assert room.answers["count"] == 2


def test_a_room_with_answers_can_be_deleted(room):
    room.answer("a", 4)
    room.api.call("DELETE", room.path, status=204)
    room.api.get(f"{room.view}/answers", 404)


@pytest.mark.parametrize(("state", "later"), [("live", "away"), ("ended", "ended"), (None, None)])
def test_a_live_teacher_who_falls_silent_is_away(api, monkeypatch, state, later):
    room = Room(api)
    room.show(state=state)
    assert api.get(f"{room.view}/cursor")["cursor"].get("state") == state
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now + 21)
    assert api.get(f"{room.view}/cursor")["cursor"].get("state") == later
