"""Cached machine code is never stale, and is done without where it cannot be written."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.servers import ROOT

KERNEL = """
from games.jit import compiled
from lab.middle import formula

@compiled
def answer(x):
    return formula.twice(x)
"""
FORMULA = """
from games.jit import helper
from lab.far.constants import FACTOR

@helper
def twice(x):
    return FACTOR * x
"""
ASK = "from lab.kernel import answer; print(answer(21), sum(answer.stats.cache_hits.values()))"
LAB = {"kernel.py": KERNEL, "middle/formula.py": FORMULA, "far/constants.py": "FACTOR = 2"}
AGAIN = """
from pathlib import Path
from games.jit import compiled
from lab.kernel import answer

def ask():
    again = compiled(answer.py_func)
    print(again(21), sum(again.stats.cache_hits.values()), end="; ")

ask()
for ending in ("nbi", "nbc"):
    [path] = Path().rglob(f"*.{ending}")
    path.write_bytes(b"")
    ask(), ask()
path.unlink()
path.mkdir()  # which stops even root from writing the file
ask(), ask()
"""


def python(folder, *arguments, **variables):
    inherited = {name: value for name, value in os.environ.items() if "NUMBA" not in name}
    done = subprocess.run(
        [sys.executable, "-B", *arguments],
        cwd=folder,
        env={**inherited, **variables},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def ask_after_writing(folder, files, script=ASK):
    for name, text in files.items():
        (folder / "lab" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "lab" / name).write_text(text)
    return python(folder, "-c", script, PYTHONPATH=str(ROOT))


@pytest.mark.slow
def test_an_edit_two_imports_away_compiles_again_and_an_unrelated_one_does_not(tmp_path):
    assert ask_after_writing(tmp_path, LAB) == "42 0"
    assert ask_after_writing(tmp_path, {"unrelated.py": "FACTOR = 5"}) == "42 1"
    assert ask_after_writing(tmp_path, {"far/constants.py": "FACTOR = 3"}) == "63 0"


@pytest.mark.slow
def test_a_cache_file_that_is_empty_or_cannot_be_written_is_compiled_again(tmp_path):
    answers = ask_after_writing(tmp_path, LAB, AGAIN)
    assert answers == "42 0; 42 0; 42 1; 42 0; 42 1; 42 0; 42 0;"


@pytest.mark.slow
def test_a_read_only_install_with_no_home_runs_without_a_cache(tmp_path):
    """A file where each cache folder would go stops every user, root included."""
    for package in ("games", "mcts"):
        skipped = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / package, tmp_path / package, ignore=skipped)
    for marker in list(tmp_path.rglob("__init__.py")):
        marker.with_name("__pycache__").touch()
    home = str(tmp_path / "games" / "__pycache__" / "home")
    script = (
        "from games.nim import Nim, NimParams; game = Nim(NimParams());"
        "print(game.legal_actions(game.start()));"
        "from mcts.cli.main import main; main(['--help'])"
    )
    printed = python(tmp_path, "-c", script, HOME=home, XDG_CACHE_HOME=home, LOCALAPPDATA=home)
    assert printed.startswith("[1, 2, 3]\nUsage:")
    assert not list(tmp_path.rglob("*.nbi"))
