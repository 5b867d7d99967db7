"""The examples, those in the docs, the client and the `check` and `open` commands."""

import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from mcts import Client, LabError, Workspace
from mcts.cli.main import main
from tests.servers import ROOT, Server
from tests.traces.searches import trace

pytestmark = pytest.mark.slow

COMMAND = [sys.executable, "-c", "from mcts.cli.main import main; main()"]


def run_example(name, *arguments):
    command = [sys.executable, ROOT / "examples" / name, *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def check(*arguments):
    result = CliRunner().invoke(main, ["check", *map(str, arguments)])
    return result.exit_code, result.output


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("open")
    (folder / "trace.jsonl").write_text(trace("inverted", iterations=120))
    with Server(folder / "lab.db", command=[*COMMAND, "open", folder / "trace.jsonl"]) as running:
        yield running


def test_open_serves_the_file(server):
    summary = Client(server.url).workspace(server.fragment.removeprefix("#w=")).summary()
    assert (summary["iterations"], summary["findings"][0]["kind"]) == (120, "sign_inverted")


def test_the_rest_script_plays_to_a_draw(server):
    assert "Returns: [0.0, 0.0]" in run_example("rest_script.py", server.url)


def test_the_example_game_passes_its_check():
    assert check(ROOT / "examples" / "dots_and_boxes.py") == (
        0,
        "No findings in 200 random games.\n",
    )


def test_check_finds_the_examples_bug_and_exits_with_1(tmp_path):
    run_example("find_the_bug.py", tmp_path / "nim.jsonl")
    status, output = check(tmp_path / "nim.jsonl", "--json")
    assert (status, [finding["kind"] for finding in json.loads(output)]) == (
        1,
        ["sign_not_flipped"],
    )
    assert check(tmp_path / "missing.jsonl")[0] == 2


def test_the_workflow_search_finds_a_perfect_pipeline(tmp_path):
    assert run_example("workflow_search.py", tmp_path / "w.jsonl").startswith("8 of 8 prices right")
    status, output = check(tmp_path / "w.jsonl")
    assert (status, output.splitlines()[0]) == (
        0,
        "Checked: visit counts, value sums, selection, depth.",
    )


def test_the_client_gives_what_the_library_gives(server, tmp_path):
    client = Client(server.url)
    results = []
    for workspace in (client.create("nim", seed=1), Workspace("nim", seed=1)):
        workspace.iterate(50)
        workspace.apply_move(1)
        workspace.reset(search={"c": 2})
        workspace.undo()
        views = (
            workspace.step(),
            workspace.tree(at=9, boards=False),
            workspace.step_record(3),
            workspace.best_move(at=20),
            workspace.history(),
            workspace.move_report(2),
            workspace.truth(),
            workspace.find("best_move_changes"),
            workspace._repr_svg_(),
        )
        results.append(json.dumps(views))
        workspace.save(tmp_path / "saved")
        with pytest.raises(LabError, match="not legal") as refusal:
            workspace.apply_move(9)
        assert refusal.value.field == "action"
    assert results[0] == results[1]
    assert client.load(tmp_path / "saved").summary()["iterations"] == 51


def test_a_tree_draws_itself_and_opens_itself_in_the_page(server, monkeypatch):
    monkeypatch.setattr("webbrowser.open", (opened := []).append)
    workspace = Client(server.url).create("tic_tac_toe")
    workspace.iterate(20)
    tree = workspace.tree(at=9)
    tree.open()
    assert opened == [f"{server.url}/#w={workspace.id}&iteration=9"]
    assert list(ElementTree.fromstring(tree._repr_svg_()).itertext()).count("n=1") == 9
    workspace.delete()
    with pytest.raises(LabError, match="no such workspace"):
        workspace.summary()
