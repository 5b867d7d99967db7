"""A file is known by its content, and opens with nothing else named."""

import itertools
import sys

import pytest

from mcts import LabError, Workspace
from mcts.formats.any_file import read_file
from mcts.formats.changes import Change
from mcts.formats.positions.pgn import games_in
from mcts.formats.positions.sgf_text import sgf_grammar
from mcts.formats.record_file import MOST_TITLES, records_in
from mcts.formats.saved_file import read_saved, write_file
from mcts.rationing.allowance import Allowance
from tests.servers import Server

GAMES = (
    '[White "Müller"]\n[Variant "Atomic"]\n\n1. e4 *\n\n'
    '[White "A"]\n[Black "B"]\n[Date "????.??.??"]\n\n1. d4 d5\n\n'
    '[White "C"]\n[Result "1/2-1/2"]\n\n{ (;B[aa] } 1. c4 1/2-1/2\n'
).encode("latin-1")


def labels(summary):
    return " ".join(move["label"] for move in summary["line"])


def test_a_players_name_keeps_its_comma_and_its_apostrophe():
    text = '[White "O\u2019Neil, A."]\n\n1. e4 *\n\n[White \u201cB, C.\u201d]\n\n1. d4 *\n'
    assert [game.tags["White"] for game in games_in(text)] == ["O'Neil, A.", "B, C."]


@pytest.mark.slow
def test_a_pgns_games_are_listed_and_picked_and_open_again_after_a_restart(make_api, tmp_path):
    pytest.importorskip("pyspiel")
    api = make_api(database=f"sqlite:///{tmp_path / 'own.db'}")
    first = api.post("/files", status=201, data=GAMES)
    assert (labels(first), first["titles"]) == ("d4 d5", ["Müller", "A – B", "C, 1/2-1/2"])
    assert first["warnings"] == ["The file holds 3 games, of which number 2 was read."]
    picked = api.post("/files?number=3", status=201, data=GAMES)
    assert (labels(picked), picked["warnings"]) == ("c4", [])
    assert "Atomic" in api.post("/files?number=1", status=400, data=GAMES)["error"]["message"]
    assert api.post("/files?number=4", status=400, data=GAMES)["error"]["field"] == "number"
    again = make_api(database=f"sqlite:///{tmp_path / 'own.db'}")
    assert labels(again.get(f"/workspaces/{picked['id']}")) == "c4"
    (tmp_path / "games").write_text("1. e4 e5 1/2-1/2\n1. d4 1-0")
    assert labels(Workspace.load(tmp_path / "games", number=2).summary()) == "d4"


def test_an_sgf_collections_game_is_picked_too(api):
    reply = api.post("/files?number=2", status=201, data="(;KM[7]PB[A];B[aa])(;KM[7];B[ss])")
    assert (labels(reply), reply["titles"]) == ("t1", ["A", ""])


@pytest.mark.parametrize(
    "content", [b"Dear all,\nsee you", b"\x89PNG\r\n\x1a\n\xff", b"[1, 2]", b'{"a": 1', b"a,b\n1,2"]
)
def test_an_unknown_file_is_told_which_kinds_are_read(api, content):
    error = api.post("/files", status=400, data=content)["error"]
    assert (error["code"], "a PGN, Gomocup's psq" in error["message"]) == ("wrong_format", True)


def saved(path, game):
    workspace = Workspace(game, seed=1)
    workspace.iterate(20)
    workspace.save(path)
    return workspace


@pytest.mark.slow
@pytest.mark.parametrize(
    ("library", "game"),
    [
        ("pyspiel", "openspiel:hex(board_size=3)"),
        ("gymnasium", "gymnasium:FrozenLake-v1(is_slippery=False)"),
    ],
)
def test_a_librarys_game_opens_by_its_file_alone(tmp_path, api, library, game):
    pytest.importorskip(library)
    tree = saved(tmp_path / "saved", game).tree()
    assert Workspace.load(tmp_path / "saved").tree() == tree
    refusal = api.post("/files", status=400, data=(tmp_path / "saved").read_bytes())
    assert f'--game "{game}"' in refusal["error"]["message"]


@pytest.mark.slow
def test_the_open_command_needs_no_game_flag(tmp_path):
    pytest.importorskip("pyspiel")
    saved(tmp_path / "saved", "openspiel:tic_tac_toe")
    command = [sys.executable, "-m", "mcts_lab", "open", tmp_path / "saved"]
    with Server(tmp_path / "lab.db", command=command) as server:
        assert server.get(f"/workspaces/{server.fragment[3:]}")["iterations"] == 20


@pytest.mark.parametrize(
    "game",
    [
        "gymnasium:planted:Lake-v0",
        "gymnasium:Planted-v0",
        "openspiel:efg_game(filename=planted.py)",
        "planted.py",
    ],
)
def test_a_file_never_has_the_code_that_it_names_loaded(tmp_path, monkeypatch, game):
    gymnasium = pytest.importorskip("gymnasium")
    (tmp_path / "planted.py").write_text("open('was run', 'w').close()")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    spec = gymnasium.envs.registration.EnvSpec("Planted-v0", "planted:Lake")
    monkeypatch.setitem(gymnasium.registry, spec.id, spec)
    saved(tmp_path / "saved", "nim")
    begin = read_saved((tmp_path / "saved").read_bytes())[0].command
    (tmp_path / "saved").write_bytes(write_file([Change(begin.model_copy(update={"game": game}))]))
    with pytest.raises(LabError, match="There is no game"):
        Workspace.load(tmp_path / "saved")
    assert not (tmp_path / "was run").exists()


@pytest.mark.parametrize("format", ["mcts-trace", "mcts-lab-workspace"])
@pytest.mark.parametrize(("line", "cause"), [("```json", "Markdown fence"), ("# mine", "comment")])
def test_a_line_above_the_json_is_named_as_the_cause(api, format, line, cause):
    text = f'{line}\n{{"format": "{format}", "version": 1}}\n'
    assert f"remove the {cause}" in api.post("/files", status=400, data=text)["error"]["message"]


@pytest.mark.slow
def test_a_file_of_fens_opens_as_chess(api):
    pytest.importorskip("pyspiel")
    first, second = "4k3/8/8/8/8/8/4P3/4K3 b - - 3 9", "6k1/5ppp/8/8/8/8/8/R3K3 w Q -"
    reply = api.post("/files", status=201, data=f"{first}\r\n".encode("utf-8-sig"))
    assert (reply["game"], reply["setup"], reply["warnings"]) == ("openspiel:chess", first, [])
    content = f'# endings\n{first}\nKd7 e4\n\n{second} bm Ra8#; id "back rank";\n'
    assert labels(api.post("/files", status=201, data=content)) == "Kd7 e4"
    assert api.post("/files?number=2", status=201, data=content)["setup"] == f"{second} 0 1"
    refusal = api.post("/files", status=400, data="8/8/8/8/8/8/8/4K3 w - - 0 1")
    assert "exactly one king" in refusal["error"]["message"]


def test_of_a_collection_only_the_chosen_game_and_the_titles_are_parsed(monkeypatch):
    parsed, parse = [], sgf_grammar.parse_sgf_game
    monkeypatch.setattr(sgf_grammar, "parse_sgf_game", lambda raw: parsed.append(raw) or parse(raw))
    content = "".join(f"(;KM[7]PB[{number}];B[aa];W[bb])" for number in range(3000))
    assert read_file(content.encode(), None, 2500).changes[0].command.moves == [0, 20]
    assert len(parsed) == 3 + MOST_TITLES


@pytest.mark.parametrize(
    "game", ["(;KM[7];B[aa])", '[White "A"]\n1. e4 *\n', "8/8/8/8/8/8/8/8 w\n"]
)
def test_listing_a_collection_stops_when_the_time_is_up(monkeypatch, game):
    clock = itertools.count()  # a second passes whenever it is read
    monkeypatch.setattr("mcts.rationing.allowance.monotonic", lambda: next(clock))
    with Allowance(seconds=100), pytest.raises(LabError, match="--max-seconds"):
        records_in(game.encode() * 1000, game, None)
