import pickle

import numpy as np
import pandas as pd
import pytest
from CoolProp import CoolProp
from hypothesis import given
from hypothesis import strategies as some

from stdprops import InputError, PropsSI, RangeError, RangeWarning, Status, UnsupportedError, state
from stdprops.backends.helmholtz.backend import HelmholtzBackend
from stdprops.conformance.printed import verification_rows
from tests.fakes import Altered, Plugin


def test_a_state_of_annex_d():
    row = [row.values for row in verification_rows() if row.fluid == "R407C"][-1]
    st = state("R407C", T=row["T_K"].value, Dmolar=1e3 * row["rho_mol_l"].value)
    for value, column in ((st.P / 1e6, "p_MPa"), (st["HMOLAR"], "h_J_mol"), (st.A, "w_m_s")):
        assert value == pytest.approx(row[column].value, abs=row[column].tolerance)
    assert st.status is Status.OK
    assert st.message() == ""
    assert st.source("H") == st.sources["P"] == "ISO 17584:2005, 5.13"


def test_every_output_is_that_of_propssi_in_the_shape_of_the_inputs():
    T, p = np.array([[250.0], [400.0]]), np.array([1e5, 1e6, 6e6])
    st = state("R410A", T=T, P=p)
    for key in (*st.keys(), "d(T)/d(P)|H", "Hmass_idealgas"):
        np.testing.assert_array_equal(st[key], PropsSI(key, "T", T, "P", p, "R410A"), strict=True)
    assert st.phase[:, 2].tolist() == ["supercritical_liquid", "supercritical"]
    assert st.Tcrit == PropsSI("Tcrit", "R410A")
    assert state("R32", T=[], P=1e5).H.shape == (0,)
    assert list(state("R32", T=pd.Series([300.0], index=["a"]), P=1e5).H.index) == ["a"]


def test_failed_elements_are_nan_with_a_status_and_a_message():
    with pytest.warns(RangeWarning):
        st = state("R134a", T=[[300, 100], [np.nan, 500]], P=1e5)
    assert st.status.tolist() == [
        [Status.OK, Status.BELOW_MINIMUM_TEMPERATURE],
        [Status.NAN_INPUT, Status.EXTRAPOLATED],
    ]
    assert st.ok.tolist() == (~np.isnan(st.D)).tolist() == [[True, False], [False, True]]
    assert st.phase[0].tolist() == ["gas", "unknown"]
    assert "169.85 K" in st.message((0, 1))
    assert "extrapolated" in st.message((-1, -1))
    assert "1 NAN_INPUT" in repr(st)
    with pytest.raises(RangeError, match=r"T=100.*169\.85 K"):
        st.raise_for_status()
    with pytest.raises(InputError, match="shape"):
        st.message(0)
    assert "169.85 K" in repr(state("R134a", T=100, P=1e5))


def test_an_undefined_property_leaves_the_state_valid():
    st = state("R32", T=280, Q=0.5)
    assert np.isnan(st.C)
    assert st.ok
    assert "two-phase" in st.message(key="C")
    assert np.isnan(state("R32", T=300, P=1e5).liquid.D)


@given(some.floats(200, 350), some.floats(0, 1))
def test_the_phases_add_up_to_the_blend(T, quality):
    st = state("R407C", T=T, Qmass=quality)
    liquid, vapour = st.liquid, st.vapour
    assert (1 - quality) * liquid.H + quality * vapour.H == pytest.approx(st.H, rel=1e-7)
    assert (1 - quality) / liquid.D + quality / vapour.D == pytest.approx(1 / st.D, rel=1e-7)
    for name, share in {"R32": 0.23, "R125": 0.25, "R134a": 0.52}.items():
        total = (1 - quality) * liquid.mass_fractions[name] + quality * vapour.mass_fractions[name]
        assert total == pytest.approx(share, abs=1e-8)
    assert vapour.mole_fractions["R32"] > liquid.mole_fractions["R32"]


def test_phase_and_root_reach_later_outputs_too():
    superheated = state("R134a", T=300, P=6e5, phase="liquid")
    assert superheated.D > 1000
    assert superheated["d(D)/d(P)|T"] == pytest.approx(
        superheated.D * superheated.isothermal_compressibility
    )
    h = PropsSI("H", "T", 300, "Q", 1, "R134a")
    assert state("R134a", H=h, Q=1).status is Status.AMBIGUOUS
    chosen = state("R134a", H=h, Q=1, root="lowest_pressure")
    assert (chosen.T, chosen.liquid.T) == pytest.approx((300, 300))


def test_one_solve_at_first_and_one_for_each_later_output(monkeypatch):
    requests, evaluate = [], HelmholtzBackend.evaluate
    monkeypatch.setattr(
        HelmholtzBackend, "evaluate", lambda self, r: requests.append(r) or evaluate(self, r)
    )
    st = state("R407C", P=1e6, Q=[0.2, 0.4])
    assert len(dict(st)) > 20
    assert len(requests) == 1
    assert (st.liquid.D == st["liquid.Dmass"]).all()
    assert [request.outputs for request in requests[1:]] == [("liquid.Dmass",)]


def test_a_pickled_state_is_independent_of_the_callers_arrays():
    T = np.array([280.0, 100.0])
    st = state("R407C", T=T, Q=0)
    T[:] = 300
    copy = pickle.loads(pickle.dumps(st))
    assert copy.liquid.D[0] == pytest.approx(st.D[0])
    assert "lowest temperature" in copy.message(1)
    with pytest.raises(ValueError, match="read-only"):
        copy.H[0] = 0


def test_a_state_of_coolprop_has_its_values():
    st = state("CoolProp::Water", T=[300, -1], P=1e5)
    for key in ("H", "V"):
        assert st[key][0] == CoolProp.PropsSI(key, "T", 300, "P", 1e5, "Water")
    assert st.status.tolist() == [Status.OK, Status.REFUSED]
    assert st.phase.tolist() == ["liquid", "unknown"]
    assert "CoolProp" in st.message(1)
    with pytest.raises(UnsupportedError, match=r"no liquid\.Dmass"):
        _ = st.liquid.D
    with pytest.raises(UnsupportedError, match="no composition"):
        _ = st.liquid.mass_fractions
    brine = state("INCOMP::MEG-20%", T=300, P=1e5)
    assert "D" in brine
    assert not hasattr(brine, "speed_of_sound")


def test_a_backend_with_few_outputs_and_no_statuses(register):
    def only_density(request, values):
        if request.outputs != ("Dmass",):
            raise UnsupportedError("density only")

    register(Plugin(Altered(only_density)))
    st = state("Altered::R32", T=[300, 10, np.nan], P=1e5)
    assert st.sources == {"Dmass": Altered.description}
    assert st.status.tolist() == [Status.OK, Status.REFUSED, Status.NAN_INPUT]
    with pytest.raises(UnsupportedError, match="no Hmass: density only"):
        _ = st.H


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"T": 300}, "two different inputs"),
        ({"H": 1, "Hmass": 1}, "two different inputs"),
        ({"T": 300, "p": 1e5}, "nearest is 'P'"),
        ({"S": 1e3, "U": 2e5}, "no input pair"),
        ({"T": "warm", "P": 1e5}, "real number"),
        ({"T": 300, "P": 1e5, "phase": "liqid"}, "nearest is 'liquid'"),
        ({"T": 300, "P": 1e5, "root": "lowest"}, "lowest_pressure"),
        ({"T": 300, "P": 1e5, "phase": 0}, "text"),
    ],
)
def test_a_wrong_call_raises(inputs, words):
    with pytest.raises(ValueError, match=rf"state\('R32'.*{words}"):
        state("R32", **inputs)
