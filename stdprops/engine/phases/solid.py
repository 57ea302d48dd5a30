"""The cold end of the fluid: where it freezes, and the vapour below the saturation tables."""

import math

from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel, outlined, section
from stdprops.engine.layout import LANES, in_fluid, in_solid
from stdprops.engine.layout.in_solid import LINE_ROWS
from stdprops.engine.numerics.elementary import exp_lanes
from stdprops.engine.numerics.lanes import row, total
from stdprops.engine.phases.saturation import edges_at_temperature
from stdprops.engine.phases.state import LIMIT_SLACK, State, is_below

# Published lines meet the equation's own triple point no more closely than this, in temperature.
NEAR_LINE = 1e-7


@kernel
def _pressure(line: Pointer, T: float) -> float:
    """As `PressureLine.pressure`, whose fields the first row holds."""
    T_0, p_0 = line[2], line[3]
    x = max(line[4] + line[5] * T / T_0, 1e-300)
    series: float = line[6] + total(row(line, 1) * exp_lanes(row(line, 2) * math.log(x)))
    return p_0 * (math.exp(series * T_0 / T) if line[7] else series)


@inlined
def is_clear_of_solid(fluid: Pointer, T: float, p: float) -> bool:
    return fluid[in_fluid.T_CLEAR] + fluid[in_fluid.CLEAR_SLOPE] * max(p, 0.0) <= T


@outlined
def is_solid(fluid: Pointer, state: State) -> bool:
    solid = section(fluid, in_fluid.SOLID)
    T, line = state.T * (1.0 + NEAR_LINE), advance(solid, LANES)
    frozen = solid[in_solid.T_TRIPLE] > T
    if state.quality >= 0.0:
        return frozen
    if state.rho < fluid[in_fluid.RHO_CRITICAL]:
        has_line = solid[in_solid.SUBLIMATION_LINES] > 0.0
        return frozen and has_line and state.p > _pressure(line, T)
    line = advance(line, int(solid[in_solid.SUBLIMATION_LINES]) * LINE_ROWS * LANES)
    if solid[in_solid.MELTING_LINES] and T < line[0] < line[1]:
        # Colder than a rising line, which need not start at the triple point.
        return frozen or state.p > _pressure(line, line[0])
    for _ in range(int(solid[in_solid.MELTING_LINES])):
        if line[1] <= T <= line[0]:
            frozen = state.p < _pressure(line, T)  # ice Ih melts under pressure
        elif line[0] <= T <= line[1] and state.p > _pressure(line, T):
            return True
        line = advance(line, LINE_ROWS * LANES)
    return frozen


@inlined
def is_too_cold(fluid: Pointer, state: State) -> bool:
    """Solid, or below the stated range."""
    if is_clear_of_solid(fluid, state.T, state.p):
        return False
    return is_below(fluid, in_fluid.T_MIN, state.T) or is_solid(fluid, state)


@kernel
def most_vapour_pressure(fluid: Pointer, T: float) -> float:
    """Below the tables: their dew line, continued by the Clausius-Clapeyron equation."""
    floor = fluid[in_fluid.T_FLOOR]
    dense, light = edges_at_temperature(fluid, floor)
    steepness = (light.h - dense.h) / (light.p * (1.0 / light.rho - 1.0 / dense.rho))
    return light.p * math.exp(steepness * (1.0 - floor / T)) * (1.0 + LIMIT_SLACK)


@kernel
def is_cold_vapour(fluid: Pointer, state: State) -> bool:
    """Whether a state below the tables is a vapour that the equation still describes."""
    Z = state.p / (state.rho * fluid[in_fluid.GAS_CONSTANT] * state.T)
    return 0.5 < Z < 1.5 and state.p <= most_vapour_pressure(fluid, state.T)
