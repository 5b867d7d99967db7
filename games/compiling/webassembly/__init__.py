"""Kernels as WebAssembly, for Python in a browser, where Numba does not run.

`building.py` compiles every kernel ahead of time, on an ordinary machine, into one module. In the
browser, the variable MCTS_LAB_KERNELS names that file, and `kernels.py` calls into it.
"""

from games.compiling.plain import helper, operations, prepare
from games.compiling.shared import Shared
from games.compiling.webassembly.kernels import Callback, address_of, kernel

__all__ = ["Callback", "Shared", "address_of", "helper", "kernel", "operations", "prepare"]

USES_CORES = False
