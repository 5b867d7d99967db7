"""`python -m` this with a file and modules: it writes their kernels as a WebAssembly object.

Numba translates each kernel into LLVM's language, for the types that its annotations give. That
text is meant for this machine, but holds for WebAssembly too as long as nothing has optimised it:
a block keeps each pointer in a word of its own, whose low half is a 32-bit pointer.
"""

import re
import sys
from collections.abc import Callable, Iterator
from importlib import import_module
from itertools import count
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
from llvmlite import ir
from numba import types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.core.typing import signature

from games import jit
from games.compiling.kinds import name_of, signature_of
from games.compiling.machine_code.blocks import BlockType, numba_type
from games.compiling.machine_code.inlining import OnlyForLinking, translated
from games.compiling.machine_code.kernels import types_by_address
from games.compiling.machine_code.span import SpanType, make_span

TRIPLE = "wasm32-unknown-emscripten"
FEATURES = "+bulk-memory,+sign-ext,+nontrapping-fptoint,+mutable-globals"  # as Pyodide has them
FROM_THE_BROWSER = {"exp", "log", "pow", "sqrt"}  # all that the kernels may need of the C library
WORD = ir.IntType(64)


class Entries:
    """For each kernel, a function that takes words, calls the kernel and returns a word."""

    def __init__(self) -> None:
        self._context = cpu_target.target_context
        self._module = self._context.create_module("entries")
        self._library = OnlyForLinking(self._context.codegen(), "kernels")
        self.names: list[str] = []

    def add_entered_from_python(self, function: Callable[..., Any]) -> None:
        """It gets the address of its words."""
        builder = self._begin(name_of(function), [WORD.as_pointer()])
        (first,) = builder.function.args
        words = (builder.load(builder.gep(first, [WORD(place)])) for place in count())
        arguments, result = signature_of(function)
        self._call(builder, function, tuple(map(numba_type, arguments)), numba_type(result), words)

    def add_called_by_address(self, function: Callable[..., Any], owner: type | None) -> None:
        """It gets the words themselves, as `call` passes them."""
        arguments, result = types_by_address(function, owner)
        builder = self._begin(name_of(function, owner), [WORD] * len(arguments))
        self._call(builder, function, arguments, result, iter(builder.function.args))

    def linked(self) -> str:
        self._library.add_ir_module(self._module)
        self._library.finalize()
        return str(self._library.get_llvm_str())

    def _begin(self, name: str, arguments: list[Any]) -> Any:
        self.names.append(name)
        entry = ir.Function(self._module, ir.FunctionType(WORD, arguments), name)
        return ir.IRBuilder(entry.append_basic_block())

    def _call(
        self,
        builder: Any,
        function: Callable[..., Any],
        arguments: tuple[Any, ...],
        result: Any,
        words: Iterator[Any],
    ) -> None:
        context, kernel = self._context, translated(function, arguments, result)
        self._library.add_linking_library(kernel.library)
        values = [self._read(builder, kind, words) for kind in arguments]
        _, answer = context.call_internal_no_propagate(
            builder, kernel.fndesc, signature(result, *arguments), values
        )
        has_answer = result != types.void
        builder.ret(context.cast(builder, answer, result, types.int64) if has_answer else WORD(0))

    def _read(self, builder: Any, kind: Any, words: Iterator[Any]) -> Any:
        context = self._context
        if isinstance(kind, types.BaseTuple):
            return context.make_tuple(builder, kind, [self._read(builder, k, words) for k in kind])
        if isinstance(kind, SpanType):
            start = self._read(builder, types.CPointer(kind.element), words)
            return make_span(
                context, builder, kind, [start, *(next(words) for _ in range(kind.ndim))]
            )
        if isinstance(kind, BlockType | types.CPointer):
            return builder.inttoptr(next(words), context.get_value_type(kind))
        if isinstance(kind, types.Float):
            raise TypeError("A kernel takes a float only within a block or an array.")
        word = next(words)
        return builder.icmp_signed("!=", word, WORD(0)) if kind == types.boolean else word


def object_file(text: str, exported: list[str]) -> bytes:
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    machine = llvm.Target.from_triple(TRIPLE).create_target_machine(
        features=FEATURES, opt=3, reloc="pic", codemodel="default"
    )
    target = f'target datalayout = "{machine.target_data}"\ntarget triple = "{TRIPLE}"\n'
    module = llvm.parse_assembly(
        target + re.sub(r"^(target |source_filename).*", "", text, flags=re.M)
    )
    for each in (*module.functions, *module.global_variables):
        if not each.is_declaration and each.name not in exported:
            each.linkage = "internal"
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(module, passes)
    needed = {each.name for each in module.functions if each.is_declaration}
    if missing := {name for name in needed - FROM_THE_BROWSER if not name.startswith("llvm.")}:
        raise LookupError(f"The kernels call {sorted(missing)}, which a browser lacks.")
    return bytes(machine.emit_object(module))


def main(path: str, *modules: str) -> None:
    for name in modules:
        import_module(name)
    with global_compiler_lock:
        entries = Entries()
        for function in jit.entered_from_python:
            if function.__module__ in modules:
                entries.add_entered_from_python(function)
        for function, owner in jit.called_by_address:
            entries.add_called_by_address(function, owner)
        Path(path).write_bytes(object_file(entries.linked(), entries.names))


if __name__ == "__main__":
    main(*sys.argv[1:])
