"""GWP, ODP and safety class, and what is not known of them."""

import csv
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import stdprops
from stdprops import PropsSI, get_fluid_param_string, state
from stdprops.cli import main
from stdprops.fluids.published import published_library

with Path(__file__).with_name("blend_gwp.csv").open(encoding="utf-8") as file:
    BLENDS = list(csv.DictReader(file))


@pytest.mark.parametrize("row", BLENDS, ids=lambda row: row["name"])
def test_a_blends_gwp_is_the_published_one(row):
    if row["GWP100_EU"]:
        assert PropsSI("GWP100_EU", row["name"]) == pytest.approx(float(row["GWP100_EU"]), rel=1e-6)
    if row["name"] == "R438A":
        with pytest.raises(ValueError, match="no GWP100 is known for Isopentane"):
            PropsSI("GWP100", "R438A")
        return
    # Makers' figures by AR4 count the olefins, which it lacks, as GWP100 does.
    assert PropsSI("GWP100", row["name"]) == pytest.approx(float(row["GWP100_AR4"]), rel=0.012)


def test_each_basis_has_its_key_and_names_itself():
    st = state("R32", T=300, P=1e5)
    assert [st[f"GWP100_{each}"] for each in ("AR4", "AR5", "AR6", "EU")] == [675, 677, 771, 675]
    assert "AR6" in st.source("GWP100_AR6") and "Montreal" in st.source("ODP")
    assert state("R454B", T=300, P=1e5).source("GWP100_EU").startswith("mass average of Regulation")
    assert PropsSI("GWP100", "R1233zd(E)") == pytest.approx(4, abs=0.2)


@pytest.mark.parametrize(
    ("key", "fluid"),
    [("ODP", "R1233zd(E)"), ("GWP100_AR4", "R454B"), ("FH", "R454B.mix"), ("GWP100", "Water")],
)
def test_unknown_is_refused(key, fluid):
    with pytest.raises(stdprops.UnsupportedError, match=f"no {key} is known"):
        PropsSI(key, fluid)


def test_no_placeholder_is_left():
    for name in published_library().names():
        known = dict(published_library().find(name).constants)
        assert all(0 <= known.get(key, 0) <= 4 for key in ("FH", "HH", "PH", "ODP")), name
        assert known.get("GWP100") != 0 or name in ("Argon", "Deuterium")


def test_composition_arrays_have_the_mass_average():
    x = np.array([0.0, 0.689, 1.0])
    st = state({"R32": x, "R1234yf": 1 - x}, T=300, P=1e5, basis="mass")
    np.testing.assert_allclose(st.GWP100_EU, 675 * x + 0.501 * (1 - x))
    np.testing.assert_allclose(st.GWP100_AR4, [np.nan, np.nan, 675])


@pytest.mark.parametrize(
    ("fluid", "expected"),
    [("R455A.mix", "A2L"), ("R32", "A2L"), ("R717", "B2L"), ("R32[0.1]&R125[0.9]", "UNKNOWN")],
)
def test_a_safety_class_never_comes_from_a_component(fluid, expected):
    assert get_fluid_param_string(fluid, "ASHRAE34") == expected


def test_fluids_filters_by_gwp_and_class():
    listed = CliRunner().invoke(main, ["fluids", "--gwp-max", "150", "--class", "A2L"]).stdout
    assert "R454C" in listed and "R1234yf" in listed
    assert "R454B" not in listed and "R744" not in listed


@pytest.mark.parametrize(
    ("fluid", "given"),
    [
        ("R1234ze(Z)", {"T": 263.15, "Q": 0}),
        ("R1132(E)", {"P": 101325, "Q": 0}),
        ("Deuterium", {"T": 19, "P": 1e5}),
    ],
)
def test_the_end_of_an_equation_is_no_triple_point(fluid, given, recwarn):
    assert state(fluid, **given).ok
    assert not any("solid" in str(each.message) for each in recwarn)
