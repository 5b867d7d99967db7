"""`--no-skips`, with which `.ci/run` makes sure that it runs every test."""

import subprocess
import sys

import pytest

from tests.servers import ROOT

SKIPPING = """
import pytest

@pytest.fixture
def missing():
    pytest.skip("in a fixture")

def test_that_passes(): pass
def test_with_a_fixture(missing): pass
def test_by_itself(): pytest.skip("by itself")

@pytest.mark.skipif(True, reason="by a mark")
def test_with_a_mark(): pass

@pytest.mark.parametrize("case", [])
def test_without_cases(case): pass

@pytest.mark.xfail
def test_expected_to_fail(): assert False
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flags", "status", "summary"),
    [
        ([], 0, "1 passed, 5 skipped, 1 xfailed"),
        (["--no-skips"], 1, "2 failed, 1 passed, 4 errors"),
    ],
)
def test_a_skipped_test_or_file_fails_the_run_only_with_the_flag(tmp_path, flags, status, summary):
    (tmp_path / "test_some.py").write_text(SKIPPING)
    (tmp_path / "test_all.py").write_text("import pytest; pytest.importorskip('no_such_module')")
    options = "-p", "tests.no_skips", "--continue-on-collection-errors", "--disable-plugin-autoload"
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *options, *flags, tmp_path],
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, summary in done.stdout) == (status, True), done.stdout
