"""Starting the server, installing it, and what it answers to generated requests."""

import os
import shutil
import socket
import subprocess
import sys
import sysconfig
import threading
import venv
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from wsgiref.util import setup_testing_defaults

import pytest
import requests
from click.testing import CliRunner
from waitress.server import create_server

from mcts import LabError
from mcts.cli.main import main
from mcts.web.options import Options, read_options
from mcts.web.serving import server as serving
from mcts.web.serving.threads import SHORT_THREADS, ElasticThreads
from tests.servers import ROOT, Server


@pytest.fixture
def taken_port():
    with socket.create_server(("127.0.0.1", 0)) as holder:
        yield holder.getsockname()[1]


def test_a_taken_default_port_gives_way_to_the_next(taken_port, monkeypatch):
    monkeypatch.setattr(serving, "DEFAULT_PORT", taken_port)
    with serving._listen(Options()) as listener:
        host, port = listener.getsockname()
    assert host == "127.0.0.1" and taken_port < port < taken_port + 100


def test_a_port_that_was_asked_for_and_is_taken_is_a_clear_error(taken_port):
    result = CliRunner().invoke(main, ["serve", "--port", str(taken_port), "--no-browser"])
    assert (result.exit_code, result.output) == (
        2,
        f"Error: Port {taken_port} is in use; choose another with --port.\n",
    )


def test_flags_come_before_environment_variables(monkeypatch):
    for name, value in {
        "PORT": "81",
        "NO_BROWSER": "1",
        "HOST": "::1",
        "GAME": "a.py, openspiel:go(komi=1,board_size=5)",
    }.items():
        monkeypatch.setenv(f"MCTS_LAB_{name}", value)
    options = read_options(host="localhost")
    assert (options.port, options.no_browser, options.host) == (81, True, "localhost")
    assert options.game == ["a.py", "openspiel:go(komi=1,board_size=5)"]
    monkeypatch.setenv("MCTS_LAB_PORT", "http")
    with pytest.raises(LabError, match="MCTS_LAB_PORT should be a valid integer"):
        read_options()


def test_the_default_database_is_in_the_users_data_folder(make_api, tmp_path, monkeypatch):
    monkeypatch.setattr("mcts.storage.database.user_data_path", lambda name, **_: tmp_path / name)
    path = make_api(database=None).create()
    assert (tmp_path / "mcts-lab" / "workspaces.db").exists()
    assert make_api(database=None).get(path)["game"] == "tic_tac_toe"


def test_more_slow_requests_than_threads_do_not_hold_up_a_quick_one():
    count = 3 * SHORT_THREADS
    everyone_in = threading.Barrier(count + 1, timeout=60)

    def app(environ, start_response):
        setup_testing_defaults(environ)
        everyone_in.wait()
        start_response("200 OK", [])
        return [b"done"]

    elastic = ElasticThreads(app)
    server = create_server(elastic, host="127.0.0.1", port=0, threads=SHORT_THREADS)
    threading.Thread(target=server.run, daemon=True).start()
    threading.Thread(
        target=elastic.watch, args=[server.task_dispatcher.set_thread_count], daemon=True
    ).start()
    with ThreadPoolExecutor(count + 1) as pool:
        replies = pool.map(
            requests.get, [f"http://127.0.0.1:{server.effective_port}"] * (count + 1)
        )
        assert [reply.text for reply in replies] == ["done"] * (count + 1)


def test_schemathesis_finds_no_server_error_and_no_reply_off_its_schema(tmp_path):
    limits = ["--max-iterations", "200", "--max-seconds", "0.02", "--max-workspace-nodes", "50000"]
    with Server(tmp_path / "lab.db", *limits) as server:
        path = server.create(
            iterations=30, moves=[0], search={"selection": "puct", "batch": 2, "solver": True}
        )
        ids = server.get(path)
        (tmp_path / "schemathesis.toml").write_text(
            f'[parameters]\n"path.id" = "{ids["id"]}"\n"path.view_id" = "{ids["view_id"]}"\n'
            f'"query.other" = "{ids["view_id"]}"\n'
        )
        checks = "not_a_server_error,content_type_conformance,response_schema_conformance"
        command = [
            sys.executable,
            "-m",
            "schemathesis.cli",
            "run",
            f"{server.url}/api/v1/openapi.json",
            "--checks",
            checks,
            "--seed",
            "1",
            "--max-examples",
            "15",
            "--phases",
            "coverage,fuzzing",
            "--exclude-method",
            "DELETE",
        ]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout[-6000:] + result.stderr
        assert server.get(path)["revision"] > 5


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
