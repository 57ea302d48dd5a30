"""CoolProp has the standard's equation for R134a, so it is an independent check of each method."""

import copy
import math
import pickle
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import stdprops as CP
from stdprops.api.lowlevel.constants import INPUTS_OF
from stdprops.backends.coolprop import real_coolprop

SAME_EQUATION = 2e-6
GAS, WET = (CP.PT_INPUTS, 1e6, 350.0), (CP.PQ_INPUTS, 5e5, 0.3)
GETTERS = """T p Q rhomass rhomolar hmass hmolar smass smolar umass umolar gibbsmass helmholtzmolar
    cpmass cvmolar cp0mass speed_sound compressibility_factor isothermal_compressibility tau delta
    isobaric_expansion_coefficient alphar dalphar_dDelta Bvirial hmolar_residual smass_idealgas
    gibbsmolar_residual PIP viscosity conductivity Prandtl molar_mass T_critical p_critical
    rhomass_critical T_reducing Tmin Tmax pmax Ttriple phase d2alphar_dTau2"""


def ours(fluid, *inputs):
    state = CP.AbstractState("HEOS", fluid)
    if inputs:
        state.update(*inputs)
    return state


def theirs(fluid, *inputs):
    state = real_coolprop().AbstractState("HEOS", fluid)
    state.update(*inputs)
    return state


class Labelled(CP.AbstractState):
    def __init__(self, back_end, fluid_name):
        self.label = fluid_name


class Slotted(Labelled):
    __slots__ = ("label",)


class Locked(Labelled):
    def __init__(self, back_end, fluid_name):
        self.label, self.lock = fluid_name, threading.Lock()

    def __getstate__(self):
        return {"label": self.label}


@pytest.mark.parametrize("getter", GETTERS.split())
def test_getter_equals_coolprop(getter):
    expected = getattr(theirs("R134a", *GAS), getter)()
    assert getattr(ours("R134a", *GAS), getter)() == pytest.approx(expected, rel=SAME_EQUATION)


def test_every_method_of_coolprop_is_here():
    names = [name for name in dir(real_coolprop().AbstractState) if not name.startswith("_")]
    assert [name for name in names if not hasattr(CP.AbstractState, name)] == []


@pytest.mark.parametrize("pair", INPUTS_OF, ids=lambda pair: CP.input_pairs(pair).name)
def test_each_pair_finds_coolprops_state(pair):
    keys = INPUTS_OF[pair]
    place = (CP.PQ_INPUTS, 5e5, 0.0) if {"Q", "Qmass"} & {*keys} else GAS
    known = theirs("R134a", *place)
    values = [known.keyed_output(CP.get_parameter_index(key)) for key in keys]
    if {key[0] for key in keys} == {"S", "U"}:
        with pytest.raises(CP.UnsupportedError, match="no input pair"):
            ours("R134a", pair, *values)
    else:
        state = ours("R134a", pair, *values)
        assert (state.T(), state.p()) == pytest.approx((known.T(), known.p()), rel=1e-5)


@pytest.mark.parametrize(
    ("inputs", "method", "arguments"),
    [
        (GAS, "first_partial_deriv", (CP.iDmass, CP.iP, CP.iHmass)),
        (GAS, "first_partial_deriv", (CP.iCpmass, CP.iT, CP.iP)),
        (GAS, "second_partial_deriv", (CP.iHmass, CP.iT, CP.iP, CP.iT, CP.iP)),
        (GAS, "fugacity", (0,)),
        ((CP.PQ_INPUTS, 5e5, 1), "first_saturation_deriv", (CP.iHmass, CP.iP)),
        (WET, "first_saturation_deriv", (CP.iT, CP.iP)),
        (WET, "second_saturation_deriv", (CP.iT, CP.iP, CP.iP)),
        (WET, "first_two_phase_deriv", (CP.iDmass, CP.iHmass, CP.iP)),
        (WET, "first_two_phase_deriv", (CP.iDmass, CP.iP, CP.iHmass)),
        ((CP.PQ_INPUTS, 4e6, 0), "first_two_phase_deriv", (CP.iDmass, CP.iP, CP.iHmass)),
        (WET, "second_two_phase_deriv", (CP.iDmolar, CP.iHmolar, CP.iP, CP.iP, CP.iHmolar)),
        (WET, "saturated_liquid_keyed_output", (CP.iCpmass,)),
        (WET, "saturated_vapor_keyed_output", (CP.iDmass,)),
        (WET, "saturated_vapor_keyed_output", (CP.imolar_mass,)),
        (WET, "surface_tension", ()),
    ],
)
def test_method_equals_coolprop(inputs, method, arguments):
    expected = getattr(theirs("R134a", *inputs), method)(*arguments)
    found = getattr(ours("R134a", *inputs), method)(*arguments)
    assert found == pytest.approx(expected, rel=SAME_EQUATION, abs=0)


@given(st.sampled_from(["R407C", "R717"]), st.floats(1e5, 3e6), st.floats(0, 1))
def test_two_phase_derivatives_obey_gibbs_relation(fluid, p, Q):
    state = ours(fluid, CP.PQ_INPUTS, p, Q)
    assert state.first_two_phase_deriv(CP.iHmass, CP.iSmass, CP.iP) == pytest.approx(state.T())
    by_pressure = state.first_two_phase_deriv(CP.iHmass, CP.iP, CP.iSmass)
    assert by_pressure == pytest.approx(1 / state.rhomass(), rel=1e-5)


@pytest.mark.parametrize("fluid", ["Ammonia", "R410A", "R407C.mix"])
def test_iir_reference_state_is_the_standards(fluid):
    state = ours(fluid, CP.QT_INPUTS, 0, 273.15)
    assert (state.hmass(), state.smass()) == pytest.approx((200e3, 1e3), rel=5e-5)


def test_fractions_make_the_blend_and_its_phases_balance():
    state = ours("R32&R125")
    with pytest.raises(CP.InputError, match="set_mole_fractions"):
        state.update(*WET)
    state.set_mass_fractions([0.5, 0.5])
    state.update(*WET)
    assert state.T() == pytest.approx(ours("R410A", *WET).T(), rel=1e-10)
    assert state.get_mass_fractions() == pytest.approx([0.5, 0.5])
    x, y = np.array([state.mole_fractions_liquid(), state.mole_fractions_vapor()])
    assert 0.7 * x + 0.3 * y == pytest.approx(state.get_mole_fractions())
    state.set_mole_fractions([0, 1])
    state.update(*WET)
    assert state.T() == pytest.approx(theirs("R125", *WET).T(), rel=SAME_EQUATION)
    assert state.mole_fractions_vapor() == [0, 1]


@pytest.mark.parametrize("fractions", [[1.0], [0.6, 0.5], [-0.5, 1.5], [math.nan, 1], None, "ab"])
def test_bad_fractions_are_refused(fractions):
    with pytest.raises(CP.InputError):
        ours("R32&R125").set_mole_fractions(fractions)


@pytest.mark.parametrize("fluid", ["R717", "R410A", "R410A.mix", "R32&R125", "Water"])
def test_names_are_coolprops(fluid):
    real = real_coolprop().AbstractState("HEOS", fluid)
    state = ours(fluid)
    assert (state.fluid_names(), state.backend_name()) == (real.fluid_names(), real.backend_name())


def test_imposed_phase_lasts_until_it_is_lifted():
    state, real = ours("R134a"), theirs("R134a", *GAS)
    for each in (state, real):
        each.specify_phase(CP.iphase_liquid)
        each.update(CP.PT_INPUTS, 6.9e5, 300)
    assert state.rhomass() == pytest.approx(real.rhomass(), rel=SAME_EQUATION)
    assert state.cpmass() == pytest.approx(real.cpmass(), rel=SAME_EQUATION)
    state.unspecify_phase()
    assert state.cpmass() == pytest.approx(real.cpmass(), rel=SAME_EQUATION)
    state.update(CP.PT_INPUTS, 6.9e5, 300)
    assert state.phase() == CP.iphase_gas


@pytest.mark.parametrize(
    ("inputs", "error"),
    [
        ((CP.PQ_INPUTS, 5e5, 1.1), ValueError),
        ((CP.PT_INPUTS, math.nan, 300), ValueError),
        ((CP.QT_INPUTS, 0, 500), ValueError),
        ((CP.INPUT_PAIR_INVALID, 0, 0), ValueError),
        ((CP.PT_INPUTS, 1e5, np.array([300.0, 310.0])), TypeError),
    ],
)
def test_failed_update_leaves_no_state(inputs, error):
    state = ours("R134a", *GAS)
    with pytest.raises(error):
        state.update(*inputs)
    assert state.T() == state.hmass() == -math.inf
    with pytest.raises(CP.StateError, match="call update"):
        state.cpmass()


@pytest.mark.parametrize(("inputs", "getter"), [(WET, "speed_sound"), (GAS, "Qmass")])
def test_undefined_property_raises(inputs, getter):
    with pytest.raises(CP.UndefinedPropertyError):
        getattr(ours("R134a", *inputs), getter)()


@pytest.mark.parametrize("names", [("HEOS", "R9999"), ("NOPE", "R32"), ("ISO17584", "Water")])
def test_unknown_fluid_or_backend_is_refused(names):
    with pytest.raises(ValueError, match=r"R9999|NOPE|Water"):
        CP.AbstractState(*names)


@pytest.mark.parametrize("fluid", ["R134aa", "R32&R134aa"])
def test_a_misspelt_fluid_gets_a_suggestion(fluid):
    with pytest.raises(CP.UnknownNameError, match=r"R134aa.*R134a\b"):
        ours(fluid)


@pytest.mark.parametrize("fluid", ["R134a", "R744", "R407C"])
@pytest.mark.parametrize(
    ("name", "value"), [("Q", 0.0), ("Q", 1.0), ("Hmass", 1.4e5), ("Hmass", 5e5)]
)
def test_a_derivative_is_that_of_the_present_state(fluid, name, value):
    state = ours(fluid, *GAS)
    state.first_partial_deriv(CP.iDmass, CP.iT, CP.iP)
    state.update(*CP.generate_update_pair(CP.iP, 2e6, CP.get_parameter_index(name), value))
    assert state.first_partial_deriv(CP.iHmass, CP.iT, CP.iP) == pytest.approx(state.cpmass())
    expansion = -state.first_partial_deriv(CP.iDmass, CP.iT, CP.iP) / state.rhomass()
    assert expansion == pytest.approx(state.isobaric_expansion_coefficient())
    state.update(CP.PQ_INPUTS, 2e6, 0.5)
    with pytest.raises(CP.UndefinedPropertyError):
        state.first_partial_deriv(CP.iDmass, CP.iT, CP.iP)


def test_an_input_that_cannot_be_read_leaves_no_state():
    state = ours("R32", *GAS)
    with pytest.raises(TypeError, match="real numbers"):
        state.update(CP.PT_INPUTS, Decimal("sNaN"), 300)
    assert state.T() == -math.inf


def test_unpickling_waits_for_no_other_module_of_the_package():
    script = "import sys, stdprops.api.lowlevel; sys.exit('lowlevel.' in str([*sys.modules]))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_each_caller_has_its_own_envelope():
    state = ours("R407C")
    first = state.get_phase_envelope_data()
    kept = copy.deepcopy(first)
    first.T.clear()
    first.x[0].clear()
    assert state.get_phase_envelope_data() == kept


def test_extrapolation_warns_once():
    state = CP.AbstractState("HEOS", "R134a")
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        for T in range(460, 470):
            state.update(CP.PT_INPUTS, 1e5, T)
            assert state.cpmass() > 0
    assert [(each.category, each.filename) for each in seen] == [(CP.RangeWarning, __file__)]


def test_reference_state_reaches_new_states_only():
    old = ours("R134a", CP.HmassP_INPUTS, 450e3, 1e6)
    real = theirs("R134a", CP.HmassP_INPUTS, 450e3, 1e6)
    old.viscosity()
    CP.set_reference_state("R134a", "ASHRAE")
    try:
        new = ours("R134a", CP.QT_INPUTS, 0, 233.15)
        for getter in ("umass", "viscosity", "conductivity", "umass_idealgas"):
            expected = getattr(real, getter)()
            assert getattr(old, getter)() == pytest.approx(expected, rel=SAME_EQUATION)
    finally:
        CP.set_reference_state("R134a", "DEF")
    assert pickle.loads(pickle.dumps(new)).hmass() == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("fluid", ["R32&R125", "Methane&Ethane"])
@pytest.mark.parametrize("clone", [copy.copy, lambda state: pickle.loads(pickle.dumps(state))])
@pytest.mark.parametrize("subclass", [Labelled, Slotted, Locked])
def test_subclass_is_copied_whole(subclass, fluid, clone):
    state = subclass("HEOS", fluid)
    state.set_mole_fractions([0.3, 0.7])
    state.specify_phase(CP.iphase_gas)
    state.update(*GAS)
    twin = clone(state)
    assert (type(twin), twin.label, twin.hmass()) == (subclass, fluid, state.hmass())
    twin.update(CP.PT_INPUTS, 1e5, 300)
    assert state.T() == 350


def test_threads_do_not_mix_their_states():
    def sweep(T):
        state, found = ours("R410A"), set()
        for _ in range(2000):
            state.update(CP.PT_INPUTS, 1e5, T)
            found.add((state.T(), state.hmass(), state.cpmass()))
        return found

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(sweep, range(300, 304))) == list(map(sweep, range(300, 304)))


@pytest.mark.parametrize(
    ("backend", "fluid", "real_backend"),
    [("HEOS", "SES36", "HEOS"), ("CoolProp", "R717", "HEOS"), ("PR", "R134a", "PR")],
)
def test_other_fluids_and_backends_are_coolprops(backend, fluid, real_backend):
    states = CP.AbstractState(backend, fluid), real_coolprop().AbstractState(real_backend, fluid)
    found = []
    for state in states:
        state.update(*GAS)
        slope = state.first_partial_deriv(CP.iP, CP.iT, CP.iDmass)
        found.append((state.hmass(), state.cpmass(), state.keyed_output(CP.iZ), slope))
    assert found[0] == found[1]


def test_only_a_changed_parameter_hands_the_state_to_coolprop():
    state, real = ours("R32&R125"), real_coolprop().AbstractState("HEOS", "R32&R125")
    for each in (state, real):
        each.set_mole_fractions([0.5, 0.5])
    beta = state.get_binary_interaction_double(0, 1, "betaT")
    state.set_binary_interaction_double(0, 1, "betaT", beta)
    state.update(CP.QT_INPUTS, 0, 273.15)
    assert state.hmass() == pytest.approx(200e3)
    with pytest.warns(CP.StdpropsWarning, match="CoolProp's values"):
        state.set_binary_interaction_double(0, 1, "betaT", 1.01)
    real.set_binary_interaction_double(0, 1, "betaT", 1.01)
    for each in (state, real):
        each.update(*GAS)
    assert state.hmass() == pytest.approx(real.hmass(), rel=1e-12)


def test_envelope_runs_through_saturated_states_to_the_critical_point():
    state = ours("R407C.mix")
    state.build_phase_envelope("")
    envelope = state.get_phase_envelope_data()
    (critical,) = state.all_critical_points()
    turn = envelope.Q.index(0)
    assert envelope.T[turn] == pytest.approx(critical.T, abs=0.1)
    for i in (50, -50):
        state.update(CP.QT_INPUTS, envelope.Q[i], envelope.T[i])
        assert math.log(state.p()) == pytest.approx(envelope.lnp[i])
        assert state.rhomolar() == pytest.approx(envelope.rhomolar_vap[i])
    assert np.sum(envelope.x, axis=0) == pytest.approx(1)
