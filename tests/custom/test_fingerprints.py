"""Whether a game's file was edited, under any version of Python."""

import ast
import hashlib

import pytest

from mcts import Workspace
from mcts.custom.fingerprints import fingerprint_of
from mcts.custom.loading import load_classes

GAME = """
class Count:
    def start(self): return 0
    def legal_actions(self, state): return [1, 2]
    def next_state(self, state, action): return state + action
    def to_play(self, state): return 0
    def returns(self, state): return [1, -1] if state > 3 else None
    def label(self, state, action): return LABEL
"""
# Python 3.12 prints the first f-string with other quotes, and gives the second an empty piece.
F_STRINGS = """f"{'+'}{action:>{state + 1}}" """


def fingerprint(folder, label):
    (folder / "count.py").write_text(GAME.replace("LABEL", label))
    return fingerprint_of(load_classes(str(folder / "count.py"))[0])


def printed(label):
    """As earlier releases took it."""
    text = ast.unparse(ast.parse(GAME.replace("LABEL", label)))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def test_a_digest_is_the_one_that_pythons_3_11_to_3_13_gave_and_notices_an_edit(tmp_path):
    stored = "syntax f99e076225a045dd"
    assert not fingerprint(tmp_path, f"({F_STRINGS})  # a comment").was_edited(stored)
    assert fingerprint(tmp_path, F_STRINGS.replace("+'", "-'")).was_edited(stored)


def test_an_earlier_releases_digest_counts_only_where_pythons_agree_on_it(tmp_path):
    assert not fingerprint(tmp_path, "str(action)").was_edited(printed("str(action)"))
    assert fingerprint(tmp_path, "repr(action)").was_edited(printed("str(action)"))
    assert not fingerprint(tmp_path, F_STRINGS).was_edited("0123456789abcdef")


@pytest.mark.slow
def test_our_own_adapter_is_no_file_of_the_users():
    pytest.importorskip("pyspiel")
    known = fingerprint_of(Workspace("openspiel:nim")._contents.game.source)
    assert (known.source, known.was_edited("0123456789abcdef")) == (None, False)
