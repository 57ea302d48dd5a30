"""ISO 17584:2005, A.2: any method, within tolerances over the range that it claims."""

from collections.abc import Mapping

import numpy as np

from stdprops.backends.protocol import FloatArray
from stdprops.conformance import equations
from stdprops.conformance.claim import Claim
from stdprops.conformance.clauses.judging import Answers, compare
from stdprops.conformance.printed import caloric_tolerances, printed_columns, saturation_rows
from stdprops.conformance.reference import extent, standard_values, vaporisation
from stdprops.conformance.results import FluidResult
from stdprops.conformance.series import Check, Outcome, Series, States
from stdprops.quantities import JOULE_THOMSON, quantity

CLAUSE = "A.2"
ZERO_CELSIUS = 273.15

_RELATIVE = {
    "P": 0.002,
    "Dmass": 0.002,
    "Cvmass": 0.01,
    "Cpmass": 0.01,
    "speed_of_sound": 0.01,
    JOULE_THOMSON: 0.01,
}
# Of the change on vaporisation: the rule behind Table A.1.
_CALORIC = 0.002
# For each key: its column in Clause 5 and Table A.1, and the SI value of that column's unit.
_COLUMNS = {
    "T": ("t_C", 1.0),
    "P": ("p_MPa", 1e6),
    "Dmass": ("rho_kg_m3", 1.0),
    "Umass": ("u_kJ_kg", 1e3),
    "Hmass": ("h_kJ_kg", 1e3),
    "Smass": ("s_kJ_kgK", 1e3),
    "Cvmass": ("cv_kJ_kgK", 1e3),
    "Cpmass": ("cp_kJ_kgK", 1e3),
    "speed_of_sound": ("w_m_s", 1.0),
    JOULE_THOMSON: ("jt_K_MPa", 1e-6),
}
# In K/Pa. A cold liquid has about -0.3 K/MPa and a vapour 10 K/MPa or more.
_SMALL_JOULE_THOMSON = 0.1e-6


def tolerance(fluid: str, output: str, expected: FloatArray) -> FloatArray:
    """How far from `expected` a value may lie, in its SI unit."""
    if output in _RELATIVE:
        return np.abs(expected) * _RELATIVE[output]
    if not equations.in_standard(fluid):
        return np.broadcast_to(_CALORIC * vaporisation(fluid)[1][output], expected.shape)
    column, unit = _COLUMNS[output]
    return np.broadcast_to(caloric_tolerances()[fluid][column] * unit, expected.shape)


def tolerances_at(
    fluid: str, states: States, expected: Mapping[str, FloatArray]
) -> dict[str, FloatArray]:
    found = {key: tolerance(fluid, key, row) for key, row in expected.items() if key != "T"}
    if "T" in expected:
        # A saturation temperature may be as far out as 0.2 % of the vapour pressure moves it.
        found["T"] = np.full(len(states), np.nan)
        at = np.flatnonzero(~np.isnan(states.Q) & ~np.isnan(states.P))
        steps = [
            standard_values(fluid, States.given(P=states.P[at] * factor, Q=states.Q[at]), ["T"])
            for factor in (1 - _RELATIVE["P"], 1, 1 + _RELATIVE["P"])
        ]
        found["T"][at] = np.fmin(*np.diff([values["T"] for _, values in steps], axis=0))
    return found


def vapour_pressure_deviation(check: Check) -> float:
    """How far off, relatively, is the vapour pressure at a given saturation temperature.

    By Clausius and Clapeyron, ln p is nearly straight in 1/T, and the tolerance gives its slope.
    """
    with np.errstate(all="ignore"):
        in_tolerances = np.divide(check.deviation, check.tolerance) * check.expected / check.actual
        return float(np.expm1(_RELATIVE["P"] * in_tolerances))


def ratios(fluid: str, states: States, output: str, values: FloatArray) -> FloatArray:
    """The deviations of `values` in tolerances, with no allowance for another reference state."""
    states, expected = standard_values(fluid, states, [output])
    with np.errstate(all="ignore"):
        return (values - expected[output]) / tolerances_at(fluid, states, expected)[output]


def _distance_from_reference(states: States) -> FloatArray:
    """Least at saturated liquid at 0 °C, or else at the state nearest to that."""
    distance: FloatArray = np.abs(states.T - ZERO_CELSIUS) + 1e4 * states.region
    return distance


def judge(
    fluid: str, states: States, answers: Mapping[str, Answers], claim: Claim | None = None
) -> FluidResult:
    """Compare with the standard's equations or, for any other fluid, with the library's."""
    states, expected = standard_values(fluid, states, list(answers))
    tolerances = tolerances_at(fluid, states, expected)
    series, notes = compare(states, answers, expected, tolerances, _distance_from_reference(states))
    notes += _joule_thomson_notes(series)
    if equations.in_standard(fluid):
        basis, paper = "the equations of Clause 5", ""
    else:
        basis = "a published equation, for a fluid that the standard does not cover"
        paper = equations.citation(fluid)
        notes += _equation_notes(fluid, series)
    return FluidResult(fluid, CLAUSE, series, basis, claim, notes=(*notes,), equation=paper)


def _equation_notes(fluid: str, all_series: tuple[Series, ...]) -> list[str]:
    notes = []
    if caloric := [s.output for s in all_series if s.output not in (*_RELATIVE, "T")]:
        P, changes = vaporisation(fluid)
        limits = ", ".join(
            f"{quantity(key).symbol} {_CALORIC * changes[key]:.4g} {quantity(key).unit}"
            for key in caloric
        )
        notes.append(f"limits, 0.2 % of the change on boiling at {P / 1e3:.6g} kPa: {limits}")
    if estimated := equations.definition(fluid).estimated_pairs:
        pairs = ", ".join("/".join(pair.components) for pair in estimated)
        notes.append(
            f"no published parameters join {pairs}, so they are estimated, and the equation may "
            "itself be out by more than the tolerances"
        )
    return notes


def slight_failures(all_series: tuple[Series, ...]) -> int:
    """How many Joule-Thomson coefficients fail only because they are near zero."""
    return sum(
        int(np.count_nonzero(series.has(Outcome.FAILED) & is_slight))
        for series in all_series
        if series.output == JOULE_THOMSON
        # Only a deviation that would pass at an ordinary size is put down to the small size.
        for is_slight in [np.abs(series.actual - series.expected) <= 0.01 * _SMALL_JOULE_THOMSON]
    )


def _joule_thomson_notes(all_series: tuple[Series, ...]) -> list[str]:
    if not (count := slight_failures(all_series)):
        return []
    failed = sum(each.count(Outcome.FAILED) for each in all_series)
    return [
        f"{count} of {failed} failures lie where the Joule-Thomson coefficient is near "
        "zero, so that 1 % of it is next to nothing. They are out by 0.001 K/MPa at most, "
        "but the standard makes no allowance for that"
    ]


class PrintedTable:
    """A saturation table of Clause 5, by which the engine that A.2 relies on is itself judged."""

    def __init__(self, fluid: str, claim: Claim) -> None:
        self.fluid, self.claim = fluid, claim
        # The critical rows are nominal.
        rows = [r for r in saturation_rows() if r.fluid == fluid and r.point != "critical"]
        values = printed_columns(rows, {key: _COLUMNS[key] for key in ("T", "P")})[0]
        T, P = np.round(values["T"] + ZERO_CELSIUS, 6), values["P"]
        point = np.array([row.point for row in rows])
        is_blend = "triple" not in point
        by_pressure = is_blend | (point == "atmospheric")
        claimed = claim.covers(T, P) | (point == "triple") & claim.covers(T + 0.005, P)
        T[point == "triple"] = extent(fluid).T_min
        P[point == "atmospheric"] = 101325.0
        states = States.given(
            T=np.where(by_pressure, np.nan, T),
            P=np.where(by_pressure, P, np.nan),
            Q=[float(row.phase == "vapour") for row in rows],
        )
        at = np.flatnonzero(claimed) if claimed.any() else np.arange(len(rows))
        self.rows, self.states = [rows[index] for index in at], states.take(at)

    def judge(self, answers: Mapping[str, Answers]) -> FluidResult:
        states = standard_values(self.fluid, self.states, [])[0]
        expected, digits, errata = printed_columns(self.rows, {k: _COLUMNS[k] for k in answers})
        if "T" in expected:
            expected["T"] += ZERO_CELSIUS
        allowed = tolerances_at(self.fluid, states, expected)
        tolerances = {key: np.fmax(allowed[key], digits[key]) for key in answers}
        distance = _distance_from_reference(states)
        series, notes = compare(states, answers, expected, tolerances, distance, errata)
        basis = (
            "the printed tables of Clause 5, because these are the values of the engine that A.2 "
            "compares with; a tolerance finer than the last printed digit is widened to that digit"
        )
        return FluidResult(self.fluid, CLAUSE, series, basis, self.claim, notes=tuple(notes))
