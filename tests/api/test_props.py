"""The call itself: arguments, arrays, errors, routing, threads and caches."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from CoolProp import CoolProp
from hypothesis import given
from hypothesis.extra.numpy import mutually_broadcastable_shapes

from stdprops import (
    FailedStatesWarning,
    InputError,
    PhaseSI,
    Props1SI,
    PropsSI,
    RangeError,
    UnknownNameError,
    UnsupportedError,
    plugins,
)
from stdprops.backends.helmholtz import backend
from stdprops.fluids.catalogue import iso17584_catalogue


def density(T, P=1e5, fluid="R32"):
    return PropsSI("D", "T", T, "P", P, fluid)


@pytest.mark.parametrize(
    "T", [300, np.int32(300), np.float32(300), np.array(300.0), Decimal(300), "300"]
)
def test_any_scalar_gives_a_float(T):
    assert type(density(T)) is float
    assert density(T) == density(300.0)


@pytest.mark.parametrize("T", [None, [300, None], 300j, "hot", [[1], [2, 3]], {300}, 10**400])
def test_what_is_no_number_is_refused(T):
    with pytest.raises(InputError, match="T must be a real number"):
        density(T)


@given(mutually_broadcastable_shapes(num_shapes=2, min_side=0, max_side=3))
def test_shapes_broadcast(shapes):
    first, second = shapes.input_shapes
    T = 300.0 + np.arange(np.prod(first)).reshape(first)
    P = 1e5 + 1e3 * np.arange(np.prod(second)).reshape(second)
    expected = [density(*state) for state in np.broadcast(T, P)]
    assert np.array_equal(density(T, P), np.reshape(expected, shapes.result_shape))


@pytest.mark.parametrize("fluid", ["R32", "R407C"])
@pytest.mark.parametrize("key, values", [("T", [250, 280, 330]), ("H", [1.5e5, 3e5, 4.5e5])])
def test_numpy_vectorize_sees_no_floating_point_fault(key, values, fluid):
    call = ("D", key, values, "P", 1e6, fluid)
    expected = PropsSI(*call)
    with np.errstate(all="raise", under="ignore"):
        assert np.array_equal(np.vectorize(PropsSI)(*call), expected)


def test_any_memory_layout():
    T = np.linspace(300, 400, 12).reshape(3, 4)
    for view in (T.T, T[::-1, ::2], T[1, ::-1], T.astype(">f8"), np.asfortranarray(T)):
        assert np.array_equal(density(view), density(view.tolist()))


def test_nan_lies_under_a_mask():
    found = density(np.ma.array([300, 310, -999], mask=[False, True, True]))
    assert np.array_equal(found.data, [density(300), np.nan, np.nan], equal_nan=True)


def test_inputs_that_do_not_line_up():
    with pytest.raises(InputError, match=r"T \(2,\) and P \(3,\)"):
        density([300, 310], [1e5, 2e5, 3e5])
    with pytest.raises(InputError, match="different indexes"):
        density(pd.Series([300, 310]), pd.Series([1e5, 2e5], index=[1, 0]))


@pytest.mark.parametrize("outputs", [["D"], ["D", "H"], ("D", "Tcrit", "D")])
@pytest.mark.parametrize("T", [300, [300], [300, 310]])
def test_several_outputs_have_coolprops_shape(outputs, T):
    call = (outputs, "T", T, "P", 1e5, "R32")
    assert np.shape(PropsSI(*call)) == np.shape(CoolProp.PropsSI(*call))


def test_outputs_from_numpy():
    call = ("T", 300, "P", 1e5, "R32")
    assert PropsSI(np.array("D"), *call) == PropsSI(np.array(["H", "D"]), *call)[1] == density(300)


@pytest.mark.parametrize("fluid", ["R32", "Water"])
def test_failed_elements_are_inf_with_one_warning(fluid):
    with pytest.warns(FailedStatesWarning, match="2 of 4 states .* index 0, 1 ") as caught:
        found = density([[300, 10], [np.nan, -1]], fluid=fluid)
    assert [warning.filename for warning in caught] == [__file__]
    expected = [[density(300, fluid=fluid), np.inf], [np.nan, np.inf]]
    assert np.array_equal(found, expected, equal_nan=True)
    assert np.isnan(density(np.nan, fluid=fluid))


def test_an_array_raises_when_every_state_fails():
    with pytest.raises(RangeError, match=r"every state failed; the first, T = 10, .* 136\.34 K"):
        density([10, 20])


def test_an_error_names_the_call():
    with pytest.raises(RangeError) as caught:
        density(np.float64(10))
    assert str(caught.value).startswith("PropsSI('D', 'T', 10.0, 'P', 100000.0, 'R32'): ")


def test_constants_in_every_form():
    found = {
        PropsSI("Tmax", "R134a"),
        PropsSI("R134a", "Tmax"),
        Props1SI("R134a", "T_max"),
        PropsSI("Tmax", "", 0, "", 0, "R134a"),
        *PropsSI("R134a", ["Tmax", "TMAX"]),
    }
    assert found == {455.0}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    "arguments, message",
    [(("Tcirt", "R32"), "output 'Tcirt'.*'Tcrit'"), (("Tcrit", "R134"), "fluid 'R134'.*'R134a'")],
)
def test_two_arguments_blame_the_misspelt_one(arguments, message, order):
    with pytest.raises(UnknownNameError, match=message):
        PropsSI(*arguments[::order])


@pytest.mark.parametrize(
    "fluid, error, message",
    [
        ("R410", UnknownNameError, "nearest is 'R410A'"),
        ("Watr", UnknownNameError, "nearest is 'Water'"),
        ("R32[0.5]&R152[0.5]", UnknownNameError, "'R152'; the nearest is 'R152a'"),
        ("ISO::R32", UnknownNameError, "nearest is 'ISO17584'"),
        ("ISO17584::Water", UnknownNameError, "fluid of ISO17584"),
        ("INCOMP::MEGG-20%", UnknownNameError, "unknown fluid of INCOMP"),
        ("ISO17584::R32[0.5]&R143a[0.5]", UnsupportedError, "binary pair"),
        ("Ethanol[50wt%]&Water[50wt%]", UnsupportedError, "takes mole fractions"),
        ("R32[0.6]&R125[0.5]", InputError, "sum to 1.1"),
        ("", InputError, "name is missing"),
        ("R32[0.5]&", InputError, "name is missing"),
        (["R32"], InputError, "named by text"),
        ("R" * 1001, InputError, "at most 1000"),
    ],
)
def test_bad_fluids(fluid, error, message):
    with pytest.raises(error, match=message):
        density(300, fluid=fluid)


@pytest.mark.parametrize(
    "first, second, message",
    [
        ("S", "U", "nearest is P and Smass"),
        ("D", "Dmolar", "no input pair"),
        ("Q", "Qmass", "no input pair"),
        ("T", "T", "two different inputs"),
        ("T|gas", "P|liquid", "two phases"),
    ],
)
def test_bad_pairs(first, second, message):
    with pytest.raises(ValueError, match=message):
        PropsSI("H", first, 1.0, second, 1.0, "R32")


def test_phasesi_returns_its_error():
    assert PhaseSI("T", 300, "P", 1e5, "R134").startswith("unknown: ")
    with pytest.warns(FailedStatesWarning):
        names = PhaseSI("T", [300, 1, np.nan], "P", 1e5, "R32")
    assert names.tolist() == ["gas", "unknown", "unknown"]


@pytest.mark.parametrize(
    "fluid",
    [
        "SES36",
        "R410A.PPF",
        "PR::R32",
        "HEOS::R717",
        "Hydrogen[0.5]&Methane[0.5]",
    ],
)
def test_other_fluids_are_coolprops_unchanged(fluid):
    for T in (300.0, [300.0, 310.0]):
        call = ("H", "T", T, "P", 1e5, fluid)
        assert np.array_equal(PropsSI(*call), CoolProp.PropsSI(*call))


@pytest.mark.parametrize("prefix", ["", " ", "::", "?::", "iso17584::"])
def test_prefixes_that_mean_the_standard(prefix):
    assert PropsSI("H", "T", 273.15, "Q", 0, f"{prefix}NH3") == pytest.approx(200e3, abs=5)


def test_iso_values_and_errors_never_import_coolprop():
    script = (
        "import sys; from stdprops import PhaseSI, PropsSI\n"
        "for fluid in ('r-134a', 'R410A.mix', 'R32[50wt%]&R125[50wt%]'):\n"
        "    PropsSI('H', 'T', [280, 290], 'Q', 0.5, fluid), PropsSI(fluid, 'Tcrit')\n"
        "    PropsSI(['Tcrit', 'M'], fluid), PhaseSI('T', 1, 'P', 1e5, fluid)\n"
        "sys.exit('CoolProp' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_threads_get_the_same_values(monkeypatch):
    fluids = [f"R32[{x}]&R134a[{1 - x}]" for x in (0.125, 0.375)] * 3 + ["R32", "R744"] * 3
    T = np.linspace(300, 400, 40_000)

    def work(fluid):
        return [density(310.0, fluid=fluid), *density(T, fluid=fluid)[::97]]

    monkeypatch.setenv("STDPROPS_THREADS", "2")
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(work, fluids))
    monkeypatch.setenv("STDPROPS_THREADS", "1")
    assert together == list(map(work, fluids))


def test_a_sweep_keeps_few_models_and_an_evicted_one_still_answers(monkeypatch, register):
    monkeypatch.setattr(backend, "CACHED_MODELS", 3)
    small = backend.HelmholtzBackend("SMALL", "a small cache", iso17584_catalogue())

    class Plugin:
        @plugins.hookimpl
        def stdprops_backends(self):
            return [small]

    register(Plugin())
    fluids = [f"SMALL::R32[{n}wt%]&R125[{100 - n}wt%]" for n in range(10, 100, 10)]
    found = [density(300, fluid=fluid) for fluid in fluids]
    assert small._models.cache_info().currsize == 3
    assert (np.diff(found) < 0).all()
    assert [density(300, fluid=fluid) for fluid in fluids] == found
