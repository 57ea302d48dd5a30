"""The stable state of a mixture without tables, from any pair that has one answer.

A bracket in T or p closes in on it with flashes at T and p. From each, Newton's method tries to
finish, and its result counts if the tangent-plane test finds it stable.
This is the nested approach of Michelsen, Fluid Phase Equilib. 158-160 (1999) 617.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, kernel, scratch
from stdprops.engine.eos.mixture import IDEAL_ROWS, fractions, ideal_components
from stdprops.engine.flash.mixture_tp import at_temperature_and_pressure, homogeneous_roots
from stdprops.engine.flash.newton import newton
from stdprops.engine.layout import MAX_COMPONENTS, in_fluid, in_split
from stdprops.engine.layout.in_split import LOG_T
from stdprops.engine.numerics.bracket import MAX_STEPS, Bracket, seek, unopened
from stdprops.engine.numerics.lanes import largest, row
from stdprops.engine.phases.branch import Conditions, gibbs_energy
from stdprops.engine.phases.equilibrium import equilibrium
from stdprops.engine.phases.quality_line import at_quality
from stdprops.engine.phases.splitting import lowest_temperatures, proven, set_split, wilson_point
from stdprops.engine.phases.state import (
    Pair,
    State,
    failure,
    is_below,
    temperature_status,
    value_of,
)

# First strides, in ln T and in ln p.
T_STRIDE = 0.03
P_STRIDE = 0.3
LOG_P_LIMITS = (-200.0, math.log(2e10))
# In units of RT: with liquid and vapour this close in Gibbs energy, a narrow glide may lie between.
NEAR_SATURATION = 0.3
SAME_DENSITY = 1e-5
ABOVE_DEW_POINT = 1.05
# Of the reducing temperature, and in Pa.
OTHER_TEMPERATURES = (0.75, 0.6, 0.5, 0.9, 0.42)
OTHER_PRESSURES = (1e2, 1e6, 1e7)
# A quality at which the liquid keeps nearly all its ammonia, and so does not freeze.
BARELY_BOILING = 0.02


@inlined
def _two_phases(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    state = proven(fluid, pair, equilibrium(fluid, pair, split), split, scratch(1))
    return failure(codes.TOO_COLD) if is_below(fluid, in_fluid.T_LIQUID, state.T) else state


@kernel
def _across_narrow_glide(fluid: Pointer, pair: Pair, near: State, split: Pointer) -> State:
    gases, hessian = scratch(IDEAL_ROWS), scratch(MAX_COMPONENTS)
    ideal_components(fluid, near.T, math.log(near.T), gases)
    dense, light = homogeneous_roots(Conditions(fluid, near.T, near.p, gases, hessian))
    are_two = dense.phase.point.rho > 1.001 * light.phase.point.rho
    if not (are_two and abs(gibbs_energy(dense) - gibbs_energy(light)) < NEAR_SATURATION):
        return failure(codes.NOT_CONVERGED)
    set_split(split, dense.log_c, light.log_c, near.T, 0.5)
    return _two_phases(fluid, pair, split)


@kernel
def _finish(fluid: Pointer, pair: Pair, near: State, split: Pointer) -> State:
    """The answer, if Newton's method reaches it from a stable state. Otherwise no state."""
    if near.status != codes.OK:
        return near
    T, rho = near.T, near.rho
    if near.quality >= 0.0:
        state = _two_phases(fluid, pair, split)
        quality = split[in_split.VAPOUR_FRACTION]
        if state.status == codes.OK or 0.0 <= quality <= 1.0 or not math.isfinite(quality):
            return state
        T, rho = math.exp(split[LOG_T]), fractions(fluid, row(split, int(quality > 1.0)))[1]
    root = newton(fluid, pair, T, rho)
    is_sound = (
        root.status == codes.OK and root.p > 0.0 and temperature_status(fluid, root.T) == codes.OK
    )
    if is_sound and root.T < max(fluid[in_fluid.T_FAR], 1.5 * near.T):
        stable = at_temperature_and_pressure(fluid, root.T, root.p, split)
        is_one_phase = stable.status == codes.OK and stable.quality < 0.0
        if is_one_phase and abs(stable.rho / root.rho - 1.0) < SAME_DENSITY:
            return root
        if stable.quality >= 0.0:
            state = _two_phases(fluid, pair, split)
            if state.status == codes.OK:
                return state
    return (
        _across_narrow_glide(fluid, pair, near, split)
        if near.quality < 0.0
        else failure(codes.NOT_CONVERGED)
    )


@kernel
def from_other_starts(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    """For a state that a region of two liquids, or of none, hides from the bracket."""
    by_T = pair.first_kind == codes.TEMPERATURE
    for reduced in OTHER_TEMPERATURES:
        T = pair.first if by_T else reduced * fluid[in_fluid.T_REDUCING]
        near = at_quality(fluid, Pair(codes.TEMPERATURE, T, codes.QUALITY, 0.5), split)
        if near.status == codes.FREEZES:
            boiling = Pair(codes.TEMPERATURE, T, codes.QUALITY, BARELY_BOILING)
            near = at_quality(fluid, boiling, split)
        state = _finish(fluid, pair, near, split)
        for p in OTHER_PRESSURES:
            if state.status != codes.OK:
                state = _finish(fluid, pair, at_temperature_and_pressure(fluid, T, p, split), split)
        if state.status == codes.OK or by_T:
            break
    return state


@kernel
def from_coldest_glide(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    """For a state at the cold end of the glide, which a bracket oversteps into the colder gas."""
    for quality in (0.5, 0.95, 0.05):
        coldest = Pair(codes.TEMPERATURE, fluid[in_fluid.T_LIQUID], codes.QUALITY, quality)
        state = at_quality(fluid, coldest, split)
        if state.status == codes.OK:
            state = _two_phases(fluid, pair, split)
        if state.status == codes.OK:
            break
    return state


@inlined
def _mismatch(fluid: Pointer, pair: Pair, state: State, T: float) -> float:
    """Positive if T is too high, or on an isotherm p."""
    if math.isnan(state.T):
        is_high = pair.first_kind == codes.TEMPERATURE or T > fluid[in_fluid.T_MAX]
        is_high |= state.status == codes.UNSTABLE and not codes.is_T_or_p(pair.first_kind)
        is_high &= state.status != codes.FREEZES or pair.first_kind == codes.TEMPERATURE
        return math.inf if is_high else -math.inf
    excess = value_of(state, pair.second_kind) - pair.second
    if pair.second_kind == codes.DENSITY:
        excess = math.log(state.rho / pair.second)
        return excess if pair.first_kind == codes.TEMPERATURE else -excess
    return -excess if pair.first_kind == codes.TEMPERATURE else excess


@inlined
def _is_frozen_root(near: State, finished: State, refusal: int) -> bool:
    """Whether Newton's method went from a stable state into frost that a probe has met too.

    Finding the frost's edge would then take hundreds of flashes, and change nothing.
    """
    return near.status == codes.OK and finished.status == refusal == codes.FREEZES


@inlined
def _why_not(bracket: Bracket, pair: Pair, refusal: int, near: State) -> State:
    """`refusal` is the status of the last probe that had no state, and `near` the last of all."""
    if near.status == codes.TWO_LIQUIDS and not math.isnan(bracket.opposite):
        return near
    if (
        math.isnan(bracket.opposite)
        and pair.first_kind != codes.TEMPERATURE
        and refusal == codes.OK
    ):
        return failure(codes.TOO_COLD if bracket.f_newest > 0.0 else codes.TOO_HOT)
    if abs(bracket.f_newest - bracket.f_opposite) < math.inf:
        # A binary has three phases at one point of an isobar, and the line jumps there.
        return failure(codes.TWO_LIQUIDS if refusal == codes.TWO_LIQUIDS else codes.NOT_CONVERGED)
    return failure(codes.NO_SOLUTION if refusal == codes.OK else refusal)


@kernel
def with_temperature_or_pressure(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    """T with rho or s; p with rho, s, h or u."""
    T, p = wilson_point(fluid, pair.first_kind, pair.first, 0.5)
    if fluid[in_fluid.T_IMMISCIBLE] > T:
        # Start in the gas, clear of any second liquid or frost.
        T, p = wilson_point(fluid, pair.first_kind, pair.first, 1.0)
        T *= 1.0 if pair.first_kind == codes.TEMPERATURE else ABOVE_DEW_POINT
    by_T = pair.first_kind == codes.TEMPERATURE
    low, high = LOG_P_LIMITS
    if by_T:
        p = min(p, 0.3 * fluid[in_fluid.GAS_CONSTANT] * T / fluid[in_fluid.V_REDUCING])
    else:
        low, high = math.log(fluid[in_fluid.T_COLDEST]), math.log(fluid[in_fluid.T_LIMIT])
        warmest = max(1.1 * fluid[in_fluid.T_REDUCING], fluid[in_fluid.T_IMMISCIBLE])
        T = min(max(T, fluid[in_fluid.T_MIN]), warmest)
    bracket, refusal = unopened(math.log(p if by_T else T)), codes.OK
    for _ in range(MAX_STEPS):
        T, p = (T, math.exp(bracket.trial)) if by_T else (math.exp(bracket.trial), p)
        near = at_temperature_and_pressure(fluid, T, p, split)
        state = _finish(fluid, pair, near, split)
        if state.status == codes.OK or _is_frozen_root(near, state, refusal):
            return state
        if near.status == codes.NOT_CONVERGED:
            # Beside a critical point or an azeotrope. Any other place will do as well.
            nudged = bracket.trial + (
                1e-3 if math.isnan(bracket.newest) else 0.1 * (bracket.newest - bracket.trial)
            )
            bracket = Bracket(
                nudged,
                bracket.newest,
                bracket.f_newest,
                bracket.opposite,
                bracket.f_opposite,
                False,
            )
            continue
        refusal = refusal if near.status == codes.OK else near.status
        bracket = seek(
            bracket, _mismatch(fluid, pair, near, T), P_STRIDE if by_T else T_STRIDE, low, high
        )
        if bracket.closed or (
            refusal != codes.OK and abs(bracket.newest - bracket.opposite) < 1e-7
        ):
            break
    return _why_not(bracket, pair, refusal, near)


@kernel
def without_temperature_or_pressure(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    """rho with s, h or u; s with h."""
    low, high = math.log(fluid[in_fluid.T_COLDEST]), math.log(fluid[in_fluid.T_LIMIT])
    bracket, refusal = (
        unopened(
            math.log(
                max(
                    0.9 * fluid[in_fluid.T_REDUCING],
                    min(fluid[in_fluid.T_IMMISCIBLE], largest(lowest_temperatures(fluid))),
                )
            )
        ),
        codes.OK,
    )
    for _ in range(MAX_STEPS):
        T = math.exp(bracket.trial)
        on_isotherm = Pair(codes.TEMPERATURE, T, pair.first_kind, pair.first)
        near = with_temperature_or_pressure(fluid, on_isotherm, split)
        state = _finish(fluid, pair, near, split)
        if state.status == codes.OK or _is_frozen_root(near, state, refusal):
            return state
        refusal = refusal if near.status == codes.OK else near.status
        bracket = seek(bracket, _mismatch(fluid, pair, near, T), T_STRIDE, low, high)
        if bracket.closed or (
            refusal != codes.OK and abs(bracket.newest - bracket.opposite) < 1e-5
        ):
            break
    return _why_not(bracket, pair, refusal, near)
