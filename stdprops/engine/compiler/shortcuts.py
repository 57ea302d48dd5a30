"""Numba's work that the kernels can do without. Only a process that runs nothing else may skip it.

These are private parts of Numba, which is why its version has an upper bound.
"""

import gc
from typing import Any

from numba.core import typed_passes, untyped_passes
from numba.core.codegen import JITCodeLibrary
from numba.core.cpu import CPUContext
from numba.core.registry import cpu_target
from numba.core.types.functions import BaseFunction

# Kernels have no closures and no array expressions, and LLVM does the inlining.
_NEEDLESS_PASSES = (
    untyped_passes.InlineClosureLikes,
    typed_passes.InlineOverloads,
    typed_passes.NopythonRewrites,
)


def _remember_signatures() -> None:
    """Numba tries every meaning of an operator anew, each time that it meets one."""
    resolve, signatures = BaseFunction.get_call_type, {}

    def remembered(function: Any, context: Any, arguments: Any, keywords: Any) -> Any:
        call = function, tuple(arguments), tuple(dict(keywords).items())
        if call not in signatures:
            signatures[call] = resolve(function, context, arguments, keywords)
        return signatures[call]

    BaseFunction.get_call_type = remembered  # type: ignore[method-assign, assignment]


def _leave_linking_to_lowering() -> None:
    """Numba would link, optimise and assemble each kernel again inside every caller."""
    cpu_target.target_context.refresh()  # its own runtime does need those steps
    JITCodeLibrary.finalize = lambda library: None
    CPUContext.get_executable = lambda *_: [].copy  # any built-in that is unique


def take() -> None:
    gc.disable()
    _leave_linking_to_lowering()
    _remember_signatures()
    for each in _NEEDLESS_PASSES:
        each.run_pass = lambda *_: False
