"""The Game of 24: reach 24 from four numbers, by steps that a language model proposes and judges.

It asks any endpoint that speaks OpenAI's chat protocol, by the same variables as Ask:

export MCTS_LAB_ASSISTANT_URL=http://127.0.0.1:8080/v1 MCTS_LAB_ASSISTANT_MODEL=name
mcts-lab serve --game examples/game_of_24.py

The task is from Yao et al., "Tree of Thoughts", 2023.
"""

import operator
import os
import re
from fractions import Fraction

import requests

NUMBERS, TARGET = (4, 6, 8, 2), 24
OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
NUMBER = r"-?\d+(?:/[1-9]\d*)?"
STEP = re.compile(rf"({NUMBER}) ([-+*/]) ({NUMBER})")
VERDICTS = {"sure": 0.8, "likely": 0.5, "impossible": 0.1}
UNCLEAR = 0.3

PROPOSING = [
    "Combine two of the numbers with +, -, * or /. List five different ways, one on each line.",
    *("Numbers: 3 5 7 9", "3 * 5\n9 - 7\n9 / 3\n5 + 7\n3 * 7"),
    *("Numbers: 10 2 1", "10 + 2\n10 * 2\n2 + 1\n10 - 1\n10 / 2"),
]
JUDGING = [
    f"Can the numbers make {TARGET}, if each is used once? Answer sure, likely or impossible.",
    *("Numbers: 12 2", "sure"),
    *("Numbers: 1 3", "impossible"),
    *("Numbers: 5 7 8", "likely"),
]


def ask(briefing: list[str], numbers: list[Fraction]) -> str:
    """A briefing is the task, and then examples of questions with their answers."""
    texts = [*briefing, f"Numbers: {written(numbers)}"]
    roles = ["system", *["user", "assistant"] * len(texts)]
    url, key = os.environ["MCTS_LAB_ASSISTANT_URL"], os.environ.get("MCTS_LAB_ASSISTANT_KEY")
    reply = requests.post(
        f"{url.rstrip('/')}/chat/completions",
        json={
            "model": os.environ["MCTS_LAB_ASSISTANT_MODEL"],
            "messages": [{"role": a, "content": b} for a, b in zip(roles, texts, strict=False)],
            "max_tokens": 60,
        },
        headers={"Authorization": f"Bearer {key}"} if key else {},
        timeout=120,
    )
    if not reply.ok:  # its own words, and its address, may quote the key
        raise RuntimeError(f"the model's endpoint answered with status {reply.status_code}")
    return str(reply.json()["choices"][0]["message"]["content"] or "")


def written(numbers: list[Fraction]) -> str:
    return " ".join(map(str, numbers))


def numbers_left(state: str) -> list[Fraction]:
    return [Fraction(each) for each in re.findall(NUMBER, state.rpartition(":")[2])]


def after_step(state: str, first: str, sign: str, second: str) -> str | None:
    """The model only chooses the step. None if it uses numbers that are not there."""
    left = numbers_left(state)
    try:
        left.remove(Fraction(first))
        left.remove(Fraction(second))
        result = OPERATORS[sign](Fraction(first), Fraction(second))
    except (ValueError, ZeroDivisionError):
        return None
    return f"{state}\n{first} {sign} {second} = {result}, which leaves: {written([*left, result])}"


class GameOf24:
    """A state is the text so far, which ends with the numbers that are left."""

    title = "Game of 24"

    def start(self) -> str:
        return f"Make {TARGET} from: {' '.join(map(str, NUMBERS))}"

    def propose(self, state: str) -> list[str]:
        if len(left := numbers_left(state)) == 1:
            return []
        steps = STEP.findall(ask(PROPOSING, left))
        return [following for step in steps if (following := after_step(state, *step))]

    def score(self, state: str) -> float:
        if len(left := numbers_left(state)) == 1:
            return float(left[0] == TARGET)
        verdict = re.search("|".join(VERDICTS), ask(JUDGING, left).lower())
        return VERDICTS[verdict[0]] if verdict else UNCLEAR
