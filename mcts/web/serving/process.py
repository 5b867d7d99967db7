"""What the operating system gives this process, and making the most of it."""

import ctypes
import gc
import platform
import sys

import psutil

from mcts.rationing.budget import MemoryBudget
from mcts.rationing.machine import usable_bytes

MOST_DEFAULT_BYTES = 4096 * 10**6
CODE_BYTES = 80_000_000  # about what Numba adds once it has loaded the engine
WANTED_FILES = 8192
OWN_FILES = 64  # the database, modules being loaded, and connections being refused
WINDOWS_CONNECTIONS = 480  # its select takes 512 sockets
SWITCH_SECONDS = 0.001
COLLECT_AFTER = 10_000  # new objects: more than a usual reply makes and drops
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD, M_ARENA_MAX = -1, -3, -8  # glibc's names


def memory_budget(megabytes: float | None) -> MemoryBudget:
    total = int(megabytes * 1e6) if megabytes else min(usable_bytes() // 2, MOST_DEFAULT_BYTES)
    return MemoryBudget(total, fixed=psutil.Process().memory_info().rss + CODE_BYTES)


def most_connections() -> int:
    """Raises the soft limit on open files as far as is useful, and says what that allows."""
    if sys.platform == "win32":
        return WINDOWS_CONNECTIONS
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = WANTED_FILES if hard == resource.RLIM_INFINITY else min(hard, WANTED_FILES)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        try:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
        except (OSError, ValueError):
            wanted = soft
    # A large body or reply also takes a temporary file.
    return max(1, (wanted - OWN_FILES) * 7 // 8)


def tune() -> None:
    """For a process that does nothing but serve."""
    # A short request gives the GIL up several times, and waits this long for it behind a busy one.
    sys.setswitchinterval(SWITCH_SECONDS)
    gc.set_threshold(COLLECT_AFTER)
    if platform.libc_ver()[0] == "glibc":
        # Left to itself, glibc keeps freed blocks of up to 32 MB in a heap for each thread.
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(M_MMAP_THRESHOLD, 2**20)
        mallopt(M_TRIM_THRESHOLD, 2**23)
        mallopt(M_ARENA_MAX, 2)
