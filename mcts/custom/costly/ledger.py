"""All that a costly class has answered in one workspace."""

import json
from collections.abc import Iterator
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import AfterValidator, Field, model_validator

from games.protocol import Strict
from mcts.custom.playing.calls import MAX_LEGAL
from mcts.errors import LabError
from mcts_messages import Message

Method = Literal["propose", "score"]
TEXT_COPIES, ENTRY_BYTES = 3, 400  # about what the ledger holds of each state


def key_of(state: str) -> str:
    """Equal for two states that differ only in the order of a dictionary's keys."""
    return json.dumps(json.loads(state), sort_keys=True)


def _readable(state: str) -> str:
    try:
        key_of(state)
    except RecursionError:
        raise ValueError(Message("costly.nested")) from None
    return state


# A state is kept as its JSON. So the class always gets a copy, and the same after a reload.
StateText = Annotated[str, AfterValidator(_readable)]


class Question(NamedTuple):
    method: Method
    state: str


class Answered(Strict):
    """One call's answer, which is also a stored change. It has `proposals` or a `score`."""

    kind: Literal["answered"] = "answered"
    state: StateText
    proposals: list[StateText] | None = Field(None, max_length=MAX_LEGAL)
    score: float | None = None

    @model_validator(mode="after")
    def _is_one_answer(self) -> Self:
        if (self.proposals is None) == (self.score is None):
            raise ValueError(Message("costly.one_answer"))
        return self

    @property
    def question(self) -> Question:
        return Question("propose" if self.score is None else "score", self.state)


class Unasked(LabError):  # noqa: N818
    """A search has come to a question that the ledger cannot answer."""

    def __init__(self, question: Question) -> None:
        super().__init__("unasked", Message("costly.unasked"))
        self.question = question


class Ledger:
    """States are numbered as they turn up, from 0 for the start."""

    def __init__(self, start: str) -> None:
        self.states, self.nbytes = list[str](), 0
        self.proposals: dict[int, list[int]] = {}
        self.scores: dict[int, float] = {}
        self._numbers: dict[str, int] = {}
        self._number(start)

    def __len__(self) -> int:
        return len(self.proposals) + len(self.scores)

    def __iter__(self) -> Iterator[Answered]:
        states = self.states
        for number, following in self.proposals.items():
            yield Answered(state=states[number], proposals=[states[each] for each in following])
        for number, score in self.scores.items():
            yield Answered(state=states[number], score=score)

    def has(self, question: Question) -> bool:
        known: dict[int, Any] = self.scores if question.method == "score" else self.proposals
        return self._numbers.get(key_of(question.state)) in known

    def add(self, answer: Answered) -> None:
        """The first answer to a question stands. A state that is proposed twice counts once."""
        number = self._number(answer.state)
        if answer.score is not None:
            self.scores.setdefault(number, answer.score)
        elif number not in self.proposals:
            self.proposals[number] = list(dict.fromkeys(map(self._number, answer.proposals or ())))

    def _number(self, state: str) -> int:
        if (key := key_of(state)) not in self._numbers:
            self._numbers[key] = len(self.states)
            self.states.append(state)
            self.nbytes += TEXT_COPIES * len(state) + ENTRY_BYTES
        return self._numbers[key]
