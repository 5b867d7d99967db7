"""Functions that compiled code inlines, at a fraction of the usual time to compile.

Numba's own `register_jitable` optimises each such function and turns it into machine code, only to
do both again in every caller. Here it stays in LLVM's language until the outermost caller is
compiled, and is translated only once for each set of argument types.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from numba import types
from numba.core import compiler
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from games.compiling.machine_code.loops import PlainLoops

# Compiled code never allocates, so it needs no reference counting (`_nrt`).
OPTIONS = {"_nrt": False, "error_model": "numpy"}


class OnlyForLinking(PlainLoops):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


def _widened(kind: Any) -> Any:
    """One translation then serves every size of integer."""
    return types.int64 if isinstance(kind, types.Integer) and kind.signed else types.unliteral(kind)


@cache
def translated(function: Callable[..., Any], arguments: tuple[Any, ...], result: Any = None) -> Any:
    """Into LLVM's language and no further, for arguments of these types."""
    flags = compiler.Flags()
    cpu_target.options.parse_as_flags(flags, {**OPTIONS, "nopython": True, "forceinline": True})
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    typing, target = cpu_target.typing_context, cpu_target.target_context
    library = OnlyForLinking(target.codegen(), function.__name__)
    return compiler.compile_extra(typing, target, function, arguments, result, flags, {}, library)


def register_inlined(function: Callable[..., Any]) -> None:
    """Let compiled code call a function, with positional arguments."""

    class Typing(AbstractTemplate):  # type: ignore[misc]
        key = function

        def generic(self, arguments: Any, _keywords: Any) -> Any:
            return translated(function, tuple(map(_widened, arguments))).signature

    infer_global(function, types.Function(Typing))

    @lower_builtin(function, types.VarArg(types.Any))
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result = translated(function, signature.args)
        context.add_linking_libs([result.library])
        return context.call_internal(builder, result.fndesc, signature, values)
