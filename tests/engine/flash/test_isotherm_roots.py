"""Several states share one T and h or u. A library fluid gives one, and a standard's asks which."""

import pytest
from pytest import approx

from stdprops import AmbiguousStateError, AmbiguousStateWarning, PropsSI, state
from stdprops.backends.coolprop import real_coolprop

COMPRESSED = 5e6


@pytest.mark.parametrize(("fluid", "T"), [("Nitrogen", 100), ("Propane", 300), ("Water", 300)])
def test_coolprops_state_comes_with_a_warning_and_a_suffix_gives_the_other(fluid, T):
    theirs = real_coolprop().PropsSI
    h = theirs("Hmolar", "T", T, "P", COMPRESSED, fluid)
    with pytest.warns(AmbiguousStateWarning, match="more than one state"):
        assert PropsSI("D", "T", T, "Hmolar", h, fluid) == approx(
            theirs("D", "T", T, "Hmolar", h, fluid), rel=1e-8
        )
    assert PropsSI("P", "T|highest_pressure", T, "Hmolar", h, fluid) == approx(COMPRESSED, rel=1e-7)


def test_internal_energy_has_a_default_too():
    u = real_coolprop().PropsSI("Umolar", "T", 100, "P", COMPRESSED, "Nitrogen")
    with pytest.warns(AmbiguousStateWarning):
        assert PropsSI("P", "T", 100, "Umolar", u, "Nitrogen") == approx(COMPRESSED, rel=1e-8)


@pytest.mark.parametrize("fluid", ["R454B.mix", "R32[0.3]&R1234yf[0.7]"])
@pytest.mark.parametrize("compressed", [2e7, 2.9e7])
def test_a_library_mixture_gives_the_lowest_pressure_in_or_above_its_glide(fluid, compressed):
    h = PropsSI("H", "T", 300, "P", compressed, fluid)
    with pytest.warns(AmbiguousStateWarning):
        p = PropsSI("P", "T", 300, "H", h, fluid)
    assert p < 1e7
    assert PropsSI("H", "T", 300, "P", p, fluid) == approx(h, rel=1e-9)


def test_an_array_of_compositions_warns_too():
    mixture = {"R32": [0.3, 0.4], "R1234yf": [0.7, 0.6]}
    h = state(mixture, T=300, P=2.9e7).H
    with pytest.warns(AmbiguousStateWarning):
        wet = state(mixture, T=300, H=h)
    assert state(mixture, T=300, Q=wet.Q).H == approx(h, rel=1e-9)


def test_wet_air_warns_too():
    h = PropsSI("H", "T", 90, "P", 2e7, "Air")
    with pytest.warns(AmbiguousStateWarning):
        assert 0 < PropsSI("Q", "T", 90, "H", h, "Air") < 1


@pytest.mark.parametrize("fluid", ["R134a", "R410A"])
def test_a_standards_fluid_asks_which(fluid):
    with pytest.raises(AmbiguousStateError):
        PropsSI("P", "T", 300, "H", PropsSI("H", "T", 300, "P", COMPRESSED, fluid), fluid)
