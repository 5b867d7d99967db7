"""Games whose files import from their own package."""

import builtins
import sys

import pytest

from mcts.custom.loading import load_classes
from tests.custom.test_fingerprints import GAME


@pytest.fixture(autouse=True)
def imports_put_back(monkeypatch):
    monkeypatch.setattr(builtins, "__import__", builtins.__import__)
    monkeypatch.setattr(sys, "path", sys.path[:])
    yield
    for name in [each for each in sys.modules if each.partition(".")[0] == "parlour"]:
        del sys.modules[name]


def label_from(package, imports, init="", word="pawn"):
    (package / "sets/small").mkdir(parents=True)
    (package / "words.py").write_text(f"WORD = {word!r}")
    (package / "sets/small/near.py").write_text("WORD = 'pawn'")
    for folder in ("", "sets", "sets/small") if init is not None else ():
        (package / folder / "__init__.py").write_text(init)
    (file := package / "sets/small/game.py").write_text(imports + GAME.replace("LABEL", "WORD"))
    return load_classes(str(file))[0]().label(0, 1)


@pytest.mark.parametrize("init", ["", None])
@pytest.mark.parametrize("name", ["parlour", "games"])
@pytest.mark.parametrize(
    "imports", ["from {}.words import WORD", "from ...words import WORD", "from .near import WORD"]
)
def test_a_file_imports_from_its_package(tmp_path, name, imports, init):
    assert label_from(tmp_path / name, imports.format(name), init) == "pawn"


def test_a_module_is_one_by_either_way_of_importing_it(tmp_path):
    imports = "from ... import words\nimport parlour.words\nWORD = words is parlour.words"
    assert label_from(tmp_path / "parlour", imports) is True


def test_a_package_that_cannot_be_imported_does_not_stop_a_file_that_needs_none_of_it(tmp_path):
    assert label_from(tmp_path / "parlour", "from .near import WORD", "import absent") == "pawn"


def test_two_games_in_packages_of_one_name_each_get_their_own(tmp_path):
    imports = "from parlour.words import WORD"
    labels = [label_from(tmp_path / word / "parlour", imports, word=word) for word in ("a", "b")]
    assert labels == ["a", "b"]


def test_a_file_imports_from_the_working_directory_above_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "parlour.py").write_text("WORD = 'rook'")
    assert label_from(tmp_path / "my-games", "from parlour import WORD", None) == "rook"
