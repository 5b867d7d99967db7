"""`mcts-lab site`."""

import json
import shutil

import pytest
import zstandard
from click.testing import CliRunner

from mcts.cli.site import site
from mcts.errors import LabError
from mcts.site import downloads
from mcts.site.folder import write_site
from tests.servers import ROOT
from tests.site.hosting import StaticHost, build
from tests.support import thorough

PILE = """
import json
from pathlib import Path

import numpy as np
from taking import TAKES

class Pile:
    players = 2
    def start(self):
        return json.loads(Path(__file__).with_name("pile.json").read_text()), 0
    def to_play(self, state):
        return state[1]
    def legal_actions(self, state):
        return [take for take in TAKES if take <= state[0]]
    def next_state(self, state, action):
        return state[0] - action, 1 - state[1]
    def returns(self, state):
        return None if state[0] else (np.array([-1, 1]) * (-1) ** state[1]).tolist()
"""
LESSON = """
title.en = "Piles"
[[steps]]
start = { game = "pile", seed = 1 }
iterations = 300
text.en = "Take {best.label}."
"""


def listing(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def refusal(*arguments):
    result = CliRunner().invoke(site, list(map(str, arguments)))
    assert result.exit_code == 2, result.output
    return result.output


@thorough
def test_a_browser_that_the_snapshot_does_not_fit_starts_without(open_tab, site_folder, tmp_path):
    [file] = shutil.copytree(site_folder, tmp_path / "site").glob("assets/contents.*")
    contents = json.loads(zstandard.decompress(file.read_bytes()))
    contents["layout"]["checksum"] += 1
    file.write_bytes(zstandard.compress(json.dumps(contents).encode()))
    with StaticHost(tmp_path / "site") as host:
        assert open_tab(host).visit().click("+10").iteration == 10
    assert any(path.startswith("assets/spare-python.") for path in host.sent)


@thorough
def test_a_teachers_games_and_lessons_are_built_in_with_what_they_use(open_tab, tmp_path):
    files = {"pile.py": PILE, "taking.py": "TAKES = 1, 2", "pile.json": "5", "marks.csv": "secret"}
    for name, text in {**files, "piles.toml": LESSON}.items():
        (tmp_path / name).write_text(text)
    chess = shutil.copy(ROOT / "examples/chess_board.py", tmp_path)
    printed = build("out", "--game", "pile.py", "--game", chess, "--lessons", ".", cwd=tmp_path)
    assert "taking.py" in printed and "marks.csv" not in printed
    with StaticHost(tmp_path / "out") as host:
        tab = open_tab(host).visit().click("+10")
        assert tab.get(tab.path)["game"] == "pile"
        words = tab.get("/lessons/piles")["steps"][0]["text"]["en"]
        assert "".join(part["text"] for part in words) == "Take 2."  # which leaves 3
        assert len(tab.get(tab.create("chess_board", 2))["position"]["legal_actions"]) == 20


def test_a_game_that_cannot_run_in_a_browser_is_refused(tmp_path):
    assert "mcts-lab serve" in refusal(tmp_path / "out", "--game", "openspiel:chess")
    assert "missing.py" in refusal(tmp_path / "out", "--game", tmp_path / "missing.py")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", ["index.html", "site.json", "notes/week1.md"])
def test_a_folder_with_other_files_is_left_alone(tmp_path, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text('{"files": ["site.json"]}')
    before = listing(tmp_path)
    assert "no earlier site" in refusal(tmp_path)
    assert "is a file" in refusal(tmp_path / name)
    assert listing(tmp_path) == before


def test_a_new_build_replaces_the_earlier_ones_files_and_no_others(tmp_path):
    folder = tmp_path / "site"
    (folder / ".git").mkdir(parents=True)
    write_site(folder, {"index.html": b"old", "assets/old.js": b"old"})
    record = json.loads((folder / "site.json").read_text())
    record["files"].append("../outside")
    (folder / "site.json").write_text(json.dumps(record))
    for own in ("site/CNAME", "site/assets/logo.png", "outside"):
        (tmp_path / own).write_text("own")
    write_site(folder, {"index.html": b"new", "assets/new.js": b"new"})
    found = listing(tmp_path)
    del found["site/site.json"]
    assert found == {
        **dict.fromkeys(["site/index.html", "site/assets/new.js"], b"new"),
        **dict.fromkeys(["site/CNAME", "site/assets/logo.png", "outside"], b"own"),
    }
    with pytest.raises(LabError, match="CNAME is not the site's"):
        write_site(folder, {"CNAME": b"new"})


def test_a_download_with_another_hash_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(downloads, "cache_folder", lambda: tmp_path)
    (tmp_path / downloads.PYODIDE_SHA256).write_text("damaged in the cache")
    monkeypatch.setattr(downloads.tools, "npm", lambda *given: (given[-1] / "p.tgz").touch())
    with pytest.raises(LabError, match=r"p\.tgz is not the file"):
        downloads.pyodide_files(print)
