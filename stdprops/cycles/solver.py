"""The pressures and enthalpies round a cycle, for one set of conditions or for arrays of them."""

import warnings
from typing import Any, NamedTuple

import numpy as np

from stdprops._message import Message
from stdprops.api.state import State
from stdprops.api.warn import issue_warnings
from stdprops.cycles.refrigerant import Refrigerant
from stdprops.errors import Cause, InputError, RangeWarning, StdpropsWarning
from stdprops.keys import limit, measure

_MEAN_TOLERANCE, _MEAN_STEPS = 1e-7, 60  # in K; a step gains about a digit
# The search for the best pressure: each round narrows it eightfold, to some 10 Pa in the end.
_TRIALS, _ROUNDS = 17, 7
_HIGHEST_TRIAL = 4.0  # times the critical pressure
_OFF_BUBBLE_POINT = 1e-4
_BEYOND_BUBBLE_POINT = 1e-6  # in K


class Conditions(NamedTuple):
    """The numbers of a `Cycle`, as arrays of one shape or None."""

    evaporating_T: Any
    evaporating_P: Any
    condensing_T: Any
    condensing_P: Any
    superheat: Any
    subcooling: Any
    outlet_T: Any
    efficiency: Any
    internal_exchanger: Any


class Circuit(NamedTuple):
    """Two pressures and five enthalpies. All are NaN where the cycle cannot run."""

    low: Any
    high: Any
    evaporated: Any
    suction: Any
    discharge: Any
    condensed: Any
    valve: Any


def solve(fluid: Refrigerant, given: Conditions, by_mean: bool) -> Circuit:
    """With neither a condensing temperature nor a pressure, the best pressure is found."""
    solver = _Solver(fluid, given, by_mean, raises=not np.ndim(given.efficiency))
    if given.condensing_P is not None:
        high = given.condensing_P
    elif given.condensing_T is not None:
        high = solver.condensing_pressure()
    else:
        high = solver.best_pressure()
    circuit = solver.circuit(high)
    if given.outlet_T is not None:
        solver.warn_of_vapour_at_outlet(circuit)
    if given.outlet_T is not None or given.subcooling.any():
        solver.warn_of_cold_liquid(circuit)
    return circuit


class _Solver:
    def __init__(self, fluid: Refrigerant, given: Conditions, by_mean: bool, raises: bool) -> None:
        self.fluid, self.given, self.by_mean, self.raises = fluid, given, by_mean, raises
        self.p_critical = fluid.constant("p_critical")
        if raises and np.isnan(self.p_critical):
            cause = fluid.state(P=1e5, Q=1).message()
            raise InputError(cause or f"no critical point of {fluid} is found")

    def at(self, **inputs: Any) -> State:
        found = self.fluid.state(**inputs)
        return found.raise_for_status() if self.raises else found

    def unless(self, is_wrong: Any, value: Any, cause: str) -> Any:
        if self.raises and is_wrong:
            raise InputError(cause)
        return np.where(is_wrong, np.nan, value)

    def dew_pressure(self, T: Any) -> Any:
        T_critical = self.fluid.constant("T_critical")
        if self.raises and T >= T_critical:
            raise InputError(
                Message(
                    f"{self.fluid} has no dew point above ",
                    limit("T", T_critical, 5),
                    "; for a transcritical cycle, give the high pressure, or 'best', and the gas "
                    "cooler's outlet temperature",
                ),
                cause=Cause.NO_SATURATION,
            )
        return self.at(T=np.where(T < T_critical, T, np.nan), Q=1).P

    def saturation_pressure(self, T: Any, cold_end: Any) -> Any:
        """`cold_end` gives, for a pressure, the temperature at the other end of the glide."""
        dew = T
        for _ in range(_MEAN_STEPS):
            P = self.dew_pressure(dew)
            if not self.by_mean:
                return P
            miss = T - (dew + cold_end(P)) / 2
            if not (unsettled := np.abs(miss) > _MEAN_TOLERANCE).any():
                return np.where(np.isnan(miss), np.nan, P)
            dew = dew + miss
        return self.unless(unsettled, P, "no pressure was found for this mean temperature")

    def condensing_pressure(self) -> Any:
        return self.saturation_pressure(self.given.condensing_T, lambda P: self.at(P=P, Q=0).T)

    def off_saturation(self, P: Any, quality: int, difference: Any) -> Any:
        saturated = self.at(P=P, Q=quality)
        if not difference.any():
            return saturated.Hmass
        T = np.where(difference == 0, np.nan, saturated.T + difference)
        return np.where(difference == 0, saturated.Hmass, self.at(P=P, T=T).Hmass)

    def condensed(self, high: Any) -> Any:
        if self.given.outlet_T is not None:
            return self.at(P=high, T=self.given.outlet_T).Hmass
        cause = "a transcritical cycle needs the gas cooler's outlet temperature"
        high = self.unless(high >= self.p_critical, high, cause)
        return self.off_saturation(high, 0, -self.given.subcooling)

    def exchanged(self, low: Any, high: Any, evaporated: Any, condensed: Any) -> Any:
        """A share of the heat that would bring either stream to the other's inlet temperature."""
        effectiveness = self.given.internal_exchanger
        if not effectiveness.any():
            return 0.0
        cold, warm = self.at(P=low, H=evaporated).T, self.at(P=high, H=condensed).T
        heating = self.at(P=low, T=warm).Hmass - evaporated
        cooling = condensed - self.at(P=high, T=cold).Hmass
        most = np.maximum(np.minimum(heating, cooling), 0.0)
        return np.where(effectiveness == 0, 0.0, effectiveness * most)

    def circuit(self, high: Any) -> Circuit:
        given = self.given

        def inlet_T(low: Any) -> Any:
            evaporated, condensed = (
                self.off_saturation(low, 1, given.superheat),
                self.condensed(high),
            )
            return self.at(P=low, H=condensed - self.exchanged(low, high, evaporated, condensed)).T

        low = given.evaporating_P
        if low is None:
            low = self.saturation_pressure(given.evaporating_T, inlet_T)
        cause = "the evaporating pressure must be below the critical pressure"
        low = self.unless(low >= self.p_critical, low, cause)
        cause = "the condensing pressure must be above the evaporating pressure"
        high = self.unless(high <= low, high, cause)
        evaporated, condensed = self.off_saturation(low, 1, given.superheat), self.condensed(high)
        heat = self.exchanged(low, high, evaporated, condensed)
        cause = "the cycle takes in no heat: its outlet temperature is too high"
        valve = self.unless(condensed - heat >= evaporated, condensed - heat, cause)
        suction = evaporated + heat
        isentropic = self.at(P=high, S=self.at(P=low, H=suction).Smass).Hmass
        discharge = suction + (isentropic - suction) / given.efficiency
        has_failed = np.isnan(discharge + valve)
        parts = low, high, evaporated, suction, discharge, condensed, valve
        return Circuit(*(np.where(has_failed, np.nan, part) for part in parts))

    def warn_of_vapour_at_outlet(self, circuit: Circuit) -> None:
        """Such a cycle can be computed, but is nearly always a slip. So is the next."""
        high = np.where(circuit.high < self.p_critical, circuit.high, np.nan)
        bubble, outlet = np.ravel(self.fluid.state(P=high, Q=0).T), np.ravel(self.given.outlet_T)
        if not (is_warm := outlet > bubble + _BEYOND_BUBBLE_POINT).any():
            return
        at = is_warm.argmax()
        is_dry = outlet[at] >= np.ravel(self.fluid.state(P=high, Q=1).T)[at]
        text = Message(
            f"{self.fluid} {'does not condense' if is_dry else 'condenses only in part'}: ",
            "the outlet, at ",
            measure("T", outlet[at], 5),
            ", is above the bubble point, ",
            limit("T", bubble[at], 5),
            "; lower the outlet temperature or raise the high pressure",
        )
        issue_warnings([StdpropsWarning(text)])

    def warn_of_cold_liquid(self, circuit: Circuit) -> None:
        liquid = np.ravel(self.fluid.state(P=circuit.high, H=circuit.condensed).T)
        boiling = np.ravel(self.fluid.state(P=circuit.low, Q=0).T)
        if not (is_cold := liquid < boiling - _BEYOND_BUBBLE_POINT).any():
            return
        text = Message(
            f"the liquid of {self.fluid}, at ",
            measure("T", liquid[is_cold.argmax()], 5),
            ", is colder than the evaporator, at ",
            limit("T", boiling[is_cold.argmax()], 5),
            "; the COP leaves out the work of cooling it, and may exceed Carnot's",
        )
        issue_warnings([StdpropsWarning(text)])

    def best_pressure(self) -> Any:
        """From the outlet's bubble point, or else the critical pressure, upwards."""
        trial = _Solver(self.fluid, self.given, self.by_mean, raises=False)
        bubble = trial.at(T=self.given.outlet_T, Q=0).P * (1 + _OFF_BUBBLE_POINT)
        highest = _HIGHEST_TRIAL * self.p_critical
        low = np.where(np.isnan(bubble), self.p_critical, bubble)
        high = np.full_like(low, highest)
        with warnings.catch_warnings():
            # Only the cycle that is chosen has to lie within the equation's range.
            warnings.simplefilter("ignore", RangeWarning)
            for _ in range(_ROUNDS):
                found = trial.circuit(np.linspace(low, high, _TRIALS))
                cop = (found.evaporated - found.valve) / (found.discharge - found.suction)
                step = (high - low) / (_TRIALS - 1)
                best = low + step * np.nan_to_num(cop).argmax(axis=0)
                low, high = np.maximum(low, best - step), np.minimum(high, best + step)
        cause = f"the COP still rises at {_HIGHEST_TRIAL:g} times the critical pressure"
        return self.unless(best > highest * (1 - 1e-6), best, cause)
