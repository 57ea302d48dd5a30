"""From the kernels' Python to one LLVM module, whose entry points Python and C can call."""

from collections.abc import Collection, Mapping
from importlib import import_module

import llvmlite.binding as llvm
from numba.core.compiler_lock import global_compiler_lock

from stdprops.engine.compiler.binding import add_built_in, add_c_function
from stdprops.engine.compiler.jit import COMPILED, LIBRARY, OUTLINED
from stdprops.engine.compiler.target import C_PREFIX, SYMBOL_PREFIX


@global_compiler_lock
def bitcode(modules: Mapping[str, str], for_c: Collection[str]) -> bytes:
    """Of kernels by name, with their modules. It is the same for every platform and level."""
    wrappers = LIBRARY.create_ir_module("entry points")
    for name, module_name in modules.items():
        compiled = COMPILED[getattr(import_module(f"stdprops.engine.{module_name}"), name)]
        add_built_in(wrappers, SYMBOL_PREFIX + name, compiled)
        if name in for_c:
            add_c_function(wrappers, C_PREFIX + name, compiled)
    LIBRARY.add_ir_module(wrappers)
    module = llvm.parse_bitcode(LIBRARY.emit_bitcode())
    for kernel in OUTLINED:
        module.get_function(COMPILED[kernel].fndesc.mangled_name).add_function_attribute("noinline")
    for symbol in (*module.functions, *module.global_variables):
        if not symbol.is_declaration and not symbol.name.startswith(SYMBOL_PREFIX):
            symbol.linkage = "internal"
    return bytes(module.as_bitcode())
