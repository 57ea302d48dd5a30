import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

from stdprops import PropsSI, StateError, certify, set_reference_state, state
from stdprops.api import working_fluid
from stdprops.backends import reference
from stdprops.conformance.printed import standard_fluids
from tests.process import restore_settings


@pytest.fixture(autouse=True)
def _defaults_afterwards():
    before = reference.in_force()
    yield
    restore_settings(before)


def h_of_liquid(fluid, T=233.15):
    return PropsSI("H", "T", T, "Q", 0, fluid)


@pytest.mark.parametrize("fluid", ["R717", "R407C", "R421A", "R32[0.7]&R125[0.3]", "Propane"])
@pytest.mark.parametrize(
    ("name", "key", "value", "expected"),
    [
        ("IIR", "T", 273.15, (2e5, 1e3)),
        ("ASHRAE", "T", 233.15, (0, 0)),
        ("NBP", "P", 101325, (0, 0)),
    ],
)
def test_each_convention_holds_at_the_bubble_point(fluid, name, key, value, expected):
    default = h_of_liquid(fluid)
    set_reference_state(fluid, name)
    got = [PropsSI(output, key, value, "Q", 0, fluid) for output in "HS"]
    assert got == pytest.approx(expected, abs=1e-3)
    st = state(fluid, T=320, P=2e5)
    assert PropsSI("T", "P", 2e5, "H", st.H, fluid) == pytest.approx(320)
    assert pytest.approx(st.H - 320 * st.S) == st.G
    set_reference_state(fluid, "DEF")
    assert h_of_liquid(fluid) == pytest.approx(default, abs=1e-6)


def test_a_given_state_is_molar_and_reset_undoes_it():
    set_reference_state("R410A", 300, 40, 25e3, 150)
    st = state("R410A", T=300, Dmolar=40)
    assert (st.Hmolar, st.Smolar) == pytest.approx((25e3, 150))
    set_reference_state("R410A", "RESET")
    assert h_of_liquid("R410A", 273.15) == pytest.approx(2e5, abs=1)


@pytest.mark.parametrize(
    ("name", "same"),
    [
        ("NH3", "ISO17584::r-717"),
        ("R410A.mix", "R410A"),
        ("R407C", "R134a[52wt%]&R32[23wt%]&R125[25wt%]"),
        ("R32[0.7]&R125[0.3]", "R125[0.3]&R32[0.7]"),
    ],
)
def test_a_setting_covers_every_name_of_the_fluid_and_no_other(name, same):
    others = ["R32", "R410B", "CoolProp::R717"]
    before = list(map(h_of_liquid, others))
    assert h_of_liquid(same) > 1e4
    set_reference_state(name, "ASHRAE")
    assert h_of_liquid(same) == pytest.approx(0, abs=1e-4)
    assert list(map(h_of_liquid, others)) == before


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("R744", "NBP"), "216.592 K"),
        (("R32", "iir"), "nearest is 'IIR'"),
        (("R32",), "four finite numbers"),
        (("R32", 300, 40, float("nan"), 0), "four finite numbers"),
        (("R32", 300, -1, 0, 0), "above 0"),
        (("CoolProp::Water", "ASHRAE"), "CoolProp"),
        (("INCOMP::MEG-20%", "IIR"), "no other reference state"),
    ],
)
def test_a_refused_setting_changes_nothing(arguments, words):
    before = reference.in_force()
    with pytest.raises(ValueError, match=rf"set_reference_state\(.*{words}"):
        set_reference_state(*arguments)
    assert reference.in_force() is before


def test_a_state_keeps_the_reference_state_of_its_call():
    set_reference_state("R407C", "ASHRAE")
    stored = pickle.dumps(state("R407C", T=233.15, Q=0))
    set_reference_state("R407C", "IIR")
    assert pickle.loads(stored).liquid.Hmass == pytest.approx(0, abs=1e-2)


def test_a_state_of_coolprop_refuses_to_mix_reference_states():
    st = state("CoolProp::Propane", P=1e5, H=6e5)
    assert st.viscosity > 0
    set_reference_state("CoolProp::Propane", "NBP")
    with pytest.raises(StateError, match="has changed"):
        _ = st.conductivity


def test_a_snapshot_is_small_and_restores_both_backends():
    fluids, defaults = ["R407C", "Propane"], reference.in_force()
    for fluid in fluids:
        set_reference_state(fluid, "ASHRAE")
    stored = pickle.dumps(reference.in_force())
    assert len(stored) < 1000
    restore_settings(defaults)
    assert min(map(h_of_liquid, fluids)) > 1e4
    restore_settings(pickle.loads(stored))
    assert list(map(h_of_liquid, fluids)) == pytest.approx([0, 0], abs=1e-3)


def test_a_call_that_is_parsed_during_a_change_leaves_no_stale_value(monkeypatch):
    def overtaken(text):
        monkeypatch.undo()
        set_reference_state("R32", "ASHRAE")
        return working_fluid.own_route(text)

    working_fluid.outdate()
    monkeypatch.setattr(working_fluid, "own_route", overtaken)
    PropsSI("H", "T", 233.15, "Q", 0, "R32")
    assert PropsSI("H", "T", 233.15, "Q", 0, "R32") == pytest.approx(0, abs=1e-6)


def test_threads_lose_no_setting_and_certify_still_conforms():
    def set_and_read(fluid):
        for name in ("IIR", "DEF") * 5:
            set_reference_state(fluid, name)
            assert h_of_liquid(fluid, 273.15) == pytest.approx(2e5, abs=10)
        set_reference_state(fluid, "ASHRAE")

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(set_and_read, standard_fluids()))
    assert list(map(h_of_liquid, standard_fluids())) == pytest.approx([0] * 14, abs=1e-4)
    certificate = certify()
    assert repr(certificate).count("conforms") == 14
    assert all(result.offsets for result in certificate.fluids)
