"""Random games read back from every notation, and random text only ever gets a refusal."""

import random

import pytest

from games.protocol import TO_PLAY
from mcts import LabError
from mcts.formats.positions.notation import read_notation, start_state
from mcts.workspace.catalog import Catalog
from tests.support import make_game

GRIDS = [
    ("tic_tac_toe", {}),
    ("connect_four", {}),
    ("othello", {"size": 4}),
    ("othello", {}),
    ("gomoku", {}),
    ("go", {"size": 5}),
    ("go", {"size": 13}),
]
OTHERS = [("nim", {}), ("sum", {}), ("queens", {})]


def random_game(game, chance):
    """Its moves as (player, action, label), and the state that they lead to."""
    state, moves = game.start(), []
    for _ in range(chance.randrange(1, 70)):
        if actions := game.legal_actions(state):
            action = chance.choice(actions)
            moves.append((int(state[TO_PLAY]), action, game.label(state, action)))
            state = game.after(state, action)
    return moves, state


def notations(game, moves):
    """Each as its text and its first_number."""
    labels, actions = [move[2] for move in moves], [move[1] for move in moves]
    yield " ".join(labels), None
    yield ", ".join(labels).upper() + ".", None
    yield " ".join(f"{number}. {label}" for number, label in enumerate(labels, 1)), None
    yield str(actions), 0
    if game.name in dict(OTHERS):
        return
    colours = "XO" if game.name in ("tic_tac_toe", "connect_four") else "BW"
    yield "".join(labels), None
    yield " ".join(f"{colours[player]} {label}" for player, _, label in moves), None
    yield " ".join(str(action + 1) for action in actions), 1
    if game.name == "connect_four" and len(moves) > 1:
        yield "".join(str(action + 1) for action in actions), None
    if game.name == "othello" and labels[-1] != "pass":
        yield "".join(labels).replace("pass", ""), None
    if game.name in ("go", "gomoku"):
        size = game.params.size
        points = ["" if a == size**2 else chr(97 + a % size) + chr(97 + a // size) for a in actions]
        nodes = "".join(f";{'BW'[ply % 2]}[{point}]" for ply, point in enumerate(points))
        yield f"(;GM[{1 if game.name == 'go' else 4}]SZ[{size}]KM[7.5]{nodes})", None


@pytest.mark.parametrize(("name", "params"), GRIDS + OTHERS)
def test_a_random_game_reads_back_from_each_notation(name, params):
    game, chance = make_game(name, **params), random.Random(name)
    for _ in range(5):
        moves, _ = random_game(game, chance)
        for text, first_number in notations(game, moves):
            start = read_notation(game, text, first_number)
            doubts = [each for each in start.warnings if "gives no result" not in each]
            assert (start.moves, start.setup, doubts) == ([m[1] for m in moves], None, []), text


@pytest.mark.parametrize(("name", "params"), [*GRIDS, ("queens", {})])
def test_a_random_position_reads_back_from_its_rows(name, params):
    game, chance = make_game(name, **params), random.Random(name)
    for _ in range(30):
        _, state = random_game(game, chance)
        board = list(game.boards(state[None])[0])
        cells, width = "".join(".XO"[cell] for cell in board), game.layout["columns"]
        text = "\n".join(cells[at : at + width] for at in range(0, len(cells), width))
        if state[TO_PLAY] >= 0 and game.players > 1:
            text += f"\n{'XO'[state[TO_PLAY]]} to move"
        read = start_state(game, read_notation(game, text).setup)
        assert list(game.boards(read[None])[0]) == board
        # A board shows neither a ko nor the passes before it.
        if name != "go":
            assert game.legal_actions(read) == game.legal_actions(state), text
            assert game.returns(read) == game.returns(state), text


PIECES = [
    *" ,.;:/|-+()[]{}\n\x00\ud800²٣XOBW019",
    *(
        "pass",
        "to move",
        "99999999999",
        "1.",
        "e5",
        "AB[",
        "SZ[",
        "KM[nan]",
        "KM[1e999]",
        "PL[",
        "HA[",
    ),
]


def spoiled(text, chance):
    for _ in range(chance.randrange(1, 4)):
        at = chance.randrange(len(text) + 1)
        text = (
            text[:at]
            + chance.choice(PIECES) * chance.randrange(3)
            + text[at + chance.randrange(3) :]
        )
    return text


def outcomes(game, texts, chance, count):
    seen = set()
    for _ in range(count):
        try:
            read_notation(game, spoiled(chance.choice(texts), chance), chance.choice([None, 0, 1]))
            seen.add("read")
        except LabError:
            seen.add("refused")
    return seen


@pytest.mark.parametrize(("name", "params"), GRIDS + OTHERS)
def test_spoiled_text_is_read_or_refused_and_nothing_else(name, params):
    game, chance = make_game(name, **params), random.Random(name)
    texts = [text for text, _ in notations(game, random_game(game, chance)[0][:6])]
    texts += ["/".join(["." * game.layout["columns"]] * game.layout["rows"]) + " X to move"]
    texts += ["(;SZ[5]KM[0.5]HA[2]AB[aa:bb]PL[W];W[cc];AE[aa])"] * (name == "go")
    assert outcomes(game, texts, chance, 250) == {"read", "refused"}


def test_spoiled_chess_is_read_or_refused_and_nothing_else():
    pytest.importorskip("pyspiel")
    catalog = Catalog()
    game = catalog.game(catalog.include("openspiel:chess"), None)
    texts = ["r3k2r/8/8/3pP3/8/8/8/R3K2R w KQkq d6 0 9 exd6 O-O-O", "1. e4 {a} e7e5 (1... c5) *"]
    assert outcomes(game, texts, random.Random(1), 600) == {"read", "refused"}
