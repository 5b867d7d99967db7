"""Putting the questions to a user's file, in a process that may crash or hang."""

import json
import subprocess
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

import psutil

from mcts.errors import LabError
from mcts.exam import candidate
from mcts.exam.paper import Question
from mcts.files import read_whole
from mcts.validation import listed, printable

GRACE_SECONDS = 3  # for the process to say where it hangs


class Answer(NamedTuple):
    """`problem` says what `choose` did in place of giving a legal `move`."""

    question: Question
    move: int | None
    problem: str | None = None

    @property
    def is_right(self) -> bool:
        return self.move in self.question.right


def checked_answer(question: Question, move: int) -> Answer:
    if move in question.legal:
        return Answer(question, move)
    problem = f"returned {move}, which is not legal; the moves are {listed(question.legal)}"
    return Answer(question, None, problem)


def answers_of(file: str, questions: Iterable[Question], seconds: float) -> Iterator[Answer]:
    """They end early if the program hangs, or its process dies."""
    read_whole(file, "the program")
    process = _Process(file, seconds)
    try:
        if problem := process.reply(candidate.LOADING_TIMES * seconds).get("problem"):
            raise LabError("bad_program", printable(f"The file {file} {problem}"))
        for question in questions:
            process.ask(question.moves)
            if "move" in (reply := process.reply(seconds)):
                yield checked_answer(question, reply["move"])
            else:
                yield Answer(question, None, printable(reply["problem"]))
            if reply.get("is_last"):
                return
    finally:
        process.end()


class _Process:
    def __init__(self, file: str, seconds: float) -> None:
        # With -P, the modules beside candidate.py do not hide the user's.
        command = [sys.executable, "-P", candidate.__file__, file, str(seconds)]
        self._process = psutil.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._lines = SimpleQueue[bytes]()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        with self._process.stdout as lines:
            for line in lines:
                self._lines.put(line)
        self._lines.put(b"")

    def ask(self, moves: list[int]) -> None:
        with suppress(OSError):  # the reply will say that it has ended
            self._process.stdin.write(f"{moves}\n".encode())
            self._process.stdin.flush()

    def reply(self, seconds: float) -> dict[str, Any]:
        try:
            if line := self._lines.get(timeout=seconds + GRACE_SECONDS):
                return dict(json.loads(line))
            problem = f"ended its process, with exit code {int(self._process.wait())}"
        except Empty:
            problem = f"did not finish in {seconds:g} seconds"
        return {"problem": problem, "is_last": True}

    def end(self) -> None:
        with suppress(psutil.Error):
            for each in [*self._process.children(recursive=True), self._process]:
                with suppress(psutil.Error):
                    each.kill()
        with suppress(OSError):
            self._process.stdin.close()
        self._process.wait()
