"""The attributes of Numba that this package sets, overrides or calls only while it compiles.

A module or class that has moved already fails an import. The loss of one of these would show only
in the middle of a search, or not at all: an override that nothing calls is no error.
"""

from operator import attrgetter

import numba
from numba.core import caching, ccallback, cgutils, codegen, compiler, config
from numba.core.registry import cpu_target


def require_private_names() -> None:
    """Raises `AttributeError` for the first that is missing."""
    for owner, names in (
        (numba.njit(require_private_names), "_cache compile"),
        (ccallback.CFunc, "compile address"),
        (caching.FunctionCache, "load_overload save_overload flush cache_path"),
        (codegen.JITCodeLibrary, "_optimize_final_module _finalize_final_module add_ir_module"),
        (codegen.JITCodeLibrary, "enable_object_caching"),
        (compiler, "compile_extra Compiler.compile_extra"),
        (compiler.Flags, "no_compile no_cpython_wrapper no_cfunc_wrapper"),
        (cpu_target, "options.parse_as_flags options._nrt"),
        (type(cpu_target), "typing_context target_context"),
        (cgutils, "raw_memmove do_boundscheck"),
        (config, "BOUNDSCHECK"),
    ):
        attrgetter(*names.split())(owner)
