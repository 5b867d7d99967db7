"""The engine as plain Python: on request, and where Numba does not work."""

import ast
import json
import os
import subprocess
import sys

import pytest

from tests.compiling.jobs import JOBS, assert_as_with_numba
from tests.servers import ROOT

pytestmark = pytest.mark.slow

SEARCH = """
from mcts import Workspace
workspace = Workspace("nim", seed=1)
workspace.iterate(200)
print([child["visits"] for child in workspace.best_move()["children"]])
"""


def python(*arguments, engine="", given=None):
    env = {**os.environ, "MCTS_LAB_ENGINE": engine, "PYTHONPATH": str(ROOT)}
    done = subprocess.run(
        [sys.executable, *arguments], input=given, env=env, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("third", range(3))
def test_every_game_and_rule_shows_what_it_does_with_numba(third):
    jobs = [job for group in JOBS.values() for job in group][third::3]
    done = python("-m", "tests.compiling.workload", engine="python", given=json.dumps(jobs))
    assert_as_with_numba(jobs, done.stdout)
    assert done.stderr == ""


def test_a_debugger_stops_in_a_phase_and_reads_the_tree(tmp_path):
    (tmp_path / "script.py").write_text(SEARCH)
    phases = ROOT / "mcts" / "search" / "phases.py"
    line = 1 + phases.read_text().splitlines().index("    if len(plan.add_result):")
    commands = f"break {phases}:{line}, iteration == 7\ncontinue\np 'visits', tree.nodes[0].visits"
    done = python("-m", "pdb", tmp_path / "script.py", engine="python", given=commands)
    assert "backpropagate()" in done.stdout
    assert "('visits', 6)" in done.stdout


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ("import sys; sys.modules['numba'] = None", "ModuleNotFoundError"),
        ("import numba; del numba.core.caching.NullCache", "NullCache"),
        (
            "from numba.core.codegen import CPUCodeLibrary; "
            "del CPUCodeLibrary._optimize_final_module",
            "_optimize_final_module",
        ),
    ],
)
def test_without_a_working_numba_it_warns_once_and_searches_the_same(damage, cause, capsys):
    exec(SEARCH)
    show_help = "from mcts.cli.main import main; main(['--help'])"
    done = python("-c", f"{damage}\n{SEARCH}\n{show_help}")
    assert done.stdout.startswith(f"{capsys.readouterr().out}Usage:")
    assert done.stderr.count("MCTS Lab cannot use Numba") == 1
    assert cause in done.stderr


def test_a_misspelt_engine_is_named_and_numba_is_used():
    done = python("-c", "import sys, games.nim; print('numba' in sys.modules)", engine="pyton")
    assert done.stdout == "True\n"
    assert "should be numba or python, not 'pyton'" in done.stderr


def test_only_one_package_knows_how_code_is_compiled():
    private = "numba", "llvmlite", "games.compiling.machine_code", "games.compiling.plain"
    knowing = {
        path.relative_to(ROOT).parts[:2]
        for package in ("games", "mcts")
        for path in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Import | ast.ImportFrom)
        and (getattr(node, "module", None) or node.names[0].name).startswith(private)
    }
    assert knowing == {("games", "compiling")}
