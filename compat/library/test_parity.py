"""Nothing that CoolProp gave for the library's fluids is lost."""

import json
import math
import subprocess
import sys
from contextlib import suppress

import numpy as np
import pytest
from CoolProp import CoolProp

import stdprops
from compat.library import fluids, parity
from compat.library.referee import referee
from compat.sweep.questions import CONSTANTS
from stdprops.api.working_fluid import route
from stdprops.backends.protocol import Request
from stdprops.plugins import get_backend

NAMES = fluids.names()
# One of each kind of term, and those that are hard for a solver.
VARIED = ["Air", "Ammonia", "Fluorine", "Helium", "Methanol", "n-Heptane", "PropyleneGlycol"]
VARIED += ["R125", "R1234yf", "Water"]
STANDARD = {"Acetone", "Ammonia", "CarbonDioxide", "R12", "R22", "R32", "R123", "R125", "R134a"}
STANDARD |= {"R143a", "R152A"}

pytestmark = pytest.mark.filterwarnings("ignore::stdprops.errors.RangeWarning")


@pytest.mark.parametrize("name", VARIED)
def test_every_pair_gives_coolprops_value_or_a_truer_one(name):
    counts, faults = parity.compare(name, size=2)
    assert faults == []
    assert counts[parity.SAME] > 100


@pytest.mark.parametrize("key", ["Hmolar", "Dmolar", "speed_of_sound", None])
def test_a_planted_fault_is_found(key, monkeypatch):
    def spoilt(fluid, given, ours=parity.ours):
        if "Smolar" not in given[0]:
            return ours(fluid, given)
        found = ours(fluid, given)
        return [a | {key: a[key] * (1 + 1e-7)} if key and isinstance(a, dict) else 0 for a in found]

    monkeypatch.setattr(parity, "ours", spoilt)
    assert parity.compare("Argon", size=2)[0][parity.WORSE if key else parity.LOST] > 20


def test_every_fluid_has_coolprops_values_and_zero():
    for name in NAMES:
        state, judge = CoolProp.AbstractState("HEOS", name), referee(name)
        T_c, rho_c = state.T_critical(), state.rhomolar_critical()
        given = [{"T": 1.05 * T_c, "Dmolar": share * rho_c} for share in (0.01, 1.5)]
        for inputs, own in zip(given, parity.ours(name, given), strict=True):
            assert judge.distance(own, judge.phase(*inputs.values())) < 1e-10, name


@pytest.mark.parametrize("name", ["m-Xylene", "DimethylCarbonate", "D5"])
@pytest.mark.parametrize("Q", [0, 1])
def test_saturated_densities_below_a_flat_top(name, Q):
    T = CoolProp.PropsSI("Tcrit", name) - np.array([0.1, 0.03, 0.01, 0.003])
    expected = CoolProp.PropsSI("D", "T", T, "Q", Q, name)
    assert stdprops.PropsSI("D", "T", T, "Q", Q, name) == pytest.approx(expected, rel=1e-8)


def test_every_spelling_names_the_same_fluid_and_the_standards_keep_theirs():
    for name in NAMES:
        CAS = CoolProp.get_fluid_param_string(name, "CAS")
        for spelling in (name, CAS, *CoolProp.get_aliases(name)):
            assert stdprops.PropsSI("M", f"LIBRARY::{spelling}") == pytest.approx(
                CoolProp.PropsSI("M", name), 1e-14
            )
            assert stdprops.PropsSI("Tcrit", spelling) == stdprops.PropsSI("Tcrit", name), spelling
            backend = route(spelling)[0].name
            assert backend in (("ISO17584", "GOST") if name in STANDARD else ("LIBRARY",)), spelling


def test_every_constant_is_coolprops():
    different = {}
    for name in NAMES:
        for key in CONSTANTS:
            theirs = own = math.nan
            with suppress(ValueError):
                theirs = CoolProp.PropsSI(key, name)
                own = stdprops.PropsSI(key, f"LIBRARY::{name}")
            is_known = math.isfinite(theirs) and not fluids.is_placeholder(name, key, theirs)
            if is_known and own != pytest.approx(theirs, 1e-8, 0):
                different[name, key] = own
    # Annexes A and C of the Montreal Protocol, from which CoolProp's ODP departs.
    montreal = {"R113": 0.8, "R115": 0.6, "R141b": 0.11, "R142b": 0.065, "R22": 0.055}
    for name, odp in montreal.items():
        assert different.pop((name, "ODP")) == odp
    # Where CoolProp's stored pressure is over 1 % from its own equation's, ours is the equation's.
    for (name, key), own in different.items():
        assert key in ("P_min", "p_triple"), (name, key)
        edges = parity.ours(name, [{"T": CoolProp.PropsSI("Tmin", name), "Q": Q} for Q in (0, 1.0)])
        exact = referee(name).coexisting(edges[0]["T"], *(each["Dmolar"] for each in edges))[1]
        assert own == pytest.approx(exact["P"], 1e-8, 0), name


@pytest.mark.parametrize(("phase", "Q", "beyond"), [("liquid", 0, 0.9), ("gas", 1, 1.02)])
def test_an_imposed_phase_gives_coolprops_stable_and_metastable_states(phase, Q, beyond):
    for name in NAMES:
        T = (CoolProp.PropsSI("Tmin", name) + 2 * CoolProp.PropsSI("Tcrit", name)) / 3
        p = CoolProp.PropsSI("P", "T", T, "Q", Q, name) * np.array([beyond, 1 / beyond])
        rho, h = CoolProp.PropsSI(["D", "H"], f"T|{phase}", T, "P", p, name).T
        for inputs in (("T", T, "P", p), ("T", T, "D", rho), ("P", p, "H", h)):
            own = stdprops.PropsSI("D", f"{inputs[0]}|{phase}", *inputs[1:], f"LIBRARY::{name}")
            assert own == pytest.approx(rho, 1e-8), (name, inputs)


@pytest.mark.parametrize(
    "inputs", [("T", 300.0, "P", 1e5), ("H", 1e6, "S", 3e3), ("Q", 0.3, "D", 50.0)]
)
def test_an_output_that_is_an_input_is_given_back(inputs):
    for key in inputs[::2]:
        assert stdprops.PropsSI(key, *inputs, "Water") == pytest.approx(
            CoolProp.PropsSI(key, *inputs, "Water"), 1e-15
        )


def test_a_state_by_t_and_density_exists_whether_or_not_a_caloric_output_is_asked():
    for name in NAMES:
        T_min, T_max, rho_c = (
            CoolProp.PropsSI(k, name) for k in ("Tmin", "Tmax", "rhomolar_critical")
        )
        T, rho = np.meshgrid(np.geomspace(0.6 * T_min, 2 * T_max, 40), np.linspace(0.01, 5, 40))
        inputs = {"T": T.ravel(), "Dmolar": rho_c * rho.ravel()}
        bare, caloric = (
            get_backend("LIBRARY").evaluate(Request(name, outputs, inputs)).status
            for outputs in (("P",), ("Hmolar",))
        )
        assert (bare == caloric).all(), name


@pytest.mark.parametrize("name", ["MethylOleate", "MethylLinoleate", "Isohexane", "1-Butene"])
@pytest.mark.parametrize("pair", ["PH", "PS", "PU", "TS"])
def test_a_saturated_liquid_at_a_micropascal_comes_back_unswollen(name, pair):
    T = CoolProp.PropsSI("Tmin", name) * np.linspace(1, 1.2, 100)
    first, second, rho = stdprops.PropsSI([*pair, "D"], "T", T, "Q", 0, name).T
    assert stdprops.PropsSI("D", pair[0], first, pair[1], second, name) == pytest.approx(rho, 1e-9)


@pytest.mark.parametrize("inputs", [("T", 375.24, "Dmolar", 5700.0), ("T", 375.24, "P", 5.005e6)])
def test_a_vapour_above_a_p_max_that_is_below_the_critical_pressure(inputs):
    theirs = CoolProp.PropsSI("H", *inputs, "R161")
    assert stdprops.PropsSI("H", *inputs, "R161") == pytest.approx(theirs, 1e-8)


def _run(program):
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


_REFERENCES = """
import json
{first}
import {setter} as setter
settings = [("Propane", "ASHRAE"), ("R600a", "NBP"), ("R1234yf", "NBP"), ("R1234yf", "DEF")]
settings += [("Water", "NBP"), ("n-Butane", "IIR")]
settings += [("Ethane", "IIR"), ("Ethane", "DEF"), ("Argon", 300.0, 40.0, 100.0, 2.0)]
for setting in settings:
    setter.set_reference_state(*setting)
from CoolProp import CoolProp
print(json.dumps([
    [[each.PropsSI(key, "T", 350, "P", 1e5, name) for key in "HS"] for name, *_ in settings]
    for each in (setter, CoolProp)
]))
"""


def test_reference_states_are_coolprops_and_its_own_copy_follows():
    expected = np.array(_run(_REFERENCES.format(first="", setter="CoolProp.CoolProp")))
    for first in ("", "import CoolProp"):
        found = np.array(_run(_REFERENCES.format(first=first, setter="stdprops")))
        assert found == pytest.approx(expected, 1e-8)


def test_a_fluid_needs_only_the_names_and_its_own_file():
    opened, has_coolprop = _run("""
import json, sys
opened = []
sys.addaudithook(lambda event, given: event == "open" and opened.append(str(given[0])))
import stdprops
stdprops.PropsSI(["T", "D", "Cpmass"], "P", 1e5, "H", 7e5, "R290")
stdprops.PropsSI("Tcrit", "propane")
state = stdprops.AbstractState("HEOS", "n-Propane")
state.update(stdprops.PT_INPUTS, 1e5, 300)
state.hmass()
print(json.dumps([opened, "CoolProp" in sys.modules or "CoolProp.CoolProp" in sys.modules]))
""")
    paths = (path.replace("\\", "/").partition("data/library/")[2] for path in opened)
    assert set(filter(None, paths)) == {"names.json", "fluids/n-Propane.toml"}
    assert not has_coolprop
