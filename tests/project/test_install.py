"""Installing the package, away from the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

from tests.servers import ROOT, Server
from tests.support import thorough

pytestmark = [pytest.mark.long, thorough]

PIP = sys.executable, "-m", "pip", "--quiet"
OFFLINE = "--no-deps", "--no-build-isolation"


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def contents(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return {entry.filename: entry.CRC for entry in archive.infolist()}


def wheels_from_a_copy(folder):
    """One as `python -m build` makes it, through an sdist, and one as pip does from a git URL."""
    copy = folder / "copy"
    listed = run("git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in listed.splitlines():
        if (ROOT / name).exists():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    author = "-c", "user.name=test", "-c", "user.email=test@localhost"
    for step in (["init"], ["add", "."], [*author, "commit", "-m", "Copy"]):
        run("git", *step, cwd=copy)
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder / "sdist", copy)
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", folder / "git", f"git+{copy.as_uri()}")
    shutil.rmtree(copy, ignore_errors=True)
    return [next((folder / source).glob("*.whl")) for source in ("sdist", "git")]


def test_installed_outside_the_checkout_it_serves_a_step_and_builds_the_site(tmp_path):
    wheel, from_git = wheels_from_a_copy(tmp_path)
    assert contents(wheel) == contents(from_git)
    top = {name.split("/")[0] for name in contents(wheel)}
    assert top == {
        "games",
        "mcts",
        "mcts_lab.py",
        "mcts_messages",
        "mcts_trace.py",
        "mcts_lab-0.1.0.dist-info",
    }

    # The dependencies come from this environment, but not the checkout that it links to.
    target = tmp_path / "venv"
    venv.create(target)
    paths = sysconfig.get_paths(vars={"base": target, "platbase": target})
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    run(*PIP, "--python", target, "install", *OFFLINE, "--ignore-installed", wheel)
    command = [Path(paths["scripts"], "mcts-lab.exe" if os.name == "nt" else "mcts-lab"), "serve"]
    # This copy compiles its own engine, which need not be a fast one.
    variables = {"PYTHONPATH": "", "NUMBA_OPT": "0"}
    with Server(tmp_path / "lab.db", command=command, cwd=tmp_path, env=variables) as server:
        assert "static/dist/main.js" in server.session.get(server.url).text
        for script in ("main.js", "slides.js"):
            assert len(server.session.get(f"{server.url}/static/dist/{script}").text) > 100_000
        path = server.create(search={"selection": "puct", "evaluator": "network"})
        assert server.post(f"{path}/step")["simulation"]["source"] == "network"
        assert len(server.get("/lessons")["lessons"]) == len(
            list(ROOT.glob("mcts/lessons/built_in/*.toml"))
        )
    run(command[0], "site", "site", cwd=tmp_path, env={**os.environ, **variables})
    assert 'id="site"' in (tmp_path / "site" / "index.html").read_text()
    assert list(Path(paths["purelib"], "mcts").rglob("*.nbi")), "another copy of the engine ran"
