"""The ways in which the games and the engine are run. No other package knows which is in use.

A **kernel** is a function that Python enters and that then runs without it: one marked `compiled`
or `long_running`, or one that `c_function` gives an address. The same kernels run in three ways:

    machine_code/    compiled by Numba, the usual way
    webassembly/     compiled ahead of time from Numba's output, for a browser
    plain/           as they are written, for a debugger or where Numba does not work

`way.py` chooses one. Other code reaches it through `games.jit`, `games.bits` and `block.py`.
"""
