"""Games written as plain Python classes."""

import itertools
import runpy
from types import SimpleNamespace

import pytest

from mcts import LabError, Workspace
from mcts.custom.bridge import handles
from mcts.custom.checking import check_game
from mcts.rationing.allowance import Allowance
from tests.servers import ROOT
from tests.support import EVERYTHING
from tests.traces.searches import Marks

EXAMPLE = ROOT / "examples" / "dots_and_boxes.py"
DotsAndBoxes = runpy.run_path(EXAMPLE)["DotsAndBoxes"]


class Race:
    """Three players count up by named steps; whoever reaches 7 wins."""

    players = 3

    def start(self):
        return {"total": 0, "turn": 0}

    def legal_actions(self, state):
        return {"one", "two"}

    def next_state(self, state, action):
        return {"total": state["total"] + (action == "two") + 1, "turn": state["turn"] + 1}

    def to_play(self, state):
        return state["turn"] % 3

    def returns(self, state):
        if state["total"] < 7:
            return None
        return [1 if player == (state["turn"] - 1) % 3 else -1 for player in range(3)]


def nodes(workspace, **query):
    return workspace.tree(max_nodes=EVERYTHING, **query)["nodes"]


@pytest.mark.parametrize("game", [Marks, DotsAndBoxes, Race])
@pytest.mark.parametrize("search", [{}, {"selection": "puct", "batch": 4, "solver": True}])
@pytest.mark.slow
def test_a_python_game_steps_rewinds_and_is_saved(game, search, tmp_path, monkeypatch):
    monkeypatch.setattr(handles, "KEPT_POSITIONS", 20)
    stepped, batched = (Workspace(game, search=search, seed=1) for _ in range(2))
    records = [stepped.step() for _ in range(60)]
    batched.iterate(200)
    assert nodes(batched, at=60) == nodes(stepped)
    batched.save(tmp_path / "saved")
    copy = Workspace.load(tmp_path / "saved", game=game)
    assert [copy.step_record(k) for k in range(1, 61)] == records
    assert nodes(copy) == nodes(batched)


def test_python_tic_tac_toe_blocks_and_is_solved():
    workspace = Workspace(Marks, moves=[0, 4, 8, 1], seed=1)
    workspace.iterate(1000)
    assert workspace.best_move()["action"] == 7
    assert [move["action"] for move in workspace.truth()["moves"] if move["optimal"]] == [7]


def test_an_extra_turn_keeps_the_viewpoint():
    workspace = Workspace(DotsAndBoxes, notation="b1 a2 c2", seed=1)
    assert (
        workspace.apply_move(workspace.summary()["position"]["labels"].index("b3"))["position"][
            "to_play"
        ]
        == 1
    )
    updates = workspace.step()["backpropagation"]["updates"]
    assert [update["player"] for update in updates] == [1, 1]
    assert updates[0]["value"] == updates[1]["value"]


def test_each_of_three_players_plays_for_itself():
    workspace = Workspace(Race, notation="two two", seed=1)
    workspace.apply_move(0)
    workspace.iterate(100)
    best = workspace.best_move()["children"][0]
    assert (best["label"], best["player"], best["mean"]) == ("two", 0, 1)


def test_a_games_own_evaluator_gives_priors_and_values():
    class Guided(Marks):
        def evaluate(self, state):
            return {4: 3, 0: 1}, 0.5

    workspace = Workspace(Guided, search={"selection": "puct", "evaluator": "network"})
    simulation = workspace.step()["simulation"]
    assert {each["action"]: each["prior"] for each in simulation["priors"] if each["prior"]} == {
        0: 0.25,
        4: 0.75,
    }
    assert workspace.step()["simulation"]["returns"] == [-0.5, 0.5]


@pytest.mark.parametrize("search", [{}, {"expansion": "all", "batch": 4, "solver": True}])
@pytest.mark.parametrize("calls", [700, 701, 702, 703, 704, 705])
@pytest.mark.slow
def test_an_exception_is_shown_with_its_line_and_leaves_the_tree_whole(search, calls):
    class Fragile(Marks):
        left = calls

        def next_state(self, state, cell):
            self.left -= 1
            share = 1 / self.left
            return share and super().next_state(state, cell)

    workspace, sound = (
        Workspace(Fragile, search=search, seed=1),
        Workspace(Marks, search=search, seed=1),
    )
    before = workspace.iterate(10)
    with pytest.raises(
        LabError,
        match=r"ZeroDivisionError.*\nin test_own_games.py, line \d+: share = 1 / self.left\nMoves "
        r"that lead there: \d",
    ):
        workspace.iterate(300)
    assert workspace.summary()["revision"] == before["revision"]
    workspace.iterate(300)
    sound.iterate(310)
    assert nodes(workspace) == nodes(sound)


@pytest.mark.parametrize(
    ("is_overdue", "ending"), [(False, "1, 1 and 10 more"), (True, "raise ValueError")]
)
def test_the_moves_to_a_fault_are_named_while_the_request_has_time(monkeypatch, is_overdue, ending):
    class Cliff:
        players, edge = 1, None

        def start(self):
            return 0

        def legal_actions(self, _state):
            return [1]

        def next_state(self, state, step):
            if state + step == self.edge:
                raise ValueError
            return state + step

        def to_play(self, _state):
            return 0

        def returns(self, state):
            return [0] if state == 60 else None

    workspace, Cliff.edge = Workspace(Cliff), 50
    a_minute_a_look = SimpleNamespace(monotonic=itertools.count(step=60).__next__)
    monkeypatch.setattr(handles, "time", a_minute_a_look)
    monkeypatch.setattr(Allowance, "is_overdue", lambda _: is_overdue)
    with pytest.raises(LabError) as refusal:
        workspace.step()
    assert refusal.value.message.endswith(ending)


class Mutating(Race):
    def next_state(self, state, action):
        state.update(super().next_state(state, action))
        return state


class Endless(Race):
    max_moves = 50

    def returns(self, state):
        return None


class Stuck(Race):
    def legal_actions(self, state):
        return [] if state["total"] == 4 else ["two"]


class Overpaid(Race):
    def returns(self, state):
        return [5, 0, 0] if state["turn"] else None


@pytest.mark.parametrize(
    ("game", "words", "moves"),
    [
        (Mutating, "next_state mutated the state", ""),
        (Endless, "has not ended after 50 moves", "and 10 more"),
        (Stuck, "no legal actions", "there: two, two"),
        (Overpaid, "from -1 to 1", ""),
    ],
)
@pytest.mark.slow
def test_check_names_the_fault_and_the_moves_that_lead_there(game, words, moves):
    (problem,) = check_game(game).problems
    assert words in problem
    assert "Moves that lead there" in problem and problem.endswith(moves)
    with pytest.raises(LabError, match=words):
        Workspace(game).iterate(10)


def test_a_failure_keeps_its_keys_while_the_users_own_text_is_made_printable():
    class Beeping(Race):
        def legal_actions(self, state):
            raise ValueError("beep\a")

    with pytest.raises(LabError) as refusal:
        Workspace(Beeping)
    what, where = refusal.value.message.arguments.values()
    assert (what.key, what.arguments["text"]) == ("custom.game_raised", "beep\ufffd")
    assert (where.key, where.arguments["file"]) == ("custom.line_of_code", "test_own_games.py")


@pytest.mark.parametrize("game", [Marks, Race, DotsAndBoxes])
@pytest.mark.slow
def test_check_passes_a_sound_game(game):
    assert check_game(game) == (200, [], [], [])


@pytest.mark.slow
def test_a_served_game_is_stored_and_cannot_be_loaded_over_http(make_api):
    api = make_api(game=[str(EXAMPLE)])
    path = api.create("dots_and_boxes")
    api.post(f"{path}/iterate", {"iterations": 100})
    assert "".join(map(chr, api.get(path)["position"]["board"])).startswith("+   +   +\n")
    assert make_api(game=[str(EXAMPLE)]).everything(path) == api.everything(path)
    assert "no game" in make_api().get(path, 400)["error"]["message"]
    for name in (str(EXAMPLE), "openspiel:hex"):
        assert api.post("/workspaces", {"game": name}, 400)["error"]["code"] == "unknown_game"


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("class Game:\n  def start(self): pass", "lacks the methods legal_actions"),
        ("x = (", "line 1"),
        ("\nimport nothing_here", "line 2: import nothing_here"),
        ("x = 1", "no class"),
    ],
)
def test_a_file_that_is_no_game_is_refused(make_api, tmp_path, source, words):
    (tmp_path / "mine.py").write_text(source)
    with pytest.raises(LabError, match=words):
        make_api(game=[str(tmp_path / "mine.py")])
