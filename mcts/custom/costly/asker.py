"""The only place that calls a costly class."""

import json
import numbers
import threading
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from typing import Any

from mcts.custom.costly.ledger import Answered, Question
from mcts.custom.faults import RuleError, failure
from mcts.custom.playing.calls import MAX_LEGAL
from mcts.custom.playing.outcomes import out_of_range, read_scale
from mcts.errors import LabError
from mcts_messages import Message

USUAL_RANGE = 0, 1


class Asker:
    """It has the one instance of the class, which may hold a model, and makes a call at a time."""

    def __init__(self, kind: type) -> None:
        self.kind, self._turn = kind, threading.Lock()
        with self._blaming():
            self._own = own = kind()
            self.name = str(getattr(own, "name", kind.__name__))
            self.title = str(getattr(own, "title", self.name))
            self.scale = read_scale(object(), getattr(own, "value_range", USUAL_RANGE), False)
            for name, usual in (("players", 1), ("discount", 1), ("horizon", None)):
                if getattr(own, name, usual) != usual:
                    raise RuleError("attribute", Message("costly.no_attribute", name=name))

    def start(self) -> str:
        with self._blaming():
            return self._as_text(self._own.start(), "start")

    def answer(self, question: Question) -> Answered:
        method, state = question
        with self._turn, self._blaming():
            given = getattr(self._own, method)(json.loads(state))
            if method == "score":
                return Answered(state=state, score=self._score(given))
            return Answered(state=state, proposals=self._proposals(given))

    def _score(self, given: Any) -> float:
        gave = Message("custom.gave", method="score", given=f"{given!r:.200}")
        if hasattr(given, "item") and not getattr(given, "ndim", 0):  # as NumPy's and PyTorch's
            given = given.item()
        if not isinstance(given, numbers.Real):
            raise _fault("score", Message("costly.no_number", what=gave))
        if not self.scale.holds(float(given)):
            raise _fault("score", out_of_range(gave, self.scale).args[0])
        return min(max(float(given), self.scale.low), self.scale.high)

    def _proposals(self, given: Any) -> list[str]:
        if not isinstance(given, Iterable) or isinstance(given, str | bytes | Mapping):
            raise _fault("propose", Message("costly.no_list", given=f"{given!r:.200}"))
        states = [self._as_text(each, "propose") for each in given]
        if len(states) > MAX_LEGAL:
            fault = Message("custom.too_many_actions", count=len(states), most=MAX_LEGAL)
            raise _fault("propose", fault)
        return sorted(states) if isinstance(given, Set) else states

    def _as_text(self, state: Any, method: str) -> str:
        try:
            _require_text_keys(state)
            text = json.dumps(state, ensure_ascii=False, allow_nan=False)
        except (TypeError, ValueError, RecursionError) as error:
            fault = Message("costly.no_json", method=method, cause=error.args[0])
            raise _fault(method, fault) from None
        return text.encode(errors="replace").decode()  # a model may give half of a character

    @contextmanager
    def _blaming(self) -> Iterator[None]:
        try:
            yield
        except (KeyboardInterrupt, LabError):
            raise
        except BaseException as error:
            raise failure(error, self.kind) from error


def _fault(method: str, message: str) -> RuleError:
    return RuleError(method, message, method=method)


def _require_text_keys(value: Any) -> None:
    """JSON would turn others into text, and the class would get a different state back."""
    if isinstance(value, dict):
        if wrong := [key for key in value if not isinstance(key, str)]:
            raise TypeError(Message("costly.key_no_text", given=repr(wrong[0])))
        value = list(value.values())
    for part in value if isinstance(value, list | tuple) else ():
        _require_text_keys(part)
