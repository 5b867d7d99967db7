"""Self-play and training."""

import csv

import numpy as np
import pytest

from mcts import Workspace
from mcts.learn.recipe import Recipe
from mcts.learn.selfplay import Job, self_play
from mcts.learn.symmetry import symmetry_count, transformed
from mcts.networks.network import Network
from tests.support import make_game, run_command

TINY = (
    "--games 8 --iterations 8 --steps 5 --warmup-games 30 --warmup-iterations 200 --warmup-steps "
    "60 --batch-size 32 --blocks 1 --channels 8 --test-games 2 --workers 1"
)


@pytest.mark.slow
def test_a_tiny_training_resumes_and_exports_what_pytorch_computes(tmp_path):
    torch = pytest.importorskip("torch")
    from mcts.learn.training import Training, read_checkpoint

    assert run_command("train tic_tac_toe --generations 1 --out", tmp_path, TINY).exit_code == 0
    assert "add --resume" in run_command("train tic_tac_toe --out", tmp_path).output
    assert (
        "cannot change"
        in run_command("train tic_tac_toe --resume --channels 9 --out", tmp_path).output
    )
    assert (
        run_command(
            "train tic_tac_toe --resume --generations 2 --workers 1 --out", tmp_path
        ).exit_code
        == 0
    )
    curve = list(csv.DictReader((tmp_path / "curve.csv").read_text().splitlines()))
    assert [row["generation"] for row in curve] == ["0", "1", "2"]
    assert (tmp_path / "curve.png").read_bytes().startswith(b"\x89PNG")

    training = Training(Recipe(**read_checkpoint(tmp_path)["recipe"]), tmp_path)
    planes = training.window.planes[:37].astype(np.float32)
    network = Network((tmp_path / "model.onnx").read_bytes())
    exported = network.infer(planes)
    assert network.doubts(make_game("tic_tac_toe")) == []
    for theirs, ours in zip(exported, training.model.eval()(torch.from_numpy(planes)), strict=True):
        assert theirs.std() > 0.01
        assert theirs == pytest.approx(ours.detach().numpy(), abs=1e-5)
    search = {"selection": "puct", "evaluator": "network"}
    assert (
        Workspace("tic_tac_toe", search=search, evaluator=tmp_path / "model.onnx").iterate(20)[
            "completed"
        ]
        == 20
    )


@pytest.mark.parametrize(
    ("name", "params"),
    [
        ("connect_four", {}),
        ("tic_tac_toe", {}),
        ("go", {"size": 5}),
        ("othello", {"size": 4}),
        ("queens", {}),
        ("nim", {}),
        ("sum", {}),
    ],
)
def test_symmetries_move_planes_and_policy_together(name, params):
    game, examples = make_game(name, **params), self_play(Job(name, params, None, 60, 2, "seed"))
    assert examples.policy.sum(axis=1) == pytest.approx(1)
    seen = set()
    for symmetry in range(symmetry_count(game)):
        moved = transformed(game, examples, symmetry)
        seen.add(moved.planes.tobytes())
        assert not moved.policy[~moved.legal].any()
        if game.layout["rows"] > 1:
            on_board = moved.planes[:, 2].reshape(len(moved.planes), -1)[:, : game.action_limit]
            assert (on_board == moved.legal[:, : on_board.shape[1]]).all()
    assert len(seen) == symmetry_count(game)


def test_self_play_values_are_for_the_player_to_move():
    examples = self_play(Job("nim", {"chips": 7}, None, 500, 20, "seed"))
    chips = examples.planes.reshape(len(examples.value), -1).argmax(axis=1)
    assert examples.value[chips == 3].mean() > 0.8 > -0.8 > examples.value[chips == 4].mean()
