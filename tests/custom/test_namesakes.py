"""Games beside a `games.py` of their own."""

import builtins
import sys

from mcts.custom.loading import load_classes
from tests.custom.test_fingerprints import GAME


def test_each_game_gets_its_own_namesake_through_one_importer(tmp_path, monkeypatch):
    monkeypatch.setattr(builtins, "__import__", builtins.__import__)
    monkeypatch.setattr(sys, "path", sys.path[:])
    importers, kinds = [], []
    for name in ("one", "two"):
        (folder := tmp_path / name).mkdir()
        (folder / "games.py").write_text(f"NAME = {name!r}")
        (folder / "mine.py").write_text("import games\n" + GAME.replace("LABEL", "games.NAME"))
        kinds += load_classes(str(folder / "mine.py"))
        importers.append(builtins.__import__)
    assert [kind().label(0, 1) for kind in kinds] == ["one", "two"]
    assert importers[0] is importers[1]
