"""Matches between two ways to search."""

import csv

import pytest
from distributed import LocalCluster

from mcts import LabError, arena
from mcts.learn.arena import score_of
from mcts.learn.executors import executor_for
from mcts.learn.selfplay import Job, self_play
from mcts.networks.network import shipped_model
from tests.servers import ROOT
from tests.support import run_command, thorough


def test_the_interval_is_wilsons():
    """Newcombe's worked example: 81 of 263."""
    result = score_of(263, 81, 0)
    assert (result["low"], result["high"]) == pytest.approx((0.2553, 0.3662), abs=5e-5)


def test_swapping_colours_cancels_the_first_move():
    perfect = {"iterations": 300, "solver": True}
    (result,) = arena("nim", perfect, perfect, params={"chips": 7}, games=20, workers=1)
    assert (result["wins"], result["losses"]) == (10, 10)


@pytest.mark.slow
def test_a_sweep_writes_scores_and_a_plot(tmp_path):
    result = run_command(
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


@pytest.mark.slow
def test_a_game_from_a_file_is_played_alike_here_and_in_other_processes():
    game, sides = str(ROOT / "examples/dots_and_boxes.py"), ({"iterations": 60}, {"iterations": 1})
    here, there = (arena(game, *sides, games=12, workers=count) for count in (1, 2))
    assert here == there and here[0]["low"] > 0.5


@pytest.mark.parametrize(
    ("game", "options", "words"),
    [
        ("given_tree", {}, "no rules"),
        ("nim", {"games": 3}, "multiple of 2"),
        ("nim", {"sweep": {"cc": [1]}}, "a.cc"),
        ("nim", {"sweep": {"c": []}}, "list of its values"),
    ],
)
def test_a_bad_arena_is_refused(game, options, words):
    with pytest.raises(LabError, match=words):
        arena(game, {}, {}, **options)


@pytest.mark.slow
@thorough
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
