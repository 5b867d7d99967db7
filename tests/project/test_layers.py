"""No import runs against the layers that docs/design/architecture.md lists, or in a circle."""

import ast
import os
import re
from graphlib import CycleError, TopologicalSorter

import pytest

from tests.servers import ROOT

PAGE = "static/src/"


def layers():
    """Each place in the doc's tables, with its row's number."""
    rows = re.findall(r"^\| (`.*?) \|", (ROOT / "docs/design/architecture.md").read_text(), re.M)
    return {
        place: number for number, row in enumerate(rows) for place in re.findall("`(.+?)`", row)
    }


LAYERS = layers()


def place_of(path):
    """The innermost listed place. A folder that has listed ones inside covers no other folders."""
    found = max((place for place in LAYERS if path.startswith(place)), key=len, default="")
    is_split = any(place != found and place.startswith(found) for place in LAYERS)
    assert not (is_split and "/" in path.removeprefix(found)) and found, f"{path} has no layer"
    return found


def python_imports(source):
    for statement in ast.walk(ast.parse(source)):
        if isinstance(statement, ast.ImportFrom):
            assert statement.level == 0, "Imports are absolute."
            yield from (f"{statement.module}.{each.name}" for each in statement.names)
        elif isinstance(statement, ast.Import):
            yield from (each.name for each in statement.names)


def imported_files(path, source):
    if not path.endswith(".py"):
        for name in re.findall(r"""(?:from|import)[ (]"(\.[^"]*)\"""", source):
            stem = os.path.normpath(os.path.join(os.path.dirname(path), name)).replace(os.sep, "/")
            files = (stem + ending for ending in (".ts", ".tsx", "/index.ts"))
            yield next((file for file in files if (ROOT / file).is_file()), stem)
        return
    for name in python_imports(source):
        parts = name.split(".")
        if parts[0] in (
            "games",
            "mcts",
            "mcts_messages",
            "mcts_trace",
            "app",
            "tests",
            "benchmarks",
            "examples",
            "scripts",
        ):
            stems = ["/".join(parts[:length]) for length in range(len(parts), 0, -1)]
            files = (stem + ending for stem in stems for ending in (".py", "/__init__.py"))
            yield next(file for file in files if (ROOT / file).is_file())


def faults(path, source):
    own = place_of(path)
    places = {place_of(target) for target in imported_files(path, source)} - {own}
    return [f"{path} imports {place}" for place in places if LAYERS[place] >= LAYERS[own]]


def circle_in(sources):
    """The files of one circle of imports, if there is any."""
    imports = {path: set(imported_files(path, source)) for path, source in sources.items()}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def sources(*more):
    """The product's files, and those that `more` patterns name, by their paths."""
    patterns = "*.py", "games/**/*.py", "mcts*/**/*.py", f"{PAGE}**/*.ts", f"{PAGE}**/*.tsx"
    files = [file for pattern in (*patterns, *more) for file in ROOT.glob(pattern)]
    assert len(files) > 150
    return {file.relative_to(ROOT).as_posix(): file.read_text("utf-8") for file in files}


def test_every_file_imports_only_from_its_own_place_and_the_rows_above():
    assert [fault for each in sources().items() for fault in faults(*each)] == []


@pytest.mark.parametrize(
    ("path", "source", "place"),
    [
        ("mcts/search/new.py", "def f():\n from mcts.analysis import truth", "mcts/analysis/"),
        ("mcts/formats/new.py", "from mcts import Workspace", "mcts/__init__.py"),
        ("games/new.py", "import mcts.errors", "mcts/errors.py"),
        ("mcts/networks/new.py", "from mcts.custom.adapter import PythonGame", "mcts/custom/"),
        (f"{PAGE}ui/New.tsx", 'import { tab } from "../state/lab";', f"{PAGE}state/"),
    ],
)
def test_an_import_from_below_or_from_the_same_row_is_caught(path, source, place):
    assert faults(path, source) == [f"{path} imports {place}"]


def test_a_new_folder_must_be_given_a_layer():
    with pytest.raises(AssertionError, match="has no layer"):
        faults("mcts/web/sockets/new.py", "")


def test_no_modules_import_each_other_in_a_circle():
    assert circle_in(sources("benchmarks/**/*.py", "scripts/**/*.py", "tests/**/*.py")) == []


@pytest.mark.parametrize(
    "planted",
    [
        {"mcts/files.py": "import mcts.errors", "mcts/errors.py": "def f():\n import mcts.files"},
        {
            "mcts/files.py": "from mcts.errors import LabError",
            "mcts/errors.py": "from mcts import validation",
            "mcts/validation.py": "if TYPE_CHECKING:\n from mcts.files import File",
        },
        {
            f"{PAGE}state/lab.ts": 'import { Viewer } from "./viewer";',
            f"{PAGE}state/viewer.ts": 'import type { tab } from "./lab";',
        },
    ],
    ids=["within a function", "for type checking", "on the page"],
)
def test_a_circle_of_imports_is_caught(planted):
    assert set(circle_in(planted)) == set(planted)
