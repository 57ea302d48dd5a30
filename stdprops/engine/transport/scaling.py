"""Residual entropy scaling, and the critical enhancement of conductivity.

Viscosity: Martinek, Bell, Herzog, Richter and Yang, J. Chem. Eng. Data 70 (2025) 727.
Conductivity: Li, Duan and Yang, Ind. Eng. Chem. Res. 63 (2024) 18160.
"""

import math

from stdprops.engine.compiler.jit import Pointer, kernel
from stdprops.engine.numerics.elementary import arctan_lanes, exp_lanes, log_lanes
from stdprops.engine.numerics.lanes import Lanes, filled, row, where_positive
from stdprops.engine.transport import slots

BOLTZMANN = 1.380649e-23
AVOGADRO = 6.02214076e23
# Below this, in units of the cutoff length, the enhancement is lost in rounding.
LEAST_LENGTH = 1e-7


@kernel
def scaled_residual(which: int, n: Pointer, molar_mass: float, registers: Pointer) -> Lanes:
    """`which` is VISCOSITY or CONDUCTIVITY."""
    log_s, series = log_lanes(row(registers, slots.ENTROPY)), filled(0.0)
    powers = slots.VISCOSITY_POWERS if which == slots.VISCOSITY else slots.CONDUCTIVITY_POWERS
    for k in range(4):
        series += n[k] * exp_lanes(powers[k] * log_s)
    mass = molar_mass / AVOGADRO
    log_number = log_lanes(AVOGADRO * row(registers, slots.RHO))
    log_energy = log_lanes(BOLTZMANN / mass * row(registers, slots.T))
    # With one product in the sum, the compiler has no choice of which to fuse.
    flux = exp_lanes(0.5 * (4.0 / 3.0 * (log_number - log_s) + log_energy))
    residual: Lanes = flux * (
        (exp_lanes(series) - 1.0) * mass if which == slots.VISCOSITY else series * BOLTZMANN
    )
    return residual


@kernel
def enhancement(constants: Pointer, registers: Pointer) -> Lanes:
    """The simplified form of Olchowy and Sengers, Int. J. Thermophys. 10 (1989) 417."""
    none: Lanes = filled(0.0)
    if constants[slots.AMPLITUDE] == 0.0:
        return none
    xi, rho, cp = row(registers, slots.XI), row(registers, slots.RHO), row(registers, slots.CP)
    y, inverse_ratio = xi * (1.0 / constants[slots.CUTOFF]), row(registers, slots.CV) / cp
    reduced = y * constants[slots.RHO_CRITICAL] / rho
    crossover = (1.0 - inverse_ratio) * arctan_lanes(y) + inverse_ratio * y
    crossover -= 1.0 - exp_lanes(-1.0 * y / (1.0 + y * reduced * reduced * (1.0 / 3.0)))
    drag = 3.0 * math.pi**2 * row(registers, slots.WHOLE_VISCOSITY) * xi
    value = (
        constants[slots.AMPLITUDE]
        * BOLTZMANN
        * row(registers, slots.T)
        * rho
        * cp
        * crossover
        / drag
    )
    found: Lanes = where_positive(y - LEAST_LENGTH, value, none)
    return found
