"""Running ONNX models, and the ones that ship."""

import numpy as np
import pytest
from onnx import TensorProto, helper, numpy_helper

from games.protocol import TO_PLAY
from mcts import LabError, Leaves, Workspace
from mcts.networks.network import shipped_model
from tests.support import SMALL_GAMES, make_game, move_values, thorough

NETWORK = {"selection": "puct", "evaluator": "network"}

pytestmark = pytest.mark.filterwarnings("ignore:The model for .* was not exported")


def constant_model(
    path, shape=("batch", 4, 3, 3), logits=range(9), value=0.5, outputs=("policy", "value")
):
    """A model that gives the same answer for every position."""
    cells, nodes, weights = (
        int(np.prod(shape[1:])),
        [helper.make_node("Flatten", ["planes"], ["flat"])],
        [],
    )
    for name, bias in zip(outputs, (list(logits), [value]), strict=True):
        nodes.append(helper.make_node("Gemm", ["flat", f"{name}_w", f"{name}_b"], [name]))
        weights.append(
            numpy_helper.from_array(np.zeros((cells, len(bias)), np.float32), f"{name}_w")
        )
        weights.append(numpy_helper.from_array(np.array(bias, np.float32), f"{name}_b"))
    given = [helper.make_tensor_value_info("planes", TensorProto.FLOAT, shape)]
    results = [helper.make_tensor_value_info(name, TensorProto.FLOAT, None) for name in outputs]
    graph = helper.make_graph(nodes, "constant", given, results, weights)
    path.write_bytes(
        helper.make_model(
            graph, ir_version=9, opset_imports=[helper.make_opsetid("", 17)]
        ).SerializeToString()
    )
    return path


def test_illegal_moves_are_masked_and_the_value_is_the_movers(tmp_path):
    workspace = Workspace(
        "tic_tac_toe", moves=[8], search=NETWORK, evaluator=constant_model(tmp_path / "m")
    )
    simulation = workspace.step()["simulation"]
    weights = np.exp(np.arange(8))
    assert [each["prior"] for each in simulation["priors"]] == pytest.approx(
        weights / weights.sum()
    )
    assert simulation["returns"] == [-0.5, 0.5]


@pytest.mark.parametrize("form", [np.array, np.log, lambda shares: np.log(shares) + 7])
def test_probabilities_and_logits_give_the_same_priors(tmp_path, form):
    shares = np.array([0.6, 0.1, 0.1, *[0.2 / 6] * 6])
    model = constant_model(tmp_path / "m", logits=form(shares))
    workspace = Workspace("tic_tac_toe", moves=[1], search=NETWORK, evaluator=model)
    priors = [each["prior"] for each in workspace.step()["simulation"]["priors"]]
    assert priors == pytest.approx(np.delete(shares, 1) / 0.9, rel=1e-5)


def test_a_model_for_go_is_brought_by_flag(make_api, tmp_path):
    api = make_api(model=[f"go={constant_model(tmp_path / 'm', ('batch', 5, 9, 9), [0] * 82)}"])
    path = api.create("go", search={**NETWORK, "batch": 8})
    assert api.post(f"{path}/iterate", {"iterations": 20})["model"].startswith("sha256:")
    refusal = api.post("/workspaces", {"game": "go", "params": {"size": 5}, "search": NETWORK}, 400)
    assert "['any batch', 5, 5, 5]" in refusal["error"]["message"]


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"shape": ("batch", 2, 3, 3)}, r"takes tensor\(float\) of shape \['batch', 2, 3, 3\]"),
        ({"shape": (1, 4, 3, 3)}, "any batch"),
        ({"logits": range(7)}, r"gave policy \[2, 7\].*needs \[2, 9\]"),
        ({"logits": [np.nan] * 9}, "NaN"),
        ({"value": np.nan}, "the value nan"),
        ({"outputs": ("p", "v")}, "named policy and value"),
    ],
)
def test_a_faulty_model_is_a_clear_error(tmp_path, fault, words):
    with pytest.raises(LabError, match=words):
        Workspace(
            "tic_tac_toe", search=NETWORK, evaluator=constant_model(tmp_path / "m", **fault)
        ).step()


@pytest.mark.parametrize(
    ("game", "params"),
    [
        *(each for each in SMALL_GAMES.items() if each[0] not in ("tic_tac_toe", "trap")),
        ("given_tree", {"players": 1, "outline": "root 0/2\n A 1/1\n B -1/1"}),
    ],
)
def test_another_games_model_is_a_clear_error(game, params):
    model = shipped_model("tic_tac_toe")
    with pytest.raises(LabError, match=game) as refusal:
        Workspace(game, params=params, search=NETWORK, evaluator=model).iterate(5)
    assert refusal.value.code == "bad_model"


def test_a_game_with_no_network_says_how_to_train_one(api):
    error = api.post("/workspaces", {"game": "othello", "search": NETWORK}, 400)["error"]
    assert "mcts-lab train othello" in error["message"]
    assert {game["name"] for game in api.get("/games")["games"] if game["has_network"]} == {
        "tic_tac_toe",
        "connect_four",
    }


@pytest.mark.parametrize(
    ("game", "shape", "actions"), [("tic_tac_toe", (4, 3, 3), 9), ("othello", (4, 8, 8), 65)]
)
def test_history_stays_readable_without_its_model(make_api, tmp_path, game, shape, actions):
    api = make_api(
        model=[
            f"{game}={constant_model(tmp_path / 'm', ('batch', *shape), np.arange(actions) / 20)}"
        ]
    )
    path = api.create(game, search=NETWORK)
    api.post(f"{path}/iterate", {"iterations": 50})
    bare = make_api()
    assert (bare.everything(path), bare.get(f"{path}/steps/50")) == (
        api.everything(path),
        api.get(f"{path}/steps/50"),
    )
    assert api.get(path)["model"] in bare.post(f"{path}/step", status=409)["error"]["message"]


@pytest.mark.parametrize(
    "name", ["tic_tac_toe", "connect_four", "othello", "gomoku", "go", "queens"]
)
def test_the_planes_are_as_documented(name):
    game = make_game(name)
    state = game.states_along(game.start(), game.rollout(game.start(), 1)[0][:3])[-1]
    legal = np.isin(np.arange(game.action_limit), game.legal_actions(state))
    leaves = Leaves(game, state[None], legal[None])
    own, other, allowed, first = (plane.ravel() for plane in leaves.planes[0][:4])
    assert (own == (leaves.boards[0] == state[TO_PLAY] + 1)).all() and own.any()
    assert (own + other == (leaves.boards[0] > 0)).all()
    assert (allowed == np.resize(legal, len(own))).all()
    assert set(first) == {state[TO_PLAY] == 0}


def test_gos_fifth_plane_marks_a_pass():
    game = make_game("go", size=5)
    planes = game.planes(game.states_along(game.start(), [25, 3]), np.ones((3, 26), bool))
    assert planes[:, 4].mean(axis=(1, 2)).tolist() == [0, 1, 0]


@pytest.mark.parametrize("name", ["tic_tac_toe", "connect_four"])
def test_a_shipped_model_is_small_and_names_no_python_file(name):
    content = shipped_model(name).read_bytes()
    assert len(content) < 2_000_000 and b".py" not in content


@pytest.mark.slow
@pytest.mark.parametrize("side", [0, 1])
@thorough
def test_the_tic_tac_toe_network_never_loses_at_50_iterations(side):
    """Against every line of play that there is, the perfect ones among them."""
    game, outcomes = make_game("tic_tac_toe"), set()
    workspace = Workspace("tic_tac_toe", search=NETWORK, seed=0)

    def explore(summary):
        position = summary["position"]
        if position["is_terminal"]:
            outcomes.add(position["returns"][side])
            return
        actions = position["legal_actions"]
        if position["to_play"] == side:
            workspace.iterate(50)
            actions = [workspace.best_move()["action"]]
            assert move_values(game, summary["moves"])[actions[0]] >= 0
        for action in actions:
            explore(workspace.apply_move(action))
            workspace.undo()

    explore(workspace.summary())
    assert outcomes == {0, 1}
