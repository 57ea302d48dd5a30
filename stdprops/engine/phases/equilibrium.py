"""Vapour-liquid equilibrium by Newton's method, for one to six components and any two givens.

The unknowns are a split: both phases' ln c, ln T and the vapour fraction. The equations are equal
chemical potentials, equal pressures, the mass balance and the two givens.

    mu_i' = mu_i'',  p' = p'',  (1 - Q) x_i + Q y_i = z_i

The concentrations are the variables of Bell and Deiters, AIChE J. 64 (2018) 2745.
"""

import math
from typing import NamedTuple

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel, scratch, section
from stdprops.engine.eos.mixture import (
    IDEAL_ROWS,
    Phase,
    fractions,
    ideal_components,
    overall_fractions,
    phase_at,
)
from stdprops.engine.eos.point import slopes
from stdprops.engine.layout import LANES, MAX_COMPONENTS, in_fluid, in_mixture, in_split
from stdprops.engine.layout.in_split import LOG_T, VAPOUR_FRACTION
from stdprops.engine.numerics.lanes import (
    Lanes,
    filled,
    lane,
    magnitude,
    row,
    set_row,
    total,
    with_lane,
)
from stdprops.engine.numerics.linear import newton_step
from stdprops.engine.phases.state import Pair, State, failure

MAX_STEPS = 40
MAX_STEP = 0.5
MAX_COMPRESSION = 0.12
# Between the phases, in ln c.
LEAST_DISTANCE = 1e-5
# The error after a step of this size is about its square.
TOLERANCE = 2e-7
# That in the mass balance is its product with the step of the vapour fraction, which may be long.
BALANCE_TOLERANCE = 1e-12
# Near the critical point rounding moves the phases by up to this over their distance cubed.
ROUNDING = 1e-10
# Below this log density ratio, a few hundredths of a kelvin from the critical point,
# rounding alone moves the quality by 1e-7.
NOISY_LOG_RHO_RATIO = 0.025
REPEATS = 32
HESSIAN_ROWS = 2 * MAX_COMPONENTS
EQUATION_ROWS = 4 * MAX_COMPONENTS + 4


class Linear(NamedTuple):
    """A quantity, and its derivatives by the two rows of a split."""

    value: float
    by_liquid: Lanes
    by_vapour: Lanes


@inlined
def linear(value: float, liquid: Lanes, vapour: Lanes, by_T: float, by_share: float) -> Linear:
    return Linear(value, with_lane(liquid, LOG_T, by_T), with_lane(vapour, LOG_T, by_share))


@inlined
def _molar(phase: Phase, kind: int) -> tuple[float, Lanes, float]:
    """The volume, s, h or u of a phase, with its derivatives by ln c and ln T."""
    point = phase.point
    volume = 1.0 / point.rho
    if kind == codes.DENSITY:
        return volume, -volume * phase.x, 0.0
    value, by_T, _ = slopes(point, kind)
    if kind == codes.ENTROPY:
        return value, phase.s_c, by_T
    if kind == codes.ENERGY:
        return value, phase.u_c, by_T
    return value, phase.u_c + volume * (phase.p_c - point.p * phase.x), by_T


@kernel
def of_whole(fluid: Pointer, liquid: Phase, vapour: Phase, share: float, kind: int) -> Linear:
    """A quantity of the whole. For DENSITY it is the volume."""
    zero = filled(0.0)
    if kind == codes.TEMPERATURE:
        return linear(vapour.point.T, zero, zero, vapour.point.T, 0.0)
    if kind == codes.PRESSURE:
        # The liquid's pressure is a small difference of large terms.
        p, by_T, _ = slopes(vapour.point, codes.PRESSURE)
        return linear(p, zero, vapour.p_c, by_T, 0.0)
    if kind == codes.LOG_RHO_RATIO:
        log_rho_ratio = math.log(liquid.point.rho / vapour.point.rho)
        return linear(log_rho_ratio, liquid.x, -1.0 * vapour.x, 0.0, 0.0)
    if kind == codes.QUALITY:
        return linear(share, zero, zero, 0.0, 1.0)
    if kind == codes.MASS_QUALITY:
        masses = row(section(fluid, in_fluid.MIXTURE), in_mixture.MOLAR_MASSES)
        masses /= fluid[in_fluid.MOLAR_MASS]
        mass = total(masses * vapour.x)
        return linear(share * mass, zero, share * vapour.x * (masses - mass), 0.0, mass)
    low, low_c, low_T = _molar(liquid, kind)
    high, high_c, high_T = _molar(vapour, kind)
    rest = 1.0 - share
    by_T = rest * low_T + share * high_T
    return linear(rest * low + share * high, rest * low_c, share * high_c, by_T, high - low)


@inlined
def write_equation(equations: Pointer, index: int, equation: Linear, scale: float) -> None:
    by_vapour = with_lane(equation.by_vapour, LANES - 1, equation.value)
    set_row(equations, 2 * index, equation.by_liquid * scale)
    set_row(equations, 2 * index + 1, by_vapour * scale)


@kernel
def _write_given(equations: Pointer, index: int, found: Linear, kind: int, target: float) -> None:
    mismatch, scale = found.value - target, 1.0
    if kind == codes.PRESSURE and found.value > 0.0:
        mismatch, scale = found.value * math.log(found.value / target), 1.0 / found.value
    elif kind == codes.DENSITY:
        mismatch, scale = found.value - 1.0 / target, target
    elif codes.is_state_variable(kind):
        scale = 1.0 / abs(lane(found.by_liquid, LOG_T))
    write_equation(equations, index, Linear(mismatch, found.by_liquid, found.by_vapour), scale)


@inlined
def _after(quantity: Linear, step_liquid: Lanes, step_vapour: Lanes) -> float:
    change: float = total(quantity.by_liquid * step_liquid + quantity.by_vapour * step_vapour)
    return quantity.value + change


@inlined
def both_phases(fluid: Pointer, split: Pointer, hessians: Pointer) -> tuple[Phase, Phase]:
    T, gases = math.exp(split[LOG_T]), scratch(IDEAL_ROWS)
    ideal_components(fluid, T, split[LOG_T], gases)
    liquid = phase_at(fluid, T, row(split, 0), gases, hessians)
    return liquid, phase_at(
        fluid, T, row(split, 1), gases, advance(hessians, MAX_COMPONENTS * LANES)
    )


@kernel
def write_balances(
    fluid: Pointer,
    liquid: Phase,
    vapour: Phase,
    share: float,
    hessians: Pointer,
    equations: Pointer,
) -> None:
    """All equations but the two givens."""
    count, overall, T = int(fluid[in_fluid.COMPONENTS]), overall_fractions(fluid), liquid.point.T
    # The balance of the main component follows from the others.
    main = 0
    for i in range(count):
        if lane(overall, i) > lane(overall, main):
            main = i
    gap, gap_T = liquid.potential - vapour.potential, liquid.potential_T - vapour.potential_T
    for i in range(count):
        unit = with_lane(filled(0.0), i, 1.0)
        by_liquid, by_vapour = unit + row(hessians, i), unit + row(hessians, MAX_COMPONENTS + i)
        potentials = linear(lane(gap, i), by_liquid, -1.0 * by_vapour, lane(gap_T, i), 0.0)
        write_equation(equations, i, potentials, 1.0)
        x, y, z = lane(liquid.x, i), lane(vapour.x, i), lane(overall, i)
        in_liquid, in_vapour = (1.0 - share) * x, share * y
        by_liquid, by_vapour = in_liquid * (unit - liquid.x), in_vapour * (unit - vapour.x)
        balance = linear(in_liquid + in_vapour - z, by_liquid, by_vapour, 0.0, y - x)
        write_equation(equations, count + i, balance, 1.0 / z)
    low, high = slopes(liquid.point, codes.PRESSURE), slopes(vapour.point, codes.PRESSURE)
    pressures = linear(
        low.value - high.value, liquid.p_c, -1.0 * vapour.p_c, low.by_T - high.by_T, 0.0
    )
    write_equation(
        equations, count + main, pressures, 1.0 / (liquid.point.rho * liquid.point.R * T)
    )


@kernel
def equilibrium(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    """Refine `split` in place. The vapour fraction that it finds may lie outside 0 to 1."""
    count = int(fluid[in_fluid.COMPONENTS])
    equations, hessians = scratch(EQUATION_ROWS), scratch(HESSIAN_ROWS)
    previous = math.inf
    for _ in range(MAX_STEPS):
        share, (liquid, vapour) = split[VAPOUR_FRACTION], both_phases(fluid, split, hessians)
        write_balances(fluid, liquid, vapour, share, hessians, equations)
        first = of_whole(fluid, liquid, vapour, share, pair.first_kind)
        _write_given(equations, 2 * count, first, pair.first_kind, pair.first)
        second = of_whole(fluid, liquid, vapour, share, pair.second_kind)
        _write_given(equations, 2 * count + 1, second, pair.second_kind, pair.second)

        step_liquid, step_vapour = newton_step(equations, count)
        # The vapour fraction enters linearly, and near an azeotrope it never settles.
        size = total(magnitude(step_liquid) + magnitude(with_lane(step_vapour, LOG_T, 0.0)))
        weights, apart = 0.5 * (liquid.x + vapour.x), row(split, 0) - row(split, 1)
        distance = math.sqrt(total(weights * apart * apart))
        if not (size < math.inf and distance > LEAST_DISTANCE):
            break
        # Never more than half the way to the trivial solution of two equal phases.
        closing = total(weights * apart * (step_vapour - step_liquid)) / (distance * distance)
        compression = abs(total(liquid.x * step_liquid)) * (liquid.delta > 2.0)
        shrink = 1.0 / max(
            1.0, size / (MAX_STEP * count), 2.0 * closing, compression / MAX_COMPRESSION
        )
        set_row(split, 0, row(split, 0) + shrink * step_liquid)
        set_row(split, 1, row(split, 1) + shrink * step_vapour)
        stalled = 0.5 * previous < size < min(ROUNDING / distance**3, 0.1 * distance)
        previous = size
        is_balanced = size * abs(lane(step_vapour, LOG_T)) < BALANCE_TOLERANCE
        if shrink == 1.0 and ((size < TOLERANCE and is_balanced) or stalled):
            p = of_whole(fluid, liquid, vapour, share, codes.PRESSURE)
            h = of_whole(fluid, liquid, vapour, share, codes.ENTHALPY)
            s = of_whole(fluid, liquid, vapour, share, codes.ENTROPY)
            share = split[VAPOUR_FRACTION]
            volume = (1.0 - share) / fractions(fluid, row(split, 0))[1]
            volume += share / fractions(fluid, row(split, 1))[1]
            return State(
                codes.OK,
                math.exp(split[LOG_T]),
                _after(p, step_liquid, step_vapour),
                1.0 / volume,
                _after(h, step_liquid, step_vapour),
                _after(s, step_liquid, step_vapour),
                share,
            )
    return failure(codes.NOT_CONVERGED)


@kernel
def averaged(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    """The mean of further Newton steps, which rounding scatters around the root."""
    liquid = vapour = filled(0.0)
    T = p = rho = h = s = 0.0
    for _ in range(REPEATS):
        state = equilibrium(fluid, pair, split)
        liquid, vapour = liquid + row(split, 0), vapour + row(split, 1)
        T, p, rho, h, s = T + state.T, p + state.p, rho + state.rho, h + state.h, s + state.s
    each = 1.0 / REPEATS
    set_row(split, 0, each * liquid)
    set_row(split, 1, each * vapour)
    quality = split[in_split.VAPOUR_FRACTION] if T > 0.0 else math.nan
    return State(codes.OK, each * T, each * p, each * rho, each * h, each * s, quality)
