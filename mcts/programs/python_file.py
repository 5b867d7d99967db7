"""The process in which a user's `choose` runs: python python_file.py FILE SECONDS

It imports nothing of ours, so that the user's own `mcts.py` is the one that they get. Each line of
its input is a list of moves, and each line of its output an object with a `move` or a `problem`.
"""

import json
import operator
import os
import sys
import threading
import traceback
from pathlib import Path
from types import ModuleType
from typing import Any

LOADING_TIMES = 4  # as long as a move may take, since a file may load a network


def main(path: Path, seconds: float) -> None:
    questions, answers = open(os.dup(0)), open(os.dup(1), "w", buffering=1)  # noqa: SIM115
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in range(2):  # a program may print its board, or wait for a key
        os.dup2(nowhere, stream)
    sys.argv, sys.path[:0] = [str(path)], [str(path.parent)]
    module = sys.modules["_examined"] = ModuleType("_examined")
    module.__file__ = str(path)

    def place(frames: traceback.StackSummary) -> str:
        own = [each for each in frames if Path(each.filename).is_relative_to(path.parent)]
        own = [each for each in own if each.filename != __file__]
        return "".join(f", in {Path(x.filename).name}, line {x.lineno}: {x.line}" for x in own[-1:])

    def give_up(limit: float) -> None:
        frames = traceback.extract_stack(sys._current_frames()[threading.main_thread().ident or 0])
        problem = f"did not finish in {limit:g} seconds{place(frames)}"
        print(json.dumps({"problem": problem, "is_last": True}), file=answers)

    def answer(work: Any, moves: list[int], limit: float) -> None:
        timer = threading.Timer(limit, give_up, [limit])
        timer.start()
        try:
            reply = work(moves)
        except BaseException as error:
            where = place(traceback.extract_tb(error.__traceback__))
            reply = {"problem": f"raised {type(error).__name__}: {str(error)[:300]}{where}"}
        timer.cancel()
        print(json.dumps(reply), file=answers)

    def load(_: list[int]) -> dict[str, Any]:
        exec(compile(path.read_bytes(), path, "exec"), vars(module))
        is_there = callable(getattr(module, "choose", None))
        return {} if is_there else {"problem": "defines no function choose(moves)"}

    def choose(moves: list[int]) -> dict[str, Any]:
        move = module.choose(moves)
        if isinstance(move, str):
            return {"move": move[:1000]}
        try:
            if not isinstance(move, bool):
                return {"move": operator.index(move)}
        except TypeError:
            pass
        return {"problem": f"returned {move!r:.60}, which is not an action's number"}

    answer(load, [], LOADING_TIMES * seconds)
    for line in questions:
        answer(choose, json.loads(line), seconds)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), float(sys.argv[2]))
