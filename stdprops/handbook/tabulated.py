"""The nine refrigerants for which tables 1.1 to 1.4 give fitted constants. SI units."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from stdprops.errors import UnsupportedError, unknown_name
from stdprops.handbook import _similarity as similarity
from stdprops.handbook._fluid import Fluid, reduced_pressure, s_function
from stdprops.handbook._ranges import Values, reduced, reduced_density, subcritical
from stdprops.handbook._tables import row

__all__ = [
    "constants",
    "gas_transport",
    "liquid_density",
    "liquid_transport",
    "supercritical_transport",
    "vapour_pressure",
    "vapour_transport",
]

Transport = Literal["viscosity", "conductivity"]
_BRANCHES = {
    "viscosity": similarity.VISCOSITY_BRANCHES,
    "conductivity": similarity.CONDUCTIVITY_BRANCHES,
}


def constants(name: str) -> Fluid:
    """The fluid as the general methods take it."""
    entry = row("tabulated", name)
    return Fluid(*(entry[key] for key in ("Tc", "pc", "Tb", "M", "rhoc")))


def vapour_pressure(T: ArrayLike, name: str, *, extrapolate: bool = False) -> Values:
    """Equation 1.1, from 0.5 to 0.98 Tc."""
    entry = row("tabulated", name)
    if "pressure" not in entry:
        raise UnsupportedError(f"the handbook's vapour-pressure constants of {name} are corrupt")
    tau = subcritical("1.1", T, entry["Tc"], 0.5, 0.98, extrapolate)
    return entry["pc"] * reduced_pressure(tau, *entry["pressure"])


def liquid_density(T: ArrayLike, name: str, *, extrapolate: bool = False) -> Values:
    """Equation 1.2, from 0.5 to 0.98 Tc."""
    entry = row("tabulated", name)
    tau = subcritical("1.2", T, entry["Tc"], 0.5, 0.98, extrapolate)
    a1, a2 = entry["density"]
    return entry["rhoc"] * np.exp(a1 * np.cbrt(1 - tau) + a2 * s_function(tau))


def _transport(name: str, quantity: Transport) -> tuple[Any, ...]:
    if quantity not in _BRANCHES:
        raise unknown_name("transport property", str(quantity), _BRANCHES)
    entry = row("tabulated", name)
    return entry["Tc"], *entry[quantity]


def _transport_density(name: str) -> float:
    """The printed critical density, which for R717 is not that of equation 1.2."""
    entry = row("tabulated", name)
    return float(entry.get("rhoc_transport", entry["rhoc"]))


def liquid_transport(
    T: ArrayLike, name: str, quantity: Transport, *, extrapolate: bool = False
) -> Values:
    """Saturated liquid: equation 1.15, from 0.6 to 0.9 Tc."""
    Tc, critical, q, *_ = _transport(name, quantity)
    tau = subcritical("1.15", T, Tc, 0.6, 0.9, extrapolate)
    return critical * similarity.saturated_ratio(tau, -1.8 if quantity == "viscosity" else 0.0, q)


def vapour_transport(
    T: ArrayLike, name: str, quantity: Transport, *, extrapolate: bool = False
) -> Values:
    """Saturated vapour: equation 1.16, from 0.6 to 0.9 Tc."""
    Tc, critical, q, p, *_ = _transport(name, quantity)
    tau = subcritical("1.16", T, Tc, 0.6, 0.9, extrapolate)
    return critical * similarity.saturated_ratio(tau, p, -q)


def gas_transport(
    T: ArrayLike, name: str, quantity: Transport, *, extrapolate: bool = False
) -> Values:
    """The gas at low pressure: equations 1.18 and 1.19, from 0.7 to 1.2 Tc."""
    Tc, *_, dilute, exponent = _transport(name, quantity)
    tau = reduced("1.19" if quantity == "viscosity" else "1.18", T, Tc, 0.7, 1.2, extrapolate)
    return dilute * similarity.dilute_ratio(tau, exponent)


def supercritical_transport(
    T: ArrayLike, rho: ArrayLike, name: str, quantity: Transport, *, extrapolate: bool = False
) -> Values:
    """Equations 1.20 and 1.21, from 1.1 to 1.2 Tc and up to 2 rhoc."""
    Tc, critical, _, _, dilute, _ = _transport(name, quantity)
    equation = "1.21" if quantity == "viscosity" else "1.20"
    reduced(equation, T, Tc, 1.1, 1.2, extrapolate)
    w = reduced_density(equation, rho, _transport_density(name), 2.0, extrapolate)
    excess = (critical - dilute) * similarity.excess_ratio(w, _BRANCHES[quantity])
    return gas_transport(T, name, quantity, extrapolate=extrapolate) + excess
