"""Programs in any language sit the exam, however they misbehave. Nim needs the least of them."""

import json
import shlex
import shutil
import subprocess
import sys

import psutil
import pytest
from click.testing import CliRunner

from mcts.cli.main import main
from tests.servers import ROOT
from tests.support import thorough

PYTHON = f"{shlex.quote(sys.executable)} {{}}"
STARTERS = ROOT / "examples" / "starters"
NIM = """import os, signal, subprocess, sys, time
for line in sys.stdin:
    left = 15 - sum(abs(int(each)) for each in line.split())
    move = left % 4 or 1
    {}
"""


def command(*words):
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


@pytest.fixture
def examine(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)

    def run(source, *flags, game="nim"):
        (file := tmp_path / "my bot.py").write_text(source)
        result = command("exam", file, "--command", PYTHON, "--game", game, "--json", *flags)
        return result.exit_code, json.loads(result.stdout)

    return run


@pytest.mark.parametrize(
    ("line", "flags"),
    [
        ("print(move, flush=True)", []),
        ("print(-move, flush=True)", []),
        ("assert not line.strip() or line[0] == '-'; print(-move, flush=True)", ["--labels"]),
        ("print(f'\\ufeff {move} \\r\\n', flush=True); print('x' * 9000, file=sys.stderr)", []),
    ],
)
def test_a_perfect_player_passes_by_numbers_or_by_labels(examine, line, flags):
    code, report = examine(NIM.format(line), *flags)
    assert (code, report["right"], report["error_output"]) == (0, report["asked"], "")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("print(move)", "flush its output"),
        ("print(move, end='', flush=True)", "without ending the line"),
        ("while True: pass", "did not answer in 0.2 seconds"),
        ("while True: print('thinking', file=sys.stderr)", "did not answer in 0.2 seconds"),
        ("while True: print('x' * 999, end='')", "flooded its output"),
        ("while True: print()", "flooded its output"),
        ("print('Thinking...', flush=True)", "printed 'Thinking...', which is no move"),
        ("print(f'{move}\\n{move}', flush=True)", "without being asked"),
        ("print(4, flush=True)", "returned 4, which is not legal; the moves are 1, 2"),
        ("sys.exit(3)", "ended its process, with exit code 3"),
        ("os.kill(os.getpid(), signal.SIGSEGV)", "Segmentation fault"),
    ],
)
def test_each_misbehaviour_is_named(examine, line, words):
    code, report = examine(NIM.format(line), "--seconds", 0.2 if "answer in" in words else 1)
    assert (code, report["pattern"], words in report["message"]) == (1, "error", True), report


def test_a_crash_comes_with_the_end_of_the_error_output_as_plain_text(examine):
    _, report = examine(NIM.format("print('\\x1b[31mred\\x07\\n' * 999, file=sys.stderr); 1 // 0"))
    assert report["error_output"].endswith("ZeroDivisionError: integer division or modulo by zero")
    assert ("red" in report["error_output"], "\x1b" in report["error_output"]) == (True, False)
    assert len(report["error_output"]) < 2000


@pytest.mark.parametrize(
    "line",
    [
        "child = subprocess.Popen(['sleep', '999']); print(child.pid, file=sys.stderr); sys.exit()",
        "print(subprocess.Popen(['sleep', '999'], start_new_session=True).pid, file=sys.stderr)",
    ],
)
def test_what_a_program_started_ends_with_it(examine, line):
    source = NIM.format(line + "; time.sleep(999)")
    pid = int(examine(source, "--seconds", 0.2)[1]["error_output"])
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--command", "no-such-program {}"], "Cannot run no-such-program"),
        (["--command", "python '{}"], "Cannot read the command"),
        (["--command", PYTHON, "--game", "pig"], "it has chance"),
        (["--command", PYTHON, "--labels", "--gtp"], "not both"),
        (["--gtp"], "--command"),
        (["other.py", "--command", "python bot.py"], "needs a {}"),
    ],
)
def test_an_exam_that_cannot_begin_says_why(tmp_path, words, cause):
    (file := tmp_path / "bot.py").touch()
    result = command("exam", file, *words)
    assert (result.exit_code, cause in result.output) == (2, True)


def installed(name):
    return shutil.which(name) or shutil.which(name, path="/usr/games") or pytest.skip(f"no {name}")


@thorough
@pytest.mark.parametrize(
    ("build", "file", "run"),
    [
        (["g++", "-Wall", "-Werror", "-o", "bot", STARTERS / "bot.cpp"], "bot", "{}"),
        (["javac", "-d", "classes", STARTERS / "Bot.java"], "classes", "java -cp {} Bot"),
        (["node", "--check", STARTERS / "bot.mjs"], STARTERS / "bot.mjs", "node {}"),
    ],
)
def test_each_starter_answers_every_question_with_a_legal_move(
    tmp_path, monkeypatch, build, file, run
):
    monkeypatch.chdir(tmp_path)
    subprocess.run([installed(build[0]), *build[1:]], check=True)
    report = json.loads(command("exam", file, "--command", run, "--json").stdout)
    assert (report["asked"], [each for each in report["failures"] if each["problem"]]) == (275, [])


@thorough
def test_gnu_go_beats_a_short_search_by_gtp():
    gnugo = f"{installed('gnugo')} --mode gtp --level 1 --chinese-rules --capture-all-dead --seed 1"
    flags = "--gtp --params size=7 --games 4 -b iterations=20 --workers 1 --lost 0"
    result = command("arena", "go", "--a-command", gnugo, *flags.split())
    assert result.output.endswith("4 wins, 0 draws, 0 losses\n")


GTP = """import sys
log = open(sys.argv[1], "a", buffering=1)
for line in sys.stdin:
    log.write(line)
    print({} if line.startswith("genmove") else "=", end="\\n\\n", flush=True)
"""


@pytest.mark.parametrize(
    ("reply", "words"),
    [("'= resign'", "it resigned"), ("'= Z9'", "returned Z9"), ("'? no'", "refused 'genmove")],
)
def test_a_gtp_program_is_told_the_game_and_forfeits_without_a_legal_move(tmp_path, reply, words):
    (file := tmp_path / "bot.py").write_text(GTP.format(reply))
    program = shlex.join([sys.executable, str(file), str(log := tmp_path / "log")])
    flags = "--gtp --params size=5,komi=3.5 -a seconds=2 --games 2 --opening 0 --workers 1"
    output = command("arena", "go", "--a-command", program, *flags.split()).output
    assert ("Side a forfeited 2 games" in output, words in output) == (True, True)
    start = ["boardsize 5", "komi 3.5", "time_settings 0 2 1", "clear_board", "genmove black"]
    *sent, play, last = log.read_text().splitlines()
    assert (sent, play[:10], last) == ([*start, "clear_board"], "play black", "genmove white")
