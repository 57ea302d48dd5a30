"""Humid air against the tables of ASHRAE and of the model's authors, and IAPWS's check values."""

import csv
from pathlib import Path

import pytest

from stdprops import HAProps_Aux, HAPropsSI, cair_sat

ATMOSPHERE = 101325.0


def rows(name):
    with open(Path(__file__).with_name("printed") / f"{name}.csv", encoding="utf-8") as file:
        return list(csv.DictReader(file))


# As in CoolProp, steam's ideal enthalpy has the model's gas constant. The tables have that of
# IAPWS-95, which is 1.2e-5 smaller. In kJ for each kilogram of steam:
OTHER_GAS_CONSTANT = 0.04


def printed(text, units=1.0, more=0.0):
    """Within so many units of the last digit."""
    return pytest.approx(float(text), abs=more + units * 10.0 ** -len(text.partition(".")[2]))


@pytest.mark.parametrize("row", rows("ashrae2021_table2_saturated_air"), ids=lambda r: r["t_C"])
def test_saturated_air(row):
    T = float(row["t_C"]) + 273.15
    (_, v_dry, h_dry, s_dry), (W, v, h, s) = (
        HAPropsSI(["W", "V", "H", "S"], "T", T, "R", R, "P", ATMOSPHERE) for R in (0.0, 1.0)
    )
    assert printed(row["Ws_kg_kg"]) == W
    assert [v_dry, v] == [printed(row["v_dry_m3_kg"]), printed(row["v_sat_m3_kg"])]
    assert [h_dry / 1e3, h / 1e3] == [
        printed(row["h_dry_kJ_kg"]),
        printed(row["h_sat_kJ_kg"], 3, W * OTHER_GAS_CONSTANT),
    ]
    assert s_dry / 1e3 == printed(row["s_dry_kJ_kgK"])
    # The handbook of 2021 has the mixture's Z in its entropy, and the model of 2009 the dry air's.
    assert s / 1e3 == pytest.approx(float(row["s_sat_kJ_kgK"]), rel=1.2e-3, abs=1e-4)


@pytest.mark.parametrize("row", rows("herrmann2009_states"))
def test_hot_and_dense_air(row):
    state = "T", float(row["t_C"]) + 273.15, "W", float(row["W_kg_kg"]), "P", float(row["p_Pa"])
    assert HAPropsSI("B", *state) - 273.15 == printed(row["t_wetbulb_C"])
    assert HAPropsSI("V", *state) == printed(row["v_m3_kg"])
    assert HAPropsSI("H", *state) / 1e3 == printed(row["h_kJ_kg"], 2, state[3] * OTHER_GAS_CONSTANT)
    assert HAPropsSI("S", *state) / 1e3 == printed(row["s_kJ_kgK"], 2)
    if row["RH_pct"]:
        assert 100 * HAPropsSI("R", *state) == printed(row["RH_pct"])


@pytest.mark.parametrize("row", rows("ashrae2021_table3_water"), ids=lambda r: r["t_C"])
def test_saturation_pressure(row):
    # The table has water at 0 °C too, where the model has ice.
    T = max(float(row["t_C"]) + 273.15, 0.0 if row["condensed"] == "ice" else 273.1600001)
    shift = 0.00044 if T == 273.1600001 else 0.0  # 0.01 K of the line's slope, in kPa
    assert HAProps_Aux("p_ws", T, ATMOSPHERE, 0.0)[0] / 1e3 - shift == printed(row["p_kPa"])


# RP-1485's C_aww is 1e-4 off the later guideline's, whose values these are.
TOLERANCES = {"C_aww": 2e-4, "enhancement_f": 1e-5, "henry_beta": 3e-4}
NAMES = {"enhancement_f": "f", "henry_beta": "beta_H"}
NAMES |= {f"ice_{each}": f"{each}_Ice" for each in ("g", "h", "s", "rho")}


@pytest.mark.parametrize(
    "row",
    [
        row
        for row in rows("part_check_values")
        if row["quantity"] in NAMES or row["quantity"][0] in "BC"
        if float(row["T_K"]) > 130
    ],
    ids=lambda row: f"{row['quantity']}-{row['T_K']}-{row['p_Pa']}",
)
def test_parts(row, request):
    quantity, T = row["quantity"], float(row["T_K"])
    if (quantity, T, row["p_Pa"]) == ("enhancement_f", 213.15, "10000000"):
        reason = "the second-hand value is 2.23918; we give 2.23891, and CoolProp 2.23894"
        request.applymarker(pytest.mark.xfail(reason=reason, strict=True))
    T += 1e-9 * (quantity == "henry_beta")  # over water
    name = NAMES.get(quantity, quantity.replace("_", ""))
    value, _ = HAProps_Aux(name, T, float(row["p_Pa"] or ATMOSPHERE), 0.0)
    rel = TOLERANCES.get(quantity, 1e-7)
    assert value == pytest.approx(float(row["value"]), rel=rel, abs=1e-6 * (name == "g_Ice"))


def test_cair_sat_is_near_the_slope_of_saturated_enthalpy():
    low, high = (HAPropsSI("H", "T", T, "R", 1, "P", ATMOSPHERE) for T in (289.5, 290.5))
    assert cair_sat(290.0) == pytest.approx((high - low) / 1e3, rel=0.02)
