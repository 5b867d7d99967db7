"""What every model that comes from a file has in common."""

import hashlib
import sys
from abc import ABC, abstractmethod
from functools import cache
from importlib.util import find_spec
from typing import Any

from numpy.typing import ArrayLike

from games.protocol import Game
from mcts.errors import LabError
from mcts.networks.numpy_session import NumpySession
from mcts.search.evaluator import Leaves
from mcts_messages import Message


class Model(ABC):
    """An `Evaluator`, named by its file's content so that a search knows it wherever that lies."""

    def __init__(self, content: bytes) -> None:
        self.name = f"sha256:{hashlib.sha256(content).hexdigest()[:16]}"

    @abstractmethod
    def evaluate(self, leaves: Leaves) -> tuple[ArrayLike, ArrayLike]: ...

    def require_fit(self, game: Game) -> None:  # noqa: B027
        """Raise `bad_model` if it cannot judge this game's positions."""

    def doubts(self, game: Game) -> list[str]:
        """What its user should be warned of."""
        return []


def bad_model(message: str) -> LabError:
    return LabError("bad_model", message, "model")


@cache
def can_run_models() -> bool:
    """onnxruntime has no wheel for some machines, and is not installed on those."""
    return sys.platform == "emscripten" or find_spec("onnxruntime") is not None


def require_onnxruntime() -> None:
    if not can_run_models():
        message = Message("networks.no_onnxruntime")
        raise LabError("missing_extra", message, "search.evaluator")


def onnx_session(model: bytes, threads: int = 1) -> Any:
    if sys.platform == "emscripten":
        return NumpySession(model)
    require_onnxruntime()
    import onnxruntime  # slow to import, and most searches use rollouts

    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.inter_op_num_threads = threads, 1
    # A thread without work then sleeps, and leaves its core to the others.
    options.add_session_config_entry("session.intra_op.spin_duration_us", "50")
    options.log_severity_level = 4
    try:
        return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
    except Exception as error:  # onnxruntime's errors share no narrower base
        raise bad_model(Message("networks.not_onnx", cause=error)) from None
