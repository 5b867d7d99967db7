"""Limits that control groups set, in folders laid out as Linux has them."""

import os

import pytest

from mcts.rationing import machine

GB = 2**30


@pytest.fixture
def groups(tmp_path, monkeypatch):
    def lay_out(own, files):
        for name, text in {"own": own, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
        return machine.usable_cores(), machine.usable_bytes()

    monkeypatch.setattr(machine, "OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(machine, "GROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(32), raising=False)
    machine._quotas.cache_clear()
    yield lay_out
    machine._quotas.cache_clear()


@pytest.mark.parametrize(
    ("own", "files", "cores"),
    [
        ("0::/", {"cpu.max": "200000 100000", "memory.max": GB}, 2),
        (
            "0::/user.slice/app.scope",
            {
                "user.slice/memory.max": GB,
                "user.slice/cpu.max": "250000 100000",
                "user.slice/app.scope/memory.max": "max",
                "user.slice/app.scope/cpu.max": "max 100000",
            },
            3,
        ),
        (
            "5:memory:/slurm/job_7/step_0\n3:cpu,cpuacct:/slurm/job_7",
            {
                "memory/memory.limit_in_bytes": 2**63 - 4096,
                "memory/slurm/job_7/memory.limit_in_bytes": GB,
                "cpu,cpuacct/cpu.cfs_quota_us": -1,
                "cpu,cpuacct/cpu.cfs_period_us": 100000,
                "cpu,cpuacct/slurm/job_7/cpu.cfs_quota_us": 50000,
                "cpu,cpuacct/slurm/job_7/cpu.cfs_period_us": 100000,
            },
            1,
        ),
        ("4:memory:/docker/unseen", {"memory/memory.limit_in_bytes": GB}, 32),
    ],
)
def test_the_tightest_limit_of_any_group_above_counts(groups, own, files, cores):
    assert groups(own, files) == (cores, GB)
