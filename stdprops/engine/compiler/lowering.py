"""From the kernels' LLVM module to an object file for one platform and level."""

from typing import Any

import llvmlite.binding as llvm

from stdprops.engine.compiler.target import PLATFORMS, SYMBOL_PREFIX

# A wheel may be for another platform.
llvm.initialize_all_targets()
llvm.initialize_all_asmprinters()


def target_machine(platform: str, level: str) -> Any:
    return llvm.Target.from_triple(PLATFORMS[platform].llvm_triple).create_target_machine(
        cpu=level, opt=2, reloc="pic", codemodel="small"
    )


def optimised(bitcode: bytes, machine: Any) -> Any:
    module = llvm.parse_bitcode(bitcode)
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    for symbol in (*module.functions, *module.global_variables):
        if "windows" in machine.triple and symbol.name.startswith(SYMBOL_PREFIX):
            symbol.storage_class = "dllexport"
    options = llvm.create_pipeline_tuning_options(speed_level=2)
    options.loop_vectorization = options.slp_vectorization = False
    passes = llvm.create_pass_builder(machine, options)
    passes.getModulePassManager().run(module, passes)
    if "windows" in machine.triple:
        # Windows needs an unwind table for every function, and llvmlite has no call to ask for it.
        return llvm.parse_assembly(str(module).replace(" nounwind", " nounwind uwtable"))
    return module


def object_code(bitcode: bytes, platform: str, level: str) -> bytes:
    machine = target_machine(platform, level)
    return bytes(machine.emit_object(optimised(bitcode, machine)))
