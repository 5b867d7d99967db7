"""A Go record's komi, handicap and result."""

import pytest

from tests.formats.positions.reading import opened

# Black walls off three rows and White two: 15 points to 10.
WALLS = "".join(f";B[{column}c];W[{column}d]" for column in "abcde")
CLEAN = f"{WALLS};B[];W[]"
# With a dead white stone among Black's points, Black has only its 5 stones, and White 11.
DEAD = f"{WALLS};B[];W[ca];B[];W[]"


@pytest.mark.parametrize(
    ("rules", "komi", "words"),
    [
        ("RU[Chinese]", 3.5, "give White 3"),
        ("RU[中国规则]", 3.5, "give White 3"),
        ("RU[AGA]", 2.5, "give White 2"),
        ("RU[koSIMPLEscoreAREAtaxNONEsui0whbN-1]", 2.5, "give White 2"),
        ("RU[NZ]", 0.5, None),
        ("RU[Japanese]", 0.5, "about 3 more"),
        ("RU[House]", 0.5, "names no rules that MCTS Lab knows"),
        ("", 0.5, "names no rules that MCTS Lab knows"),
    ],
)
def test_white_gets_what_the_rules_give_for_handicap_stones(rules, komi, words):
    summary = opened("go", f"(;SZ[9]KM[0.5]HA[3]{rules}AB[cc][gg][cg];W[ee])")
    assert summary["params"]["komi"] == komi
    assert words in summary["warnings"][-1] if words else not summary["warnings"]


def test_stones_that_are_not_called_a_handicap_give_no_points_but_a_warning():
    summary = opened("go", "(;SZ[9]KM[0.5]RU[Chinese]AB[cc][gg];W[ee])")
    assert summary["params"]["komi"] == 0.5
    assert "names no handicap" in summary["warnings"][0]


@pytest.mark.parametrize(
    ("result", "moves", "words"),
    [
        ("B+4.5", DEAD, 'result is "B+4.5", but the board as it stands scores W+6.5'),
        ("B+R", DEAD, "takes no dead stones off"),
        ("黒4目半勝ち", DEAD, "scores W+6.5"),
        ("W+1.5", DEAD, "scores W+6.5"),
        ("Draw", CLEAN, "scores B+4.5"),
        ("?", DEAD, "gives no result"),
        ("B+4.5", CLEAN, None),
        ("B+2.25", CLEAN, None),
        ("黒4目半勝ち", CLEAN, None),
        ("?", CLEAN, None),
        ("W+R", WALLS, None),
    ],
)
def test_a_finished_game_that_its_players_scored_otherwise_gets_a_warning(result, moves, words):
    warnings = opened("go", f"(;SZ[5]KM[0.5]RE[{result}]{moves})")["warnings"]
    assert words in warnings[0] if words else not warnings


@pytest.mark.parametrize(
    ("encoding", "written", "komi"),
    [
        ("cp932", "黒5目半", 5.5),
        ("cp932", "六目半", 6.5),
        ("cp932", "コミ６目半", 6.5),
        ("cp932", "逆コミ5目", -5),
        ("cp932", "半目", 0.5),
        ("cp932", "なし", 0),
        ("euc_jp", "黒6目半", 6.5),
        ("gbk", "黑贴6目半", 6.5),
        ("gbk", "黑贴2又1/2子", 5),
        ("big5", "黑貼6目半", 6.5),
        ("cp949", "6집반", 6.5),
    ],
)
@pytest.mark.parametrize("header", ["", "CA[ISO-8859-1]"])
def test_a_komi_in_words_is_read_in_its_own_encoding(api, header, encoding, written, komi):
    summary = api.post(
        "/files", status=201, data=f"(;{header}KO[{written}];B[pd])".encode(encoding)
    )
    assert summary["params"]["komi"] == komi
    assert f"The komi {written} was read as {komi}." in summary["warnings"]
