"""From the kernels' LLVM module to an object file for one target. This needs no Numba."""

from typing import Any

import llvmlite.binding as llvm

from stdprops.engine.compiler.target import Target, target_machine

# A wheel may be for another platform.
llvm.initialize_all_targets()
llvm.initialize_all_asmprinters()


def optimised(bitcode: bytes, target: Target) -> Any:
    machine, module = target_machine(target), llvm.parse_bitcode(bitcode)
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    options = llvm.create_pipeline_tuning_options(speed_level=2)
    options.loop_vectorization = options.slp_vectorization = False
    passes = llvm.create_pass_builder(machine, options)
    passes.getModulePassManager().run(module, passes)
    return module


def object_code(bitcode: bytes, target: Target) -> bytes:
    return bytes(target_machine(target).emit_object(optimised(bitcode, target)))
