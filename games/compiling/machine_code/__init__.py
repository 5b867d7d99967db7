"""Kernels as machine code, by Numba.

This leans on parts of Numba that are not its public interface. Importing it fails if one of them
has moved, and `way.py` then falls back on plain Python.
"""

from games.compiling.machine_code import operations
from games.compiling.machine_code.blocks import Shared
from games.compiling.machine_code.bounds import Callback
from games.compiling.machine_code.kernels import address_of, helper, kernel, prepare
from games.compiling.machine_code.private_names import require_private_names

__all__ = ["Callback", "Shared", "address_of", "helper", "kernel", "operations", "prepare"]

USES_CORES = True

require_private_names()
