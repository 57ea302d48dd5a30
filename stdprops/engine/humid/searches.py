"""The temperature or the water content at which humid air meets a condition.

Enthalpy, entropy, volume and energy, on either basis, and the wet bulb are all lines

    X(T, W) - c W = K

of a quantity X per kilogram of dry air. For the wet bulb that is adiabatic saturation: X is h, c is
h of the condensed phase, and K follows from the saturated air. Where there is an answer over ice
and another over water, the one over ice is given.
"""

import math
from typing import NamedTuple

from stdprops.engine import codes
from stdprops.engine.compiler.jit import inlined, kernel
from stdprops.engine.humid.gas import read
from stdprops.engine.humid.mixture import (
    T_MELTED,
    Air,
    Setting,
    fraction_of,
    of_condensed,
    of_gas,
    per_dry_air,
    ratio_of,
)
from stdprops.engine.humid.saturation import condensed, saturated_fraction
from stdprops.engine.layout import in_air
from stdprops.engine.layout.in_air import T_MAX, T_MIN, T_TRIPLE, W_MAX
from stdprops.engine.numerics import secant
from stdprops.engine.numerics.secant import MAX_STEPS, Secant, secant_from, secant_step

# Of the last secant step, in K and in kg/kg. What is left is smaller by far.
T_TOLERANCE = 1e-6
W_TOLERANCE, W_SHARE = 1e-13, 1e-7
# Perfect gases, for starting values: cp of air and of steam, the latent heat, and that over R.
CP_AIR, CP_STEAM, LATENT_HEAT, STEEPNESS = 1006.0, 1860.0, 2.5e6, 5400.0
R_DRY = in_air.R / in_air.M_AIR
# What a search at a given relative humidity looks for.
FRACTION, LINE, SATURATOR = range(3)


class Line(NamedTuple):
    quantity: int
    c: float
    K: float


@inlined
def mismatch(at: Setting, line: Line, T: float, W: float) -> float:
    return per_dry_air(at, line.quantity, T, W, 0.0) - line.c * W - line.K


@inlined
def _rough_slopes(at: Setting, line: Line, T: float, W: float) -> tuple[float, float]:
    """By T and by W."""
    cp = CP_AIR + W * CP_STEAM
    if line.quantity == in_air.VOLUME:
        by_W = R_DRY * T / (in_air.MASS_RATIO * at.p)
        return R_DRY / at.p * (1.0 + W / in_air.MASS_RATIO), max(by_W - line.c, 0.02 * by_W)
    if line.quantity == in_air.ENTROPY:
        return cp / T, LATENT_HEAT / T_TRIPLE
    return cp, max(LATENT_HEAT + CP_STEAM * (T - T_TRIPLE) - line.c, 0.05 * LATENT_HEAT)


@inlined
def _status(search: Secant) -> int:
    if search.outcome == secant.FOUND:
        return codes.OK
    if search.outcome == secant.BELOW:
        return codes.TOO_COLD
    return codes.TOO_HOT if search.outcome == secant.ABOVE else codes.NO_SOLUTION


@inlined
def saturated_at(at: Setting, T: float) -> float:
    return saturated_fraction(at.tables, read(at.tables, in_air.VIRIALS, T), T, at.p)


@kernel
def wet_bulb_line(at: Setting, T: float) -> Line:
    """Its K is infinite at the boiling point."""
    virials = read(at.tables, in_air.VIRIALS, T)
    W = ratio_of(saturated_fraction(at.tables, virials, T, at.p))
    c = condensed(at.tables, virials, T, at.p)[0]
    K = of_gas(at, virials, in_air.ENTHALPY, T, W) - c * W if math.inf != W else W
    return Line(in_air.ENTHALPY, c, K)


@kernel
def water_on(at: Setting, line: Line, T: float) -> float:
    """As vapour. It is infinite, with its sign, beyond the range of W."""
    at, search = Setting(at.tables, at.p, False), secant_from(0.0, 0.0, W_MAX)
    slope = _rough_slopes(at, line, T, 0.0)[1]
    for _ in range(MAX_STEPS):
        f = mismatch(at, line, T, search.trial)
        tolerance = W_TOLERANCE + W_SHARE * search.trial
        if search.trial == 0.0 and 0.0 <= f < T_TOLERANCE * 1e-3 * slope:
            return 0.0  # dry air, but for the rounding of an earlier search
        search = secant_step(search, math.inf if math.isnan(f) else f, slope, tolerance)
        if search.outcome != secant.SEARCHING:
            break
    if search.outcome == secant.FOUND:
        return search.trial
    return -math.inf if search.outcome == secant.BELOW else math.inf


@kernel
def temperature_on(at: Setting, line: Line, W: float) -> Air:
    start = 300.0
    if line.quantity == in_air.ENTHALPY:
        start = T_TRIPLE + (line.K + (line.c - LATENT_HEAT) * W) / (CP_AIR + W * CP_STEAM)
    # Far too cold, the vapour has no state.
    search = secant_from(start if W < 0.02 else max(start, 300.0), T_MIN, T_MAX)
    for _ in range(MAX_STEPS):
        f, slope = mismatch(at, line, search.trial, W), _rough_slopes(at, line, search.trial, W)[0]
        search = secant_step(search, -math.inf if math.isnan(f) else f, slope, T_TOLERANCE)
        if search.outcome != secant.SEARCHING:
            break
    if search.outcome == secant.ON_JUMP and abs(search.trial - T_TRIPLE) < T_TOLERANCE:
        frozen = mismatch(at, line, T_TRIPLE, W)
        heat = per_dry_air(at, line.quantity, T_TRIPLE, W, 1.0) - line.c * W - line.K - frozen
        return Air(codes.OK, T_TRIPLE, W, min(max(-frozen / heat, 0.0), 1.0))
    return Air(_status(search), search.trial, W, 0.0)


@inlined
def _at_humidity(
    at: Setting, goal: int, line: Line, humidity: float, T: float
) -> tuple[float, float]:
    """A mismatch that rises with T, and roughly its slope."""
    if goal == SATURATOR:
        # Here the line holds W as its c, and h as its K. The dry share keeps the mismatch finite.
        own = wet_bulb_line(at, T)
        W = (own.K - CP_AIR * (T - T_TRIPLE)) / LATENT_HEAT
        if not W < math.inf:
            return W, 1.0
        slope = CP_AIR + LATENT_HEAT * max(W, 0.0) * STEEPNESS / (T * T)
        return (own.K + own.c * line.c - line.K) / (1.0 + abs(W)), slope / (1.0 + abs(W))
    w = humidity * saturated_at(at, T)
    if goal == FRACTION:
        return math.log(w / line.K), STEEPNESS / (T * T)
    if w > fraction_of(W_MAX) * (1.0 + W_SHARE):
        return math.inf, 1.0
    by_T, by_W = _rough_slopes(at, line, T, ratio_of(w))
    slope = by_T * (1.0 - w) + by_W * ratio_of(w) * STEEPNESS / (T * T)
    return mismatch(at, line, T, ratio_of(w)) * (1.0 - w), slope


@kernel
def _over_ice_or_water(at: Setting, goal: int, line: Line, humidity: float, start: float) -> Air:
    at = Setting(at.tables, at.p, False)
    search, is_liquid = secant_from(start, T_MIN, T_TRIPLE), False
    for _ in range(2 * MAX_STEPS):
        f, slope = _at_humidity(at, goal, line, humidity, search.trial)
        if math.isnan(f):
            f = math.inf if is_liquid else -math.inf
        search = secant_step(search, f, slope, T_TOLERANCE)
        if search.outcome == secant.ABOVE and not is_liquid:
            search, is_liquid = secant_from(start, T_MELTED, T_MAX), True
        elif search.outcome == secant.BELOW and is_liquid:
            return Air(codes.OK, T_TRIPLE, 0.0, 0.0)
        elif search.outcome != secant.SEARCHING:
            break
    return Air(_status(search), search.trial, 0.0, 0.0)


@inlined
def _rough_dew_point(p_water: float) -> float:
    """By Antoine's equation."""
    return 40.0 + 3980.0 / (23.48 - math.log(p_water))


@kernel
def dew_point(at: Setting, w: float) -> Air:
    if not w > 0.0:
        return Air(codes.TOO_COLD, math.nan, 0.0, 0.0)
    start = _rough_dew_point(min(w * at.p, 2.0 * in_air.P_MAX))
    return _over_ice_or_water(at, FRACTION, Line(0, 0.0, w), 1.0, start)


@inlined
def _rough_temperature(at: Setting, h: float, humidity: float) -> float:
    """Of air with this enthalpy: the lower of where it would be dry, and half latent heat."""
    dry = T_TRIPLE + h / CP_AIR
    p_water = fraction_of(max(0.6 * h, 1e4) / LATENT_HEAT) * at.p / max(humidity, 1e-4)
    return min(dry, _rough_dew_point(min(p_water, 2.0 * in_air.P_MAX)))


@kernel
def wet_bulb(at: Setting, h: float, W: float) -> float:
    start = _rough_temperature(at, h, 1.0)
    found = _over_ice_or_water(at, SATURATOR, Line(0, W, h), 1.0, start)
    return found.T if found.status == codes.OK else math.nan


@kernel
def at_relative_humidity(at: Setting, line: Line, humidity: float) -> Air:
    h = line.K if line.quantity in (in_air.ENTHALPY, in_air.ENERGY) else 5e4
    found = _over_ice_or_water(at, LINE, line, humidity, _rough_temperature(at, h, humidity))
    return Air(found.status, found.T, ratio_of(humidity * saturated_at(at, found.T)), 0.0)


@kernel
def fog_on(at: Setting, line: Line, T: float) -> float:
    """The water of saturated air at T, with as much fog as the line needs, or NaN."""
    W = ratio_of(saturated_at(at, T))
    fog = mismatch(at, line, T, W) / (line.c - of_condensed(at, line.quantity, T))
    return W + fog if fog >= 0.0 else math.nan
