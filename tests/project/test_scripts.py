"""How `scripts/run` and `scripts/test` choose a Python, and what they do about a bad .venv."""

import os
import shutil
import subprocess
import sys
import venv

import pytest

from tests.servers import ROOT
from tests.support import thorough

pytestmark = pytest.mark.skipif(os.name == "nt", reason="The scripts are for Linux and macOS.")

# This Python, claiming to be another one on another machine. It can only run -c.
PRETENDER = """#!{python}
import platform, sys
sys.version_info, sys.platform, platform.machine = {version}, {system!r}, lambda: "x86_64"
exec(sys.argv[2])
"""


@pytest.fixture
def checkout(tmp_path):
    shutil.copytree(ROOT / "scripts", tmp_path / "my checkout" / "scripts")
    probe = tmp_path / "my checkout" / "scripts" / "probe"
    probe.write_text('set -eu\n. "$(dirname "$0")/environment.sh"\npython -m pip --version')
    return tmp_path / "my checkout"


def pretender(path, version, system="linux"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(PRETENDER.format(python=sys.executable, version=version, system=system))
    path.chmod(0o755)
    return path


def run(script, python=sys.executable):
    variables = {**os.environ, "PYTHON": str(python)}
    return subprocess.run(["sh", script], env=variables, capture_output=True, text=True)


@pytest.mark.parametrize("script", ["run", "test"])
@pytest.mark.parametrize(
    ("version", "system", "words"),
    [
        ((3, 9), "linux", "is Python 3.9, and MCTS Lab needs 3.11 to 3.14."),
        ((3, 14), "darwin", "is Python 3.14, and MCTS Lab needs 3.11 to 3.13."),
        (None, None, "was not found"),
    ],
)
def test_an_unsuitable_python_is_named_with_what_to_do(checkout, script, version, system, words):
    python = checkout / "other-python"
    if version:
        pretender(python, version, system)
    done = run(checkout / "scripts" / script, python)
    assert done.returncode == 1
    assert words in done.stderr and "PYTHON=/path/to/" in done.stderr
    assert not (checkout / ".venv").exists()


@pytest.mark.slow
@thorough
def test_a_half_made_venv_is_made_again_and_a_good_one_kept(checkout):
    venv.create(checkout / ".venv", with_pip=False)
    first = run(checkout / "scripts" / "probe")
    assert "making it again" in first.stdout
    assert f"from {(checkout / '.venv').resolve()}" in first.stdout
    (checkout / ".venv" / "mine").touch()
    assert run(checkout / "scripts" / "probe").returncode == 0
    assert (checkout / ".venv" / "mine").exists()


def test_an_old_venv_is_removed_and_a_python_without_venv_is_explained(checkout):
    pretender(checkout / ".venv" / "bin" / "python", (3, 10))
    (checkout / ".venv" / "pyvenv.cfg").touch()
    (checkout / ".venv" / "installed-run").write_text(str(checkout))
    done = run(checkout / "scripts" / "run", pretender(checkout / "other-python", (3, 12)))
    assert "making it again" in done.stdout and "install python3-venv" in done.stderr
    assert not (checkout / ".venv").exists()


# Stands for any program. It notes its command, and fails if that holds the text in FAILING.
STAND_IN = """#!/bin/sh
command="$(basename "$0") $*"
echo "$command" >>"$LOG"
case "$command" in *"$FAILING"*) exit 1 ;; esac
"""
PROGRAMS = "python", "ruff", "mypy", "pytest", "playwright", "apt-get", "dpkg-query"
STEPS = [
    "-e .[dev]",
    "mctspy",
    "downloads.py",
    "ruff check",
    "ruff format",
    "mypy",
    "build_page.py ci",
    "--silent check",
    "--silent test",
    "--silent build",
    "warm_engine",
    "pytest",
]


def run_with_stand_ins(checkout, failing, *arguments):
    """The exit status of `scripts/test`, and the commands that it gave."""
    programs, log = checkout / ".venv" / "bin", checkout / "log"
    programs.mkdir(parents=True)
    for name in PROGRAMS:
        (programs / name).write_text(STAND_IN)
        (programs / name).chmod(0o755)
    (checkout / ".venv" / "pyvenv.cfg").touch()
    (checkout / ".venv" / "installed-run").write_text(str(checkout))
    variables = {**os.environ, "LOG": str(log), "FAILING": failing}
    command = ["sh", checkout / "scripts" / "test", *arguments]
    return subprocess.run(command, env=variables, capture_output=True).returncode, log.read_text()


def test_a_thorough_run_takes_each_step_and_passes_if_they_do(checkout):
    status, commands = run_with_stand_ins(checkout, "nothing", "--thorough", "--no-skips")
    assert (status, [step for step in STEPS if step not in commands]) == (0, [])
    assert "worksteal --no-skips" in commands


def test_a_quick_run_leaves_out_only_the_networks_and_the_slow_tests(checkout):
    status, commands = run_with_stand_ins(checkout, "nothing", "--quick")
    assert (status, [step for step in STEPS if step not in commands]) == (0, ["downloads.py"])
    assert "-m not slow" in commands


@pytest.mark.parametrize("step", STEPS)
def test_a_step_that_fails_fails_the_run_also_in_the_background(checkout, step):
    status, commands = run_with_stand_ins(checkout, step, "--thorough")
    assert (status, step in commands) == (1, True)
