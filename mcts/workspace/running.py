"""Extending a search in slices, between which others may read it as it was."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Literal

from mcts.custom.costly.ledger import Question, Unasked
from mcts.errors import LabError
from mcts.history.events import find_event
from mcts.history.stored_run import stored_bytes
from mcts.rationing.allowance import GRACE_SECONDS, Turn, current
from mcts.rationing.memory import Holding
from mcts.search.evaluator import Evaluator
from mcts.search.search import Search
from mcts.workspace.calling import Calling
from mcts.workspace.inputs import Iterate
from mcts.workspace.locks import FairLock
from mcts.workspace.played_game import STORED_COPIES, PlayedGame
from mcts_messages import Message

Stop = Literal["seconds", "iterations", "nodes", "memory", "until", "budget", "calls"]
# Surrounds a run, and gives what surrounds each of its slices.
Pace = Callable[[], AbstractContextManager[Turn]]

# A run that is limited only by calls may need no more of them, and must end all the same.
MOST_FOR_CALLS = 10_000

_STOPS: dict[str, Stop] = {"out_of_time": "seconds", "memory_full": "memory"}


def unpaced() -> AbstractContextManager[Turn]:
    return nullcontext(nullcontext)


def run_apart(
    search: Search,
    iterations: int,
    evaluator: Evaluator | None,
    turn: Turn,
    max_nodes: int,
    lock: FairLock | None = None,
    calling: Calling | None = None,
) -> None:
    """Bring a search that is not stored to so many iterations. `lock` guards its game.

    A costly game's ends sooner, at the first answer that `calling` may not get.
    """
    iterations = search.within_budget(iterations)
    while search.computed < iterations:
        try:
            with turn():
                current().check(needs_gil=False)
                with lock or nullcontext():
                    has_room = search.advance(iterations, evaluator, max_nodes)
        except Unasked as unasked:
            if (halt := calling.obtain(unasked.question) if calling else "calls") == "seconds":
                raise still_waiting() from None
            iterations, has_room = search.computed if halt else iterations, True
        if not has_room:
            message = Message("workspace.search_too_large")
            raise LabError("too_large", message, "iterations")
    search.iterations = iterations


def still_waiting() -> LabError:
    return LabError("out_of_time", Message("costly.still_waiting"))


class Run:
    """One request's work on the journal. While it lives, it holds the memory to store that work.

    `refusal` is the error of the limit that ended it, if that limit has one.
    """

    def __init__(
        self,
        played: PlayedGame,
        request: Iterate,
        evaluator: Evaluator | None,
        lock: FairLock,
        calling: Calling | None,
    ) -> None:
        self._search, self._request = played.search_at(request.ply), request
        self._evaluator, self._lock, self._calling = evaluator, lock, calling
        self._max_nodes = played.nodes_allowed(self._search)
        self._before = self._checked = self._search.iterations
        self._nodes_before = self._search.node_count
        allowed = max(0, min(played.iterations_left(), played.limits.request_iterations))
        if request.iterations is None and request.seconds is None:
            allowed = min(allowed, MOST_FOR_CALLS)
        asked_for = self._before + (request.iterations or allowed + 1)
        self._goal = self._search.within_budget(min(asked_for, self._before + allowed))
        self._stop_at_goal: Stop | None = None
        if self._goal < asked_for:
            is_budget = self._goal == self._search.last_iteration
            self._stop_at_goal = "budget" if is_budget else "iterations"
        self._for_storing = Holding(played.game)
        self._slice_seconds = 0.0
        self.refusal: LabError | None = None

    def finish(self, pace: Pace) -> tuple[int, Stop | None]:
        """The iteration reached, and what ended the run early."""
        allowance, request = current(), self._request
        with allowance.running(request.seconds), pace() as turn:
            while True:
                stop = self._slice(turn)
                reached = min(self._search.computed, self._goal)
                if reached == self._goal:
                    stop = self._stop_at_goal
                elif not stop and self._is_time_up():
                    stop = "seconds"
                is_ending = bool(stop) or reached == self._goal
                if found := self._event(reached, is_ending):
                    return found, "until"
                if stop == "calls" and reached == self._before and self.refusal:
                    raise self.refusal
                if is_ending:
                    is_as_asked = stop == "seconds" and request.seconds and reached > self._before
                    return reached, None if is_as_asked else stop

    def _slice(self, turn: Turn) -> Stop | None:
        search, allowance = self._search, current()
        try:
            with turn():
                allowance.check(needs_gil=False)
                cores = (
                    allowance.spare_cores() if search.plan.batch * search.plan.rollouts > 1 else 0
                )
                with self._lock:
                    began, goal = allowance.elapsed(), self._goal
                    if search.computed < goal and not search.advance(
                        goal, self._evaluator, self._max_nodes, cores
                    ):
                        return "nodes"
                    self._slice_seconds = allowance.elapsed() - began
            new = search.computed - self._before, search.node_count - self._nodes_before
            self._for_storing.resize(STORED_COPIES * stored_bytes(search, *new))
        except Unasked as unasked:
            question = unasked.question
        except LabError as error:
            if error.code not in _STOPS:
                raise
            self.refusal = LabError(error.code, error.message)  # without the frames it came from
            return _STOPS[error.code]
        else:
            return None
        return self._obtain(question)

    def _obtain(self, question: Question) -> Stop | None:
        """No lock is held meanwhile, so others can look at the search."""
        assert self._calling
        halt = self._calling.obtain(question)
        self.refusal = still_waiting() if halt == "seconds" else self._calling.refusal
        return halt

    def _is_time_up(self) -> bool:
        """A slow game's next slice is not begun if it would pass the server's limit."""
        allowance = current()
        too_slow = allowance.elapsed() + self._slice_seconds > allowance.seconds + GRACE_SECONDS
        return too_slow or allowance.seconds_left() <= 0

    def _event(self, reached: int, is_ending: bool) -> int | None:
        """Looking for an event reads the whole journal, so it is done ever less often."""
        request, checked = self._request, self._checked
        if not request.until or not (is_ending or reached > checked + checked // 4):
            return None
        self._checked = reached
        with self._lock:
            return find_event(self._search, request.until, request.node or 0, checked, reached)
