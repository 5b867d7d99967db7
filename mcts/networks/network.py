"""An ONNX policy-value model as an evaluator."""

from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from games.protocol import Game
from mcts.errors import LabError
from mcts.networks.model import Model, bad_model, onnx_session
from mcts.search.evaluator import Leaves
from mcts_messages import Message

OUTPUTS = ["policy", "value"]
LEAST_ROWS, MOST_THREADS = 8, 8  # for using other cores

# Every release of `mcts-lab train` has given its weights these names.
OWN_NAMES = b"trunk.0.0.weight", b"policy.3.weight", b"value.5.weight"

_session = lru_cache(maxsize=8)(onnx_session)
_exact_on_threads: dict[tuple[str, int, int], bool] = {}  # by model, rows and threads


def shipped_model(game: str) -> Path:
    return Path(__file__).with_name(f"{game}.onnx")


class Network(Model):
    def __init__(self, model: bytes) -> None:
        super().__init__(model)
        self.model = model
        self._session = _session(model, 1)
        self._fits: set[str] = set()
        inputs = self._session.get_inputs()
        outputs = [output.name for output in self._session.get_outputs()]
        if len(inputs) != 1 or not set(OUTPUTS) <= set(outputs):
            message = Message("networks.wrong_ends", inputs=len(inputs), outputs=list(outputs))
            raise bad_model(message)
        self._input = inputs[0]

    def require_fit(self, game: Game) -> None:
        """Check the model's shapes against a game, by evaluating its first position twice."""
        key = f"{game.name} {game.params}"
        if key in self._fits:
            return
        legal = np.zeros((2, game.action_limit), bool)
        leaves = Leaves(game, np.stack([game.start()] * 2), legal)
        wanted, declared = leaves.planes.shape[1:], self._input.shape
        legal[:, game.legal_actions(game.start())] = True
        sizes_fit = len(declared) == 4 and all(
            size == need or not isinstance(size, int)
            for size, need in zip(declared[1:], wanted, strict=True)
        )
        if not sizes_fit or isinstance(declared[0], int) or self._input.type != "tensor(float)":
            message = Message(
                "networks.wrong_input",
                type=self._input.type,
                shape=str(declared),
                game=game.name,
                wanted=str(["any batch", *wanted]),
            )
            raise bad_model(message)
        self.evaluate(leaves)
        self._fits.add(key)

    def doubts(self, game: Game) -> list[str]:
        """Planes of the right shape may still mean something else to another program's model."""
        if all(name in self.model for name in OWN_NAMES):
            return []
        return [Message("networks.foreign_model", game=game.name, planes=game.planes_meaning)]

    def infer(self, planes: NDArray[np.float32], threads: int = 1) -> list[NDArray[Any]]:
        """The model's own outputs: policy logits and values."""
        session = self._session if threads == 1 else _session(self.model, threads)
        try:
            return list(session.run(OUTPUTS, {self._input.name: planes}))
        except Exception as error:  # onnxruntime's errors share no narrower base
            message = Message("networks.run_failed", cause=error)
            raise LabError("evaluator_failed", message) from None

    def _infer_together(self, planes: NDArray[np.float32], cores: int) -> list[NDArray[Any]]:
        """On several cores, once this model has shown that that changes no digit."""
        threads = min(1 + cores, MOST_THREADS) if len(planes) >= LEAST_ROWS else 1
        is_exact = _exact_on_threads.get(key := (self.name, len(planes), threads))
        if threads == 1 or is_exact is not None:
            return self.infer(planes, threads if is_exact else 1)
        outputs = self.infer(planes)
        _exact_on_threads[key] = all(map(np.array_equal, outputs, self.infer(planes, threads)))
        return outputs

    def evaluate(self, leaves: Leaves) -> tuple[NDArray[Any], NDArray[Any]]:
        logits, values = self._infer_together(leaves.planes, leaves._spare_cores)
        count = len(leaves.legal)
        if logits.shape != leaves.legal.shape or values.shape not in ((count,), (count, 1)):
            message = Message(
                "networks.wrong_output",
                policy=str(list(logits.shape)),
                value=str(list(values.shape)),
                wanted_policy=str(list(leaves.legal.shape)),
                wanted_value=str([count]),
            )
            raise bad_model(message)
        logits = np.where(leaves.legal, _as_logits(logits, leaves.legal), -np.inf)
        largest = logits.max(axis=1, keepdims=True)
        if not np.isfinite(largest).all():
            raise LabError("evaluator_failed", Message("networks.infinite_logit"))
        return np.exp(logits - largest), values.reshape(count)


def _as_logits(policy: NDArray[Any], legal: NDArray[np.bool_]) -> NDArray[Any]:
    """A model that ends in a softmax gives probabilities, which a second softmax would flatten.

    Such a row has no negative entry. It adds up to 1, or less if its illegal moves were zeroed.
    """
    if not policy.min(axis=1).max() >= 0:
        return policy
    slack = 5e-3 if policy.dtype == np.float16 else 1e-4
    totals = policy.sum(axis=1, dtype=np.float64)
    is_masked = ((policy > 0) == legal).all(axis=1) & ~legal.all(axis=1) & (totals < 1)
    is_shares = (policy.min(axis=1) >= 0) & ((np.abs(totals - 1) < slack) | is_masked)
    logs = np.log(
        np.maximum(policy, np.finfo(policy.dtype if policy.dtype.kind == "f" else "f4").tiny)
    )
    return np.where(is_shares[:, None], logs, policy)
