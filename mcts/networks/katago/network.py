"""A KataGo network as an evaluator.

Each position is run by itself, on one core. So its result does not depend on the batch that it came
in or on the number of cores, and all cores share one copy of the weights.
"""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from games.go import Go
from games.protocol import Game, State
from mcts.errors import LabError
from mcts.networks.katago.inputs import PAST_BOARDS, PAST_MOVES, Encoder
from mcts.networks.katago.reader import refusal
from mcts.networks.model import Model, bad_model, onnx_session, require_onnxruntime
from mcts.rationing.allowance import current
from mcts.rationing.machine import usable_cores
from mcts.search.evaluator import Leaves
from mcts.search.moves import Past, latest_first
from mcts_messages import Message

# The settings that most often choose KataGo's own move; docs/design/benchmarks.md has the figures.
# A batch of four agrees as often as one of one, and keeps four cores busy.
SEARCH: dict[str, Any] = {"selection": "puct", "c": 1, "first_play": 0.2, "evaluator": "network"}
SEARCH |= {"batch": 4, "virtual_loss": 1}
SIZES_KEPT = 3  # a board size's session holds a copy of the weights
WIN, LOSS, NO_RESULT = range(3)
LEAD = 2  # among the figures on the score

_helpers = ThreadPoolExecutor(usable_cores(), "katago")


class KataGo(Model):
    def __init__(self, content: bytes) -> None:
        super().__init__(content)
        require_onnxruntime()
        from mcts.networks.katago.architecture import Architecture  # onnx is slow to import

        self._architecture, self._building = Architecture(content), threading.Lock()
        self._built = lru_cache(SIZES_KEPT)(self._build)

    def require_fit(self, game: Game) -> None:
        if not isinstance(game, Go):
            raise bad_model(Message("networks.katago_only_go", game=game.name))

    def evaluate(self, leaves: Leaves) -> tuple[NDArray[Any], NDArray[Any]]:
        game, pasts, (count, actions) = leaves._game, leaves._pasts, leaves.legal.shape
        with self._building, current().paused():
            session, spare_encoders = self._built(game.layout["rows"])
        logits, results = np.empty((count, actions)), np.empty((count, 3))
        estimates = np.empty((count, actions), np.float32)

        def run(row: int) -> None:
            inputs = self._inputs(spare_encoders, leaves._states[row], pasts[row])
            points, passing, results[row], scores, ownership = session.run(None, inputs)
            logits[row, :-1], logits[row, -1] = points[0, 0].ravel(), passing[0, 0]
            estimates[row, 0], estimates[row, 1:] = scores[0, LEAD], ownership.ravel()

        _share_out(run, count, leaves._spare_cores)
        chances = _softmax(results)
        estimates[:, 0] *= self._architecture.lead_multiplier * (1 - chances[:, NO_RESULT])
        estimates[:, 1:] = np.tanh(estimates[:, 1:])
        estimates[leaves.to_play == 1] *= -1
        leaves._estimates = estimates
        return _softmax(np.where(leaves.legal, logits, -np.inf)), chances[:, WIN] - chances[:, LOSS]

    def _build(self, size: int) -> tuple[Any, list[Encoder]]:
        try:
            return onnx_session(self._architecture.as_onnx(size)), []
        except LabError as error:
            cause = error.message.partition(": ")[2]
            raise refusal(Message("networks.katago_misfit", cause=cause)) from None

    def _inputs(self, spare: list[Encoder], state: State, past: Past | None) -> dict[str, Any]:
        try:
            encoder = spare.pop()
        except IndexError:
            encoder = Encoder(state, self._architecture.assumes_suicide)
        latest = list(islice(latest_first(past), PAST_MOVES))
        states = np.array([state, *(each.state for each in latest[:PAST_BOARDS])])
        inputs = encoder.inputs(states, [each.action for each in latest])
        spare.append(encoder)
        return inputs


def _softmax(logits: NDArray[np.float64]) -> NDArray[np.float64]:
    weights = np.exp(logits - logits.max(axis=1, keepdims=True))
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _share_out(run: Callable[[int], None], count: int, spare_cores: int) -> None:
    """Run each row, on this core and some more. Between two rows, the work may be called off."""
    rows = deque(range(count))

    def take_rows(check: Callable[[], None] = lambda: None) -> None:
        while True:
            try:
                row = rows.popleft()
            except IndexError:
                return
            check()
            run(row)

    helping = [_helpers.submit(take_rows) for _ in range(min(spare_cores, count - 1))]
    try:
        take_rows(lambda: current().check(needs_gil=False))
    finally:
        rows.clear()
        for each in helping:
            if not each.cancel():
                each.result()
