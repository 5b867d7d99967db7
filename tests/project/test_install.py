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


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_outside_the_checkout_it_serves_the_page_and_runs_a_step(tmp_path, source):
    def run(*command, **options):
        return subprocess.run(
            command, check=True, stdout=subprocess.PIPE, text=True, **options
        ).stdout

    copy, target = tmp_path / "copy", tmp_path / "venv"
    for name in run(
        "git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT
    ).splitlines():
        if (ROOT / name).exists():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    if source == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, copy)
        (what,) = tmp_path.glob("*.whl")
        top = {name.split("/")[0] for name in zipfile.ZipFile(what).namelist()}
        assert top == {"games", "mcts", "mcts_lab-0.1.0.dist-info"}
    else:
        for step in (
            ["init"],
            ["add", "."],
            ["-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "Copy"],
        ):
            run("git", *step, cwd=copy)
        what = f"git+{copy.as_uri()}"
    # The dependencies come from this environment, but not the checkout that it links to.
    venv.create(target)
    paths = sysconfig.get_paths(vars={"base": target, "platbase": target})
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        target,
        "install",
        "--quiet",
        "--no-deps",
        "--ignore-installed",
        "--no-build-isolation",
        what,
    )
    shutil.rmtree(copy, ignore_errors=True)
    command = [Path(paths["scripts"], "mcts-lab.exe" if os.name == "nt" else "mcts-lab"), "serve"]
    with Server(
        tmp_path / "lab.db", command=command, cwd=tmp_path, env={"PYTHONPATH": ""}
    ) as server:
        assert "static/dist/main.js" in server.session.get(server.url).text
        assert len(server.session.get(f"{server.url}/static/dist/main.js").text) > 100_000
        path = server.create(search={"selection": "puct", "evaluator": "network"})
        assert server.post(f"{path}/step")["simulation"]["source"] == "network"
        assert len(server.get("/lessons")["lessons"]) == 9
    assert list(Path(paths["purelib"], "mcts").rglob("*.nbi")), "another copy of the engine ran"
