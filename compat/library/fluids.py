"""The definition file of each of CoolProp's pure fluids, and of air."""

import json
import re
from contextlib import suppress

from CoolProp import CoolProp

from compat.library import equation, limits
from compat.library.papers import cited
from compat.library.transport import transport_tables

CREDIT = "Coefficients from CoolProp (MIT licence; see LICENSE-CoolProp)"
_MELTING_FORMS = {"Simon": "simon", "polynomial_in_Tr": "ratio", "polynomial_in_Theta": "excess"}
_FACTS = ("acentric", "p_reducing", "dipole_moment", "HFORMATION", "GWP20", "GWP100", "GWP500")
_FACTS += ("FH", "HH", "PH", "ODP")
# CoolProp solved these in extended precision. A flat isotherm leaves our density 1e-3 uncertain.
_FACTS += ("T_critical", "p_critical", "rhomolar_critical")
# ASHRAE 34's numbers, and other usual names, that CoolProp lacks.
_OTHER_NAMES = {
    "CarbonDioxide": ["Carbon dioxide"],
    "CycloPropane": ["RC270"],
    "Dichloroethane": ["R150"],
    "DiethylEther": ["R610"],
    "HeavyWater": ["Heavy water"],
    "IsoButane": ["i-Butane"],
    "Krypton": ["R784", "Kr"],
    "Neon": ["Ne"],
    "NitrousOxide": ["R744A"],
    "n-Perfluorobutane": ["R31-10"],
    "Propylene": ["Propene"],
    "R1224YDZ": ["R1224yd(Z)"],
    "SulfurDioxide": ["R764"],
    "VinylChloride": ["R1140"],
}
_SUBLIMATION = {
    "CarbonDioxide": {
        "source": "Span and Wagner, J. Phys. Chem. Ref. Data 25 (1996) 1509, Equation (3.12)",
        "form": "log_deficit",
        "T_start_K": 150.0,
        "T_end_K": 216.592,
        "T_0_K": 216.592,
        "p_0_Pa": 517950.0,
        "terms": [[-14.740846, 1.0], [2.4327015, 1.9], [-5.3061778, 2.9]],
    },
    "Water": {
        "source": "IAPWS R14-08(2011), Equation (6)",
        "form": "log_ratio",
        "T_start_K": 50.0,
        "T_end_K": 273.16,
        "T_0_K": 273.16,
        "p_0_Pa": 611.657,
        "terms": [[-21.2144006, 0.00333333333], [27.3203819, 1.20666667], [-6.1059813, 1.70333333]],
    },
}
# Helium's range ends at the lambda point. For the others, CoolProp gives the end of the range.
_NO_TRIPLE_POINT = {"Helium", "HFE143m", "R1132(E)", "R1234ze(Z)"}
# CoolProp's melting line passes a kelvin above their triple point, so we move it onto that point.
_MOVED_MELTING_LINE = {"Deuterium", "OrthoDeuterium", "ParaDeuterium"}
_TRANSPARENT = {"Argon", "Deuterium"}


def record(name):
    return json.loads(CoolProp.get_fluid_param_string(name, "JSON"))[0]


def names():
    listed = CoolProp.get_global_param_string("FluidsList").split(",")
    return sorted(n for n in listed if n == "Air" or not record(n)["EOS"][0]["pseudo_pure"])


def file_stem(name):
    return re.sub(r"[()]", "", name)


def melting_pressure_shift(name):
    """In Pa, from CoolProp's melting line to ours."""
    if name not in _MOVED_MELTING_LINE:
        return 0.0
    (part,) = record(name)["ANCILLARIES"]["melting_line"]["parts"]
    T, p = (CoolProp.PropsSI(key, name) for key in ("T_triple", "p_triple"))
    return float(round(p - part["p_0"] - part["a"] * ((T / part["T_0"]) ** part["c"] - 1)))


def _melting(name, line, T_triple):
    shift = melting_pressure_shift(name)
    remark = ", moved in pressure onto the triple point" if shift else ""
    return [
        {
            "source": cited(line["BibTeX"]) + remark,
            "form": _MELTING_FORMS[line["type"]],
            "T_start_K": T_triple if shift else part["T_min"],
            "T_end_K": part["T_max"],
            "T_0_K": part["T_0"],
            "p_0_Pa": part["p_0"] + shift,
            "terms": [[part["a"], part["c"]]]
            if "c" in part
            else [list(row) for row in zip(part["a"], part["t"], strict=True)],
        }
        for part in line["parts"]
    ]


def _published_line(line, source):
    return {
        "source": source,
        "form": "log_deficit",
        "T_start_K": round(line["Tmin"], 9),
        "T_end_K": line["Tmax"],
        "T_0_K": line["T_r"],
        "p_0_Pa": line["reducing_value"],
        "terms": [list(row) for row in zip(line["n"], line["t"], strict=True)],
    }


def is_placeholder(name, key, value):
    """CoolProp writes "not known" as a negative number, a huge one, or a GWP of zero."""
    if key.startswith("GWP"):
        return name == "R1336mzz(E)" or (value <= 0 and name not in _TRANSPARENT)
    return key in ("FH", "HH", "PH", "ODP") and not 0 <= value <= 4


def _constants(name):
    """What CoolProp tabulates, and does not derive from the equation."""
    constants = {}
    for key in _FACTS:
        with suppress(ValueError):
            if not is_placeholder(name, key, value := CoolProp.PropsSI(key, name)):
                constants[key] = value
    T_min, p_min = CoolProp.PropsSI("Tmin", name), CoolProp.PropsSI("pmin", name)
    # Programs take these three as the cold end of the saturation line.
    constants["T_triple"] = T_min
    if abs(p_min / CoolProp.PropsSI("P", "T", T_min, "Q", 0, name) - 1) < 0.01:
        constants["p_triple"] = constants["P_min"] = p_min
    return constants


def definition(name):
    found = record(name)
    eos, info, ancillaries = found["EOS"][0], found["INFO"], found["ANCILLARIES"]
    reducing, source = eos["STATES"]["reducing"], cited(eos["BibTeX_EOS"], eos["BibTeX_CP0"])
    T_min = eos["STATES"]["sat_min_liquid"]["T"]
    melting = ancillaries.get("melting_line")
    lines = {"bubble": "pL", "dew": "pV"} if eos["pseudo_pure"] else {}
    return {
        "format": 2,
        "kind": "pure",
        "name": name,
        "aliases": list(CoolProp.get_aliases(name)),
        "other_names": _OTHER_NAMES.get(name),
        "cas": info["CAS"],
        "formula": info.get("FORMULA") or None,
        "source": source,
        "credit": CREDIT,
        "molar_mass_g_mol": float(f"{eos['molar_mass'] * 1e3:.15g}"),
        "gas_constant_J_molK": eos["gas_constant"],
        # A few equations are stated from a little below the triple point.
        "T_triple_K": None if name in _NO_TRIPLE_POINT else min(eos["Ttriple"], T_min),
        "range": {
            "T_min_K": T_min,
            "T_max_K": eos["T_max"],
            "p_max_MPa": eos["p_max"] / 1e6,
            "rho_max_mol_l": limits.most_density(name),
            "T_supercooled_K": limits.coldest_liquid(name),
        },
        "reducing": {
            "T_K": reducing["T"],
            "rho_mol_l": float(f"{reducing['rhomolar'] / 1e3:.15g}"),
        },
        "constants": _constants(name),
        "ideal": equation.ideal(eos["alpha0"], reducing["T"]),
        "residual": equation.residual(eos["alphar"]),
        **{side: _published_line(ancillaries[key], source) for side, key in lines.items()},
        "sublimation": _SUBLIMATION.get(name),
        "melting": melting and _melting(name, melting, T_min),
        **transport_tables(name, found),
    }
