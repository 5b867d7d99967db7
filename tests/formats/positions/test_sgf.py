"""Go and Gomoku records."""

import pytest

from mcts import LabError, Workspace
from tests.formats.positions.reading import opened, reading
from tests.support import make_game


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


@pytest.mark.parametrize(
    ("encoding", "title"),
    [("cp932", "本因坊戦の予選表"), ("gbk", "围棋甲级联赛"), ("cp949", "한국기원")],
)
def test_a_first_node_without_its_semicolon_is_read_in_its_own_encoding(api, encoding, title):
    text = f"(\r\nTE[{title}]\r\nKO[5.5]\r\nGK[1]\r\n;B[pd];W[dp])\r\n"
    summary = api.post("/files", status=201, data=text.encode(encoding))
    assert summary["params"] == {"size": 19, "komi": 5.5}
    assert [move["label"] for move in summary["line"]] == ["q16", "d4"]


@pytest.mark.parametrize(
    ("text", "side"),
    [("HA[2]AB[cc][gg];W[ee];AB[aa]", 0), (";B[ee];AW[aa]", 1), ("HA[2]AB[cc][gg]", 1)],
)
def test_stones_that_are_added_last_leave_the_turn_as_it_was(text, side):
    assert opened("go", f"(;SZ[9]KM[7]{text})")["position"]["to_play"] == side


@pytest.mark.parametrize(
    "text", [";B[f5];W[D6]", "AB[e4][d5]AW[d4][e5]PL[B];B[f5];W[d6]", "AB[ed][de];B[fe];W[df]"]
)
def test_othello_is_read_with_either_kind_of_point(api, text):
    summary = api.post("/files", status=201, data=f"(;GM[2]{text})")
    assert (summary["game"], summary["setup"], summary["warnings"]) == ("othello", None, [])
    assert [move["label"] for move in summary["line"]] == ["f5", "d6"]


def test_othellos_forced_pass_may_be_written_or_left_out():
    labels = next(line for line in map(random_othello, range(99)) if "pass" in line[:-1])
    for written in ("", ";{}[pa]", ";{}[]"):
        moves = [
            (written if label == "pass" else f";{{}}[{label}]").format("BW"[ply % 2])
            for ply, label in enumerate(labels)
        ]
        assert reading("othello", f"(;GM[2]SZ[4]{''.join(moves)})") == (" ".join(labels), "")


def random_othello(key):
    game = make_game("othello", size=4)
    actions = game.rollout(game.start(), key)[0]
    return game.labels(game.states_along(game.start(), actions)[:-1], actions)


def test_an_accent_before_a_bracket_hides_no_stone(api):
    content = "(;SZ[5]KM[7]PB[René]AB[aa][ba]PL[W])".encode("cp1252")
    assert api.post("/files", status=201, data=content)["setup"].startswith("XX.../")


@pytest.mark.parametrize(
    ("text", "labels", "warning"),
    [
        ("(;SZ[9];B[ee])", "e5", "no komi, so it is 0"),
        ("(;SZ[9]KM[375];B[ee])", "e5", "375 was read as 7.5"),
        ("(;SZ[9]KM[50]AP[GNU Go:3.8]AP[foxwq];B[ee])", "e5", "50 was read as 0.5"),
        ("(;SZ[9]KM[0]HA[0]AP[foxwq];B[ee])", "e5", "Fox server writes for even games"),
        ("(;SZ[9]KM[50];B[ee])", "e5", "komi 50 is unusual"),
        ("(SZ[9]KO[3又3/4子];B[ee])", "e5", "was read as 7.5"),
        ("(SZ[9]KO[6目半];B[ee]W[cc])", "e5 c7", "was read as 6.5"),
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
        ("(;GM[3]SZ[8])", "only Go"),
        ("(;SZ[9];B[abc])", r"B\[abc\]\" makes no sense"),
        ("(;SZ[9];B[aa]B[bb])", "makes no sense"),
        ("(;SZ[9]KM[none])", "makes no sense"),
        ("(;GM[4]SZ[15])", "record of gomoku, not of go"),
        ("(;SZ[9]HA[2];W[ee])", "does not say where the stones are"),
        ("(;SZ[9];B[zz])", "cannot be read"),
        ("(;SZ[9];B[ee", "cannot be read"),
    ],
)
def test_a_faulty_record_is_refused_with_the_cause(text, words):
    with pytest.raises(LabError, match=words):
        Workspace("go", notation=text)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp932", "井山裕太"),
        ("cp932", "さくら"),
        ("gbk", "常昊"),
        ("big5", "周俊勳"),
        ("latin-1", "Müller"),
    ],
)
def test_a_players_name_is_read_in_its_own_encoding(api, encoding, name):
    content = f"(;KM[7];B[aa])(;KM[7]PB[{name}];B[bb])".encode(encoding)
    assert api.post("/files", status=201, data=content)["titles"] == ["", name]


def test_brackets_in_comments_and_faults_in_other_games_do_not_hide_a_game(api):
    games = (
        r"(;KM[7]C[:) (;B[aa\] \\](;B[bb])(;B[cc])) junk (;B[dd]?!)(;KM[7];B[ss])(;B[ee](;W[aa])"
    )
    reply = api.post("/files?number=3", status=201, data=games)
    assert [move["label"] for move in reply["line"]] == ["t1"]
    assert "Game 4 of the file is never closed" in reply["warnings"][0]
    assert uploaded(api, games)[0] == ["b18"]
    for number in (2, 4):
        refusal = api.post(f"/files?number={number}", status=400, data=games)
        assert refusal["error"]["code"] == "invalid_sgf"
