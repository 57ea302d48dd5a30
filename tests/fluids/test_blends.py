"""The library's pairs and blends, their reference states, and users' pairs of format 2."""

import csv
import json
import math
import subprocess
import sys
import warnings

import numpy as np
import pytest
from CoolProp import CoolProp
from hypothesis import given
from hypothesis import strategies as st

import stdprops
from stdprops import EstimateWarning, InputError, PropsSI, set_reference_state, state
from stdprops._support.datafiles import DATA
from stdprops.api.working_fluid import route
from stdprops.backends import reference
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.helmholtz.plan import HOMOGENEOUS
from stdprops.backends.user import backend_of
from stdprops.fluids.published import published_library
from stdprops.fluids.reader import read_definition
from stdprops.fluids.terms import gerg_term
from tests.process import restore_settings

with (DATA / "library" / "pair_check_values.csv").open(encoding="utf-8") as file:
    CHECKS = list(csv.DictReader(file))
BLENDS = json.loads((DATA / "library" / "blends.json").read_text("utf-8"))
PAIR = 'format = 2\nkind = "pair"\nsource = "A test"\ncomponents = ["R32", "R1234yf"]\n'
REDUCING = "beta_T = 1.02\ngamma_T = 0.95\nbeta_v = 0.97\ngamma_v = 1.01\n"


@pytest.fixture(autouse=True)
def restored():
    before = reference.of_process()
    yield
    restore_settings(before)


@pytest.mark.parametrize("row", CHECKS, ids=lambda row: f"{row['fluid1']}/{row['fluid2']}")
def test_bells_check_values_come_out_in_either_order(row):
    parts = f"{row['fluid1']}[{row['z1']}]", f"{row['fluid2']}[{1 - float(row['z1'])}]"
    for text in ("&".join(parts), "&".join(parts[::-1])):
        model = Model(published_library().fluid(text))
        phi = model.value("phi", HOMOGENEOUS, T=float(row["T_K"]), Dmolar=float(row["rho_mol_m3"]))
        assert phi == pytest.approx(float(row["alphar"]), rel=1e-7)


@pytest.mark.parametrize(
    ("call", "right"),
    [
        (("P", "T", 273.15, "Q", 1, "R454B"), 732422.34),
        (("P", "T", 273.15, "Q", 1, "r-454b"), 732422.34),
        (("P", "T", 273.15, "Q", 1, "HFO 454B"), 732422.34),
        (("P", "T", 280, "D", 100, "R454B.mix"), 941385.97),
        (("Q", "T", 280, "D", 100, "R454B.MIX"), 0.28597),
        (("D", "T", 367.433, "Q", 0.5, "R513A.mix"), 453.33),
        (("T", "P", 2.8e6, "Q", 1, "R454C.mix"), 341.85246),
        (("P", "T", 261.15, "Q", 1, "CO2[3wt%]&R32[21.5wt%]&R1234yf[75.5wt%]"), 309216.06),
        (("H", "T", 273.15, "Q", 0, "R448A"), 200e3),
    ],
)
def test_hard_cases(call, right):
    assert PropsSI(*call) == pytest.approx(right, rel=2e-5)


def test_every_blend_is_ours_or_says_what_it_lacks():
    lacking = {"R505": "equation for R31", "R506": "equation for R31", "R478A": "7 components"}
    numbered = [name for name, entry in BLENDS.items() if entry["is_numbered"]]
    assert len(numbered) == 176
    for name in numbered:
        for text in (name, f"{name}.mix"):
            if name in lacking:
                with pytest.raises(ValueError, match=lacking[name]):
                    route(text)
                continue
            backend, fluid, _ = route(text)
            assert ("ISO 17584" in backend.catalogue.fluid(fluid).source) == (
                backend.name == "ISO17584"
            )


@pytest.mark.parametrize(
    "fluid",
    ["R454B.mix", "R513A.mix", "Air.mix", "Methane[0.8]&CO2[0.2]", "Helium[0.4]&Argon[0.6]"],
)
def test_strings_keep_coolprops_values(fluid):
    call = ["H", "S", "D"], "T", 320, "P", 5e5, fluid
    assert route(fluid).backend.name == "LIBRARY"
    theirs = [_coolprops(key, *call[1:]) for key in call[0]]
    assert PropsSI(*call) == pytest.approx(theirs, rel=1e-5)


def test_air_as_a_mixture_conducts_as_airs_own_correlation():
    call = ["V", "L"], "T", 320, "P", 5e5
    assert PropsSI(*call, "Air.mix") == pytest.approx(PropsSI(*call, "CoolProp::Air"), rel=0.02)


@pytest.mark.filterwarnings("ignore::stdprops.EstimateWarning")
def test_a_light_gas_raises_the_conductivity_of_a_heavy_one():
    """Such mixtures lie near the mean of the series and the parallel rule (Burgoyne, Weinberg)."""
    pure = np.array([PropsSI("L", "T", 320, "P", 1e5, f"CoolProp::{n}") for n in ("He", "Ar")])
    x = np.array([0.4, 0.6])
    mixed = PropsSI("L", "T", 320, "P", 1e5, "Helium[0.4]&Argon[0.6]")
    assert mixed == pytest.approx(0.5 * (x @ pure + 1 / (x @ (1 / pure))), rel=0.15)


def _coolprops(*call):
    try:
        return CoolProp.PropsSI(*call)
    except ValueError:
        return math.nan


@pytest.mark.parametrize(
    "fluid", ["Ethanol[0.5]&Water[0.5]", "Hydrogen[0.1]&Methane[0.9]", "Amarillo.mix"]
)
def test_what_the_library_lacks_is_left_to_coolprop(fluid):
    assert route(fluid).backend.name == "CoolProp"


@pytest.mark.parametrize("other", ["Water", "Ammonia", "Helium"])
def test_a_pair_without_a_credible_estimate_is_named(other):
    with pytest.raises(ValueError, match=f"{other}/R1233zd"):
        PropsSI("D", "T", 400, "P", 1e5, f"{other}[0.5]&R1233zd(E)[0.5]")


def test_every_path_warns_of_estimated_pairs_each_time():
    def low_level():
        stdprops.AbstractState("HEOS", "R438A.mix").update(CoolProp.QT_INPUTS, 0, 280)

    for call in 2 * [
        lambda: PropsSI("P", "T", 280, "Q", 0, "R438A.mix"),
        lambda: PropsSI("P", "T", [270, 280], "Q", 0, "R438A"),
        lambda: state("R438A", T=280, Q=0).P,
        low_level,
    ]:
        with pytest.warns(EstimateWarning, match="R32/Isopentane, R125/Isopentane"):
            call()


def test_a_mix_takes_the_ashrae_reference_state_with_its_plain_name():
    set_reference_state("R454B.mix", "ASHRAE")
    for name in ("R454B.mix", "R454B"):
        assert PropsSI(["H", "S"], "T", 233.15, "Q", 0, name) == pytest.approx([0, 0], abs=1e-6)


@pytest.mark.parametrize(
    ("first", "second"), [("R32", "R125"), ("R134a", "R1234yf"), ("Ammonia", "Propane")]
)
@pytest.mark.parametrize("convention", ["DEF", "NBP"])
def test_on_components_dilute_gases_mix_ideally(first, second, convention):
    mixture = f"{first}[0.5]&{second}[0.5]"
    set_reference_state(f"LIBRARY::{mixture}" if second != "R125" else mixture, "COMPONENTS")
    set_reference_state(first, convention)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", EstimateWarning)
        a, b, mixed = (
            PropsSI(["Hmolar", "Smolar"], "T", 300, "P", 1.0, name)
            for name in (first, second, mixture)
        )
    h, s = mixed - (a + b) / 2
    # The standard's ammonia has an older equation than the library's.
    slack = 1000 if first == "Ammonia" else 1
    assert h == pytest.approx(0, abs=0.05 * slack)
    assert s == pytest.approx(8.31446 * math.log(2), abs=2e-4 * slack)


def test_components_is_refused_for_one_fluid():
    with pytest.raises(InputError, match="is for a mixture"):
        set_reference_state("R32", "COMPONENTS")


def test_a_string_follows_its_component_as_in_coolprop_and_a_plain_name_does_not():
    call = "H", "T", 320, "P", 5e5
    before = [PropsSI(*call, name) for name in ("R454B.mix", "R454B")]
    set_reference_state("R1234yf", "ASHRAE")
    low_level = stdprops.AbstractState("HEOS", "R454B.mix")
    low_level.update(CoolProp.PT_INPUTS, 5e5, 320)
    after = CoolProp.PropsSI(*call, "R454B.mix")
    assert abs(after - before[0]) > 1e4
    assert [PropsSI(*call, "R454B.mix"), low_level.hmass()] == pytest.approx([after] * 2, rel=1e-5)
    assert PropsSI(*call, "R454B") == before[1]


def test_tolerances_keep_the_zero_of_a_plain_name():
    effect = stdprops.composition_effect("H", "T", 273.15, "Q", 0, "R454B", tolerances=1)
    assert effect == pytest.approx((200e3, 0, 0), abs=1e-4)
    with pytest.raises(InputError, match="give those of R454B"):
        stdprops.composition_effect("P", "T", 273.15, "Q", 0, "R454B")


def test_a_blend_does_not_import_coolprop():
    code = "import sys, stdprops; stdprops.PropsSI('H', 'T', 280, 'Q', 0, 'R454B.mix')"
    code += "; assert 'CoolProp' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)


@given(st.sampled_from([0.0, 0.25, 1.0]), st.floats(0, 3), st.floats(0.01, 3))
def test_completing_the_square_keeps_a_gerg_term(eta, beta, delta):
    term = gerg_term(0.7, 1.0, 2.0, eta, 0.4, beta, 0.6)
    ours = term.N * math.exp(-term.alpha * (delta - term.epsilon) ** term.l)
    assert ours == pytest.approx(0.7 * math.exp(-eta * (delta - 0.4) ** 2 - beta * (delta - 0.6)))


def _pair_file(folder, text):
    (path := folder / "pair.toml").write_text(text, "utf-8")
    return read_definition(path)


def test_a_users_pair_comes_first_in_either_order_and_the_library_gives_the_rest(tmp_path):
    backend = backend_of((("pair.toml", _pair_file(tmp_path, PAIR + REDUCING)),))
    T_1, T_2 = 351.255, 367.85
    cross = 2 * 0.3 * 0.7 * 1.02 * 0.95 * math.sqrt(T_1 * T_2) / (1.02**2 * 0.3 + 0.7)
    for text in ("R32[0.3]&R1234yf[0.7]", "R1234yf[0.7]&R32[0.3]"):
        T = backend.helmholtz_model(backend.resolve(text)).constant("T_reducing")
        assert T == pytest.approx(0.09 * T_1 + 0.49 * T_2 + cross, rel=1e-12)
    source = backend.catalogue.fluid(backend.resolve("R455A")).source
    assert "A test" in source and "Bell" in source
    assert backend.resolve("R513A") is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PAIR.replace("= 2", "= 1") + REDUCING, "beta_T: needs format = 2"),
        (PAIR + REDUCING + "zeta_K = 1", "zeta_K: give either"),
        (PAIR + "beta_T = 1", "gamma_T: is missing"),
        (PAIR + REDUCING.replace("1.02", "0"), "beta_T: must lie between"),
        (PAIR + REDUCING + "departure_gerg = [[1, 1, 1, 1, 0.5, 1, 0.5]]", "F: is missing"),
        (PAIR + REDUCING + "F = 1\ndeparture_gerg = [[1, 1, 1, 1e-9, 0, 9, 0]]", "overflows"),
        (PAIR + REDUCING + "F = 1\ndeparture_gaussian = [[1, 1]]", "needs 7 numbers"),
    ],
)
def test_a_bad_pair_file_names_its_field(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        _pair_file(tmp_path, text)
