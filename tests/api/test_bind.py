"""`bind` gives what `PropsSI` gives: in Python, in Numba and through its C pointer."""

import gc
import math
import pickle
import subprocess
import sys
import weakref
from pathlib import Path

import numba
import numpy as np
import pytest
from scipy.integrate import quad

import stdprops
from stdprops import EstimateWarning, PropsSI, UnknownNameError, UnsupportedError, bind

P, H = 1e6, np.linspace(2.2e5, 4.3e5, 9)
FLUIDS = ["R290", "R134a", "R454B", "R32[0.3]&R1234yf[0.7]"]
# Kernel outputs, transport, a phase's own, one that Python works out, and a constant.
OUTPUTS = ["T", "D", "S", "Q", "liquid.V", "vapour.L", "I", "V", "Hmolar_residual", "M"]


def expected(output, fluid):
    return np.broadcast_to(stdprops.state(fluid, P=P, H=H)[output], H.shape)


@numba.njit(parallel=True)
def each(function, p, h):
    values = np.empty(len(h))
    for i in numba.prange(len(h)):
        values[i] = function(p, h[i])
    return values


def test_a_printed_value():
    assert bind("P", "T", "Q", "R134a")(273.15, 0) == pytest.approx(0.2928e6, abs=50)  # Table 25


@pytest.mark.parametrize("fluid", FLUIDS)
@pytest.mark.parametrize("output", OUTPUTS)
def test_python_and_prange_agree_with_arrays(output, fluid):
    function, wanted = bind(output, "P", "H", fluid), expected(output, fluid)
    np.testing.assert_allclose([function(P, h) for h in H], wanted, rtol=1e-8)
    np.testing.assert_allclose(each(function, P, H), wanted, rtol=1e-8)


@pytest.mark.parametrize("outputs", [["T"], ["T", "D", "liquid.V"], ["T", "Hmolar_residual"]])
def test_a_list_gives_a_tuple_and_compiled_code_keeps_it_alive(outputs):
    function = bind(outputs, "H", "P", "R454B")
    compiled = numba.njit(lambda h: function(h, P))
    wanted = np.transpose([expected(output, "R454B") for output in outputs])
    assert isinstance(compiled(H[0]), tuple)
    np.testing.assert_allclose([function(h, P) for h in H], wanted, rtol=1e-8)
    function = None
    gc.collect()
    np.testing.assert_allclose([compiled(h) for h in H], wanted, rtol=1e-8)


@pytest.mark.parametrize("outputs", ["P", ["P", "M"]])
def test_arrays_broadcast(outputs):
    found = bind(outputs, "T", "Q", "R134a")(np.array([[273.15], [1e3]]), [0, 1])
    pressures = found if outputs == "P" else found[0]
    np.testing.assert_allclose(pressures, [[0.2928e6] * 2, [math.nan] * 2], atol=50)  # Table 25
    for no_float in (None, 10**400):
        with pytest.raises(stdprops.InputError, match="Q must be a real number"):
            bind(outputs, "T", "Q", "R134a")(273.15, no_float)


def test_a_compiled_generator_keeps_its_argument_alive_and_then_frees_it():
    @numba.njit
    def along(function):
        for h in H:
            yield function(P, h)

    function = bind("T", "P", "H", "R290")
    generator, alive = along(function), weakref.ref(function)
    del function
    gc.collect()
    assert alive() is not None
    np.testing.assert_allclose(list(generator), expected("T", "R290"), rtol=1e-8)
    function = bind("T", "P", "H", "R290")
    each(function, P, H)
    alive = weakref.ref(function)
    del function
    gc.collect()
    assert alive() is None


def test_a_failed_state_is_nan():
    one, several = bind("T", "P", "Q", "R290"), bind(["T", "M"], "P", "Q", "R290")
    for p in (-1.0, math.nan, 1e9):
        assert np.isnan([one(p, 0.5), *several(p, 0.5), *each(one, p, np.array([0.5]))]).all()


def test_it_keeps_its_reference_state_also_through_a_pickle():
    stdprops.set_reference_state("R290", "ASHRAE")
    try:
        enthalpy = bind("H", "T", "Q", "R290")
    finally:
        stdprops.set_reference_state("R290", "DEF")
    for function in (enthalpy, pickle.loads(pickle.dumps(enthalpy))):
        assert function(233.15, 0) == pytest.approx(0.0, abs=1e-6)
        assert function([233.15], 0) == pytest.approx([0.0], abs=1e-6)
    assert bind("H", "T", "Q", "R290")(233.15, 0) > 9e4


def test_binding_says_what_a_call_cannot():
    with pytest.raises(UnknownNameError, match="bind"):
        bind("T", "P", "H", "R29000")
    with pytest.raises(UnsupportedError, match="not by the engine"):
        bind("D", "T", "P", "IF97::Water")
    with pytest.raises(UnsupportedError, match="transport"):
        bind("V", "T", "P", "ISO17584::R32")
    with pytest.warns(EstimateWarning):
        bind("T", "P", "Q", "R438A")


def test_scipy_integrates_the_heat_capacity_to_the_enthalpy():
    cp = bind("C", "T", "P", "R290").low_level_callable()
    gc.collect()
    rise = np.diff(PropsSI("H", "T", [300, 400], "P", 1e5, "R290"))[0]
    assert quad(cp, 300, 400, args=(1e5,))[0] == pytest.approx(rise, rel=1e-9)


CACHED = """
import sys, warnings, numba, stdprops
pressure = stdprops.bind("P", "T", "Q", sys.argv[1])

@numba.njit(cache=True)
def as_global(T):
    return pressure(T, 0.0)

@numba.njit(cache=True)
def as_argument(function, T):
    return function(T, 0.0)

with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    assert as_global(273.15) == as_argument(pressure, 273.15) == pressure(273.15, 0)
print(any("Cannot cache" in str(each.message) for each in caught))
print(len(as_argument.stats.cache_hits))
"""


def test_numbas_cache_never_holds_an_address(tmp_path, monkeypatch):
    (tmp_path / "model.py").write_text(CACHED)
    monkeypatch.setenv("PYTHONPATH", str(Path(stdprops.__file__).parents[1]))
    runs = [[sys.executable, tmp_path / "model.py", fluid] for fluid in ("R290", "R32")]
    said = [subprocess.check_output(run, text=True).split() for run in runs]
    assert said == [["True", "0"], ["True", "1"]]
