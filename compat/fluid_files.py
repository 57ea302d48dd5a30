"""CoolProp's coefficients of a pure fluid, written as a definition file."""

import json

from CoolProp import CoolProp

_RESIDUAL = {
    "ResidualHelmholtzPower": ("power", "n t d l"),
    "ResidualHelmholtzGaussian": ("gaussian", "n t d eta beta gamma epsilon"),
    "ResidualHelmholtzNonAnalytic": ("critical", "n a b beta A B C D"),
}
_IDEAL = {
    "Power": ("tau_power", "n t"),
    "PlanckEinstein": ("tau_einstein", "n t"),
    "PlanckEinsteinFunctionT": ("einstein", "n v"),
}


def _rows(term, field, columns):
    rows = zip(*(term[column] for column in columns.split()), strict=True)
    return f"{field} = [\n" + "".join(f"  {list(row)},\n" for row in rows) + "]\n"


def definition_text(fluid, name):
    equation = json.loads(CoolProp.get_fluid_param_string(fluid, "JSON"))[0]["EOS"][0]
    states, a1, a2, a3, ideal = equation["STATES"], 0.0, 0.0, 0.0, ""
    for term in equation["alpha0"]:
        kind = term["type"].removeprefix("IdealGasHelmholtz")
        if kind in ("Lead", "EnthalpyEntropyOffset"):
            a1, a2 = a1 + term["a1"], a2 + term["a2"]
        elif kind == "LogTau":
            a3 += term["a"]
        else:
            ideal += _rows(term, *_IDEAL[kind])
    residual = "".join(_rows(term, *_RESIDUAL[term["type"]]) for term in equation["alphar"])
    return f"""format = 1
kind = "pure"
name = "{name}"
source = "{equation["BibTeX_EOS"]}"
molar_mass_g_mol = {equation["molar_mass"] * 1e3:.12g}
gas_constant_J_molK = {equation["gas_constant"]}

[range]
T_min_K = {states["sat_min_liquid"]["T"]}
T_max_K = {equation["T_max"]}
p_max_MPa = {equation["p_max"] / 1e6}
rho_max_mol_l = {states["sat_min_liquid"]["rhomolar"] * 1.25e-3:.3g}

[reducing]
T_K = {states["reducing"]["T"]}
rho_mol_l = {states["reducing"]["rhomolar"] / 1e3:.12g}

[ideal]
a1 = {a1}
a2 = {a2}
a3 = {a3}
{ideal}
[residual]
{residual}"""
