"""The states at which two backends are compared, and what each gives there."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from stdprops.api.working_fluid import route
from stdprops.backends.protocol import Backend, FloatArray, Request, Status
from stdprops.comparison.results import PROPERTIES
from stdprops.errors import UnsupportedError
from stdprops.subjects.program import Program

States = list[dict[str, float]]

# The reference state of ISO 17584, Clause 4.2.
ANCHOR = {"T": 273.15, "Q": 0.0}
_SATURATION_TEMPERATURES = 20
_ISOTHERMS = 16
_ISOBARS = 10
_LOWEST_PRESSURE = 1e4
_PRESSURE_LIMIT_IF_UNSTATED = 1e7
# Two equations differ in their critical points and vapour pressures. Closer than this, they
# would be compared in different phases.
_HIGHEST_REDUCED_TEMPERATURE = 0.98
_SATURATION_MARGIN = 1.05


@dataclass(frozen=True)
class Answers:
    """The outputs that a side gives at some state, with NaN at the others."""

    values: dict[str, FloatArray]
    reason: Callable[[int, str], str]


@dataclass(frozen=True)
class Side:
    """A backend and its own name for the fluid."""

    backend: Backend
    fluid: str

    def constant(self, key: str) -> float | None:
        with suppress(Exception):
            value = float(self.backend.evaluate(Request(self.fluid, (key,))).values[key][0])
            return value if 0 < value < math.inf else None
        return None

    def table(self, outputs: Sequence[str], states: States) -> dict[str, FloatArray]:
        """The outputs that are offered for these states, which share their input keys."""
        if not states or not outputs:
            return {}
        with suppress(Exception):
            return self._together(outputs, states)
        # One output that is not offered, or one bad state, must not hide the rest.
        columns = {}
        for output in outputs:
            with suppress(UnsupportedError):
                columns[output] = self._alone(output, states)
        return columns

    def reason(self, output: str, state: dict[str, float]) -> str:
        try:
            answer = self.backend.evaluate(Request(self.fluid, (output,), _columns([state])))
            return str(answer.explain(0, output)) if answer.explain else "no reason is given"
        except Exception as error:
            return f"{type(error).__name__}: {error}"

    def _together(self, outputs: Sequence[str], states: States) -> dict[str, FloatArray]:
        answer = self.backend.evaluate(Request(self.fluid, tuple(outputs), _columns(states)))
        rows = np.array([answer.values[key] for key in outputs], dtype=np.float64)
        rows = rows.reshape(len(outputs), len(states))
        rows[np.isinf(rows)] = np.nan
        if answer.status is not None:
            rows[:, np.asarray(answer.status) > Status.EXTRAPOLATED] = np.nan
        return dict(zip(outputs, rows, strict=True))

    def _alone(self, output: str, states: States) -> FloatArray:
        try:
            return self._together([output], states)[output]
        except UnsupportedError:
            raise
        except Exception:
            values = np.full(len(states), np.nan)
            for index, state in enumerate(states):
                with suppress(Exception):
                    values[index] = self._together([output], [state])[output][0]
            return values


def survey(first: Side, second: Side) -> tuple[States, Answers, Answers]:
    """A grid over the range that both sides state, and each side's answers on it."""
    sides = stating = (first, second)
    if all(isinstance(side.backend, Program) for side in sides):
        # A program is asked for no constants, so two are compared over our own equation's range.
        backend, fluid, _ = route(first.fluid)
        stating = (Side(backend, fluid),) * 2

    def stated(key: str) -> list[float]:
        return [value for side in stating if (value := side.constant(key)) is not None]

    lows, critical = stated("T_min") or stated("T_triple"), stated("T_critical")
    highs = stated("T_max") or critical
    names = f"{first.backend.name} and {second.backend.name}"
    if not lows or not highs:
        raise UnsupportedError(f"{names} state no T_min and T_max for {first.fluid}")
    low, high = max(lows), min(highs)
    if low >= high:
        raise UnsupportedError(f"{names} share no range of temperature for {first.fluid}")
    top = min([high, *(_HIGHEST_REDUCED_TEMPERATURE * value for value in critical)])
    saturated = _saturated(low, top) if low < top else []
    p_max = min(stated("P_max"), default=_PRESSURE_LIMIT_IF_UNSTATED)
    single = _single_phase(sides, low, high, p_max, max(critical, default=high))
    outputs = list(PROPERTIES)
    groups = [
        (saturated, outputs),
        (single, [key for key in outputs if key not in ("P", "surface_tension")]),
    ]
    tables = [[side.table(keys, states) for states, keys in groups] for side in sides]
    return (
        saturated + single,
        _answers(first, groups, tables[0], tables[1]),
        _answers(second, groups, tables[1], tables[0]),
    )


def critical_region(sides: Sequence[Side]) -> States:
    """Clear of each side's own critical point and saturation line, by a little."""
    T_c, p_c = (
        [v for side in sides if (v := side.constant(key))] for key in ("T_critical", "p_critical")
    )
    if not (T_c and p_c):
        return []
    around = [
        {"T": max(T_c) * T, "P": max(p_c) * p}
        for T in (1.002, 1.01, 1.03)
        for p in (0.95, 1.02, 1.1, 1.3)
    ]
    below = [
        {"T": min(T_c) * T, "P": max(p_c) * p} for T in (0.985, 0.995) for p in (0.8, 1.02, 1.3)
    ]
    return below + around


def _saturated(low: float, high: float) -> States:
    temperatures = set(np.linspace(low, high, _SATURATION_TEMPERATURES).tolist())
    if low <= ANCHOR["T"] <= high:
        temperatures.add(ANCHOR["T"])
    return [{"T": T, "Q": Q} for T in sorted(temperatures) for Q in (0.0, 1.0)]


def _single_phase(
    sides: Sequence[Side], low: float, high: float, p_max: float, critical: float
) -> States:
    # Even steps in ln T keep liquid states in the grid when T_max is far above critical.
    temperatures = np.geomspace(low, high, _ISOTHERMS).tolist()
    pressures = np.geomspace(min(_LOWEST_PRESSURE, p_max / 100), p_max, _ISOBARS).tolist()
    ends = [{"T": T, "Q": Q} for T in temperatures if T < critical for Q in (0.0, 1.0)]
    boundaries: dict[float, list[float]] = {}
    for side in sides:
        for state, p in zip(ends, side.table(["P"], ends).get("P", ()), strict=False):
            if not math.isnan(p):
                boundaries.setdefault(state["T"], []).append(p)

    def clear(T: float, p: float) -> bool:
        near = boundaries.get(T)
        return not near or not min(near) / _SATURATION_MARGIN < p < max(near) * _SATURATION_MARGIN

    return [{"T": T, "P": p} for T in temperatures for p in pressures if clear(T, p)]


def _answers(
    side: Side,
    groups: Sequence[tuple[States, list[str]]],
    own: list[dict[str, FloatArray]],
    other: list[dict[str, FloatArray]],
) -> Answers:
    size = sum(len(states) for states, _ in groups)
    values = {key: np.full(size, np.nan) for key in PROPERTIES}
    asked: States = []
    for (states, outputs), table, others in zip(groups, own, other, strict=True):
        if not table and "Dmass" in others:
            # A transport model may take nothing but temperature and density.
            densities = zip(states, others["Dmass"].tolist(), strict=True)
            by_density = [{"T": state["T"], "Dmass": rho} for state, rho in densities]
            if table := side.table([key for key in outputs if key != "Dmass"], by_density):
                states = by_density
        for key, column in table.items():
            values[key][len(asked) : len(asked) + len(states)] = column
        asked += states
    return Answers(
        {key: column for key, column in values.items() if not np.isnan(column).all()},
        lambda index, output: side.reason(output, asked[index]),
    )


def _columns(states: States) -> dict[str, FloatArray]:
    return {key: np.array([state[key] for state in states]) for key in states[0]}
