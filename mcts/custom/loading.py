"""From what `--game` names to games that a catalog can list."""

import ast
import inspect
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from mcts.custom.adapter import PythonGame
from mcts.custom.costly.asker import Asker
from mcts.custom.costly.game import CostlyGame
from mcts.custom.faults import failure
from mcts.custom.fingerprints import code_fingerprint
from mcts.custom.importing.packages import prepare_imports
from mcts.custom.kinds import openspiel
from mcts.custom.kinds.environments import gymnasium
from mcts.custom.kinds.recognising import (
    REQUIRED,
    WHOLE,
    adapted,
    adapted_position,
    adapter_for,
    is_costly,
    lacks_start,
    nearness,
    no_start,
    with_template,
)
from mcts.custom.kinds.starts import START
from mcts.custom.methods import needed_arguments
from mcts.custom.playing.user_rules import UserRules
from mcts.errors import LabError, warn_of
from mcts.files import read_whole
from mcts_messages import Message

LIBRARY_PREFIXES = openspiel.PREFIX, gymnasium.PREFIX


def game_kind(given: type) -> type[PythonGame] | type[CostlyGame]:
    if not is_costly(given):
        return game_from_class(given)
    asker = Asker(given)
    asker.start()  # which is free, and may be faulty
    code_fingerprint(given)  # now, while its file is what was loaded
    return CostlyGame.named(asker.name, asker)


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


def run_file(path: Path, content: bytes) -> dict[str, Any]:
    """Runs a user's file, and gives its names."""
    name, code = f"_mcts_game_{path.stem}", ast.parse(content, path)
    module = sys.modules[name] = ModuleType(name)
    module.__file__, module.__package__ = str(path), prepare_imports(path, code)
    exec(compile(code, path, "exec"), vars(module))
    return vars(module)


def classes_in(names: dict[str, Any]) -> list[type]:
    """Those that a file defines itself."""
    kinds = (kind for kind in names.values() if isinstance(kind, type))
    return [kind for kind in dict.fromkeys(kinds) if kind.__module__ == names["__name__"]]


def load_classes(spec: str) -> list[type]:
    """Runs the named file. No request to a server may reach this."""
    if spec.startswith(openspiel.PREFIX):
        return openspiel.game_classes(spec.removeprefix(openspiel.PREFIX))
    path, is_named = Path(spec).resolve(), spec.startswith(gymnasium.PREFIX)
    try:
        if is_named:
            return [gymnasium.game_class(spec.removeprefix(gymnasium.PREFIX))]
        classes = _games_among(run_file(path, read_whole(spec, "the game")))
    except SyntaxError as error:
        name = Path(error.filename or path).name
        place = Message("custom.line_of_file", file=name, line=error.lineno)
        message = Message("custom.syntax", place=place if error.lineno else name, fault=error.msg)
        raise LabError("bad_game", message) from None
    except (KeyboardInterrupt, LabError):
        raise
    except BaseException as error:
        blamed = failure(error, None)
        if isinstance(error, ImportError) and (error.name or "").partition(".")[0] == "mcts":
            blamed = LabError(blamed.code, Message("custom.other_mcts", fault=blamed.message))
        raise blamed from error
    if not classes:
        names = [each.partition("|")[0] for each in REQUIRED]
        message = Message("custom.no_class", file=path.name, methods=names)
        raise LabError("bad_game", with_template(message))
    if len(classes) == 1 and not hasattr(classes[0], "name"):
        setattr(classes[0], "name", path.stem)  # noqa: B010
    return classes


def _games_among(names: dict[str, Any]) -> list[type]:
    scores = {kind: nearness(kind) for kind in classes_in(names)}
    best, start = max(scores.values(), default=0), names.get(START)
    if best < WHOLE and (adapter := adapter_for(type(start))) and adapter.takes_start:
        return [adapted_position(start)]
    # An incomplete class is returned if it is the nearest thing, so that its gaps are named.
    classes = [kind for kind in scores if scores[kind] == best > 0]
    classes = [kind for kind in classes if not _is_only_a_base(kind, classes)]
    if ready := [kind for kind in classes if not lacks_start(kind)]:
        warn_of([no_start(kind) for kind in classes if kind not in ready])
    return ready or classes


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
