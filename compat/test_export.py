"""Exported fluids, loaded into the real CoolProp in a process of their own."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import numpy as np
import pytest
from CoolProp import CoolProp

from compat import exported
from compat.fluid_files import definition_text
from stdprops import PropsSI
from stdprops.export.document import fluid_document
from stdprops.export.terms import residual_terms
from stdprops.fluids.catalogue import iso17584_catalogue
from stdprops.fluids.definition import Term

STANDARD = [fluid for fluid in exported.FLUIDS if fluid != "Acetone"]


@pytest.fixture(scope="module")
def apart():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        yield lambda function, *arguments: pool.submit(function, *arguments).result()


@pytest.fixture(scope="module")
def names(apart):
    return {fluid: apart(exported.install, fluid) for fluid in exported.FLUIDS}


@pytest.mark.parametrize("fluid", STANDARD)
def test_passes_a1(apart, names, fluid):
    assert apart(exported.a1_verdict, fluid, names[fluid]) == "conforms"


def test_coolprops_own_ammonia_stays_and_fails_a1(apart, names):
    assert apart(exported.a1_verdict, "R717", "R717") == "fails"


@pytest.mark.parametrize("fluid", exported.FLUIDS)
def test_flashes_over_the_usual_range(apart, names, fluid):
    errors = apart(exported.usual_errors, fluid, names[fluid])
    assert max(errors["T Q"], errors["P Q"], errors["T P"]) < 1e-9
    assert max(errors["P H"], errors["P S"]) < 1e-6


@pytest.mark.parametrize("fluid", exported.FLUIDS)
def test_flashes_near_the_critical_point(apart, names, fluid):
    assert max(apart(exported.critical_errors, fluid, names[fluid], 1.0).values()) < 1e-6
    errors = apart(exported.critical_errors, fluid, names[fluid], 1e-4)
    assert max(errors["T Q"], errors["P Q"]) < 1e-6


@pytest.mark.parametrize("fluid", exported.FLUIDS)
def test_coolprop_can_iterate_from_the_ancillaries_alone(apart, fluid):
    document = fluid_document(fluid, f"{fluid}_plain")
    del document["EOS"][0]["SUPERANCILLARY"]
    name = apart(exported.add, document)
    assert max(apart(exported.usual_errors, fluid, name).values()) < 1e-6


@pytest.mark.parametrize("fluid", ["Propane", "Nitrogen", "R1234yf"])
def test_a_users_fluid_comes_back_as_it_left_coolprop(apart, tmp_path, fluid):
    path = tmp_path / "own.toml"
    path.write_text(definition_text(fluid, f"Own {fluid}"))
    name = apart(exported.install_file, path)
    assert name == f"Own_{fluid}_USER"
    T = CoolProp.PropsSI("Tcrit", fluid) * np.linspace(0.6, 0.99, 9)
    for key in "PDHSCA":
        found = apart(exported.coolprop_value, key, "T", T, "Q", 1, name)
        assert found == pytest.approx(CoolProp.PropsSI(key, "T", T, "Q", 1, fluid), rel=1e-7)


@pytest.mark.parametrize(
    "shape",
    [
        (0, 0, 0, 0, 0, 0),
        (0, 0.7, 0, 0.4, 0, 0),
        (3, 0, 2, 0, 0, 0),
        (1.5, 1, 0, 0, 0, 0),
        (2, 0.8, 0, 0, 0, 0),
        (2, -0.1, 0, 0, 0, 0),
        (2, 1, 1.7, 1, 0, 0),
        (3, 0.6, 1.7, 0.4, 0, 0),
        (0, 0, 1.7, 1, 0, 0),
        (2, 0.6, 2, 0.4, 1.2, 0.7),
        (2, 0.6, 2, 0.4, 1.2, 0),
        (2, 0.6, 0, 0.4, 0, 0.7),
        (0, 0.6, 2, 0.4, 1.2, 0),
    ],
    ids=str,
)
def test_each_shape_of_term_is_equation_2(apart, shape):
    term, tau, delta = Term(0.03, 1.25, 2, *shape), 0.8, 1.3
    fluid = replace(iso17584_catalogue().find("R32"), terms=(term,))
    document = fluid_document("R32", "Shape_" + "_".join(f"{10 * x:g}" for x in shape))
    document["EOS"][0]["alphar"] = residual_terms(fluid)
    state = "T|gas", fluid.T_reducing / tau, "Dmolar", fluid.rho_reducing * delta
    found = apart(exported.coolprop_value, "alphar", *state, apart(exported.add, document))
    decay = term.alpha * (delta - term.epsilon) ** term.l + term.beta * (tau - term.gamma) ** term.m
    assert found == pytest.approx(term.N * tau**term.t * delta**term.d * np.exp(-decay), rel=1e-12)


@pytest.mark.parametrize(
    "name",
    ["Ammonia", "n-Heptane", "n-Undecane", "Fluorine", "Water", "Nitrogen", "Methanol", "R290"],
)
def test_coolprop_finds_its_own_equation_in_a_library_fluid(apart, name):
    ours, theirs = apart(exported.beside_coolprops_own, name)
    assert ours == pytest.approx(theirs, rel=1e-8)


def test_replacements_keep_coolprops_names_transport_and_mixtures():
    kept = [
        ("V", "T", 280, "Q", 0, "Ammonia"),
        ("I", "T", 280, "Q", 0, "R134a"),
        ("L", "T", 280, "Q", 0, "R143a"),
        ("V", "T", 280, "Q", 0, "R236FA"),
        ("P", "T", 280, "Q", 0, "R407C.mix"),
    ]
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        list(pool.map(exported.install, STANDARD, [True] * len(STANDARD)))
        assert set(pool.map(exported.a1_verdict, STANDARD, STANDARD)) == {"conforms"}
        by_alias = pool.submit(exported.coolprop_value, "H", "T", 280, "Q", 1, "NH3").result()
        found = [pool.submit(exported.coolprop_value, *call).result() for call in kept]
    assert by_alias == pytest.approx(PropsSI("H", "T", 280, "Q", 1, "R717"), rel=1e-10)
    assert found == pytest.approx([CoolProp.PropsSI(*call) for call in kept], rel=0.01)
