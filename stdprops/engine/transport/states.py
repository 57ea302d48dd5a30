"""What the transport models ask of an equation of state, for the states in the registers."""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import (
    Pointer,
    advance,
    doubles_at,
    inlined,
    kernel,
    scratch,
    section,
)
from stdprops.engine.eos.ideal import Ideal, ideal_cv
from stdprops.engine.eos.point import Point, assemble, slopes, stiffness
from stdprops.engine.eos.residual import residual, residual_by_density, residual_entropy
from stdprops.engine.layout import LANES, in_fluid
from stdprops.engine.numerics.elementary import log_lanes, power_lanes
from stdprops.engine.numerics.lanes import Lanes, filled, lane, row, set_row, where_positive
from stdprops.engine.phases.saturation import look_up
from stdprops.engine.transport import slots

# At the critical point itself, rounding could make the stiffness negative.
LEAST_STIFFNESS = 1e-12
LEAST_ENTROPY = 1e-100


@inlined
def begin(registers: Pointer, T: Lanes, rho: Lanes) -> None:
    for index in range(slots.FIRST_FREE):
        set_row(registers, index, filled(0.0))
    set_row(registers, slots.ONE, filled(1.0))
    set_row(registers, slots.T, T)
    set_row(registers, slots.RHO, rho)


@inlined
def _keep(registers: Pointer, register: int, index: int, value: float) -> None:
    """The first state fills the row: a row that is read after a store to one lane must wait."""
    if index == 0:
        set_row(registers, register, filled(value))
    else:
        registers[register * LANES + index] = value


@inlined
def keep_point(registers: Pointer, index: int, point: Point, far: float) -> None:
    """XI receives the excess of (drho/dp)_T over its background, until `set_length`."""
    RT, stiff = point.R * point.T, max(stiffness(point), LEAST_STIFFNESS)
    thermal = 1.0 + point.phi.d - point.phi.td
    _keep(registers, slots.XI, index, (1.0 / stiff - 1.0 / far) / RT if far > 0.0 else 0.0)
    _keep(registers, slots.ENTROPY, index, max(point.phi.value - point.phi.t, LEAST_ENTROPY))
    _keep(registers, slots.P, index, point.p)
    _keep(registers, slots.CV, index, point.cv)
    _keep(registers, slots.CP, index, point.cv + point.R * thermal * thermal / stiff)
    _keep(registers, slots.CP0, index, point.cv + point.R * (1.0 + point.phi.tt - point.phi.t))
    _keep(registers, slots.DRHO_DP, index, 1.0 / (RT * stiff))
    _keep(registers, slots.DP_DT, index, slopes(point, codes.PRESSURE).by_T / point.T)


@kernel
def set_length(constants: Pointer, registers: Pointer) -> None:
    """The correlation length of Olchowy and Sengers, Int. J. Thermophys. 10 (1989) 417."""
    rho_critical = constants[slots.RHO_CRITICAL]
    scale = constants[slots.P_CRITICAL] / (
        rho_critical * rho_critical * constants[slots.SUSCEPTIBILITY]
    )
    excess = scale * row(registers, slots.RHO) * row(registers, slots.XI)
    length = constants[slots.LENGTH] * power_lanes(excess, constants[slots.EXPONENT])
    set_row(registers, slots.XI, where_positive(excess - 1e-200, length, filled(0.0)))


@kernel
def far_stiffness(fluid: Pointer, T_reference: float, delta: float) -> float:
    """(dp/drho)/RT at the temperature that gives the background of the critical enhancement."""
    part, tau = section(fluid, in_fluid.RESIDUAL_PART), fluid[in_fluid.T_REDUCING] / T_reference
    d, dd = residual_by_density(part, tau, delta, math.log(tau), math.log(delta))
    return 1.0 + d + dd


@kernel
def read_fluid(fluid: Pointer, constants: Pointer, registers: Pointer, count: int) -> None:
    """For the first `count` lanes. `constants` are those of the critical enhancement."""
    is_enhanced = constants[slots.AMPLITUDE] > 0.0
    # Short loops, as in `flash.tile`, let the processor overlap the states.
    T, rho = row(registers, slots.T), row(registers, slots.RHO)
    tau, delta = fluid[in_fluid.T_REDUCING] / T, rho * fluid[in_fluid.V_REDUCING]
    log_tau, log_delta, kept = log_lanes(tau), log_lanes(delta), scratch(2)
    part, gas_part = section(fluid, in_fluid.RESIDUAL_PART), section(fluid, in_fluid.IDEAL_PART)
    set_row(kept, 1, filled(0.0))
    for i in range(count if is_enhanced else 0):
        if fluid[in_fluid.FAR_STIFFNESS] and lane(delta, i) < slots.FAR_TABLE_END:
            kept[LANES + i] = lane(
                look_up(section(fluid, in_fluid.FAR_STIFFNESS), lane(delta, i)), 0
            )
        else:
            kept[LANES + i] = far_stiffness(fluid, constants[slots.T_REFERENCE], lane(delta, i))
    for i in range(count):
        kept[i] = ideal_cv(gas_part, lane(T, i), fluid[in_fluid.LOG_T_REDUCING] - lane(log_tau, i))
    for i in range(count):
        phi = residual(part, lane(tau, i), lane(delta, i), lane(log_tau, i), lane(log_delta, i))
        gas = Ideal(0.0, 0.0, kept[i])  # no model needs h or s
        point = assemble(fluid[in_fluid.GAS_CONSTANT], lane(T, i), lane(rho, i), 0.0, gas, phi)
        keep_point(registers, i, point, kept[LANES + i])
    if is_enhanced:
        set_length(constants, registers)


@kernel
def read_entropy(fluid: Pointer, registers: Pointer, count: int) -> None:
    tau = fluid[in_fluid.T_REDUCING] / row(registers, slots.T)
    delta = row(registers, slots.RHO) * fluid[in_fluid.V_REDUCING]
    log_tau, log_delta = log_lanes(tau), log_lanes(delta)
    part = section(fluid, in_fluid.RESIDUAL_PART)
    for i in range(count):
        s = residual_entropy(
            part, lane(tau, i), lane(delta, i), lane(log_tau, i), lane(log_delta, i)
        )
        _keep(registers, slots.ENTROPY, i, max(s, LEAST_ENTROPY))


@inlined
def equation_of(record: Pointer) -> Pointer:
    fluid: Pointer = doubles_at(record[slots.EQUATION])
    return fluid


@inlined
def molar_mass_of(record: Pointer) -> float:
    return equation_of(record)[in_fluid.MOLAR_MASS]


@inlined
def read_equation(record: Pointer, needs: float, registers: Pointer, count: int) -> None:
    if needs == slots.EVERYTHING:
        read_fluid(equation_of(record), advance(record, slots.ENHANCEMENT), registers, count)
    elif needs == slots.ENTROPY_ALONE:
        read_entropy(equation_of(record), registers, count)
