from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stdprops import InputError
from stdprops._support.datafiles import DATA
from stdprops.fluids import published
from stdprops.fluids.catalogue import Catalogue, gost_catalogue, iso17584_catalogue
from stdprops.fluids.composition import parse_recipe
from stdprops.fluids.published import published_library
from stdprops.fluids.reader import read_definition

resolve = iso17584_catalogue().resolve
R32_MASS, R125_MASS = (iso17584_catalogue().find(name).molar_mass for name in ("R32", "R125"))


@pytest.mark.parametrize(
    "name, spellings",
    [
        ("R134a", ["R134A", "r134a", "R-134a", " R134a ", "811-97-2", "R134a[1]"]),
        ("R717", ["Ammonia", "NH3", "nh3", "7664-41-7"]),
        ("R744", ["CO2", "CarbonDioxide", "124-38-9"]),
        ("R410A", ["R410a", "R410A.mix", "R410A.MIX", "R-410A", "R410A[1]", "R410A[100wt%]"]),
        ("R32", ["R32[1]&R125[0]", "R125[0wt%]&R32[100wt%]"]),
    ],
)
def test_spellings(name, spellings):
    assert [resolve(spelling) for spelling in spellings] == [name] * len(spellings)


@pytest.mark.parametrize(
    "text", ["Water", "", "R32[0.5]&R1234yf[0.5]", "R32[0.5]&R143a[0.5]", "R410A[0.5]&R134a[0.5]"]
)
def test_a_missing_fluid_or_pair_is_left_to_other_backends(text):
    assert resolve(text) is None


@pytest.mark.parametrize(
    "text, cause",
    [
        ("R32[0.6]&R125[0.5]", "sum to 1.1, not 1"),
        ("R32[50wt%]&R125[49wt%]", "sum to 99wt%, not 100wt%"),
        ("R410A[0.5]", "sum to 0.5"),
        ("R32[1.5]&R125[-0.5]", "between 0 and 1"),
        ("R32[nan]&R125[0.5]", "between 0 and 1"),
        ("R32[50%]&R125[50%]", "not a number"),
        ("R32[0.5]&R125[50wt%]", "mixes mole and mass"),
        ("R32&R125", "needs a fraction"),
        ("R32[0.5]&r-32[0.5]", "twice"),
    ],
)
def test_bad_recipes(text, cause):
    with pytest.raises(InputError, match=cause):
        resolve(text)


@given(st.floats(0.001, 99.999))
def test_a_recipe_by_mass_has_that_mass_ratio(percent):
    name = resolve(f"R32[{percent}wt%]&R125[{100 - percent}wt%]")
    first, second = parse_recipe(name).fractions
    share = first * R32_MASS / (first * R32_MASS + second * R125_MASS)
    assert 100 * share == pytest.approx(percent, rel=1e-12)


def test_a_mixture_has_the_range_that_its_components_share():
    limits = iso17584_catalogue().fluid("R32[0.5]&R125[0.5]").limits
    assert tuple(limits)[:3] == (172.52, 435.0, 60e6)


def test_an_invalid_file_is_not_taken_for_a_component_named_twice(tmp_path):
    (tmp_path / "broken.toml").write_text("name = ")
    with pytest.raises(InputError, match=r"broken\.toml"):
        Catalogue([tmp_path]).resolve("A[0.5]&B[0.5]")


@pytest.mark.parametrize("library", [iso17584_catalogue(), gost_catalogue()])
def test_the_heads_of_the_bundled_files_give_every_name(library):
    for definition in library.definitions():
        assert all(library.find(name) is definition for name in definition.names)


def test_a_library_file_read_in_two_parts_is_the_whole_file(monkeypatch):
    # The audit adds its remarks to the models.
    monkeypatch.setattr(published, "_read_transport", published._read_transport.__wrapped__)
    monkeypatch.setattr(published, "_audit", dict)
    files = list((DATA / "library" / "fluids").glob("*.toml"))
    assert len(files) == 132
    for whole in map(read_definition, files):
        found = published_library().find(whole.name)
        assert replace(found, transport=published_library().transport(found)) == whole
