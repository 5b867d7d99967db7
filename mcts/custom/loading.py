"""From what `--game` names to games that a catalog can list."""

import importlib.util
import sys
from pathlib import Path

from games.protocol import Game
from mcts.custom import gymnasium, openspiel
from mcts.custom.adapter import PythonGame
from mcts.custom.faults import failure
from mcts.custom.namesakes import allow_namesakes
from mcts.custom.user_rules import REQUIRED, UserRules
from mcts.errors import LabError
from mcts.files import read_whole

LIBRARY_PREFIXES = openspiel.PREFIX, gymnasium.PREFIX


def _has(kind: type, method: str) -> bool:
    names = (method, "outcomes") if method == "next_state" else (method,)
    return any(callable(getattr(kind, name, None)) for name in names)


def game_from_class(source: type) -> type[Game]:
    missing = [name for name in REQUIRED if not _has(source, name)]
    if missing:
        message = f"The class {source.__name__} lacks the methods {', '.join(missing)}."
        raise LabError("bad_game", message, "game")
    try:
        rules = UserRules(source)
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        raise failure(error, source) from error
    name = str(getattr(rules.game, "name", source.__name__))
    title = str(getattr(rules.game, "title", name))
    attributes = {"source": source, "name": name, "title": title, "players": rules.players}
    return type(source.__name__, (PythonGame,), attributes)


def classes_in(path: Path, content: bytes) -> list[type]:
    """Runs a user's file, and gives the classes that it defines."""
    found = importlib.util.spec_from_loader(f"_mcts_game_{path.stem}", None, origin=str(path))
    assert found is not None
    module = sys.modules[found.name] = importlib.util.module_from_spec(found)
    module.__file__ = str(path)
    sys.path.append(str(path.parent))  # for the file's own imports
    allow_namesakes(path.parent)
    exec(compile(content, path, "exec"), vars(module))
    kinds = (kind for kind in vars(module).values() if isinstance(kind, type))
    return [kind for kind in dict.fromkeys(kinds) if kind.__module__ == found.name]


def load_classes(spec: str) -> list[type]:
    """Runs the named file. Only the command line and the library may reach this."""
    if spec.startswith(openspiel.PREFIX):
        return openspiel.game_classes(spec.removeprefix(openspiel.PREFIX))
    if spec.startswith(gymnasium.PREFIX):
        return [gymnasium.game_class(spec.removeprefix(gymnasium.PREFIX))]
    path = Path(spec).resolve()
    content = read_whole(spec, "the game")
    try:
        own = classes_in(path, content)
    except SyntaxError as error:
        raise LabError("bad_game", f"{path.name}, line {error.lineno}: {error.msg}.") from None
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        raise failure(error, None) from error
    counts = {kind: sum(_has(kind, name) for name in REQUIRED) for kind in own}
    if not any(counts.values()):
        message = f"{path.name} defines no class with the methods {', '.join(REQUIRED)}."
        raise LabError("bad_game", message)
    # An incomplete class is returned if it is the nearest thing, so that its gaps are named.
    classes = [kind for kind in counts if counts[kind] == max(counts.values())]
    if len(classes) == 1 and not hasattr(classes[0], "name"):
        setattr(classes[0], "name", path.stem)  # noqa: B010
    return classes
