"""Every value of ISO 17584:2005 Annex D and of the Clause 5 saturation tables, out of PropsSI.

The errata are applied here apart from the conformance harness, so that each checks the other.
"""

from collections import Counter
from decimal import Decimal
from functools import cache
from typing import NamedTuple

import pytest

from stdprops import PropsSI
from stdprops.conformance.printed import read_table

# A column's key, and its unit in SI units.
ANNEX_D = {
    "p_MPa": ("P", 1e6),
    "h_J_mol": ("Hmolar", 1),
    "s_J_molK": ("Smolar", 1),
    "cv_J_molK": ("Cvmolar", 1),
    "cp_J_molK": ("Cpmolar", 1),
    "w_m_s": ("speed_of_sound", 1),
}
CLAUSE_5 = {
    "t_C": ("T", 1),
    "p_MPa": ("P", 1e6),
    "rho_kg_m3": ("Dmass", 1),
    "u_kJ_kg": ("Umass", 1e3),
    "h_kJ_kg": ("Hmass", 1e3),
    "s_kJ_kgK": ("Smass", 1e3),
    "cv_kJ_kgK": ("Cvmass", 1e3),
    "cp_kJ_kgK": ("Cpmass", 1e3),
    "w_m_s": ("speed_of_sound", 1),
    "jt_K_MPa": ("d(T)/d(P)|Hmass", 1e-6),
}
BLENDS = {"R404A", "R407C", "R410A", "R507A"}
ZERO_CELSIUS = 273.15
ATMOSPHERE = 101325.0


class Cell(NamedTuple):
    """Where a value is printed, in the terms of the errata."""

    file: str
    fluid: str
    phase: str
    temperature: str
    density_or_pressure: str
    column: str


ERRATA = {Cell(*(row[field] for field in Cell._fields)): row for row in read_table("errata")}
FLUIDS = sorted({row["fluid"] for row in read_table("verification")})


def units_off(value, printed):
    """The distance from a printed number, in units of its last digit."""
    return abs(value - float(printed)) / 10.0 ** Decimal(printed).as_tuple().exponent


def compute(columns, *state):
    values = PropsSI([key for key, _ in columns.values()], *state)
    return {name: value / columns[name][1] for name, value in zip(columns, values, strict=True)}


def annex_d_values(fluid):
    for row in read_table("verification"):
        if row["fluid"] == fluid:
            T, rho = row["T_K"], row["rho_mol_l"]
            values = compute(ANNEX_D, "T", float(T), "Dmolar", 1000 * float(rho), fluid)
            for column, value in values.items():
                yield Cell("verification", fluid, "", T, rho, column), row[column], value


def given(row):
    """The column that fixes a saturated state, and its unrounded value in SI units."""
    if row["point"] == "atmospheric":
        return "p_MPa", ATMOSPHERE
    if row["point"] == "triple":
        return "t_C", PropsSI("Tmin", row["fluid"])
    if row["fluid"] in BLENDS:
        return "p_MPa", 1e6 * float(row["p_MPa"])
    return "t_C", float(row["t_C"]) + ZERO_CELSIUS


def saturation_values(fluid):
    for row in read_table("saturation"):
        # The critical rows are nominal, not results of the equations.
        if row["fluid"] != fluid or row["point"] == "critical":
            continue
        fixed, level = given(row)
        Q = {"liquid": 0, "vapour": 1}[row["phase"]]
        values = compute(CLAUSE_5, CLAUSE_5[fixed][0], level, "Q", Q, fluid)
        values["t_C"] -= ZERO_CELSIUS
        if row["point"] == "grid":
            del values[fixed]  # the input itself, digit for digit
        for column, value in values.items():
            # The two phases of a pure fluid share one printed temperature and pressure.
            shared = fluid not in BLENDS and column in ("t_C", "p_MPa")
            phase = "both" if shared else row["phase"]
            cell = Cell("saturation", fluid, phase, row["t_C"], row["p_MPa"], column)
            yield cell, row[column], value


@cache
def comparisons(file, fluid):
    """Each cell of a fluid's table, with the printed text and our value."""
    return list({"verification": annex_d_values, "saturation": saturation_values}[file](fluid))


def agrees(cell, printed, value):
    if cell not in ERRATA:
        return units_off(value, printed) <= 1
    if ERRATA[cell]["kind"] == "rounding":
        return units_off(value, printed) <= 3
    return units_off(value, ERRATA[cell]["corrected"]) <= 1


@pytest.mark.parametrize("fluid", FLUIDS)
@pytest.mark.parametrize("file", ["verification", "saturation"])
def test_values_agree_to_the_last_printed_digit(file, fluid):
    assert [each for each in comparisons(file, fluid) if not agrees(*each)] == []


@pytest.mark.parametrize(("file", "count"), [("verification", 528), ("saturation", 10_745)])
def test_every_printed_value_is_compared(file, count):
    assert len({cell for fluid in FLUIDS for cell, _, _ in comparisons(file, fluid)}) == count


def test_the_errata_are_the_known_ones():
    assert Counter((cell.file, row["kind"]) for cell, row in ERRATA.items()) == {
        ("verification", "misprint"): 2,
        ("verification", "rounding"): 4,
        ("saturation", "misprint"): 14,
        ("saturation", "rounding"): 4,
        ("saturation", "wrong_root"): 18,
    }


@pytest.mark.parametrize("erratum", ERRATA, ids=lambda cell: " ".join(filter(None, cell[1:])))
def test_each_erratum_is_needed(erratum):
    matches = [each for each in comparisons(erratum.file, erratum.fluid) if each[0] == erratum]
    assert matches
    for _, printed, value in matches:
        assert printed == ERRATA[erratum]["printed"]
        assert units_off(value, printed) > 1
