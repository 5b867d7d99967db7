"""Calling a costly class for an iteration, so that no answer is lost or paid for twice."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Literal, NamedTuple

from mcts.custom.costly.asker import Asker
from mcts.custom.costly.game import CostlyGame
from mcts.custom.costly.ledger import Answered, Question
from mcts.errors import LabError
from mcts.rationing.allowance import current
from mcts_messages import Message

Halt = Literal["calls", "seconds"]
# Runs a command unless another keeps it waiting, and says whether it did.
WhenFree = Callable[[Callable[[], None]], bool]
LOOK_SECONDS = 0.02


class Keeper(NamedTuple):
    """A workspace, as its calls see it."""

    keep_answer: Callable[[Answered], None]  # stores it, and needs a command's lock
    # If it has this, a call gets a thread of its own, and so may outlast its request.
    when_free: WhenFree | None


class Pending:
    """A workspace's calls that are under way, and its answers that are not stored yet."""

    def __init__(self) -> None:
        self.calls: dict[Question, Future[None]] = {}
        self.answers: list[Answered] = []

    @property
    def is_waiting(self) -> bool:
        return any(not call.done() for call in list(self.calls.values())) or bool(self.answers)

    def keep_all(self, keeper: Keeper) -> None:
        """One that cannot be stored stays here, and is tried again before the next call."""
        while self.answers:
            keeper.keep_answer(self.answers[0])
            del self.answers[0]


class Calling:
    """One request's calls, of which there may be `most`. Waiting for an earlier one is free."""

    def __init__(
        self, keeper: Keeper, pending: Pending, game: CostlyGame, most: int | None
    ) -> None:
        self._keeper, self._pending, self._game, self._left = keeper, pending, game, most
        self.refusal: LabError | None = None  # if it was halted since it may make no call at all

    def obtain(self, question: Question) -> Halt | None:
        """Get the answer into the ledger, or say why not."""
        pending = self._pending
        is_asked = question in pending.calls  # first, since it may be answered at any moment
        pending.keep_all(self._keeper)
        if self._game.ledger.has(question):
            return None
        halt = None if is_asked else self._begin(question)
        if not halt and (call := pending.calls.get(question)):
            while not wait([call], LOOK_SECONDS).done:
                if current().seconds_left() <= 0:
                    return "seconds"
            pending.calls.pop(question, call).result()
        pending.keep_all(self._keeper)
        return halt

    def _begin(self, question: Question) -> Halt | None:
        asker, allowance = self._game.asker, current()
        if self._left == 0:
            return "calls"
        if not asker or self._game.beginning.is_sealed or not allowance.may_call:
            key = "costly.sealed" if self._game.beginning.is_sealed else "costly.not_from_here"
            self.refusal = LabError("calls_refused", Message(key))
            return "calls"
        if allowance.interruption:
            raise allowance.interruption
        self._game.hold_memory()
        self._left = self._left and self._left - 1
        if self._keeper.when_free:
            self._pending.calls[question] = call = Future[None]()
            threading.Thread(target=self._call, args=(asker, question, call), daemon=True).start()
        else:
            self._pending.answers.append(asker.answer(question))
        return None

    def _call(self, asker: Asker, question: Question, call: Future[None]) -> None:
        """The request stores the answer if it is still waiting. Otherwise this thread does."""
        keeper, pending = self._keeper, self._pending
        try:
            pending.answers.append(answer := asker.answer(question))
        except BaseException as error:
            return call.set_exception(error)
        pending.calls.pop(question, None)
        call.set_result(None)
        while keeper.when_free and answer in pending.answers:
            if keeper.when_free(lambda: pending.keep_all(keeper)):
                break
