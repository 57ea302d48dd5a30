"""One property at solved states, and the cause of each refusal."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stdprops._message import Message
from stdprops.backends.boychuk import equations
from stdprops.backends.boychuk.equations import Table
from stdprops.backends.boychuk.fluids import ThesisFluid, densities
from stdprops.backends.protocol import FloatArray, Request
from stdprops.errors import Cause, RangeError, StdpropsError
from stdprops.keys import limit, out_of_range

TO_SI = {"viscosity": 1e-6, "conductivity": 1e-3}
# In K MPa. Past it, Equation 3.16 swings away from 3.12 and turns negative for R134a.
DIRECT_CONDUCTIVITY_LIMIT = 300.0
# A state on a limit stays inside it after a solver's rounding.
_SLACK = 1e-9

Mask = NDArray[np.bool_]


class States(NamedTuple):
    T: FloatArray
    p: FloatArray
    """In MPa."""
    rho: FloatArray
    Q: FloatArray


def _outside(values: FloatArray, low: float, high: float) -> Mask:
    return (values < low * (1 - _SLACK)) | (values > high * (1 + _SLACK))


class Answer:
    """Values in SI, NaN where refused, and the refusals in order of precedence."""

    def __init__(self, fluid: ThesisFluid, output: str, states: States) -> None:
        self._fluid, self._output, self._states = fluid, output, states
        self._refusals: list[tuple[Mask, Callable[[int], StdpropsError]]] = []
        with np.errstate(all="ignore"):
            if fluid.checked:
                self._refuse((states.Q > 0.0) & (states.Q < 1.0), "the state is two-phase")
            values = self._pure() if len(fluid.components) == 1 else self._mixture()
            if fluid.checked:
                self._refuse(values <= 0.0, "the equation's result is not positive")
            self._refuse(~np.isfinite(values), "the equation has no finite result")
        refused = np.logical_or.reduce([mask for mask, _ in self._refusals])
        self.values: FloatArray = np.where(refused, np.nan, values * TO_SI[output])

    def error(self, index: int) -> StdpropsError:
        return next(error(index) for mask, error in self._refusals if mask[index])

    def _refuse(self, mask: Mask, cause: str) -> None:
        self._refusals.append((mask, lambda _: RangeError(cause)))

    def _within(self, key: str, values: FloatArray, low: float, high: float, start: str) -> None:
        self._refusals.append(
            (
                _outside(values, low, high),
                lambda index: out_of_range(RangeError, key, values[index], low, high, start),
            )
        )

    def _stated_range(self, table: Table, owner: str) -> None:
        stated = f"is outside the range stated for {owner}, "
        low, high = table["T_K"]
        self._within("T", self._states.T, low, high, f"the temperature {stated}")
        low, high = table.get("p_MPa") or (0.0, table["p_max_MPa"])
        self._within("P", 1e6 * self._states.p, 1e6 * low, 1e6 * high, f"the pressure {stated}")

    def _table(self, name: str) -> Table:
        table: Table = equations.coefficients()["pure"][name][self._output]
        return table

    def _pure(self) -> FloatArray:
        (name,), (T, p, rho, _) = self._fluid.components, self._states
        table = self._table(name)
        if not self._fluid.direct:
            if self._fluid.checked:
                self._stated_range(table, name)
            return equations.pure(table, T, equations.excess_density(name, T, rho))
        if self._fluid.checked:
            self._refuse(rho > _critical(name)[0], "the direct forms are for gas, not liquid")
            self._stated_range(table["direct"], f"the direct form of {name}")
            if self._output == "conductivity":
                self._refuse(
                    T * (p - equations.ATMOSPHERE) > DIRECT_CONDUCTIVITY_LIMIT * (1 + _SLACK),
                    f"Equation 3.16 fails past T (p - 0.1) = {DIRECT_CONDUCTIVITY_LIMIT:g} K MPa",
                )
        return equations.direct(table, T, p)

    def _mixture(self) -> FloatArray:
        names, T, p = self._fluid.components, self._states.T, self._states.p
        table = equations.coefficients()["mixture"]["/".join(names)][self._output]
        # Each component is taken pure, in its own stable phase at the mixture's T and p.
        inputs = {"T": T, "P": p * 1e6}
        rhos = [densities().evaluate(Request(n, ("Dmass",), inputs)).values["Dmass"] for n in names]
        if self._fluid.checked:
            self._mixture_limits(table, rhos)
        total = np.zeros_like(T)
        for name, x, rho, c in zip(names, self._fluid.fractions, rhos, table["c"], strict=True):
            self._refuse(np.isnan(rho), f"pure {name} has no single density at this T and p")
            excess = equations.excess_density(name, T, rho)
            total += equations.share(c, x, equations.pure(self._table(name), T, excess), excess)
        return total

    def _mixture_limits(self, table: Table, rhos: list[FloatArray]) -> None:
        names, states = self._fluid.components, self._states
        pair = "/".join(names)
        dense = [rho > _critical(name)[0] for name, rho in zip(names, rhos, strict=True)]
        for k, name in enumerate(names):
            other = names[1 - k]
            gas = (rhos[1 - k] <= _critical(other)[0]) & (states.p < _critical(other)[1])
            cause = f"split state: at this T and p pure {name} is liquid-like and {other} is gas"
            self._refuse(dense[k] & gas, cause)
        if table["phase"] == "gas":
            cause = "the equation is for gas, and a pure component is above its critical density"
            self._refuse(dense[0] | dense[1], cause)
        elif table["phase"] == "liquid":
            self._refuse(~(dense[0] & dense[1]), "the equation needs both components liquid")
        low, high = table["x1"]
        cause = f"the mole fraction of {names[0]} is outside the stated {low:g} to {high:g}"
        self._refuse(_outside(np.full_like(states.T, self._fluid.fractions[0]), low, high), cause)
        self._stated_range(table, pair)
        for name in names:
            self._stated_range(self._table(name), f"the component {name}")
        low, high = table.get("rho_min_kg_m3", 0.0), table.get("rho_max_kg_m3", np.inf)
        side, kind = ("below", Cause.BELOW_RANGE) if low else ("above", Cause.ABOVE_RANGE)
        text = Message(f"the density is {side} the stated ", limit("Dmass", low or high))
        self._refusals.append(
            (_outside(states.rho, low, high), lambda _: RangeError(text, cause=kind))
        )


@cache
def _critical(name: str) -> tuple[float, float]:
    """Density in kg/m3 and pressure in MPa."""
    model = densities().helmholtz_model(name)
    return model.constant("rhomass_critical"), model.constant("p_critical") / 1e6
