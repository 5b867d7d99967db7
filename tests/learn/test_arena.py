"""Matches between two ways to search."""

import csv

import pytest
from distributed import LocalCluster

from mcts import LabError, arena
from mcts.learn.executors import executor_for
from mcts.learn.scores import score_of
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


def test_two_sweeps_are_played_as_a_grid(tmp_path):
    result = run_command(
        "arena nim -b iterations=5 --sweep c=0.5,2 --sweep iterations=1,9 --sweep iterations=30",
        f"--games 4 --workers 1 --csv {tmp_path / 'a.csv'} --plot {tmp_path / 'a.svg'}",
    )
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()))
    grid = [(c, count) for c in (0.5, 2) for count in (1, 9, 30)]
    assert [(float(row["c"]), int(row["iterations"])) for row in rows] == grid
    for row, (c, count) in zip(rows, grid, strict=True):
        (alone,) = arena(
            "nim", {"c": c, "iterations": count}, {"iterations": 5}, games=4, workers=1
        )
        assert int(row["wins"]) == alone["wins"]
        assert f"c={c},iterations={count} scores {alone['score']:.1%}" in result.output
    assert "iterations=30" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize(
    "flags", ["-a cc=1 -a c=1", "-b cc=1 -b c=1", "--params cc=1 --params chips=4"]
)
def test_the_first_of_two_flags_with_settings_is_read_too(flags):
    result = run_command("arena nim --games 2 --workers 1", flags)
    assert result.exit_code == 2 and "cc" in result.output


def test_a_value_that_a_later_one_replaces_gets_a_warning():
    result = run_command("arena nim --workers 1 --games 8 --games 2 -a c=1,c=2 -b c=1")
    assert result.exit_code == 0
    assert result.stderr.splitlines() == [
        "Warning: --games is given 2 times; only the last counts.",
        "Warning: c in -a is given 2 times; only the last counts.",
    ]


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
