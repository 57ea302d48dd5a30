"""Compile the kernels into one object file with plain C entry points."""

from typing import Any

import llvmlite.binding as llvm
from llvmlite import ir
from numba.core import cgutils

from stdprops.kernels import solve, trace
from stdprops.kernels.jit import OUTLINED
from stdprops.kernels.machine import SYMBOL_PREFIX, target_machine

ENTRY_POINTS: tuple[Any, ...] = (solve.solve_one, solve.solve_batch, trace.trace, trace.invert)


def _compiled(kernel: Any) -> Any:
    return next(iter(kernel.overloads.values()))


def _call_x86(builder: Any, instruction: str, address: Any) -> None:
    kind = ir.FunctionType(ir.VoidType(), [ir.IntType(8).as_pointer()])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.x86.sse.{instruction}")
    builder.call(function, [builder.bitcast(address, kind.args[0])])


def _add_c_wrapper(module: Any, name: str, compiled: Any) -> None:
    context, signature = compiled.target_context, compiled.signature
    result = context.get_value_type(signature.return_type)
    arguments = [context.get_value_type(argument) for argument in signature.args]
    wrapper = ir.Function(module, ir.FunctionType(result, arguments), SYMBOL_PREFIX + name)
    builder = ir.IRBuilder(wrapper.append_basic_block())
    kernel = context.declare_function(module, compiled.fndesc)
    # Solvers meet NaN and infinity on purpose. NumPy would take the flags they set for its own.
    on_x86 = module.triple.startswith("x86")
    if on_x86:
        flags = builder.alloca(ir.IntType(32))
        _call_x86(builder, "stmxcsr", flags)
    # The status is ignored because no kernel raises.
    _, value = context.call_conv.call_function(
        builder, kernel, signature.return_type, signature.args, wrapper.args
    )
    if on_x86:
        _call_x86(builder, "ldmxcsr", flags)
    builder.ret(value)


def _with_callees(libraries: list[Any]) -> list[Any]:
    for library in libraries:  # which grows meanwhile
        libraries += [
            each for each in dict.fromkeys(library._linking_libraries) if each not in libraries
        ]
    return libraries


def optimised_module() -> Any:
    """All kernels as one LLVM module."""
    machine = target_machine()
    wrappers = ir.Module()
    wrappers.triple, wrappers.data_layout = machine.triple, str(machine.target_data)
    results = {entry.__name__: _compiled(entry) for entry in ENTRY_POINTS}
    for name, compiled in results.items():
        _add_c_wrapper(wrappers, name, compiled)
    module = llvm.parse_assembly(str(wrappers))
    for library in _with_callees([compiled.library for compiled in results.values()]):
        part = llvm.parse_assembly(library.get_llvm_str())
        for function in part.functions:
            if not function.is_declaration and function.linkage == llvm.Linkage.external:
                function.linkage = "weak_odr"
        module.link_in(part)
    for kernel in OUTLINED:
        module.get_function(_compiled(kernel).fndesc.mangled_name).add_function_attribute(
            "noinline"
        )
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
