"""The engine's entry points, loaded on first use. Pointers are passed as addresses."""

from typing import Any, NamedTuple

from stdprops._support.locks import ForkSafeLock
from stdprops.engine.compiler import linking, loader
from stdprops.engine.compiler.target import C_PREFIX


class Kernels(NamedTuple):
    solve_one: Any
    solve_several: Any
    solve_kept: Any
    read_kept: Any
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
    round_trip: Any


_MODULES = Kernels(
    solve_one="solve",
    solve_several="solve",
    solve_kept="solve",
    read_kept="solve",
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
    round_trip="numerics.elementary",
)
ENTRY_POINTS = tuple(
    f"stdprops.engine.{module}.{name}" for name, module in _MODULES._asdict().items()
)

_loaded: Kernels | None = None
_lock = ForkSafeLock()


def kernels() -> Kernels:
    global _loaded
    if _loaded is None:
        with _lock.current:
            if _loaded is None:
                symbols = loader.load(ENTRY_POINTS)
                _loaded = Kernels(*(linking.built_in(symbols, name) for name in Kernels._fields))
    return _loaded


def loaded_symbols() -> linking.Symbols:
    symbols: linking.Symbols = kernels().solve_one.__self__[1]
    return symbols


def c_address(entry: str) -> int:
    """Of one of `target.C_ENTRY_POINTS`. The code stays loaded until the process ends."""
    return linking.address_of(loaded_symbols(), C_PREFIX + entry)
