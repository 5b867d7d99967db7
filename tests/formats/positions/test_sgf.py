"""Go and Gomoku records."""

import pytest

from mcts import LabError, Workspace
from tests.formats.positions.reading import opened, reading


def uploaded(api, content):
    summary = api.post("/files", status=201, data=content)
    return [move["label"] for move in summary["line"]], summary["warnings"]


def test_a_record_gives_size_komi_stones_turn_and_its_main_line():
    text = "(;GM[1]SZ[7]KM[2.5]AB[aa:ba]AW[gg]PL[W];W[cc](;B[dd];W[])(;B[ee]))"
    summary = opened("go", text)
    assert (summary["params"], summary["warnings"]) == ({"size": 7, "komi": 2.5}, [])
    assert summary["setup"] == "XX...../" + "......./" * 5 + "......O O to move"
    assert [move["label"] for move in summary["line"]] == ["c5", "d4", "pass"]


def test_a_gomoku_record_opens_as_gomoku(tmp_path):
    (tmp_path / "game.sgf").write_text("(;GM[4]SZ[15];B[hh];W[ia])")
    summary = Workspace.load(tmp_path / "game.sgf").summary()
    assert (summary["game"], summary["moves"]) == ("gomoku", [7 * 15 + 7, 8])


# In each of these, a letter's second byte is that of \ or ].
@pytest.mark.parametrize(
    ("encoding", "comment"),
    [("Shift_JIS", "ゾ表"), ("GBK", "乚乗"), ("Big5", "也功"), ("UTF-8", "é")],
)
@pytest.mark.parametrize("header", ["CA[{}]", "", "CA[ISO-8859-1]"])
def test_the_files_own_encoding_hides_no_move(api, encoding, comment, header):
    text = f"(;{header.format(encoding)}SZ[9]KM[7];B[ee]C[{comment}];W[cc];B[gg])"
    labels, warnings = uploaded(api, text.encode(encoding))
    assert labels == ["e5", "c7", "g3"]
    assert not (header == "CA[{}]" and warnings)


def test_an_accent_before_a_bracket_hides_no_stone(api):
    content = "(;SZ[5]KM[7]PB[René]AB[aa][ba]PL[W])".encode("cp1252")
    assert api.post("/files", status=201, data=content)["setup"].startswith("XX.../")


@pytest.mark.parametrize(
    ("text", "labels", "warning"),
    [
        ("(;SZ[9];B[ee])", "e5", "no komi, so it is 0"),
        ("(;SZ[9]KM[375];B[ee])", "e5", "375 was read as 7.5"),
        ("(;SZ[9]KM[6.5]RU[Japanese];B[ee])", "e5", "scores by area"),
        ("(;SZ[9]KM[7];B[ee])(;SZ[9];B[aa])", "e5", "holds 2 games"),
        ("(;SZ[9]KM[7];B[ee];B[cc];W[gg])", "c7 g3", "became set-up stones"),
        ("(;SZ[9]KM[7]AB[ee])", "", "so Black is"),
    ],
)
def test_a_doubtful_record_is_read_with_a_warning(text, labels, warning):
    read, warned = reading("go", text)
    assert read == labels
    assert warning in warned


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(;SZ[9];B[ee];W[ee])", "Move 2 of the record, e5, is not legal"),
        ("(;SZ[9:13])", "not square"),
        ("(;GM[2]SZ[8])", "only Go"),
        ("(;GM[4]SZ[15])", "record of gomoku, not of go"),
        ("(;SZ[9]HA[2];W[ee])", "does not say where the stones are"),
        ("(;SZ[9];B[zz])", "cannot be read"),
        ("(;SZ[9];B[ee", "cannot be read"),
    ],
)
def test_a_faulty_record_is_refused_with_the_cause(text, words):
    with pytest.raises(LabError, match=words):
        Workspace("go", notation=text)
