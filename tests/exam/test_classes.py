"""Many files in, and a CSV file and a report for each out."""

import csv
import json
import signal
import subprocess
import sys

import psutil
import pytest

from tests.exam.test_exam import PERFECT_NIM
from tests.programs.test_speaking import command
from tests.site.other_browsers import eventually

SOURCES = {
    "a/bot.py": PERFECT_NIM,
    "b/bot.py": "def choose(moves): return 1",
    "=1+1.py": "def choose(moves): raise ValueError('=HYPERLINK(1)\\x1b[2J\\n,\"名字')",
    "broken.py": "def choose(moves:",
}


@pytest.fixture(autouse=True)
def hand_ins(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, source in SOURCES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(source, encoding="utf-8")


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_each_file_gets_a_row_and_a_report_and_its_text_stays_text(tmp_path):
    result = command("exam", *SOURCES, "gone.py", "--game", "nim", "--csv", "marks.csv")
    rows = rows_of("marks.csv")
    assert [(each["file"], each["passed"], each["pattern"]) for each in rows] == [
        ("a/bot.py", "true", "sound"),
        ("b/bot.py", "false", "one_move"),
        ("'=1+1.py", "false", "error"),
        ("broken.py", "false", "error"),
        ("gone.py", "false", "error"),
    ]
    assert (result.exit_code, result.output.splitlines()[-1]) == (2, "1 of 5 passed.")
    reports = [(tmp_path / each["report"]).read_text("utf-8") for each in rows]
    assert ("Passed." in reports[0], "SyntaxError" in reports[3]) == (True, True)
    assert ('"名字' in rows[2]["message"], "\x1b" in result.output + reports[2]) == (True, False)


def test_the_exit_code_is_the_highest_and_json_has_a_line_for_each():
    result = command("exam", "a/bot.py", "b/bot.py", "--game", "nim", "--json")
    passed = {each["file"]: each["passed"] for each in map(json.loads, result.stdout.splitlines())}
    assert (result.exit_code, passed) == (1, {"a/bot.py": True, "b/bot.py": False})


@pytest.mark.slow
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_stopped_run_keeps_its_results_and_leaves_nothing_running(tmp_path, stop):
    (tmp_path / "slow.py").write_text("def choose(moves):\n    while True: pass")
    flags = "exam slow.py a/bot.py --game nim --csv marks.csv --seconds 999 --workers 2"
    with subprocess.Popen([sys.executable, "-m", "mcts_lab", *flags.split()]) as exam:
        eventually(lambda: rows_of("marks.csv"))
        children = psutil.Process(exam.pid).children(recursive=True)
        exam.send_signal(stop)
    assert (len(children) > 0, [each for each in children if each.is_running()]) == (True, [])
    assert [each["file"] for each in rows_of("marks.csv")] == ["a/bot.py"]
