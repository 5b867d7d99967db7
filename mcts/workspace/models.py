"""From a file that a user names to a model, whichever kind it holds."""

from pathlib import Path
from typing import NamedTuple, Self

from numpy.typing import ArrayLike

from mcts.custom.evaluators import FileEvaluator
from mcts.files import File, read_whole
from mcts.networks.katago.network import KataGo
from mcts.networks.katago.reader import is_katagos
from mcts.networks.model import Model
from mcts.networks.network import Network
from mcts.search.evaluator import Leaves


class ModelFile(NamedTuple):
    """With its content, for workers on machines that lack the file."""

    path: Path
    content: bytes

    @classmethod
    def read(cls, path: File) -> Self:
        return cls(Path(path).resolve(), read_whole(path, "the model"))

    def load(self) -> Model:
        if self.path.suffix.lower() == ".py":
            return PythonModel(self)
        return KataGo(self.content) if is_katagos(self.content) else Network(self.content)


class PythonModel(Model):
    def __init__(self, file: ModelFile) -> None:
        super().__init__(file.content)
        self._evaluator = FileEvaluator(*file)

    def evaluate(self, leaves: Leaves) -> tuple[ArrayLike, ArrayLike]:
        return self._evaluator.evaluate(leaves)
