"""One phase of any composition: ISO 17584 Equations (16) to (21), and derivatives by composition.

The variables are the molar concentrations c, with a lane for each component. A suffix `_c` marks
derivatives by ln c, and `_i` marks rho d/dc_i.
"""

import math
from typing import NamedTuple

from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel, scratch, section
from stdprops.engine.eos.ideal import Ideal, ideal
from stdprops.engine.eos.point import Point, assemble
from stdprops.engine.eos.reducing import power_departure, power_law, reducing
from stdprops.engine.eos.residual import Residual, residual
from stdprops.engine.layout import LANES, MAX_COMPONENTS, in_fluid, in_mixture
from stdprops.engine.numerics.elementary import exp_lanes, log_lanes
from stdprops.engine.numerics.lanes import Lanes, filled, lane, row, set_row, total, where_positive

IDEAL_ROWS = 3


class Phase(NamedTuple):
    point: Point
    x: Lanes
    potential: Lanes  # mu/RT, less a function of T that both phases share
    potential_T: Lanes  # by ln T
    p_c: Lanes
    u_c: Lanes
    s_c: Lanes
    tau: float
    delta: float


@kernel
def ideal_components(fluid: Pointer, T: float, log_T: float, rows: Pointer) -> None:
    """Write the fields of each component's `Ideal` as three rows."""
    offsets = advance(section(fluid, in_fluid.MIXTURE), in_mixture.IDEAL_PARTS * LANES)
    for field in range(IDEAL_ROWS):
        set_row(rows, field, filled(0.0))
    for i in range(int(fluid[in_fluid.COMPONENTS])):
        rows[i], rows[LANES + i], rows[2 * LANES + i] = ideal(
            advance(fluid, int(offsets[i])), T, log_T
        )


@inlined
def overall_fractions(fluid: Pointer) -> Lanes:
    present: Lanes = row(section(fluid, in_fluid.MIXTURE), in_mixture.FRACTIONS)
    return present


@inlined
def of_components(fluid: Pointer, values: Lanes) -> Lanes:
    """With zero in the spare lanes."""
    masked: Lanes = where_positive(overall_fractions(fluid), values, filled(0.0))
    return masked


@inlined
def log_fractions(fluid: Pointer) -> Lanes:
    overall = overall_fractions(fluid)
    return log_lanes(where_positive(overall, overall, filled(1.0)))


@kernel
def normalised(fluid: Pointer, log_amounts: Lanes) -> Lanes:
    """The logarithms of the mole fractions."""
    return of_components(
        fluid, log_amounts - math.log(total(of_components(fluid, exp_lanes(log_amounts))))
    )


@inlined
def fractions(fluid: Pointer, log_c: Lanes) -> tuple[Lanes, float]:
    """The mole fractions and the density."""
    c = of_components(fluid, exp_lanes(log_c))
    rho = total(c)
    return c * (1.0 / rho), rho


@kernel
def vapour_mass_ratio(fluid: Pointer, split: Pointer) -> float:
    """The vapour's molar mass over the whole's, which turns a molar quality into one by mass."""
    masses = row(section(fluid, in_fluid.MIXTURE), in_mixture.MOLAR_MASSES)
    mass: float = total(masses * fractions(fluid, row(split, 1))[0])
    return mass / fluid[in_fluid.MOLAR_MASS]


@inlined
def _centred(values: Lanes, x: Lanes) -> Lanes:
    """From derivatives by independent mole fractions to rho d/dc_i."""
    centred: Lanes = values - total(values * x)
    return centred


@kernel
def phase_at(fluid: Pointer, T: float, log_c: Lanes, gases: Pointer, hessian: Pointer) -> Phase:
    """Row i of `hessian` receives the derivatives of the i-th residual potential by ln c."""
    count = int(fluid[in_fluid.COMPONENTS])
    mixture = section(fluid, in_fluid.MIXTURE)
    x, rho = fractions(fluid, log_c)

    zero = filled(0.0)
    T_hessian, v_hessian = scratch(MAX_COMPONENTS), scratch(MAX_COMPONENTS)
    T_reducing, T_gradient = reducing(fluid, in_mixture.T_RULE, x, T_hessian)
    v_reducing, v_gradient = reducing(fluid, in_mixture.V_RULE, x, v_hessian)
    tau, delta = T_reducing / T, rho * v_reducing
    log_tau, log_delta = math.log(tau), math.log(delta)

    # Sum the parts, with the gradients by x of phi, phi.t and phi.d, and phi's second derivatives.
    gradients, pairs = scratch(3), scratch(MAX_COMPONENTS)
    for field in range(3):
        set_row(gradients, field, zero)
    for i in range(count):
        set_row(pairs, i, zero)
    value = t = d = tt = td = dd = 0.0
    for i in range(count):
        for j in range(i, count):
            offset = int(mixture[(in_mixture.RESIDUAL_PARTS + i) * LANES + j])
            if offset == 0:
                continue
            part = residual(advance(fluid, offset), tau, delta, log_tau, log_delta)
            x_i, x_j = lane(x, i), 1.0 if i == j else lane(x, j)
            weight = x_i * x_j
            value, t, d = value + weight * part.value, t + weight * part.t, d + weight * part.d
            tt, td, dd = tt + weight * part.tt, td + weight * part.td, dd + weight * part.dd
            for field in range(3):
                gradients[field * LANES + i] += x_j * part[field]
                if i != j:
                    gradients[field * LANES + j] += x_i * part[field]
            if i != j:
                pairs[i * LANES + j] = pairs[j * LANES + i] = part.value
    power = power_departure(fluid)
    for k in range(in_mixture.POWER_PARTS if power[0] else 0):
        at = int(power[in_mixture.LANE_OF_X])
        part = residual(advance(fluid, int(power[k])), tau, delta, log_tau, log_delta)
        weight, slope, bend = power_law(lane(x, at), k, power[in_mixture.GAMMA])
        value, t, d = value + weight * part.value, t + weight * part.t, d + weight * part.d
        tt, td, dd = tt + weight * part.tt, td + weight * part.td, dd + weight * part.dd
        for field in range(3):
            gradients[field * LANES + at] += slope * part[field]
        pairs[at * LANES + at] += bend * part.value

    tau_i = _centred(T_gradient, x) * (1.0 / T_reducing)
    volume_i = _centred(v_gradient, x) * (1.0 / v_reducing)
    delta_i = 1.0 + volume_i
    own_t, own_d = _centred(row(gradients, 1), x), _centred(row(gradients, 2), x)
    phi_i = t * tau_i + d * delta_i + _centred(row(gradients, 0), x)
    t_i = tt * tau_i + td * delta_i + own_t
    d_i = td * tau_i + dd * delta_i + own_d

    mean = zero
    for i in range(count):
        curvature = row(pairs, i) + t / T_reducing * row(T_hessian, i)
        curvature += d / v_reducing * row(v_hessian, i)
        set_row(pairs, i, curvature)
        mean += lane(x, i) * curvature
    for i in range(count):
        second = _centred(row(pairs, i) - mean, x) + d
        second += lane(tau_i, i) * (t_i - t * tau_i) + lane(own_t, i) * tau_i
        second += lane(delta_i, i) * d_i + lane(own_d, i) * delta_i
        set_row(hessian, i, (second - d * lane(volume_i, i) * volume_i) * x)

    R = fluid[in_fluid.GAS_CONSTANT]
    own_value, own_energy = row(gases, 0) + log_c, row(gases, 1)
    gas = Ideal(total(x * own_value), total(x * own_energy), total(x * row(gases, 2)))
    energy_i = own_energy - gas.energy + t_i
    return Phase(
        assemble(R, T, rho, 0.0, gas, Residual(value, t, d, tt, td, dd)),
        x,
        log_c + value + phi_i,
        -1.0 * (t + t_i),
        rho * R * T * x * (1.0 + d + d_i),
        R * T * x * energy_i,
        R * x * (energy_i - (own_value - gas.value + 1.0 + phi_i)),
        tau,
        delta,
    )
