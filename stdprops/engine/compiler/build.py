"""From the kernels' Python to one LLVM module, whose entry points Python and C can call."""

from collections.abc import Sequence
from importlib import import_module
from typing import Any

import llvmlite.binding as llvm
from llvmlite import ir

from stdprops.engine.compiler.binding import add_built_in, add_c_function
from stdprops.engine.compiler.jit import OUTLINED
from stdprops.engine.compiler.methods import add_methods
from stdprops.engine.compiler.target import C_ENTRY_POINTS, C_PREFIX, SYMBOL_PREFIX


def _compiled(kernel: Any) -> Any:
    return next(iter(kernel.overloads.values()))


def _with_callees(libraries: list[Any]) -> list[Any]:
    for library in libraries:  # which grows meanwhile
        libraries += [
            each for each in dict.fromkeys(library._linking_libraries) if each not in libraries
        ]
    return libraries


def bitcode(entry_points: Sequence[str], for_x86: bool) -> bytes:
    """Not yet optimised, and the same for every 64-bit platform of one kind of processor."""
    wrappers = ir.Module()
    results = {
        name: _compiled(getattr(import_module(module), name))
        for module, _, name in (entry.rpartition(".") for entry in entry_points)
    }
    for name, compiled in results.items():
        add_built_in(wrappers, SYMBOL_PREFIX + name, compiled, for_x86)
        if name in C_ENTRY_POINTS:
            add_c_function(wrappers, SYMBOL_PREFIX + C_PREFIX + name, compiled)
        if name == "solve_kept":
            add_methods(wrappers, compiled, for_x86)
    module = llvm.parse_assembly(str(wrappers))
    for library in _with_callees([compiled.library for compiled in results.values()]):
        part = llvm.parse_assembly(library.get_llvm_str())
        module.triple, module.data_layout = part.triple, part.data_layout
        for function in part.functions:
            if not function.is_declaration and function.linkage == llvm.Linkage.external:
                function.linkage = "weak_odr"
        module.link_in(part)
    for kernel in OUTLINED:
        name = _compiled(kernel).fndesc.mangled_name
        module.get_function(name).add_function_attribute("noinline")
    for symbol in (*module.functions, *module.global_variables):
        if not symbol.is_declaration and not symbol.name.startswith(SYMBOL_PREFIX):
            symbol.linkage = "internal"
    return bytes(module.as_bitcode())
