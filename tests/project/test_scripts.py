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
