"""The cores and memory that this process may use, within any limits of its control groups."""

import math
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath

OWN_GROUPS, GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def usable_cores() -> int:
    if sys.platform == "emscripten":  # a browser's worker has no threads
        return 1
    listed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([listed or 1, *_quotas()])


def usable_bytes() -> int:
    import psutil  # which the static site lacks

    limits = (*_numbers("", "memory.max"), *_numbers("memory", "memory.limit_in_bytes"))
    return min([int(psutil.virtual_memory().total), *(limit for limit, *_ in limits)])


@cache
def _quotas() -> list[int]:
    """In cores. A group may run for so many microseconds in each period."""
    found = (*_numbers("", "cpu.max"), *_numbers("cpu", "cpu.cfs_quota_us", "cpu.cfs_period_us"))
    return [math.ceil(quota / period) for quota, period in found if quota > 0]


def _numbers(controller: str, *files: str) -> Iterator[list[int]]:
    """From each group that has these files and sets a limit in them."""
    for folder in _folders(controller):
        with suppress(OSError, ValueError):
            yield [int(word) for name in files for word in (folder / name).read_text().split()]


def _folders(controller: str) -> Iterator[Path]:
    """The process's own group and all above it, any of which may set the limit.

    Version 1 has a tree of groups for each controller, and version 2 one tree, with no name. A
    container often sees its own group as the top of the tree.
    """
    yield GROUPS / controller
    with suppress(OSError, ValueError):
        for line in OWN_GROUPS.read_text().splitlines():
            _, names, path = line.split(":", 2)
            if controller in names.split(","):
                own = PurePosixPath(path.lstrip("/"))
                yield from (GROUPS / names / each for each in (own, *own.parents))
