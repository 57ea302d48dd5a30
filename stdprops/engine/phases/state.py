"""What every solver returns."""

import math
from typing import NamedTuple

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined
from stdprops.engine.eos.point import Point, slopes
from stdprops.engine.layout import in_fluid

SINGLE_PHASE = -1.0
# A limit is inside the range, also when a solver comes back to it with some rounding.
LIMIT_SLACK = 1e-9
# Less than this would underflow.
LEAST_INPUT = 1e-280


class State(NamedTuple):
    status: int
    T: float
    p: float
    rho: float
    h: float
    s: float
    quality: float


class Pair(NamedTuple):
    """The two quantities that fix a state, and their values."""

    first_kind: int
    first: float
    second_kind: int
    second: float


@inlined
def failure(status: int) -> State:
    return State(status, math.nan, math.nan, math.nan, math.nan, math.nan, math.nan)


@inlined
def stepped(point: Point, step_T: float, step_rho: float) -> State:
    """The state a small step in ln T and ln rho from `point`, which saves the last evaluation."""
    p = slopes(point, codes.PRESSURE)
    h = slopes(point, codes.ENTHALPY)
    s = slopes(point, codes.ENTROPY)
    return State(
        codes.OK,
        point.T + point.T * step_T,
        p.value + p.by_T * step_T + p.by_rho * step_rho,
        point.rho + point.rho * step_rho,
        h.value + h.by_T * step_T + h.by_rho * step_rho,
        s.value + s.by_T * step_T + s.by_rho * step_rho,
        SINGLE_PHASE,
    )


@inlined
def value_of(state: State, kind: int) -> float:
    """T, p, rho, s, h or u."""
    if kind == codes.TEMPERATURE:
        return state.T
    if kind == codes.PRESSURE:
        return state.p
    if kind == codes.DENSITY:
        return state.rho
    if kind == codes.ENTROPY:
        return state.s
    if kind == codes.ENTHALPY:
        return state.h
    return state.h - state.p / state.rho


@inlined
def is_split(state: State) -> bool:
    """Whether both phases are there in some amount."""
    return 0.0 < state.quality < 1.0


@inlined
def _is_valid(kind: int, value: float) -> bool:
    if codes.is_quality(kind):
        return 0.0 <= value <= 1.0
    return (LEAST_INPUT if codes.is_T_p_or_rho(kind) else -math.inf) < value < math.inf


@inlined
def input_status(pair: Pair) -> int:
    if _is_valid(pair.first_kind, pair.first) and _is_valid(pair.second_kind, pair.second):
        return codes.OK
    is_nan = math.isnan(pair.first) or math.isnan(pair.second)
    return codes.NAN_INPUT if is_nan else codes.INVALID_INPUT


@inlined
def temperature_status(fluid: Pointer, T: float) -> int:
    if fluid[in_fluid.T_COLDEST] * (1.0 - LIMIT_SLACK) > T:
        return codes.TOO_COLD
    if fluid[in_fluid.T_LIMIT] * (1.0 + LIMIT_SLACK) < T:
        return codes.TOO_HOT
    return codes.OK


@inlined
def is_below(fluid: Pointer, limit: int, T: float) -> bool:
    """Whether `T` is below the temperature at the slot `limit`."""
    return fluid[limit] * (1.0 - LIMIT_SLACK) > T


@inlined
def with_status(state: State, status: int) -> State:
    return State(status, state.T, state.p, state.rho, state.h, state.s, state.quality)


@inlined
def with_quality(state: State, quality: float) -> State:
    return State(state.status, state.T, state.p, state.rho, state.h, state.s, quality)


@inlined
def is_overcompressed(fluid: Pointer, state: State) -> bool:
    return (
        state.p > fluid[in_fluid.P_MAX] * (1.0 + LIMIT_SLACK)
        or state.rho > fluid[in_fluid.RHO_MAX] * (1.0 + LIMIT_SLACK)
    ) and state.quality < 0.0
