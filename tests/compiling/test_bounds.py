"""The engine's tests once more, with every index in compiled code checked."""

import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from tests.servers import ROOT
from tests.support import thorough

# These run the engine in pytest's own process, where an error in a hook is noticed. Between them
# they use every kernel; `with_checks.py` names any that they miss.
TESTS = [
    "tests/released/test_searches.py",
    "tests/search/test_properties.py",
    "tests/search/test_cores.py",
    "tests/search/test_decisive.py",
    "tests/search/test_informed.py",
    "tests/search/test_widening.py",
    "tests/search/test_graph.py::test_a_descent_that_finds_no_room_is_made_again",
    "tests/history/test_events.py",
    "tests/games/test_golden.py",
    "tests/games/test_grid_map.py",
    "tests/given/test_words.py",
    "tests/analysis/test_cells.py",
    "tests/analysis/test_tree_view.py",
    "tests/analysis/test_truth.py",
    "tests/formats/positions/test_boards.py",
    "tests/formats/test_saved_file.py::test_a_forged_file_with_a_right_checksum_is_refused_or_harmless",
    "tests/networks/katago/test_inputs.py",
    "tests/networks/katago/test_searching.py",
    "tests/traces/test_export.py",
    "tests/traces/test_shown_searches.py",
    "tests/compiling/with_checks.py",
]
SELECTION = "not 0ad5586"  # the next release has that one's searches too
PLANTED = [
    "test_planted_in_a_hook",
    "test_planted_in_a_games_state",
    "test_planted_in_a_games_list_of_moves",
]
HUNG_SECONDS = 1200  # a search may never end once one of its hooks has failed


@pytest.mark.long
@thorough
def test_only_the_planted_indices_are_out_of_range(tmp_path):
    variables = {
        "NUMBA_BOUNDSCHECK": "1",
        "NUMBA_CACHE_DIR": str(tmp_path / "cache"),
        "NUMBA_OPT": "0",  # optimising so many checks takes longer than running them
        "THOROUGH_TESTS": "",
    }
    options = "--quiet", f"--junitxml={tmp_path / 'report.xml'}", f"--basetemp={tmp_path / 'run'}"
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *options, "-k", SELECTION, *TESTS],
        cwd=ROOT,
        env=os.environ | variables,
        capture_output=True,
        text=True,
        timeout=HUNG_SECONDS,
    )
    failures = {
        case.get("name"): problem.text
        for case in ElementTree.parse(tmp_path / "report.xml").iter("testcase")
        for problem in case
        if problem.tag in ("failure", "error")
    }
    assert list(failures) == PLANTED, done.stdout[-20_000:] + done.stderr
    assert all("IndexError: index is out of bounds" in each for each in failures.values())
