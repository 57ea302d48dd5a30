"""Reading a definition file. docs/fluids.md describes the format."""

import math
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from stdprops import keys
from stdprops.engine.layout import MAX_COMPONENTS
from stdprops.fluids import lines
from stdprops.fluids.composition import SUM_TOLERANCE
from stdprops.fluids.definition import BinaryPair, Blend, Definition, KunzWagner, Limits, PureFluid
from stdprops.fluids.fields import Fields, read_fields
from stdprops.fluids.terms import departure_terms, ideal_gas, residual_terms
from stdprops.fluids.transport import read_transport

FORMAT = 2

_DEPARTURES = ("departure", "departure_gaussian", "departure_gerg")
_NAME = re.compile(r"[^\[\]&:|]{1,80}")
# The rest are in other fields, and a second value could only contradict those.
_STATED_CONSTANTS = [
    key.name
    for key in keys.CONSTANTS
    if key.name not in ("gas_constant", "molar_mass", "T_min", "T_max", "P_max", "T_reducing")
    and not key.name.startswith(("rhomass", "rhomolar_reducing"))
]


def _checked(file: Fields, field: str, names: Sequence[str]) -> tuple[str, ...]:
    for text in names:
        if not _NAME.fullmatch(text):
            raise file.error(field, f"{text!r} must have at most 80 characters, none of [ ] & : |")
    return tuple(names)


def _optional_names(file: Fields, field: str) -> tuple[str, ...]:
    return _checked(file, field, file.texts(field)) if field in file else ()


def _names(file: Fields) -> tuple[str, tuple[str, ...]]:
    return _checked(file, "name", [file.text("name")])[0], _optional_names(file, "aliases")


def _limits(file: Fields, more: str = "") -> Limits:
    table = file.table("range", "T_min_K T_max_K p_max_MPa rho_max_mol_l", more)
    T_min, T_max = table.positive("T_min_K"), table.positive("T_max_K")
    if T_min >= T_max:
        raise table.error("T_max_K", f"must be above T_min_K, which is {T_min:g}")
    return Limits(
        T_min, T_max, table.positive("p_max_MPa") * 1e6, table.positive("rho_max_mol_l") * 1e3
    )


def _supercooled(file: Fields, limits: Limits) -> float | None:
    table = file.table("range", " ".join(file.raw("range")))
    if "T_supercooled_K" not in table:
        return None
    if (T := table.positive("T_supercooled_K")) > limits.T_min:
        raise table.error("T_supercooled_K", "cannot be above T_min_K")
    return T


def _constants(file: Fields) -> tuple[tuple[str, float], ...]:
    if "constants" not in file:
        return ()
    table = file.table("constants", " ".join(_STATED_CONSTANTS))
    return tuple((key, table.number(key)) for key in _STATED_CONSTANTS if key in table)


def _pure(file: Fields) -> PureFluid:
    file.allow(
        "format kind name aliases source molar_mass_g_mol gas_constant_J_molK "
        "range reducing ideal residual",
        "credit cas other_names formula T_triple_K constants melting sublimation bubble dew "
        "viscosity conductivity surface_tension",
    )
    if "credit" in file:
        file.text("credit")
    reducing = file.table("reducing", "T_K rho_mol_l")
    T, rho, limits = (
        reducing.positive("T_K"),
        reducing.positive("rho_mol_l"),
        _limits(file, "T_supercooled_K"),
    )
    R = file.number("gas_constant_J_molK")
    if not 8.2 < R < 8.4:
        raise file.error("gas_constant_J_molK", f"must be molar, near 8.314, not {R:g}")
    if not limits.T_min < T < 1e5:
        raise reducing.error("T_K", "must lie between range.T_min_K and 100000")
    if limits.rho_max <= rho * 1e3:
        raise reducing.error("rho_mol_l", "must be below range.rho_max_mol_l")
    gas = ideal_gas(file, T, rho)
    terms, critical_terms, associating_terms = residual_terms(file)
    return PureFluid(
        *_names(file),
        file.text("source"),
        file.positive("molar_mass_g_mol") / 1e3,
        R,
        limits,
        T,
        rho * 1e3,
        gas,
        terms,
        critical_terms,
        associating_terms,
        T_supercooled=_supercooled(file, limits),
        solid=lines.solid(file),
        bubble_and_dew=lines.bubble_and_dew(file),
        cas=_checked(file, "cas", [file.text("cas")])[0] if "cas" in file else None,
        other_names=_optional_names(file, "other_names"),
        formula=file.text("formula") if "formula" in file else None,
        constants=_constants(file),
        transport=read_transport(file),
    )


def _kunz_wagner(file: Fields) -> KunzWagner | None:
    if not any(field in file for field in KunzWagner._fields):
        return None
    for field in ("zeta_K", "xi_l_mol"):
        if field in file:
            raise file.error(field, "give either zeta_K and xi_l_mol, or the betas and gammas")
    for field in KunzWagner._fields:
        if not 0.1 <= (value := file.number(field)) <= 10.0:
            raise file.error(field, f"must lie between 0.1 and 10, not {value:g}")
    return KunzWagner(*map(file.number, KunzWagner._fields))


def _pair(file: Fields) -> BinaryPair:
    file.allow(
        "format kind components source zeta_K xi_l_mol F departure",
        "beta_T gamma_T beta_v gamma_v departure_gaussian departure_gerg",
    )
    if len(components := file.texts("components")) != 2:
        raise file.error("components", f"a pair has 2, not {len(components)}")
    F = file.number("F") if any(field in file for field in ("F", *_DEPARTURES)) else 0.0
    kunz_wagner = _kunz_wagner(file)
    return BinaryPair(
        components=components,
        source=file.text("source"),
        zeta=0.0 if kunz_wagner else file.number("zeta_K"),
        xi=0.0 if kunz_wagner else file.number("xi_l_mol") / 1e3,
        departure=departure_terms(file, F),
        kunz_wagner=kunz_wagner,
    )


def _blend(file: Fields) -> Blend:
    file.allow("format kind name aliases source components mass_fractions range ideal")
    components, fractions = file.texts("components"), file.numbers("mass_fractions")
    if not 2 <= len(components) <= MAX_COMPONENTS:
        raise file.error("components", f"a blend has 2 to {MAX_COMPONENTS}, not {len(components)}")
    if len(fractions) != len(components) or min(fractions) <= 0:
        raise file.error("mass_fractions", "needs one positive number for each component")
    if abs(math.fsum(fractions) - 1.0) > SUM_TOLERANCE:
        raise file.error("mass_fractions", f"sum to {math.fsum(fractions):.9g}, not 1")
    ideal = file.table("ideal", "f3 f4") if "ideal" in file else None
    return Blend(
        *_names(file),
        source=file.text("source"),
        components=components,
        mass_fractions=fractions,
        limits=_limits(file) if "range" in file else None,
        reference=(ideal.number("f3"), ideal.number("f4")) if ideal else None,
    )


def read_definition(path: Path, part: Callable[[str], str] = str) -> Definition:
    file = read_fields(path, part)
    if (version := file.number("format")) not in range(1, FORMAT + 1):
        advice = "; it needs a newer stdprops" if version > FORMAT else ""
        raise file.error("format", f"is {version:g}, and this version reads 1 to {FORMAT}{advice}")
    file.version = int(version)
    match file.text("kind"):
        case "pure":
            return _pure(file)
        case "pair":
            return _pair(file)
        case "blend":
            return _blend(file)
        case kind:
            raise file.error("kind", f"must be pure, pair or blend, not {kind!r}")
