"""Dask arrays, in this process and on a cluster of processes."""

import os
import shutil
from pathlib import Path

import dask
import dask.array as da
import numpy as np
import pint
import pytest
import xarray as xr
from distributed import Client, LocalCluster
from numpy.testing import assert_allclose, assert_array_equal

from stdprops import (
    FailedStatesWarning,
    InputError,
    PhaseSI,
    PropsSI,
    RangeError,
    Status,
    UnsupportedError,
    composition_effect,
    load_fluid,
    plugins,
    set_reference_state,
    state,
)
from stdprops.backends import reference
from tests.fakes import Altered, Plugin
from tests.process import loaded_files, restore_files, restore_settings

pytestmark = pytest.mark.filterwarnings("error::pint.UnitStrippedWarning")

PROPANE = Path(__file__).parents[1] / "fluids" / "fluid_format_1.toml"
T = np.linspace(260, 340, 6)
P = np.array([1e5, 2e6])
LAZY_T = da.from_array(T, chunks=2)


@pytest.fixture(autouse=True)
def undo_changes():
    files, settings = loaded_files(), reference.in_force()
    yield
    restore_files(files)
    restore_settings(settings)


def never_computing():
    def refuse(*_, **__):
        raise AssertionError("a graph was computed")

    return dask.config.set(scheduler=refuse)


@pytest.mark.parametrize(
    "call",
    [
        lambda T, P: PropsSI("D", "T", T, "P", P, "R32"),
        lambda T, P: PropsSI(["D", "Tcrit", "V"], "T", T, "P", P, "R134a"),
        lambda T, P: PropsSI("Tcrit", "T", T, "P", P, "R32"),
        lambda T, P: PropsSI("D", "T", T + 20, "P", P, "Water"),
        lambda T, P: PhaseSI("T", T, "P", P, "R32"),
        lambda T, P: state("R32", T=T, P=P)["d(T)/d(P)|H"],
        lambda T, P: state("R32", T=T, P=P).phase,
        lambda T, P: state("R32", T=T, P=P).status,
        lambda T, P: state("R32", T=T, P=P).model("H"),
        lambda T, P: state("Water", T=T + 20, P=P).H,
        lambda T, P: state("R410A", T=T, Q=P / 4e6).vapour.mass_fractions["R32"],
        lambda T, P: composition_effect("H", "T", T, "P", P, "R410A").nominal,
        lambda T, P: composition_effect("H", "T", T, "P", P, "R410A").minus,
    ],
)
@pytest.mark.parametrize("second", [P, da.from_array(P, chunks=1)], ids=["numpy", "dask"])
def test_results_are_lazy_and_equal_numpys(call, second):
    with never_computing():
        found = call(LAZY_T[:, None], second)
    expected = call(T[:, None], P)
    assert (found.shape, found.dtype, found.chunks[0]) == (expected.shape, expected.dtype, (2,) * 3)
    assert_array_equal(found.compute(), expected, strict=True)


def test_unequal_unknown_and_empty_chunks_and_no_axis():
    def density(T, P=1e5):
        return PropsSI("D", "T", T, "P", P, "R32")

    assert_array_equal(density(LAZY_T, da.full(6, 1e5, chunks=4)).compute(), density(T))
    assert_array_equal(density(LAZY_T[LAZY_T > 300]).compute(), density(T[T > 300]))
    assert density(LAZY_T.max()).compute() == density(340)
    assert state("R32", T=LAZY_T.max(), P=1e5).D.compute() == density(340)


def test_a_composition_effect_keeps_labels_units_masks_and_unknown_sizes():
    def plus(T):
        return composition_effect("P", "T", T, "Q", 0, "R407C").plus

    labelled = xr.DataArray(pint.UnitRegistry().Quantity(LAZY_T, "K"), {"t": range(6)})
    inputs = labelled, da.ma.masked_greater(LAZY_T, 300), LAZY_T[LAZY_T > 300], LAZY_T.max()
    with never_computing():
        with_unit, masked, chosen, single = map(plus, inputs)
    assert_array_equal(with_unit.sel(t=[0, 5]).data.m_as("Pa").compute(), plus(T[[0, 5]]))
    assert masked.compute().tolist() == [*plus(T[:3]), None, None, None]
    assert_array_equal(chosen.compute(), plus(T[3:]))
    assert single.compute() == plus(340)


@pytest.mark.parametrize("kind", [np.asanyarray, lambda T: da.from_array(T, 1, asarray=False)])
def test_a_masked_element_is_no_failure(kind):
    state("R32", T=kind(np.ma.masked_less([5.0, 300.0], 10)), P=1e5).raise_for_status()
    with pytest.raises(RangeError, match="T=20,"):
        state("R32", T=kind(np.ma.masked_less([5.0, 20.0], 10)), P=1e5).raise_for_status()


def test_labels_units_and_masks_around_a_lazy_array():
    Q = pint.UnitRegistry().Quantity
    first = xr.DataArray(Q(LAZY_T - 273.15, "degC"), {"t": range(6)})
    second = xr.DataArray(Q(P / 1e5, "bar"), dims="p")
    masked = da.ma.masked_greater(LAZY_T, 300)
    with never_computing():
        labelled = PropsSI("H", "T", first, "P", second, "R32"), state("R32", T=first, P=second).H
        bare = PropsSI("H", "T", masked, "P", 1e5, "R32"), state("R32", T=masked, P=1e5).H
    expected = PropsSI("H", "T", T[:, None], "P", P, "R32")
    for found in labelled:
        assert (found.dims, found.t.values.tolist()) == (("t", "p"), list(range(6)))
        assert_allclose(found.data.m_as("J/kg").compute(), expected, 1e-12)
    for found in bare:
        assert found.compute().tolist() == [*expected[:3, 0], None, None, None]


@pytest.mark.parametrize(
    "arguments, words",
    [
        (("Dee", "T", LAZY_T, "P", 1e5, "R32"), "unknown output"),
        (("D", "T", LAZY_T, "P", 1e5, "R3x2"), "unknown fluid"),
        (("D", "H", LAZY_T, "U", 1e5, "R32"), "Umass"),
        (("V", "T", LAZY_T, "P", 1e5, "ISO17584::R32"), "no transport"),
        (("D", "T", LAZY_T, "P", P, "R32"), "do not broadcast"),
        (("D", "T", dask.delayed(300), "P", 1e5, "R32"), "Delayed.*give a Dask array"),
        (("D", "T", LAZY_T * 1j, "P", 1e5, "R32"), "real numbers"),
        (("D", "T", LAZY_T, "P", "high", "R32"), "real number"),
    ],
)
def test_a_bad_call_raises_at_once(arguments, words):
    output, name1, value1, name2, value2, fluid = arguments
    with never_computing():
        with pytest.raises(ValueError, match=words):
            PropsSI(*arguments)
        with pytest.raises(ValueError, match=words):
            state(fluid, **{name1: value1, name2: value2})[output]


def test_a_chunk_in_which_every_state_fails():
    cold = da.from_array(np.array([300, 310, 10, 20, 30]), chunks=2)
    with pytest.warns(FailedStatesWarning, match="in one chunk"):
        found = PropsSI("T", "T", cold, "P", 1e5, "R32").compute()
    assert found.tolist() == [300, 310, np.inf, np.inf, np.inf]
    with never_computing():
        st = state("R32", T=cold, P=1e5)
        assert "shape (5,): lazy" in repr(st)
        assert st.Tcrit == PropsSI("Tcrit", "R32")
    assert np.isnan(st.D.compute()).tolist() == [False, False, True, True, True]
    assert st.status[-1].compute() == Status.BELOW_MINIMUM_TEMPERATURE
    assert (st.message(0), st.message(-1)) == ("", state("R32", T=30, P=1e5).message())
    assert st.source("H") == state("R32", T=300, P=1e5).source("H")
    with pytest.raises(RangeError, match="T=10,"):
        st.raise_for_status()
    with pytest.raises(InputError, match="index"):
        st.message(5)


def test_outputs_of_a_state_share_one_solve(register):
    sizes = []
    register(Plugin(Altered(lambda request, values: sizes.append(request.size))))
    st = state("Altered::R32", T=LAZY_T, P=1e5)
    outputs = st.H, st.S, st.phase
    sizes.clear()
    dask.compute(*outputs)
    assert sizes == [2, 2, 2]


def enthalpies(fluid, T):
    T = da.full(4, T, chunks=1)
    st = state(fluid, T=T, Q=0)
    return da.stack(
        [
            PropsSI("H", "T", T, "Q", 0, fluid),
            st.H,
            st["liquid.H" if st.backend != "CoolProp" else "H"],
        ]
    )


def check_that_graphs_keep_their_reference_state(fluid):
    set_reference_state(fluid, "ASHRAE")
    ashrae = enthalpies(fluid, 233.15)
    set_reference_state(fluid, "IIR")
    iir, same_inputs = enthalpies(fluid, 273.15), enthalpies(fluid, 233.15)
    expected = PropsSI("H", "T", 233.15, "Q", 0, fluid)
    set_reference_state(fluid, "NBP")
    found = dask.compute(ashrae, iir, same_inputs)
    for values, h in zip(found, (0, 200e3, expected), strict=True):
        assert_allclose(values, h, atol=1e-3)
    assert PropsSI("H", "P", 101325, "Q", 0, fluid) == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("fluid", ["R32", "R1234yf"])
def test_threads_follow_the_graph_and_leave_the_process_alone(fluid):
    check_that_graphs_keep_their_reference_state(fluid)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with LocalCluster(
        n_workers=2,
        threads_per_worker=2,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address="127.0.0.1:0",
        local_directory=str(tmp_path_factory.mktemp("workers")),
    ) as started:
        yield started


@pytest.fixture
def client(cluster):
    with Client(cluster) as connected:
        assert os.getpid() not in connected.run(os.getpid).values()
        yield connected


@pytest.mark.parametrize("fluid", ["R32", "R1234yf"])
def test_a_reference_state_reaches_the_workers(client, fluid):
    check_that_graphs_keep_their_reference_state(fluid)
    assert all(each == reference.Settings() for each in client.run(reference.in_force).values())


def test_a_users_fluid_reaches_the_workers_as_it_stood(client, tmp_path):
    path = Path(shutil.copy(PROPANE, tmp_path))
    text = path.read_text().replace('name = "Propane"', 'name = "Mine"')
    path.write_text(text)
    load_fluid(path)
    set_reference_state("Mine", "NBP")
    pressure = da.full(4, 101325.0, chunks=1)
    boiling, st = (
        PropsSI(["T", "H", "D"], "P", pressure, "Q", 0, "Mine"),
        state("Mine", P=pressure, Q=0),
    )
    path.write_text(text.replace("= 44.09562", "= 88.19124"))
    load_fluid(path)
    heavier = PropsSI("M", "P", pressure, "Q", 0, "Mine")
    path.unlink()
    restore_files({})

    boiling, heavier, molar_mass = dask.compute(boiling, heavier, st.liquid.D / st.Dmolar)
    # Lemmon, McLinden and Wagner (2009): the normal boiling point.
    assert_allclose(boiling[:, 0], 231.036, atol=5e-4)
    assert_allclose(boiling[:, 1], 0, atol=1e-3)
    assert_allclose([molar_mass, heavier / 2], 0.04409562)
    assert not any(client.run(lambda: len(plugins.user_backend().files())).values())


def test_a_plug_in_that_the_workers_lack(client, register):
    register(Plugin(Altered()))
    with pytest.raises(UnsupportedError, match="Altered is not registered"):
        PropsSI("D", "T", LAZY_T, "P", 1e5, "Altered::R32").compute()
