"""Extended corresponding states: Huber, Laesecke and Perkins, Ind. Eng. Chem. Res. 42 (2003) 3163.

The residual part is a reference fluid's, at the state with the same residual energy and Z.
"""

import math

from stdprops.engine.compiler.jit import Pointer, doubles_at, inlined, kernel, scratch, section
from stdprops.engine.eos.point import isotherm_at, point_on
from stdprops.engine.eos.residual import Residual
from stdprops.engine.layout import LANES, in_fluid
from stdprops.engine.numerics.elementary import power_lanes
from stdprops.engine.numerics.lanes import Lanes, row, square_root
from stdprops.engine.transport import slots
from stdprops.engine.transport.slots import REGISTERS
from stdprops.engine.transport.states import begin, equation_of, molar_mass_of, read_equation
from stdprops.engine.transport.sums import dilute_gas, doubt, residual_sums

MAX_STEPS = 300
# Least squares can swing about their solution, which shorter steps cure.
UNDAMPED_STEPS, DAMPING = 10, 0.3
LONGEST_STEP = 0.1
# In a gas the two conditions are nearly one, and their solution may run away or cease. As Newton's
# first step in ln(shape factors) grows between these sizes, least squares with a pull towards
# shape factors of one take over. The pull vanishes at the critical density.
WELL_POSED, ILL_POSED = 0.1, 0.5
PULL = 1.0
# Between these sizes of ln(shape factors), a solution gives way to shape factors of one.
TRUSTED, DISTRUSTED = 0.4, 0.8


@inlined
def _residual(fluid: Pointer, T: float, rho: float) -> Residual:
    return point_on(fluid, isotherm_at(fluid, T, False), rho).phi


@inlined
def _ramp(x: float, start: float, end: float) -> float:
    share = min(max((x - start) / (end - start), 0.0), 1.0)
    return share * share * (3.0 - 2.0 * share)


@inlined
def _step(
    phi: Residual, goal: Residual, pull: float, by_T: float, by_rho: float
) -> tuple[float, float]:
    """Of Gauss and Newton, written so that it loses no digits when `pull` is zero."""
    energy, pressure = goal.value - phi.value, goal.d - phi.d
    determinant = phi.t * phi.dd - phi.d * phi.td
    TT, TD = phi.t * phi.t + phi.td * phi.td, phi.t * phi.d + phi.td * phi.dd
    DD = phi.d * phi.d + phi.dd * phi.dd
    along_T = phi.t * energy + phi.td * pressure - (DD + pull) * by_T + TD * by_rho
    along_rho = phi.d * energy + phi.dd * pressure - (TT + pull) * by_rho + TD * by_T
    inverse = 1.0 / (determinant * determinant + pull * (TT + DD + pull))
    return (
        (determinant * (energy * phi.dd - pressure * phi.d) + pull * along_T) * inverse,
        (determinant * (pressure * phi.t - energy * phi.td) + pull * along_rho) * inverse,
    )


@kernel
def _conformal(reference: Pointer, goal: Residual, T: float, rho: float) -> tuple[float, float]:
    """From the reference's state with shape factors of one."""
    by_T = by_rho = 0.0
    phi, delta = _residual(reference, T, rho), rho * reference[in_fluid.V_REDUCING]
    step_T, step_rho = _step(phi, goal, 0.0, by_T, by_rho)
    pull = PULL * ((phi.t * phi.t + phi.d * phi.d) * max(1.0 - delta, 0.0)) ** 2
    pull *= _ramp(math.sqrt(step_T * step_T + step_rho * step_rho), WELL_POSED, ILL_POSED)
    for number in range(MAX_STEPS):
        step_T, step_rho = _step(phi, goal, pull, by_T, by_rho)
        size = abs(step_T) + abs(step_rho)
        shrink = LONGEST_STEP / max(size, LONGEST_STEP)
        if number >= UNDAMPED_STEPS:
            shrink *= DAMPING
        by_T, by_rho = by_T + shrink * step_T, by_rho + shrink * step_rho
        if size < 1e-7:
            trust = 1.0 - _ramp(math.sqrt(by_T * by_T + by_rho * by_rho), TRUSTED, DISTRUSTED)
            return T * math.exp(-trust * by_T), rho * math.exp(trust * by_rho)
        phi = _residual(reference, T * math.exp(-by_T), rho * math.exp(by_rho))
    return T, rho


@kernel
def corresponding_residual(record: Pointer, which: int, registers: Pointer, count: int) -> Lanes:
    part = section(record, which)
    reference, other = doubles_at(part[slots.REFERENCE]), scratch(REGISTERS)
    T, rho = row(registers, slots.T), row(registers, slots.RHO)
    begin(other, T * part[slots.SHAPE], rho * part[slots.SHAPE + 1])
    for index in range(count):
        at_T, at_rho = slots.T * LANES + index, slots.RHO * LANES + index
        goal = _residual(equation_of(record), registers[at_T], registers[at_rho])
        other[at_T], other[at_rho] = _conformal(
            equation_of(reference), goal, other[at_T], other[at_rho]
        )
    T_0, rho_0 = row(other, slots.T), row(other, slots.RHO)
    psi = part[slots.PSI] + rho * (
        part[slots.PSI + 1] + rho * (part[slots.PSI + 2] + rho * part[slots.PSI + 3])
    )
    begin(other, T_0, psi * rho_0)
    own = section(reference, which)
    read_equation(reference, own[slots.NEEDS], other, count)
    dilute_gas(own, other)
    residual = residual_sums(reference, own, other, count)
    doubt(registers, row(other, slots.DOUBT) * (residual - row(registers, slots.DILUTE)))
    masses = molar_mass_of(record) / molar_mass_of(reference)
    masses = masses if which == slots.VISCOSITY else 1.0 / masses
    root: Lanes = square_root(masses * T / T_0)
    return residual * root * power_lanes(rho / rho_0, 2.0 / 3.0)
