"""Derivatives, against the high-precision twin, against CoolProp and against solved states."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import stdprops as CP
from stdprops.backends.coolprop import real_coolprop
from tests.twin import Twin, mp

# Between them these have every kind of term, and terms with d = 0.
NAMES = [
    "Water",
    "Ammonia",
    "Air",
    "Methane",
    "Methanol",
    "R123",
    "R125",
    "n-Heptane",
    "n-Undecane",
]
FLUIDS = [*(f"LIBRARY::{name}" for name in NAMES), "R744", "R407C"]
D, H, P, T = CP.iDmass, CP.iHmass, CP.iP, CP.iT


def solved(fluid, *inputs, library=CP):
    state = library.AbstractState(*(fluid if "::" in fluid else f"HEOS::{fluid}").split("::"))
    if inputs:
        state.update(*inputs)
    return state


def near(expected, rel):
    return pytest.approx(expected, rel=rel, abs=0)


def slope(function, x, step=1e-3):
    """Richardson's difference of the sixth order, over relative steps."""
    rule = ((1, 3 / 4), (2, -3 / 20), (3, 1 / 60))
    rises = (w * (function(x * (1 + k * step)) - function(x * (1 - k * step))) for k, w in rule)
    return sum(rises) / (x * step)


def method_name(part, by_tau, by_delta):
    def suffix(count):
        return count if count > 1 else ""

    name = f"d{suffix(by_tau + by_delta)}{part}"
    return (
        name
        + f"_dDelta{suffix(by_delta)}" * (by_delta > 0)
        + f"_dTau{suffix(by_tau)}" * (by_tau > 0)
    )


@pytest.mark.parametrize(("warmth", "density"), [(1.02, 1.1), (1.05, 1e-7)])
@pytest.mark.parametrize("fluid", FLUIDS)
def test_helmholtz_derivatives_are_the_twins(fluid, warmth, density):
    twin = Twin(fluid)
    T_r, rho_r = twin.reducing(twin.x)
    state = solved(fluid, CP.DmolarT_INPUTS, float(rho_r * density), float(T_r * warmth))
    at = T_r / state.T(), state.rhomolar() / rho_r
    parts = {
        "alphar": (4, lambda tau, delta: twin.phi_residual(T_r / tau, delta * rho_r, twin.x)),
        "alpha0": (3, lambda tau, delta: twin.phi_ideal(T_r / tau, delta * rho_r)),
    }
    for part, (highest, phi) in parts.items():
        for order in itertools.product(range(5), repeat=2):
            # The terms with d = 0 cancel in a dilute gas, and the ideal mixed derivatives are zero.
            if 0 < sum(order) <= highest and (density > 1 or order[1] > 1):
                expected = pytest.approx(float(mp.diff(phi, at, order)), rel=1e-9, abs=1e-12)
                assert getattr(state, method_name(part, *order))() == expected, (part, order)


@pytest.mark.parametrize("fluid", FLUIDS)
def test_virial_coefficients_are_the_twins_limits(fluid):
    twin = Twin(fluid)
    T_r, rho_r = twin.reducing(twin.x)
    state = solved(fluid, CP.PT_INPUTS, 1e3, float(0.9 * T_r))
    orders = {"Bvirial": (0, 1), "Cvirial": (0, 2), "dBvirial_dT": (1, 1), "dCvirial_dT": (1, 2)}
    for name, order in orders.items():
        limit = mp.diff(lambda T, d: twin.phi_residual(T, d * rho_r, twin.x), (state.T(), 0), order)
        assert getattr(state, name)() == near(float(limit / rho_r ** order[1]), 1e-11), name


def test_long_arrays_of_a_series_are_the_scalars():
    warm = np.linspace(300, 400, 600)
    for key in ("Cvirial", "d(d(Cpmass)/d(T)|P)/d(T)|P"):
        found = CP.PropsSI(key, "T", warm, "P", 1e5, "R32")
        each = [CP.PropsSI(key, "T", T, "P", 1e5, "R32") for T in warm[::299]]
        assert found[::299] == near(each, 1e-12)
    first = slope(lambda T: CP.PropsSI("d(Cpmass)/d(T)|P", "T", T, "P", 1e5, "R32"), 300.0)
    assert found[0] == near(first, 1e-8)


KINDS = [T, P, D, CP.iHmolar, CP.iSmass, CP.iUmass, CP.iGmass, CP.iHelmholtzmolar]


@given(st.sampled_from(["Water", "R407C"]), st.permutations(KINDS), st.permutations(KINDS))
def test_second_partial_derivatives_are_slopes_of_the_first(fluid, first, second):
    rho, warm = (20.0, 600.0) if fluid == "Water" else (90.0, 390.0)

    def gradient(read):
        by_T = slope(lambda T: read(solved(fluid, CP.DmassT_INPUTS, rho, T)), warm)
        return by_T, slope(lambda rho: read(solved(fluid, CP.DmassT_INPUTS, rho, warm)), rho)

    f = gradient(lambda state: state.first_partial_deriv(*first[:3]))
    x, c = (gradient(lambda state, key=key: state.keyed_output(key)) for key in second[:2])
    state, below = solved(fluid, CP.DmassT_INPUTS, rho, warm), x[0] * c[1] - x[1] * c[0]
    size = abs(state.first_partial_deriv(*first[:3])) * (abs(c[1]) / warm + abs(c[0]) / rho)
    expected = pytest.approx((f[0] * c[1] - f[1] * c[0]) / below, 1e-6, 1e-8 * size / abs(below))
    assert state.second_partial_deriv(*first[:3], *second[:2]) == expected


@pytest.mark.parametrize("fluid", ["Propane", "Water", "Hydrogen", "R1234yf", "Methanol"])
def test_library_fluids_have_coolprops_derivatives(fluid):
    p, warm = 0.25 * solved(fluid).p_critical(), solved(fluid).T_critical()
    one_phase = [(name,) for name in ("PIP", "fundamental_derivative_of_gas_dynamics", "neff")]
    one_phase += [
        ("first_partial_deriv", key, T, P) for key in (CP.iCpmass, CP.iCvmolar, CP.ispeed_sound)
    ]
    one_phase += [("second_partial_deriv", P, CP.iTau, CP.iDelta, CP.iDelta, CP.iTau)]
    edge = [("first_saturation_deriv", H, P), ("second_saturation_deriv", D, P, P)]
    wet = [("second_saturation_deriv", T, P, P), ("first_two_phase_deriv", D, P, H)]
    wet += [("second_two_phase_deriv", D, H, P, P, H)]
    wet += [("first_two_phase_deriv_splined", D, *pair, 0.3) for pair in ((D, D), (H, P))]
    for inputs, calls in (
        ((CP.PT_INPUTS, 4 * p, 0.7 * warm), one_phase),
        ((CP.PT_INPUTS, 5 * p, 1.05 * warm), one_phase),
        ((CP.PQ_INPUTS, p, 0.0), edge),
        ((CP.PQ_INPUTS, p, 1.0), edge),
        ((CP.PQ_INPUTS, p, 0.1), wet),
    ):
        states = solved(fluid, *inputs), solved(fluid, *inputs, library=real_coolprop())
        for name, *arguments in calls:
            ours, theirs = (getattr(state, name)(*arguments) for state in states)
            assert ours == near(theirs, 1e-8), (inputs, name, arguments)


def test_a_blend_has_a_slope_along_its_bubble_line():
    found = CP.PropsSI("d(T)/d(P)|sigma", "P", 1e6, "Q", 0, "R404A")
    assert found == near(3.57e-5, 5e-3)  # of the pseudo-pure fit, which is another equation
    assert found == near(slope(lambda p: CP.PropsSI("T", "P", p, "Q", 0, "R404A"), 1e6), 1e-8)


@pytest.mark.parametrize("Q", [0.0, 0.4, 1.0])
@pytest.mark.parametrize("p", [2e4, 3e6])
@pytest.mark.parametrize("fluid", ["R407C", "R507A", "Air", "R717"])
def test_saturation_derivatives_are_slopes_of_the_states(fluid, p, Q):
    def at(p):
        return solved(fluid, CP.PQ_INPUTS, p, Q)

    for key in (T, D, H, CP.iSmolar, CP.iUmass, CP.iGmass, CP.iHelmholtzmass, CP.iTau):
        first = slope(lambda p, key=key: at(p).keyed_output(key), p, 4e-3)
        assert at(p).first_saturation_deriv(key, P) == near(first, 1e-7), key
        second = slope(lambda p, key=key: at(p).first_saturation_deriv(key, P), p, 4e-3)
        assert at(p).second_saturation_deriv(key, P, P) == near(second, 1e-7), key
    in_array = CP.PropsSI("d(Hmass)/d(T)|sigma", "P", [p, p], "Q", Q, fluid)
    assert in_array == near([at(p).first_saturation_deriv(H, T)] * 2, 1e-12)


@pytest.mark.parametrize("fluid", ["R407C", "R410A", "Air", "Propane"])
def test_two_phase_derivatives_are_slopes_of_the_states(fluid):
    state = solved(fluid, CP.PQ_INPUTS, 1e6, 0.15)
    p, h = state.p(), state.hmass()

    def slopes(read):
        step = 1e-4 * abs(state.first_two_phase_deriv(H, CP.iQ, P) / h)
        by_h = slope(lambda h: read(solved(fluid, CP.HmassP_INPUTS, h, p)), h, step)
        return [by_h, slope(lambda p: read(solved(fluid, CP.HmassP_INPUTS, h, p)), p)]

    pairs = (H, P), (P, H)
    for key in (D, CP.iSmass, CP.iQmass):
        found = [state.first_two_phase_deriv(key, *pair) for pair in pairs]
        assert found == near(slopes(lambda s, key=key: s.keyed_output(key)), 1e-7)
    for key, first in itertools.product((D, CP.iQmass), pairs[1:]):
        found = [state.second_two_phase_deriv(key, *first, *pair) for pair in pairs]
        expected = slopes(lambda s, given=(key, *first): s.first_two_phase_deriv(*given))
        assert found == near(expected, 1e-7)
    found = [state.first_two_phase_deriv_splined(D, *pair, 0.3) for pair in pairs]
    assert found == near(slopes(lambda s: s.first_two_phase_deriv_splined(D, D, D, 0.3)), 1e-7)


@pytest.mark.parametrize("fluid", ["R407C", "Water"])
def test_the_spline_joins_the_liquid_to_the_two_phases(fluid):
    liquid, end = (solved(fluid, CP.PQ_INPUTS, 1e6, Q) for Q in (0.0, 0.2))
    for state, derivative in (
        (liquid, liquid.first_partial_deriv),
        (end, end.first_two_phase_deriv),
    ):
        assert state.first_two_phase_deriv_splined(D, D, D, 0.2) == near(state.rhomass(), 1e-11)
        for pair in ((H, P), (P, H)):
            found = state.first_two_phase_deriv_splined(D, *pair, 0.2)
            assert found == near(derivative(D, *pair), 1e-8)


def test_undefined_derivatives_are_refused():
    wet, gas = solved("R32", CP.PQ_INPUTS, 1e6, 0.5), solved("R32", CP.PT_INPUTS, 1e5, 300)
    for call, kind, words in (
        (lambda: gas.first_saturation_deriv(T, P), CP.UndefinedPropertyError, "two-phase state"),
        (lambda: solved("R32").first_two_phase_deriv(D, H, P), CP.StateError, "call update"),
        (lambda: wet.first_two_phase_deriv(D, T, P), CP.InputError, "cannot vary"),
        (lambda: wet.first_two_phase_deriv(D, H, CP.iHmolar), CP.InputError, "cannot vary"),
        (lambda: wet.first_two_phase_deriv(CP.iCpmass, H, P), CP.UnsupportedError, "Cpmass"),
        (lambda: wet.first_two_phase_deriv_splined(D, H, P, 0.3), CP.InputError, "x_end"),
        (lambda: wet.first_two_phase_deriv_splined(T, H, P, 0.6), CP.UnsupportedError, "density"),
        (wet.d3alphar_dTau3, CP.UndefinedPropertyError, "single phase"),
        (wet.d4alphar_dTau4, CP.UndefinedPropertyError, "single phase"),
    ):
        with pytest.raises(kind, match=words):
            call()


@pytest.mark.parametrize("fluid", ["R407C", "Air"])
def test_getters_do_not_solve_again(fluid):
    """With the inputs spoilt, only the stored state can give the values."""
    from stdprops.api.lowlevel.stored import FIRST, SECOND

    def read(state):
        names = ("PIP", "Bvirial", "alphar", "hmolar_residual", "d4alphar_dTau4", "fugacities")
        found = [getattr(state, name)() for name in names]
        return [
            *found,
            state.second_partial_deriv(D, P, T, P, T),
            state.second_saturation_deriv(H, P, P),
        ]

    state = solved(fluid, CP.PQ_INPUTS, 1e6, 1.0)
    before = read(state)
    stored = state._AbstractState__values
    stored[FIRST] = stored[SECOND] = np.nan
    assert read(state) == before
