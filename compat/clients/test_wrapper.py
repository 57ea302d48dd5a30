"""Each member of our TESPy engine, beside TESPy's own for CoolProp."""

import pickle

import pytest
from tespy.tools.fluid_properties.wrappers import CoolPropWrapper, wrapper_registry

from stdprops import PropsSI
from stdprops.tespy import StdpropsWrapper

VALUES = {"p": 5e5, "h": 4.2e5, "s": 1750.0, "T": 300.0, "Q": 1.0}
MEMBERS = [
    name
    for name in vars(CoolPropWrapper)
    if name[0] != "_" and set(name.rpartition("_")[2]) <= set(VALUES)
]


@pytest.mark.parametrize("member", MEMBERS)
def test_members_match_coolprop(member):
    arguments = [VALUES[letter] for letter in member.rpartition("_")[2]]
    ours, theirs = (getattr(each("R134a"), member) for each in (StdpropsWrapper, CoolPropWrapper))
    expected = theirs(*arguments)
    assert ours(*arguments) == (expected if member == "phase_ph" else pytest.approx(expected))


def test_quality_and_fractions_are_by_mass():
    engine = pickle.loads(pickle.dumps(StdpropsWrapper("R32[0.23]&R125[0.25]&R134a[0.52]|mass")))
    enthalpy = engine.h_pQ(5e5, 0.5)
    assert engine.Q_ph(5e5, enthalpy) == pytest.approx(0.5)
    assert PropsSI("Qmass", "P", 5e5, "H", enthalpy, "R407C") == pytest.approx(0.5, abs=1e-5)


def test_saved_networks_can_find_it():
    assert wrapper_registry.items["StdpropsWrapper"] is StdpropsWrapper
