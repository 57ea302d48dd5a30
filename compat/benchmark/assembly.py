"""What the term loops compile to. As a program, it prints their counts of instructions."""

import os
import re
import subprocess
import sys
from collections import Counter

from compat.benchmark.report import print_row
from stdprops.engine.compiler import checkout

# For a processor with AVX2 and FMA but no AVX-512.
AVX2 = {"STDPROPS_LEVEL": "x86-64-v3"}
_ARITHMETIC = re.compile(r"\s+v?(?:add|sub|mul|div|fn?m(?:add|sub)\d+)([ps])d\s.*%([xyz]mm)\d+")


def term_loops(assembly: str) -> list[str]:
    """The lines of the loops over blocks of terms: those of `residual` with no label inside."""
    function = re.search(r"^_ZN\w*8residual8residual\w*:$.*?\.size", assembly, re.M | re.S)
    if function is None:
        raise ValueError("the assembly has no function named residual")
    loops = re.findall(r"^(\.LBB\w+):\n((?:\t.*\n)+?)\tj\w+\t\1$", function[0], re.M)
    return [line for _, body in loops for line in body.splitlines()]


def arithmetic(lines: list[str]) -> Counter[str]:
    """Floating-point instructions by their kind: scalar, or the registers that they fill."""
    found = (match for line in lines if (match := _ARITHMETIC.match(line)))
    return Counter(match[2] if match[1] == "p" else "scalar" for match in found)


def print_assembly() -> bool:
    """Says whether the loops are vector code, for this processor and for AVX2."""
    print()
    if not checkout.is_checkout():
        print("A wheel has no bitcode to read the term loops from. Run --assembly in a checkout.")
        return True
    print_row("Arithmetic in the term loops", "512-bit", "256-bit", "scalar")
    passed = True
    for title, settings in (("This processor", {}), ("AVX2", AVX2)):
        command = [sys.executable, "-m", "compat.benchmark.assembly"]
        environment = os.environ | settings
        counts = subprocess.check_output(command, env=environment, text=True).split()
        vectorised = counts[-1] == "0" and counts != ["0"] * 3
        print_row(title, *counts, note="met" if vectorised else "MISSED")
        passed &= vectorised
    return passed


if __name__ == "__main__":
    from stdprops.engine.compiler import library, lowering, target

    platform, level = target.this_platform(), library.best_level()
    bitcode = checkout.built(platform, [level]).with_name("kernels.bc").read_bytes()
    machine = lowering.target_machine(platform, level)
    kinds = arithmetic(term_loops(machine.emit_assembly(lowering.optimised(bitcode, machine))))
    print(kinds["zmm"], kinds["ymm"], kinds["scalar"])
