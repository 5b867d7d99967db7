"""`mcts-lab recorder --out`."""

from pathlib import Path

import pytest

import mcts_trace
from tests.support import run_command

RECORDER = Path(mcts_trace.__file__).read_bytes()


@pytest.mark.parametrize(
    "before", [None, b"", RECORDER.decode().encode("utf-16")], ids=["new", "empty", "utf-16"]
)
@pytest.mark.parametrize("name", ["", "mcts_trace.py"])
def test_the_recorder_is_written_byte_for_byte(tmp_path, name, before):
    if before is not None:
        (tmp_path / "mcts_trace.py").write_bytes(before)
    assert run_command("recorder --out", tmp_path / name).exit_code == 0
    assert (tmp_path / "mcts_trace.py").read_bytes() == RECORDER


def test_another_file_is_not_overwritten(tmp_path):
    (own := tmp_path / "search.py").write_text("print('mine')")
    result = run_command("recorder -o", own)
    assert (result.exit_code, own.read_text()) == (2, "print('mine')")
    assert "no copy of the recorder" in result.output
