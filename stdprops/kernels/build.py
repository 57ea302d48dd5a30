"""Compile the kernels into one object file with plain C entry points.

Run as a program, it writes that file to standard output. `machine` starts it with Numba's own
optimiser off: Numba would optimise each kernel again inside every caller, and here all are
optimised once.
"""

import sys
from typing import Any

import llvmlite.binding as llvm
from llvmlite import ir

from stdprops.kernels import solve, trace
from stdprops.kernels.machine import SYMBOL_PREFIX, target_machine

ENTRY_POINTS: tuple[Any, ...] = (solve.solve_one, solve.solve_batch, trace.trace, trace.invert)


def _add_c_wrapper(module: Any, name: str, compiled: Any) -> None:
    context, signature = compiled.target_context, compiled.signature
    result = context.get_value_type(signature.return_type)
    arguments = [context.get_value_type(argument) for argument in signature.args]
    wrapper = ir.Function(module, ir.FunctionType(result, arguments), SYMBOL_PREFIX + name)
    builder = ir.IRBuilder(wrapper.append_basic_block())
    kernel = context.declare_function(module, compiled.fndesc)
    # The status is ignored because no kernel raises.
    _, value = context.call_conv.call_function(
        builder, kernel, signature.return_type, signature.args, wrapper.args
    )
    builder.ret(value)


def optimised_module() -> Any:
    """All kernels as one LLVM module."""
    machine = target_machine()
    wrappers = ir.Module()
    wrappers.triple, wrappers.data_layout = machine.triple, str(machine.target_data)
    results = {entry.__name__: next(iter(entry.overloads.values())) for entry in ENTRY_POINTS}
    for name, compiled in results.items():
        _add_c_wrapper(wrappers, name, compiled)
    module = llvm.parse_assembly(str(wrappers))
    for compiled in results.values():
        part = llvm.parse_assembly(compiled.library.get_llvm_str())
        for function in part.functions:
            if not function.is_declaration and function.linkage == llvm.Linkage.external:
                function.linkage = "weak_odr"
        module.link_in(part)
    for symbol in (*module.functions, *module.global_variables):
        if not symbol.is_declaration and not symbol.name.startswith(SYMBOL_PREFIX):
            symbol.linkage = "internal"
    options = llvm.create_pipeline_tuning_options(speed_level=2)
    options.loop_vectorization = options.slp_vectorization = False
    passes = llvm.create_pass_builder(machine, options)
    passes.getModulePassManager().run(module, passes)
    return module


def object_code() -> bytes:
    return bytes(target_machine().emit_object(optimised_module()))


if __name__ == "__main__":
    sys.stdout.buffer.write(object_code())
