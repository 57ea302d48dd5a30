"""The engine's entry points, loaded on first use. Pointers are passed as addresses."""

from functools import cache
from typing import Any, NamedTuple

from stdprops.engine.compiler.library import built_in


class Kernels(NamedTuple):
    solve_one: Any
    solve_several: Any
    solve_stored: Any
    read_stored: Any
    solve_batch: Any
    solve_compositions: Any
    follow_composition: Any
    compose: Any
    immiscible_below: Any
    find_critical_point: Any
    trace: Any
    invert: Any
    fill_line: Any
    far_stiffness: Any
    air_one: Any
    air_several: Any
    air_batch: Any
    set_concentration: Any
    liquid_one: Any
    liquid_several: Any
    liquid_stored: Any
    read_liquid: Any
    liquid_batch: Any


MODULES = Kernels(
    solve_one="solve",
    solve_several="solve",
    solve_stored="solve",
    read_stored="solve",
    solve_batch="solve",
    solve_compositions="solve",
    follow_composition="solve",
    compose="eos.composition",
    immiscible_below="phases.miscibility",
    find_critical_point="phases.quality_line",
    trace="phases.trace",
    invert="phases.trace",
    fill_line="phases.pseudo_pure",
    far_stiffness="transport.states",
    set_concentration="liquids.fits",
    **dict.fromkeys(("air_one", "air_several", "air_batch"), "humid.solve"),
    **dict.fromkeys(("liquid_one", "liquid_several", "liquid_batch"), "liquids.solve"),
    **dict.fromkeys(("liquid_stored", "read_liquid"), "liquids.solve"),
)
C_ENTRY_POINTS = [f"{a}_{b}" for a in ("solve", "air", "liquid") for b in ("one", "several")]


@cache
def kernels() -> Kernels:
    return Kernels(*map(built_in, Kernels._fields))
