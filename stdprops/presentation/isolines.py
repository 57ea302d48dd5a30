"""The region that a chart covers, and the lines of constant properties within it."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real

import numpy as np
from matplotlib.ticker import MaxNLocator

from stdprops._support.units import Unit, significant
from stdprops.api.envelope import PhaseEnvelope
from stdprops.api.state import State, state
from stdprops.backends.protocol import FloatArray, Status
from stdprops.errors import InputError
from stdprops.keys import out_of_range
from stdprops.presentation.measures import round_numbers, shown_unit

Curve = dict[str, FloatArray]
"""SI values along a line, by key, with NaN where it is not drawn."""

_KEYS = ("T", "P", "Hmass", "Smass", "Dmass", "Qmass")
_POINTS = 400
_MOST_ISOBARS, _MOST_ISOCHORES = 18, 16
_SERIES = ((1, 1.5, 2, 3, 4, 5, 6, 8), (1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1,))
_LOWEST_PRESSURE = 5e4
_DEEPEST_VACUUM = 500.0
_NARROWEST = 1.01
_COLD_EVAPORATOR = 253.15
_HOT_DISCHARGE = 433.15


@dataclass(frozen=True)
class Region:
    fluid: str
    envelope: PhaseEnvelope
    p_min: float
    p_max: float
    T_max: float
    cold: State
    """The saturated liquid at the lowest pressure, or the coldest one if there is none."""
    hot: State
    """The vapour at the lowest pressure and the highest temperature."""


def chart_region(
    fluid: str,
    envelope: PhaseEnvelope,
    cycle: State | None,
    p_min: float | None,
    p_max: float | None,
) -> Region:
    """Where equipment works, widened to hold the cycle."""
    critical = envelope.critical
    lowest, highest = float(envelope.bubble.P[0]) * (1 + 1e-9), critical.pmax
    cold = float(np.interp(_COLD_EVAPORATOR, envelope.dew.T, envelope.dew.P))
    low = min(_LOWEST_PRESSURE, max(cold, _DEEPEST_VACUUM), critical.P / 20)
    high = max(2.5 * critical.P, min(1.3 * envelope.cricondenbar.P, 5 * critical.P))
    # Steam is superheated further than a refrigerant, and a cryogen's dome must stay in sight.
    superheat = max(60, critical.T - _HOT_DISCHARGE + 20)
    T_max = min(max(envelope.cricondentherm.T + superheat, _HOT_DISCHARGE), 2 * critical.T)
    if cycle is not None:
        low, high = min(low, 0.7 * cycle.P.min()), max(high, 1.4 * cycle.P.max())
        T_max = max(T_max, cycle.T.max() + 20)
    if not all(p is None or isinstance(p, Real) for p in (p_min, p_max)):
        raise InputError("p_min and p_max are numbers, in Pa")
    # A mixture's bubble line may end far above the pressures at which its vapour condenses.
    boiling = lowest
    if boiling > low and envelope.dew.P[0] < 0.99 * boiling:
        lowest = float(envelope.dew.P[0]) * (1 + 1e-9)
    low = max(low, lowest) if p_min is None else p_min
    high = min(high, highest) if p_max is None else p_max
    if not lowest <= low < critical.P:
        raise out_of_range(
            InputError, "P", low, lowest, critical.P, "the lowest pressure must be from "
        )
    if not (least := _NARROWEST * low) <= high <= highest:
        raise out_of_range(
            InputError, "P", high, least, highest, "the highest pressure must be from "
        )
    T_max = min(T_max, critical.Tmax)
    liquid = {"P": low} if low >= boiling else {"T": envelope.bubble.T[0]}
    ends = (
        state(fluid, phase=None, root=None, basis=None, Q=0, **liquid),
        state(fluid, P=low, T=T_max),
    )
    return Region(fluid, envelope, low, high, T_max, *(end.raise_for_status() for end in ends))


def curve(states: State, single_phase: bool = False) -> Curve:
    """Nothing is drawn outside the range of the equation."""
    drawn = states.status == Status.OK
    if single_phase:
        drawn &= states.phase != "twophase"
    return {key: np.where(drawn, states[key], np.nan) for key in _KEYS}


def isolines(region: Region, key: str, units: str) -> dict[float, Curve]:
    """Lines of constant `key`, by their round values in the chart's units."""
    unit, top = shown_unit(key, units), region.p_max
    if key == "Hmass":
        # They end on the highest isobar, not in mid-air.
        top = max(shown_unit("P", units).to_si(list(_levels(region, "P", units))), default=top)
    return {
        significant(value, 9) + 0.0: _isoline(region, key, float(unit.to_si(value)), top)
        for value in _levels(region, key, units)
    }


def log_levels(low: float, high: float, most: int) -> list[float]:
    """The finest round values, up to about `most` of them, for a logarithmic scale."""
    if high < 3 * low:
        ticks = MaxNLocator(most // 2 + 1, steps=[1, 2, 5, 10]).tick_values(low, high)
        return [level for tick in ticks if low <= (level := significant(tick, 12)) <= high]
    choices = [round_numbers(low, high, leading) for leading in _SERIES]
    return next((levels for levels in choices if len(levels) <= most), choices[-1])


def pressure_levels(low: float, high: float, unit: Unit, most: int) -> list[float]:
    """Round values of `unit` between two pressures in Pa, spread evenly in the logarithm."""
    ends = unit.from_si([low, high]).tolist()
    if not unit.gauge:
        return log_levels(ends[0], ends[1], most)
    if high < 3 * low:
        ticks = MaxNLocator(most // 2 + 1, steps=[1, 2, 5, 10]).tick_values(*ends)
        return [significant(tick, 12) for tick in ticks if ends[0] <= tick <= ends[1]]
    # The roundest come first, and each keeps its neighbours at a distance.
    span = 1e-3 * unit.offset / unit.scale, max(map(abs, ends))
    sizes = [round_numbers(*span, leading)[::-1] for leading in _SERIES[::-1]]
    candidates = [0.0, *(sign * size for series in sizes for size in series for sign in (1, -1))]
    if 5 * low < unit.offset:
        # A deep vacuum differs from the atmosphere in its later digits only.
        deep = unit.from_si(np.geomspace(low, unit.offset / 5, _POINTS))
        candidates += [significant(value, digits) for digits in (1, 2, 3, 4) for value in deep]
    room, chosen = np.log(high / low) / most, dict[float, float]()
    for level in candidates:
        if ends[0] <= level <= ends[1]:
            height = float(np.log(unit.to_si(level)))
            if all(abs(height - other) > 0.7 * room for other in chosen.values()):
                chosen[level] = height
    return sorted(chosen)


def _levels(region: Region, key: str, units: str) -> Iterable[float]:
    unit, critical = shown_unit(key, units), region.envelope.critical
    if key == "Qmass":
        return np.arange(1, 10) / 10
    if key == "P":
        return pressure_levels(region.p_min, region.p_max, unit, _MOST_ISOBARS)
    if key == "Dmass":
        # The isotherms' labels take the foot of the chart.
        thinnest = region.hot.Dmass * (region.p_max / region.p_min) ** 0.12
        low, high = unit.from_si([thinnest, critical.Dmass])
        return log_levels(low, high, _MOST_ISOCHORES)
    start = region.cold[key]
    if key == "Smass":
        # The dew line of a heavy molecule leans over, far past the critical point's entropy.
        start = min(critical.Smass, state(region.fluid, P=region.p_min, Q=1).Smass)
    low, high = unit.from_si([start, region.hot[key]])
    count = {"T": 28, "Smass": 26, "Hmass": 22}[key]
    ticks = MaxNLocator(count, steps=[1, 2, 2.5, 5, 10] if key == "Hmass" else [1, 2, 5, 10])
    return [float(tick) for tick in ticks.tick_values(low, high) if low < tick <= high + 1e-9]


def _isoline(region: Region, key: str, value: float, p_max: float) -> Curve:
    fluid, qualities = region.fluid, np.linspace(0, 1, 21)
    pressures = np.geomspace(region.p_min, p_max, _POINTS)
    if key == "Qmass":
        # The lines crowd together and turn sharply just below the critical point.
        top = region.envelope.critical.P
        P = top * (region.p_min / top) ** (np.linspace(1, 0.01, _POINTS // 4) ** 2)
        return curve(state(fluid, P=P, Qmass=value))
    if key == "T":
        parts = state(fluid, T=value, P=pressures), state(fluid, T=value, Q=qualities)
        return _merged(parts, "Dmass")
    if key == "P":
        T = np.linspace(region.cold.T, region.T_max, _POINTS)
        return _merged((state(fluid, P=value, T=T), state(fluid, P=value, Q=qualities)), "Smass")
    states = state(fluid, phase=None, root=None, basis=None, P=pressures, **{key: value})
    return curve(states, single_phase=key != "Hmass")


def _merged(parts: Iterable[State], along: str) -> Curve:
    """One line from its single-phase and two-phase parts, so that its corners are exact."""
    curves = [curve(part) for part in parts]
    joined = {key: np.concatenate([part[key] for part in curves]) for key in _KEYS}
    order = np.argsort(joined[along])[: np.isfinite(joined[along]).sum()]
    return {key: values[order] for key, values in joined.items()}
