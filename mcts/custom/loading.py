"""From what `--game` names to games that a catalog can list."""

import ast
import inspect
import sys
from pathlib import Path
from types import ModuleType

from mcts.custom.adapter import PythonGame
from mcts.custom.faults import failure
from mcts.custom.importing.packages import prepare_imports
from mcts.custom.kinds import openspiel
from mcts.custom.kinds.environments import gymnasium
from mcts.custom.kinds.recognising import REQUIRED, adapted, nearness
from mcts.custom.methods import needed_arguments
from mcts.custom.playing.user_rules import UserRules
from mcts.errors import LabError
from mcts.files import read_whole

LIBRARY_PREFIXES = openspiel.PREFIX, gymnasium.PREFIX


def game_from_class(given: type) -> type[PythonGame]:
    source = adapted(given)
    try:
        rules = UserRules(source)
    except (KeyboardInterrupt, LabError):
        raise
    except BaseException as error:
        raise failure(error, source) from error
    name = str(getattr(rules.game, "name", source.__name__))
    title = str(getattr(rules.game, "title", name))
    attributes = {"source": source, "name": name, "title": title, "players": rules.players}
    return type(source.__name__, (PythonGame,), attributes)


def classes_in(path: Path, content: bytes) -> list[type]:
    """Runs a user's file, and gives the classes that it defines."""
    name, code = f"_mcts_game_{path.stem}", ast.parse(content, path)
    module = sys.modules[name] = ModuleType(name)
    module.__file__, module.__package__ = str(path), prepare_imports(path, code)
    exec(compile(code, path, "exec"), vars(module))
    kinds = (kind for kind in vars(module).values() if isinstance(kind, type))
    return [kind for kind in dict.fromkeys(kinds) if kind.__module__ == name]


def load_classes(spec: str) -> list[type]:
    """Runs the named file. Only the command line and the library may reach this."""
    if spec.startswith(openspiel.PREFIX):
        return openspiel.game_classes(spec.removeprefix(openspiel.PREFIX))
    path, is_named = Path(spec).resolve(), spec.startswith(gymnasium.PREFIX)
    try:
        if is_named:
            return [gymnasium.game_class(spec.removeprefix(gymnasium.PREFIX))]
        own = classes_in(path, read_whole(spec, "the game"))
    except SyntaxError as error:
        place = f"{path.name}, line {error.lineno}" if error.lineno else path.name
        raise LabError("bad_game", f"{place}: {error.msg}.") from None
    except (KeyboardInterrupt, LabError):
        raise
    except BaseException as error:
        raise failure(error, None) from error
    scores = {kind: nearness(kind) for kind in own}
    if not any(scores.values()):
        names = ", ".join(each.partition("|")[0] for each in REQUIRED)
        raise LabError("bad_game", f"{path.name} defines no class with the methods {names}.")
    # An incomplete class is returned if it is the nearest thing, so that its gaps are named.
    classes = [kind for kind in scores if scores[kind] == max(scores.values())]
    classes = [kind for kind in classes if not _is_only_a_base(kind, classes)]
    if len(classes) == 1 and not hasattr(classes[0], "name"):
        setattr(classes[0], "name", path.stem)  # noqa: B010
    return classes


def may_be_loaded_unasked(name: str) -> bool:
    """Whether a file's game is one of a library's own, which imports and reads nothing else."""
    if name.startswith(openspiel.PREFIX):
        return name != openspiel.PREFIX + openspiel.EVERY and "filename" not in name
    return name.startswith(gymnasium.PREFIX) and gymnasium.is_own(
        name.removeprefix(gymnasium.PREFIX)
    )


def _is_only_a_base(kind: type, others: list[type]) -> bool:
    """It needs arguments, which a class of the same file that derives from it gives."""
    has_heir = any(issubclass(each, kind) for each in others if each is not kind)
    return has_heir and (inspect.isabstract(kind) or bool(needed_arguments(kind)))
