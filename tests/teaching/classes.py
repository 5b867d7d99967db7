"""Homework and its hand-ins, as a class would send them."""

import io
import json
import zipfile

from mcts.teaching.exercises import exercise
from mcts.teaching.homework import Homework

HOMEWORK = Homework(id="week3", title="Week 3", kinds=["uct", "puct", "bellman"], level=2, count=3)


def right_answers(student, homework=HOMEWORK):
    keys = [
        exercise(each.model_copy(update={"marks": "all"})) for each in homework.exercises(student)
    ]
    return [
        {
            id: x if isinstance(x := mark["right"], str) else round(x, 2)
            for id, mark in key["marks"].items()
        }
        for key in keys
    ]


def hand_in(student, answers=None, homework=HOMEWORK, **more):
    content = {
        "format": "mcts-lab-hand-in",
        "version": 1,
        "homework": homework.model_dump(),
        "student": student,
        "saved_at": "2026-01-10T12:00:00.000Z",
        "answers": right_answers(student, homework) if answers is None else answers,
    }
    return json.dumps(content | more, ensure_ascii=False).encode()


def zipped(files):
    raw = io.BytesIO()
    with zipfile.ZipFile(raw, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return raw.getvalue()
