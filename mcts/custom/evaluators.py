"""An evaluator that a user wrote in a Python file."""

from pathlib import Path

from numpy.typing import ArrayLike

from mcts.custom.faults import blaming_evaluator
from mcts.custom.loading import classes_in, run_file
from mcts.errors import LabError
from mcts.search.evaluator import Leaves


class FileEvaluator:
    """Runs the file. Only the command line and the library may reach this."""

    def __init__(self, path: Path, content: bytes) -> None:
        self._file = path
        with blaming_evaluator(path, "bad_model"):
            kinds = classes_in(run_file(path, content))
        kinds = [kind for kind in kinds if hasattr(kind, "evaluate")]
        kinds = [kind for kind in kinds if not set(kind.__subclasses__()) & set(kinds)]
        if len(kinds) != 1:
            names = ", ".join(kind.__name__ for kind in kinds) or "none"
            message = (
                f"{path.name} should define one class with an evaluate method; it has {names}."
            )
            raise LabError("bad_model", message, "model")
        with blaming_evaluator(path, "bad_model"):
            self._evaluator = kinds[0]()

    def evaluate(self, leaves: Leaves) -> tuple[ArrayLike, ArrayLike]:
        with blaming_evaluator(self._file, "evaluator_failed"):
            priors, values = self._evaluator.evaluate(leaves)
        return priors, values
