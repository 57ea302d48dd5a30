"""Pressure and density in a liquid that has a density maximum, as water does.

Along an isochore the pressure first falls with T and then rises, so two states may fit.
Their border is (dp/dT)_rho = 0, and p(T, rho) = p* is bracketed on each side of it.
"""

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, kernel
from stdprops.engine.eos.point import point_at, slopes
from stdprops.engine.layout import in_fluid
from stdprops.engine.numerics.bracket import MAX_STEPS, narrow, open_bracket
from stdprops.engine.phases.acceptance import accepted
from stdprops.engine.phases.saturation import (
    between,
    edges_at_pressure,
    edges_at_temperature,
    share_of,
)
from stdprops.engine.phases.state import LIMIT_SLACK, Pair, State, failure, stepped, with_status

TOLERANCE = 1e-14
# The warmer state lies within this many times the distance from T_min to the densest liquid.
REACH = 3.0
# A pressure this close to the isochore's, as a share of its stiffness, is that pressure.
TOUCH = 3e-13


@kernel
def _error(fluid: Pointer, pair: Pair, T: float, in_slope: bool) -> float:
    pressure = slopes(point_at(fluid, T, pair.second), codes.PRESSURE)
    return (pressure.by_T if in_slope else pressure.value - pair.first) / pressure.by_rho


@kernel
def _zero(fluid: Pointer, pair: Pair, low: float, high: float, in_slope: bool) -> float:
    """Without a change of sign, the end that is nearer to one."""
    f_low, f_high = _error(fluid, pair, low, in_slope), _error(fluid, pair, high, in_slope)
    if f_low * f_high >= 0.0:
        return low if abs(f_low) < abs(f_high) else high
    bracket = open_bracket(low, f_low, high, f_high)
    for _ in range(MAX_STEPS):
        bracket = narrow(bracket, _error(fluid, pair, bracket.trial, in_slope), TOLERANCE * low)
        if bracket.closed:
            break
    return bracket.newest


@kernel
def _liquid(fluid: Pointer, pair: Pair, low: float, high: float) -> State:
    T = _zero(fluid, pair, low, high, False)
    if not abs(_error(fluid, pair, T, False)) <= TOUCH:
        return failure(codes.NOT_CONVERGED)
    return accepted(fluid, pair, stepped(point_at(fluid, T, pair.second), 0.0, 0.0))


@kernel
def beside_density_maximum(fluid: Pointer, pair: Pair, root: int) -> State:
    """The warmer state unless `root` says otherwise. NOT_CONVERGED leaves it to the others."""
    cold, densest = fluid[in_fluid.T_START] * (1.0 - 0.9 * LIMIT_SLACK), fluid[in_fluid.T_DENSEST]
    if pair.second < (1.0 - 1e-9) * edges_at_temperature(fluid, cold)[0].rho:
        return failure(codes.NOT_CONVERGED)
    if _error(fluid, pair, cold, False) < -TOUCH or _error(fluid, pair, cold, True) >= 0.0:
        return failure(codes.NOT_CONVERGED)
    warm = cold + REACH * (densest - cold)
    turn = _zero(fluid, pair, cold, warm, True)
    colder, warmer = _liquid(fluid, pair, cold, turn), _liquid(fluid, pair, turn, warm)
    if warmer.status != codes.OK and fluid[in_fluid.P_FLOOR] < pair.first < fluid[in_fluid.P_TOP]:
        dense, light = edges_at_pressure(fluid, pair.first)
        share = share_of(fluid, dense, light, codes.DENSITY, pair.second)
        if 0.0 <= share <= 1.0:
            warmer = between(dense, light, share)
    if colder.status != codes.OK or not warmer.T > colder.T * (1.0 + 1e-9):
        return warmer if warmer.status == codes.OK else colder
    if root == codes.ONLY_ROOT:
        return with_status(warmer, codes.SEVERAL)
    if root == codes.LOWEST_PRESSURE:
        return colder
    return warmer if root == codes.HIGHEST_PRESSURE else failure(codes.AMBIGUOUS)
