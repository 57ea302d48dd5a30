"""Deviations of the handbook from CoolProp. ``python -m compat.handbook_errors`` prints them."""

import numpy as np
from CoolProp.CoolProp import PropsSI

from stdprops import handbook as hb

SURVEY = ("R11", "R12", "R22", "R123", "R125", "R134a", "R152a", "R290", "R600a")
TABULATED = ("R717", "R11", "R12", "R22", "R152a", "R290")
# Function, equation, CoolProp's key, state, range of T/Tc. A state is Q, a gas, or rho/rhoc.
METHODS = (
    ("vapour_pressure", "1.1", "P", 0, 0.55, 0.98),
    ("filippov_vapour_pressure", "2.8", "P", 0, 0.55, 0.98),
    ("liquid_density", "1.2", "D", 0, 0.55, 0.95),
    ("filippov_liquid_density", "2.10", "D", 0, 0.55, 0.95),
    ("liquid_cp", "2.14", "C", 0, 0.5, 0.95),
    ("liquid_cv", "2.15", "O", 0, 0.5, 0.7),
    ("surface_tension", "2.17", "I", 0, 0.6, 0.9),
    ("liquid_viscosity", "2.22", "V", 0, 0.6, 0.9),
    ("vapour_viscosity", "2.22", "V", 1, 0.6, 0.9),
    ("gas_viscosity", "2.24, 1.19", "V", 1e-3, 0.7, 1.2),
    ("power_law_gas_viscosity", "2.31, 2.32", "V", 1e-3, 0.6, 1.5),
    ("dense_gas_viscosity", "2.28, 2.29", "V", 1, 0.6, 0.95),
    ("supercritical_viscosity", "1.21", "V", 1.5, 1.1, 1.2),
    ("liquid_conductivity", "2.35", "L", 0, 0.6, 0.9),
    ("gas_conductivity", "2.41", "L", 1e-3, 0.7, 1.2),
    ("dense_gas_conductivity", "2.47", "L", 1, 0.6, 0.9),
    ("tabulated.vapour_pressure", "1.1", "P", 0, 0.5, 0.98),
    ("tabulated.liquid_density", "1.2", "D", 0, 0.5, 0.98),
    *(("tabulated.liquid_transport", "1.15", key, 0, 0.6, 0.9) for key in "VL"),
    *(("tabulated.vapour_transport", "1.16", key, 1, 0.6, 0.9) for key in "VL"),
    *(("tabulated.gas_transport", "1.18, 1.19", key, 1e-3, 0.7, 1.2) for key in "VL"),
    *(("tabulated.supercritical_transport", "1.20, 1.21", k, 1.5, 1.1, 1.2) for k in "VL"),
)


def deviations(name, path, key, state, low, high):
    Tc, pc, M, rhoc = (PropsSI(k, name) for k in ("Tcrit", "pcrit", "M", "rhocrit"))
    fluid = hb.Fluid(Tc, pc, PropsSI("T", "P", 101325, "Q", 0, name), M, rhoc)
    module, _, short = path.rpartition(".")
    T = np.linspace(low, high, 9) * (hb.tabulated.constants(name).Tc if module else Tc)
    T = T[PropsSI("Tmin", name) < T]
    at = ("T", T, *(("Q", state) if state in (0, 1) else ("D", state * rhoc)), name)
    arguments = [T, PropsSI("D", *at)] if short.startswith(("dense", "super")) else [T]
    arguments.append(name if module else fluid)
    if "transport" in short:
        arguments.append("viscosity" if key == "V" else "conductivity")
    options = {}
    if short.endswith(("_cp", "_cv", "gas_conductivity")):
        if key in "CO" and fluid.filippov < 10**0.2:  # outside the equation's range of A
            return np.empty(0)
        options["cv0"] = PropsSI("Cp0mass", *at) - fluid.gas_constant
    value = getattr(hb.tabulated if module else hb, short)(*arguments, **options)
    true = PropsSI(key, *at)
    return 100 * abs(value / true - 1)[np.isfinite(true)]


def table():
    rows = []
    for path, equation, key, state, low, high in METHODS:
        names = TABULATED if "." in path else SURVEY
        errors = np.concatenate([deviations(n, path, key, state, low, high) for n in names])
        figures = f"{errors.mean():.1f} | {errors.max():.1f}"
        rows.append(f"| `{path}` | {key} | {equation} | {low} to {high} | {figures} |")
    for salt, code in (("CaCl2", "MCA"), ("NaCl", "MNA"), ("MgCl2", "MMG")):
        for key, short, equation in (
            ("D", "density", 1.36),
            ("L", "conductivity", 1.33),
            ("V", "viscosity", "1.60"),
        ):
            errors = []
            for x in (0.04, 0.12, 0.2):
                T = np.linspace(hb.brines.temperature_range(salt, x)[0] + 0.1, 293.15, 9)
                true = PropsSI(key, "T", T, "P", 1e5, f"INCOMP::{code}[{x}]")
                errors.extend(100 * abs(getattr(hb.brines, short)(T, salt, x) / true - 1))
            figures = f"{np.mean(errors):.1f} | {max(errors):.1f}"
            rows.append(f"| `brines.{short}` | {key} | {equation} | {salt} | {figures} |")
    return "\n".join(rows)


if __name__ == "__main__":
    print(table())
