"""Leaving loops as they are written.

Ours go over a few players or children. Vectors and unrolling make those slower to run, and to
compile.
"""

from typing import Any

from llvmlite import ir
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

_HINTS = "llvm.loop.unroll.runtime.disable", "llvm.loop.isvectorized"


class PlainLoops(JITCodeLibrary):  # type: ignore[misc]
    def add_ir_module(self, module: ir.Module) -> None:
        for function in module.functions:
            passed = set()
            for block in function.blocks:
                passed.add(block)
                if passed.intersection(block.terminator.operands):  # a jump back
                    loop = ir.MDValue(module, [], str(len(module.metadata)))
                    loop.operands = loop, *(module.add_metadata([hint]) for hint in _HINTS)
                    block.terminator.set_metadata("llvm.loop", loop)
        super().add_ir_module(module)


class PlainLoopsCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = PlainLoops(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)
