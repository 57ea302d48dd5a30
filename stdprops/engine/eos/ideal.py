"""The ideal-gas Helmholtz energy: the heat capacity of ISO 17584 Equation (4), integrated."""

from typing import NamedTuple

from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel
from stdprops.engine.layout import LANES, in_ideal
from stdprops.engine.numerics.elementary import exp_lanes, log_lanes
from stdprops.engine.numerics.lanes import filled, row, total


class Ideal(NamedTuple):
    """phi_id less ln rho, u/RT and cv/R."""

    value: float
    energy: float
    cv: float


@inlined
def _ideal(part: Pointer, T: float, log_T: float) -> Ideal:
    inverse_T = 1.0 / T
    value = energy = cv = filled(0.0)
    block = advance(part, LANES)
    for _ in range(int(part[in_ideal.POWER_BLOCKS])):
        t = row(block, 1)
        term = row(block, 0) * exp_lanes(t * log_T)
        value += term
        energy -= term * t
        cv -= term * t * (t + 1.0)
        block = advance(block, 2 * LANES)
    for _ in range(int(part[in_ideal.EINSTEIN_BLOCKS])):
        a, u = row(block, 0), row(block, 1) * inverse_T
        boltzmann = row(block, 2) * exp_lanes(-1.0 * u)
        ratio = u / (1.0 - boltzmann)
        value += a * log_lanes(1.0 - boltzmann)
        energy += a * boltzmann * ratio
        cv += a * boltzmann * ratio * ratio
        block = advance(block, 3 * LANES)
    reciprocal = part[in_ideal.LOG_OVER_T] * inverse_T
    over_T = part[in_ideal.OVER_T] * inverse_T + reciprocal * log_T
    by_log_T = part[in_ideal.BY_LOG_T]
    return Ideal(
        part[in_ideal.CONSTANT] + (over_T + reciprocal) + by_log_T * log_T + total(value),
        over_T - by_log_T + total(energy),
        total(cv) + (reciprocal - by_log_T),
    )


@kernel
def ideal(part: Pointer, T: float, log_T: float) -> Ideal:
    return _ideal(part, T, log_T)


@kernel
def ideal_cv(part: Pointer, T: float, log_T: float) -> float:
    """The compiler drops the logarithms that only the energy needs."""
    return _ideal(part, T, log_T).cv
