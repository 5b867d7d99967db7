"""Self-play, training and the arena."""

import csv

import numpy as np
import pytest
import torch
from click.testing import CliRunner
from distributed import LocalCluster

from mcts import LabError, Workspace, arena
from mcts.cli.main import main
from mcts.learn.arena import score
from mcts.learn.executors import executor_for
from mcts.learn.recipe import Recipe
from mcts.learn.selfplay import Job, self_play
from mcts.learn.symmetry import symmetry_count, transformed
from mcts.learn.training import Training, read_checkpoint
from mcts.networks.network import Network, shipped_model
from tests.support import make_game

TINY = (
    "--games 8 --iterations 8 --steps 5 --warmup-games 30 --warmup-iterations 200 --warmup-steps "
    "60 --batch-size 32 --blocks 1 --channels 8 --test-games 2 --workers 1"
)


def run(*arguments):
    return CliRunner().invoke(main, " ".join(map(str, arguments)).split(), catch_exceptions=False)


def test_a_tiny_training_resumes_and_exports_what_pytorch_computes(tmp_path):
    assert run("train tic_tac_toe --generations 1 --out", tmp_path, TINY).exit_code == 0
    assert "add --resume" in run("train tic_tac_toe --out", tmp_path).output
    assert "cannot change" in run("train tic_tac_toe --resume --channels 9 --out", tmp_path).output
    assert (
        run("train tic_tac_toe --resume --generations 2 --workers 1 --out", tmp_path).exit_code == 0
    )
    curve = list(csv.DictReader((tmp_path / "curve.csv").read_text().splitlines()))
    assert [row["generation"] for row in curve] == ["0", "1", "2"]
    assert (tmp_path / "curve.png").read_bytes().startswith(b"\x89PNG")

    training = Training(Recipe(**read_checkpoint(tmp_path)["recipe"]), tmp_path)
    planes = training.window.planes[:37].astype(np.float32)
    exported = Network((tmp_path / "model.onnx").read_bytes()).infer(planes)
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


def test_the_interval_is_wilsons():
    """Newcombe's worked example: 81 of 263."""
    result = score([1] * 81 + [-1] * 182)
    assert (result["low"], result["high"]) == pytest.approx((0.2553, 0.3662), abs=5e-5)


def test_swapping_colours_cancels_the_first_move():
    perfect = {"iterations": 300, "solver": True}
    (result,) = arena("nim", perfect, perfect, params={"chips": 7}, games=20, workers=1)
    assert (result["wins"], result["losses"]) == (10, 10)


def test_a_sweep_writes_scores_and_a_plot(tmp_path):
    result = run(
        "arena connect_four -a c=1,reuse=false -b iterations=100 --sweep iterations=3,3000 "
        "--games 20 --workers 1",
        "--csv",
        tmp_path / "a.csv",
        "--plot",
        tmp_path / "a.svg",
    )
    weak, strong = csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    assert float(weak["high"]) < 0.5 < float(strong["low"])
    assert f"iterations=3000 scores {float(strong['score']):.1%}" in result.output
    assert "<svg" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize(
    ("game", "options", "words"),
    [
        ("sum", {}, "for two"),
        ("nim", {"games": 3}, "multiple of 2"),
        ("nim", {"sweep": {"cc": [1]}}, "a.cc"),
        ("nim", {"sweep": {"c": []}}, "list of its values"),
    ],
)
def test_a_bad_arena_is_refused(game, options, words):
    with pytest.raises(LabError, match=words):
        arena(game, {}, {}, **options)


def test_threads_processes_and_dask_give_the_same_results():
    sides = {"selection": "puct", "evaluator": "network", "iterations": 5}, {"iterations": 15}
    jobs = [
        Job("tic_tac_toe", {}, shipped_model("tic_tac_toe").read_bytes(), 12, 4, seed)
        for seed in "ab"
    ]
    results = []
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        for workers, scheduler in ((1, None), (2, None), (None, cluster.scheduler_address)):
            with executor_for(workers, scheduler) as executor:
                policies = [each.policy.tolist() for each in executor.map(self_play, jobs)]
            results.append(
                (
                    policies,
                    arena(
                        "tic_tac_toe",
                        *sides,
                        games=40,
                        seed=3,
                        workers=workers,
                        scheduler=scheduler,
                    ),
                )
            )
    assert results[0] == results[1] == results[2]
    assert results[0][1] != arena("tic_tac_toe", *sides, games=40, seed=4, workers=1)
