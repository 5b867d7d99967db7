"""Where jobs run: on every core of this machine, or on a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager

from mcts.errors import LabError
from mcts.rationing.machine import usable_cores


@contextmanager
def executor_for(workers: int | None, scheduler: str | None) -> Iterator[Executor]:
    """Jobs carry their own seeds and models, so results do not depend on the choice."""
    if scheduler is not None:
        with _dask(scheduler) as executor:
            yield executor
    elif workers == 1:
        with ThreadPoolExecutor(1) as executor:
            yield executor
    else:
        # Unlike the standard pool, loky's needs no `__main__` guard in the caller's script.
        from loky import ProcessPoolExecutor

        pool = ProcessPoolExecutor(workers or usable_cores())
        try:
            yield pool
        finally:
            pool.shutdown(kill_workers=True)


@contextmanager
def _dask(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise LabError(
            "missing_extra", 'A scheduler needs the dask extra: pip install ".[dask]"'
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise LabError(
            "no_scheduler", f"Cannot reach a Dask scheduler at {address}: {error}"
        ) from None
    with client:
        yield client.get_executor(pure=False)
