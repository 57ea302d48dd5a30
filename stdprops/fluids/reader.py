"""Reading a definition file."""

import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from stdprops.errors import InputError
from stdprops.fluids.definition import (
    BinaryPair,
    Blend,
    CriticalTerm,
    Definition,
    IdealGas,
    Limits,
    PureFluid,
    Term,
)

FORMAT = 1


def _rows(table: dict[str, Any], field: str) -> tuple[tuple[float, ...], ...]:
    return tuple(tuple(map(float, row)) for row in table.get(field, ()))


def _limits(table: dict[str, Any]) -> Limits:
    return Limits(
        float(table["T_min_K"]),
        float(table["T_max_K"]),
        table["p_max_MPa"] * 1e6,
        table["rho_max_mol_l"] * 1e3,
    )


def _pure(file: dict[str, Any]) -> PureFluid:
    ideal, residual = file["ideal"], file["residual"]
    return PureFluid(
        name=file["name"],
        aliases=tuple(file.get("aliases", ())),
        source=file["source"],
        molar_mass=file["molar_mass_g_mol"] / 1e3,
        gas_constant=file["gas_constant_J_molK"],
        limits=_limits(file["range"]),
        T_reducing=file["reducing"]["T_K"],
        rho_reducing=file["reducing"]["rho_mol_l"] * 1e3,
        ideal=IdealGas(
            ideal["f1"], ideal["f2"], ideal["c0"], _rows(ideal, "power"), _rows(ideal, "einstein")
        ),
        terms=tuple(Term(*row) for row in _rows(residual, "terms")),
        critical_terms=tuple(CriticalTerm(*row) for row in _rows(residual, "critical")),
    )


def _pair(file: dict[str, Any]) -> BinaryPair:
    return BinaryPair(
        components=tuple(file["components"]),
        source=file["source"],
        zeta=file["zeta_K"],
        xi=file["xi_l_mol"] / 1e3,
        departure=tuple(
            Term(file["F"] * N, t, d, l, float(l > 0)) for N, t, d, l in _rows(file, "departure")
        ),
    )


def _blend(file: dict[str, Any]) -> Blend:
    return Blend(
        name=file["name"],
        aliases=tuple(file.get("aliases", ())),
        source=file["source"],
        components=tuple(file["components"]),
        mass_fractions=tuple(file["mass_fractions"]),
        limits=_limits(file["range"]) if "range" in file else None,
        reference=(file["ideal"]["f3"], file["ideal"]["f4"]) if "ideal" in file else None,
    )


_READERS: dict[str, Callable[[dict[str, Any]], Definition]] = {
    "pure": _pure,
    "pair": _pair,
    "blend": _blend,
}


def read_definition(path: Path) -> Definition:
    try:
        file = tomllib.loads(path.read_text(encoding="utf-8"))
        if file["format"] != FORMAT:
            raise ValueError(f"format {file['format']!r} is not {FORMAT}")
        definition = _READERS[file["kind"]](file)
    except (OSError, KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path}: {error!r}") from error
    return definition
