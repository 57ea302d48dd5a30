"""teqp as the judge of a mixture's state: its pressure, its equilibrium and its stability.

Components come from CoolProp's records and published pairs from the sources of the library, so
that only an estimated pair, and the choice of a pair's kind, are taken from our own definition.
"""

import json
from functools import cache
from itertools import combinations, product
from math import sqrt
from typing import Any

import numpy as np
import teqp

from compat.library.fluids import record
from compat.library.mixtures import GAMMA_T_ERRATA, SOURCES
from compat.states import Array
from compat.teqp_models import Document, residual_model
from stdprops.fluids.definition import BinaryPair, Fluid, PureFluid

# Of a trial phase that starts from one component.
IMPURITY = 1e-3
SUBSTITUTIONS = 25
# In reduced density. An isotherm is followed in steps too short to jump over a spinodal.
LONGEST_STEP = 0.12
# A cold vapour's spinodal lies at a few thousandths, and unphysical loops follow it.
DILUTE = 1e-5


@cache
def _source(name: str) -> list[Document]:
    return json.loads((SOURCES / f"mixture_{name}.json").read_bytes())


@cache
def _component(name: str, R: float) -> Document:
    """With the mixture's gas constant, as teqp would differentiate a mean of several."""
    found = record(name)
    return {**found, "EOS": [{**found["EOS"][0], "gas_constant": R}]}


def _interaction(first: PureFluid, second: PureFluid, pair: BinaryPair, R: float) -> Document:
    # CoolProp's xi is the standard's zeta, and the reverse.
    listed = {"CAS1": first.cas, "CAS2": second.cas, "F": 0.0, "xi": pair.zeta, "zeta": pair.xi}
    if pair.is_estimate and pair.kunz_wagner:
        keys = "betaT", "gammaT", "betaV", "gammaV"
        listed |= dict(zip(keys, pair.kunz_wagner, strict=True))
    elif not pair.is_estimate:
        both = {first.cas, second.cas}
        listed = next(p for p in _source("binary_pairs") if {p["CAS1"], p["CAS2"]} == both)
        if erratum := GAMMA_T_ERRATA.get(f"{listed['Name1']}&{listed['Name2']}"):
            listed = listed | {"gammaT": erratum}
    if "betaT" not in listed:
        # teqp 0.23.2 converts zeta and xi to the wrong gammas.
        T1, T2, v1, v2 = (
            first.T_reducing,
            second.T_reducing,
            1 / first.rho_reducing,
            1 / second.rho_reducing,
        )
        listed = listed | {
            "betaT": 1.0,
            "betaV": 1.0,
            "gammaT": (T1 + T2 + listed["xi"]) / (2 * sqrt(T1 * T2)),
            "gammaV": 4 * (v1 + v2 + listed["zeta"]) / (v1 ** (1 / 3) + v2 ** (1 / 3)) ** 3,
        }
    names = {each.cas: _component(each.name, R)["INFO"]["NAME"] for each in (first, second)}
    kept = {key: value for key, value in listed.items() if key not in ("xi", "zeta")}
    return kept | {"Name1": names[listed["CAS1"]], "Name2": names[listed["CAS2"]]}


def _published_model(fluid: Fluid, R: float) -> Any:
    places = combinations(enumerate(fluid.components), 2)
    model = {
        "components": [_component(each.name, R) for each in fluid.components],
        "root": "",
        "BIP": [_interaction(a, b, fluid.pairs[i, j], R) for (i, a), (j, b) in places],
        "departure": _source("departure_functions"),
    }
    return teqp.make_model({"kind": "multifluid", "model": model}, False)


def simplex(count: int, steps: int) -> list[Array]:
    """A grid of compositions, crowded towards the pure components."""
    shares = 0.5 - 0.5 * np.cos(np.pi * (np.arange(steps) + 0.5) / steps)
    return [
        np.append(cuts, 1.0) * np.cumprod([1.0, *(1 - np.array(cuts))])
        for cuts in product(shares, repeat=count - 1)
    ]


class TeqpMixture:
    """Phases are given by their molar concentrations."""

    def __init__(self, fluid: Fluid, R: float) -> None:
        self.R, self.count = R, len(fluid.components)
        if rules := fluid.power_law:
            assert rules.place == 0, "teqp takes ammonia first"
            self.model, self.gas_constants = teqp.AmmoniaWaterTillnerRoth(), np.full(2, R)
        elif fluid.is_published:
            self.model, self.gas_constants = _published_model(fluid, R), np.full(self.count, R)
        else:
            self.model = residual_model(*(each.name for each in fluid.components))
            self.gas_constants = np.array([each.gas_constant for each in fluid.components])

    def pressure(self, T: float, c: Array) -> float:
        return c.sum() * self.R * T * (1 + self.model.get_Ar01(T, c.sum(), c / c.sum()))

    def log_fugacities(self, T: float, c: Array) -> Array:
        x = c / c.sum()
        R = x @ self.gas_constants
        excess = self.model.build_Psir_gradient_autodiff(T, c) / (R * T)
        excess -= self.model.get_Ar00(T, c.sum(), x) * (self.gas_constants / R - 1)
        return np.log(c * self.R * T) + excess

    def density(self, T: float, p: float, x: Array, is_dense: bool) -> float:
        """From the dense or the dilute end of the isotherm. NaN if a spinodal comes first."""
        unit, ideal = self.model.get_rhor(x), p / (self.R * T)
        depth = max(1 - T / self.model.get_Tr(x), 0.0)
        rho = unit * (2.2 + 2.0 * sqrt(depth)) if is_dense else min(ideal, DILUTE * unit)
        for _ in range(80):
            _, Ar01, Ar02 = self.model.get_Ar02n(T, rho, x)
            if not (stiffness := 1 + 2 * Ar01 + Ar02) > 0:
                break
            step = (ideal - rho * (1 + Ar01)) / stiffness
            rho += min(max(step, -LONGEST_STEP * unit, -0.5 * rho), LONGEST_STEP * unit, rho)
            if abs(step) < 1e-7 * rho:
                return rho
        return np.nan

    def _gaps(self, T: float, p: float, plane: Array, x: Array, is_dense: bool) -> Array:
        rho = self.density(T, p, x, is_dense)
        return self.log_fugacities(T, rho * x) - plane if rho > 0 else np.full(self.count, np.nan)

    def scanned_distance(self, T: float, p: float, plane: Array, steps: int) -> float:
        """The least distance from the tangent plane `plane` of ln f, on a grid. Over RT."""
        trials = product(simplex(self.count, steps), (True, False))
        return np.nanmin([x @ self._gaps(T, p, plane, x, is_dense) for x, is_dense in trials])

    def searched_distance(self, T: float, p: float, c: Array) -> float:
        """The same, by substitution from the phase `c` and from each component."""
        plane, least = self.log_fugacities(T, c), 0.0
        pure = np.eye(self.count)[c > 1e-20 * c.sum()] + IMPURITY * c / c.sum()
        starts = [(c, True), (c, False), (np.exp(plane), False), *((x, True) for x in pure)]
        for amounts, is_dense in starts:
            for _ in range(SUBSTITUTIONS):
                x = np.maximum(amounts / amounts.sum(), 1e-100)
                gaps = self._gaps(T, p, plane, x, is_dense)
                if np.isnan(distance := x @ gaps):
                    break
                least = min(least, distance)
                if np.abs(gaps - distance) @ np.sqrt(x) < 1e-4:
                    break
                amounts = x * np.exp(np.clip(distance - gaps, -50, 50))
        return least
