"""The entry points of a liquid: its temperature and pressure from two inputs, and its outputs.

h, s and u rise with T, so Newton's method finds T between the limits. The density may have a
maximum, as water's has, and is bracketed on each side of it.
"""

import math
from typing import NamedTuple

from stdprops.engine import codes
from stdprops.engine.compiler.jit import (
    Pointer,
    advance,
    doubles_at,
    inlined,
    kernel,
    outlined,
    scratch,
    store_byte,
)
from stdprops.engine.eos.partials import ratio
from stdprops.engine.layout import in_batch, in_liquid, in_stored
from stdprops.engine.liquids.fits import (
    fits_at,
    in_form,
    set_concentration,
    slopes,
    vapour_pressure,
)
from stdprops.engine.numerics.bracket import MAX_STEPS, narrow, open_bracket
from stdprops.engine.numerics.lanes import lane

# In kelvin: Newton's last step, whose square is left, and how far past a limit rounding may lead.
TOLERANCE, SLACK = 1e-4, 1e-9
DENSITY_SAMPLES = 16


class Liquid(NamedTuple):
    status: int
    T: float
    p: float
    quality: float


@inlined
def _failure(status: int) -> Liquid:
    return Liquid(status, math.nan, math.nan, math.nan)


@inlined
def _at(plan: Pointer, T: float, p: float) -> Liquid:
    """UNSTABLE says that it boils."""
    if plan[in_liquid.T_LOW] - SLACK > T:
        is_frozen = plan[in_liquid.T_FREEZE] > T
        return _failure(codes.FREEZES if is_frozen else codes.TOO_COLD)
    if plan[in_liquid.T_MAX] + SLACK < T:
        return _failure(codes.TOO_HOT)
    may_boil = p < plan[in_liquid.P_HIGHEST_VAPOUR] and plan[in_liquid.T_MIN_VAPOUR] < T
    if may_boil and p < vapour_pressure(plan, T - SLACK):
        return _failure(codes.UNSTABLE)
    return Liquid(codes.OK, T, p, -1.0)


@inlined
def _by_newton(plan: Pointer, p: float, kind: int, target: float) -> Liquid:
    low, high = plan[in_liquid.T_LOW], plan[in_liquid.T_MAX]
    # At 20 °C, h, s and u are near zero.
    T = min(max(in_liquid.T_REFERENCE, low), high)
    for _ in range(MAX_STEPS):
        value, by_T, _ = slopes(plan, fits_at(plan, T), T, p, kind)
        following = T + (target - value) / by_T
        held = min(max(following, low), high)
        if abs(following - T) < TOLERANCE or held == T:
            return _at(plan, following, p)
        T = held
    return _failure(codes.NOT_CONVERGED)


@kernel
def _miss(plan: Pointer, kind: int, target: float, T: float) -> float:
    """In the density or in the vapour pressure."""
    if kind == codes.DENSITY:
        miss: float = lane(fits_at(plan, T), in_liquid.DENSITY) / target - 1.0
    else:
        miss = math.log(vapour_pressure(plan, T) / target)
    return miss


@kernel
def _root(plan: Pointer, kind: int, target: float, low: float, high: float) -> float:
    """NaN if the sign does not change."""
    f_low, f_high = _miss(plan, kind, target, low), _miss(plan, kind, target, high)
    if not f_low * f_high <= 0.0:
        return math.nan
    if f_low == 0.0 or f_high == 0.0:
        return low if f_low == 0.0 else high
    bracket = open_bracket(low, f_low, high, f_high)
    for _ in range(MAX_STEPS):
        bracket = narrow(bracket, _miss(plan, kind, target, bracket.trial), 1e-3 * SLACK)
        if bracket.closed:
            break
    return bracket.newest


@kernel
def _turning_point(plan: Pointer, low: float, high: float) -> float:
    """Of the density, or else `low`."""
    f_low = lane(fits_at(plan, low), in_liquid.DENSITY_SLOPE)
    f_high = lane(fits_at(plan, high), in_liquid.DENSITY_SLOPE)
    if not f_low * f_high < 0.0:
        return low
    bracket = open_bracket(low, f_low, high, f_high)
    for _ in range(MAX_STEPS):
        bracket = narrow(
            bracket, lane(fits_at(plan, bracket.trial), in_liquid.DENSITY_SLOPE), SLACK
        )
        if bracket.closed:
            break
    return bracket.newest


@outlined
def _by_density(plan: Pointer, p: float, rho: float) -> Liquid:
    """The warmest state, with the status SEVERAL if there is a colder one."""
    low, high = plan[in_liquid.T_LOW] - 0.5 * SLACK, plan[in_liquid.T_MAX] + 0.5 * SLACK
    width, warmest, count = (high - low) / DENSITY_SAMPLES, math.nan, 0
    for i in range(DENSITY_SAMPLES):
        start, end = low + i * width, low + (i + 1) * width
        turn = _turning_point(plan, start, end)
        for first, last in ((start, turn), (turn, end)):
            T = _root(plan, codes.DENSITY, rho, first, last) if first < last else math.nan
            if T > 0.0 and not T - warmest < TOLERANCE:
                warmest, count = T, count + 1
    if count == 0:
        return _failure(codes.NO_SOLUTION)
    found = _at(plan, warmest, p)
    return Liquid(codes.SEVERAL, warmest, p, -1.0) if count > 1 and not found.status else found


@outlined
def _saturated(plan: Pointer, kind: int, value: float) -> Liquid:
    lowest, T = max(plan[in_liquid.T_MIN_VAPOUR], plan[in_liquid.T_LOW]), value
    if kind == codes.PRESSURE:
        highest = plan[in_liquid.T_MAX] + 0.5 * SLACK
        T = _root(plan, kind, value, lowest - 0.5 * SLACK, highest)
    found = _at(plan, T, math.inf)
    p = value if kind == codes.PRESSURE else vapour_pressure(plan, T)
    if found.status == codes.OK and not (lowest - SLACK <= T and p > 0.0):
        return _failure(codes.NO_SATURATION)
    return Liquid(codes.OK, T, p, 0.0) if found.status == codes.OK else found


@inlined
def _solve(plan: Pointer, first: float, second: float) -> Liquid:
    if plan[in_liquid.SWAPPED]:
        first, second = second, first
    first_kind, second_kind = int(plan[in_liquid.FIRST_KIND]), int(plan[in_liquid.SECOND_KIND])
    is_valid = 0.0 <= first < math.inf and abs(second) < math.inf and plan[in_liquid.T_LOW] > 0.0
    if is_valid and second_kind == codes.PRESSURE and second >= 0.0:
        return _at(plan, first, second)
    if is_valid and codes.is_s_h_or_u(second_kind):
        return _by_newton(plan, first, second_kind, second)
    if is_valid and second_kind == codes.DENSITY and second > 0.0:
        return _by_density(plan, first, second)
    if is_valid and codes.is_quality(second_kind) and second == 0.0:
        return _saturated(plan, first_kind, first)
    is_nan = math.isnan(first) or math.isnan(second)
    return _failure(codes.NAN_INPUT if is_nan else codes.INVALID_INPUT)


@outlined
def _rarer_output(plan: Pointer, output: Pointer, liquid: Liquid) -> float:
    code, (_, T, p, quality) = int(output[0]), liquid
    if codes.is_quality(code):
        return quality
    if code == codes.FREEZING_POINT:
        return plan[in_liquid.T_FREEZE]
    if code in (codes.PHASE, codes.COMPRESSIBILITY):
        return float(codes.LIQUID) if code == codes.PHASE else 0.0
    fits = fits_at(plan, T)
    if code == codes.DERIVATIVE:
        of, by = slopes(plan, fits, T, p, int(output[1])), slopes(plan, fits, T, p, int(output[2]))
        return ratio(of, by, slopes(plan, fits, T, p, int(output[3])))
    if code == codes.GIBBS:
        return slopes(plan, fits, T, p, code).value
    value: float = math.nan
    if code == codes.CV:
        value = lane(fits, in_liquid.HEAT_CAPACITY)
    elif code == codes.EXPANSIVITY:
        value = -lane(fits, in_liquid.DENSITY_SLOPE) / lane(fits, in_liquid.DENSITY)
    elif code in (codes.CP, codes.PRANDTL):
        value = slopes(plan, fits, T, p, codes.ENTHALPY).by_T
    elif code == codes.CONDUCTIVITY:
        value = lane(fits, in_liquid.CONDUCTIVITY)
    if code in (codes.VISCOSITY, codes.PRANDTL):
        c = advance(plan, in_liquid.BLOCK + in_liquid.OTHER_VISCOSITY)
        mu = in_form(plan[in_liquid.VISCOSITY_FORM], lane(fits, in_liquid.VISCOSITY), c, T)
        value = mu if code == codes.VISCOSITY else value * mu / lane(fits, in_liquid.CONDUCTIVITY)
    return value


@inlined
def _write(plan: Pointer, liquid: Liquid, values: Pointer, stride: int) -> None:
    for index in range(int(plan[in_liquid.OUTPUT_COUNT])):
        output = advance(plan, in_liquid.OUTPUTS + index * in_liquid.OUTPUT_SIZE)
        code, value = int(output[0]), liquid.T
        if codes.has_values(liquid.status) and code != codes.TEMPERATURE:
            if codes.is_state_variable(code):
                value = slopes(plan, fits_at(plan, liquid.T), liquid.T, liquid.p, code).value
            else:
                value = _rarer_output(plan, output, liquid)
        values[index * stride] = value


@kernel
def liquid_several(plan: Pointer, first: float, second: float, values: Pointer) -> int:
    liquid = _solve(plan, first, second)
    _write(plan, liquid, values, 1)
    return liquid.status


@kernel
def liquid_one(plan: Pointer, first: float, second: float) -> float:
    """The one output of `plan`, or NaN if there is anything to report."""
    values = scratch(1)
    status = liquid_several(plan, first, second, values)
    return values[0] if abs(status) <= plan[in_liquid.WORST_STATUS] else math.nan


@kernel
def liquid_stored(plan: Pointer, first: float, second: float, stored: Pointer) -> int:
    """The plan's outputs are those that begin a stored state."""
    stored[in_stored.INPUTS], stored[in_stored.INPUTS + 1] = first, second
    return liquid_several(plan, first, second, stored)


@kernel
def read_liquid(plan: Pointer, stored: Pointer) -> float:
    values = scratch(1)
    _write(plan, Liquid(codes.OK, stored[0], stored[1], stored[2]), values, 1)
    return values[0]


@kernel
def liquid_batch(plan: Pointer, batch: Pointer) -> None:
    """With a third input, which is the concentration, it changes the plan."""
    first, second = (
        doubles_at(batch[in_batch.FIRST_ADDRESS]),
        doubles_at(batch[in_batch.SECOND_ADDRESS]),
    )
    first_stride, second_stride = (
        int(batch[in_batch.FIRST_STRIDE]),
        int(batch[in_batch.SECOND_STRIDE]),
    )
    values, stride = doubles_at(batch[in_batch.VALUES_ADDRESS]), int(batch[in_batch.VALUES_STRIDE])
    concentrations, statuses = batch[in_batch.THIRD_ADDRESS], batch[in_batch.STATUS_ADDRESS]
    for i in range(int(batch[in_batch.COUNT])):
        if concentrations:
            set_concentration(
                plan, doubles_at(concentrations)[i * int(batch[in_batch.THIRD_STRIDE])]
            )
        liquid = _solve(plan, first[i * first_stride], second[i * second_stride])
        _write(plan, liquid, advance(values, i), stride)
        store_byte(statuses, i, liquid.status)
