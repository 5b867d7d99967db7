"""FEN, SAN, UCI and PGN."""

import random

import pytest

from mcts import LabError, Workspace
from tests.formats.positions.reading import opened, reading

pyspiel = pytest.importorskip("pyspiel")

CHESS = "openspiel:chess"
PAWN_OR_BISHOP = "4k3/8/8/8/8/2n5/1P1B4/4K3 w - - 0 1"


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (f"{PAWN_OR_BISHOP} bxc3", "bxc3"),
        (f"{PAWN_OR_BISHOP} Bxc3", "Bxc3"),
        ("position startpos moves e2e4 b8c6", "e4 Nc6"),
        ("1.e4 d5 2.Bb5 c6", "e4 d5 Bb5+ c6"),
        ('[Event "?"]\n\n1. e4 {best} e5!? (1... c5 2. Nf3) 2. ♘f3 $1 1-0', "e4 e5 Nf3"),
        ('[Event "?"]\n1. e4 e5 ; Nf3 { or\n2. d4 ; }\n2... d5 *', "e4 e5 d4 d5"),
        ('% 1. d4\r[White "The "Fox" [AI]"]\r\r1 e4 +/- e5 {; ) 1-0} 2 Nf3 ½-½', "e4 e5 Nf3"),
        ("1. e4 e5; 2. Nf3 Nc6 ; the usual", "e4 e5 Nf3 Nc6"),
        ("1. Pe4 e5*", "e4 e5"),
        ("e4; e5 ; Nf3", "e4 e5 Nf3"),
        ("4k3/P7/8/8/8/8/8/4K2R w K - 0 1 0-0 Kd7 a7a8n", "O-O Kd7 a8=N"),
    ],
)
def test_chess_is_read_in_its_usual_notations(text, labels):
    assert reading(CHESS, text) == (labels, "")


def test_a_bishop_in_lower_case_is_a_warning():
    assert reading(CHESS, "e4 e5 bc4") == ("e4 e5 Bc4", 'Move 3, "bc4", was read as Bc4.')


def test_a_comment_that_looks_like_a_move_is_a_warning_without_tags():
    warning = '"Nc6" follows a ; and was read as a comment.'
    assert reading(CHESS, "1. e4 e5 2. Nf3 ; Nc6") == ("e4 e5 Nf3", warning)


@pytest.mark.parametrize(
    ("fen", "moves"),
    [
        (None, "Nf3 Nf6 Ng1 Ng8 " * 4 + "e4 e5"),
        ("4k3/8/8/8/8/8/P7/R3K3 w - - 98 80", "Rb1 Kd7 Rc1 Ke6 a3"),
    ],
)
def test_a_game_goes_on_past_a_draw_that_nobody_claimed(fen, moves):
    board = pytest.importorskip("chess").Board(*filter(None, [fen]))
    for move in moves.split():
        board.push_san(move)
    summary = opened(CHESS, f"{fen or ''} {moves}")
    state = pyspiel.load_game("chess").new_initial_state(summary["setup"])
    for action in summary["moves"]:
        state.apply_action(action)
    assert str(state).split()[:3] == board.fen().split()[:3]
    assert summary["warnings"] == [
        "The game goes on past a draw that nobody claimed, so it was set up from there."
    ]


def test_a_fen_is_searched_and_saved(tmp_path):
    fen = "7k/8/6K1/8/8/8/8/1Q6 w - - 0 1"
    workspace = Workspace(CHESS, notation=fen, search={"solver": True}, seed=1)
    workspace.iterate(40)
    workspace.save(tmp_path / "saved")
    best = Workspace.load(tmp_path / "saved", game=CHESS).best_move()
    assert [each["label"] for each in best["children"] if each["action"] == best["action"]] == [
        "Qb8#"
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("8/8/8/8/8/8/8/K7 w - - 0 1", "exactly one king"),
        ("k7/8/8/8/8/8/8/RK6 w - - 0 1", "not to move is in check"),
        ("k7/8/8/8/8/8/8/4K3 w K - 0 1", "castling right K"),
        ('[Site "Here\n1. e4', "The tag .* is not closed"),
        ("1. e4 -- 2. d4", "null move --"),
        ("1. e4 { never closed e5", "never closed"),
        ("1. e4 ) e5 ( c5", "not matched"),
        ('[FEN "8/8"] 1. e4', "is not a FEN"),
        ("k7/8/8/8/8/8/4K3 w - - 0 1", "8 ranks"),
        ("k7/8/8/8/8/8/8/1N1K1N2 w - - 0 1 Nd2", "write one of Nbd2, Nfd2"),
    ],
)
def test_impossible_or_unclear_chess_is_refused(text, words):
    with pytest.raises(LabError, match=words):
        Workspace(CHESS, notation=text)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_a_random_game_reads_back_from_san_uci_and_fen(seed):
    chance, state = random.Random(seed), pyspiel.load_game("chess").new_initial_state()
    san, uci = [], []
    while len(san) < 120 and not state.is_terminal():
        fen, legal = str(state), state.legal_actions()
        action = chance.choice(legal)
        san.append(state.action_to_string(action))
        uci.append(pyspiel.chess.action_to_move(action, state.board()).to_lan())
        state.apply_action(action)
    numbered = [f"{ply // 2 + 1}. {move}" if ply % 2 == 0 else move for ply, move in enumerate(san)]
    for words in (san, uci, numbered, [move.rstrip("+#") for move in san]):
        summary = opened(CHESS, " ".join(words))
        assert (summary["moves"], summary["warnings"]) == (state.history(), [])
    assert opened(CHESS, fen)["position"]["legal_actions"] == legal
