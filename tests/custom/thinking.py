"""A stand-in for a class that asks a language model. It never answers the same twice.

As a server's game it notes each call in the file `calls`, in the folder that THINKER names. While
a file `hold` lies there, a call waits, and with a file `fail` it raises.
"""

import os
import random
import time
from pathlib import Path

OPENING = "Let's think step by step about the problem that we have been given."
DEPTH, WIDTH = 3, 3


class Thinker:
    def start(self):
        return "How many legs have three spiders?"

    def propose(self, state):
        self.note("propose", state)
        ideas = random.sample(range(10**6), WIDTH) if state.count("\n") < DEPTH else []
        return [f"{state}\n{OPENING} Idea {idea} is to count them all again." for idea in ideas]

    def score(self, state):
        self.note("score", state)
        return round(random.random(), 3)

    def note(self, method, state):
        folder = Path(os.environ["THINKER"])
        with (folder / "calls").open("a") as file:
            print(method, repr(state), file=file)
        while (folder / "hold").exists():
            time.sleep(0.01)
        if (folder / "fail").exists():
            raise ConnectionError("the model is down")


def calls_in(folder):
    return (folder / "calls").read_text().splitlines() if (folder / "calls").exists() else []
