"""Kernels as plain Python: slow, but a debugger can step through them, and indices are checked."""

from games.compiling.plain import operations
from games.compiling.plain.kernels import Callback, address_of, helper, kernel, prepare
from games.compiling.plain.views import Shared

__all__ = ["Callback", "Shared", "address_of", "helper", "kernel", "operations", "prepare"]

USES_CORES = False  # whether kernels on several threads run at the same time
