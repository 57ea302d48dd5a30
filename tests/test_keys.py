import pytest
from hypothesis import given
from hypothesis import strategies as st

from stdprops import InputError, StdpropsError, UnknownNameError, keys, set_reference_state


@pytest.mark.parametrize(
    "text, canonical",
    [
        ("H", "Hmass"),
        ("HMOLAR", "Hmolar"),
        ("C", "Cpmass"),
        ("O", "Cvmass"),
        ("A", "speed_of_sound"),
        ("M", "molar_mass"),
        ("TCRIT", "T_critical"),
        ("d(T)/d(P)|H", "d(T)/d(P)|Hmass"),
        ("liquid.D", "liquid.Dmass"),
        ("vapour.mole_fraction[R32]", "vapour.mole_fraction[R32]"),
    ],
)
def test_spellings(text, canonical):
    assert keys.output_key(text) == canonical
    assert keys.output_key(canonical) == canonical


def test_no_spelling_has_two_meanings():
    for key in keys.KEYS.values():
        for spelling in (key.name, *key.aliases):
            assert keys.output_key(spelling) == keys.output_key(spelling.upper()) == key.name


@pytest.mark.parametrize(
    "text, expected",
    [
        ("D", ("Dmass", None, None)),
        ("T|liquid", ("T", "liquid", None)),
        ("P|phase_gas", ("P", "gas", None)),
        ("P|iphase_twophase", ("P", "twophase", None)),
        ("T|not_imposed", ("T", None, None)),
        ("H|lowest_pressure", ("Hmass", None, "lowest_pressure")),
    ],
)
def test_suffixes(text, expected):
    assert keys.input_key(text) == expected


@pytest.mark.parametrize(
    "read, text, nearest",
    [
        (keys.output_key, "h", "H"),
        (keys.output_key, "Tcirt", "Tcrit"),
        (keys.output_key, "cp", "Cpmass"),
        (keys.output_key, "rho", "Dmass"),
        (keys.output_key, "Enthalpy", "Hmass"),
        (keys.output_key, "entalpy", "Hmass"),
        (keys.output_key, "visc", "viscosity"),
        (keys.output_key, "vapor.D", "vapour.D"),
        (keys.output_key, "d(Hmas)/d(T)|P", "Hmass"),
        (keys.input_key, "p", "P"),
        (keys.input_key, "X", "Q"),
        (keys.input_key, "T|Liquid", "liquid"),
        (keys.input_key, "T|vapor", "gas"),
        (keys.input_key, "H|lowest", "lowest_pressure"),
    ],
)
def test_a_misspelling_suggests_what_was_meant(read, text, nearest):
    with pytest.raises(UnknownNameError) as caught:
        read(text)
    assert str(caught.value).endswith(f"the nearest is {nearest!r}")


@pytest.mark.parametrize(
    "read, text, cause",
    [
        (keys.output_key, "D&H", "as a list"),
        (keys.output_key, "d(H)/d(T)", "no derivative"),
        (keys.output_key, b"T", "not bytes"),
        (keys.output_key, "T" * 201, "at most 200"),
        (keys.input_key, None, "not NoneType"),
    ],
)
def test_malformed_keys(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_an_output_is_no_input():
    with pytest.raises(UnknownNameError, match="output only"):
        keys.input_key("C")


@given(st.lists(st.sampled_from(["d(", ")", "/", "|", "T", "H", "liquid", ".", "&", "["])))
def test_any_text_is_refused_or_made_canonical(parts):
    try:
        key = keys.output_key("".join(parts))
    except StdpropsError:
        return
    assert keys.output_key(key) == key


@pytest.mark.parametrize("text", ["COP", "power", "exergy"])
def test_nothing_is_suggested_where_nothing_is_near(text):
    with pytest.raises(UnknownNameError) as caught:
        keys.output_key(text)
    assert str(caught.value) == f"unknown output {text!r}"


def test_a_few_choices_are_listed_where_none_is_near():
    with pytest.raises(UnknownNameError, match=r"choose from .*ASHRAE"):
        set_reference_state("R32", "frozen")
