import subprocess
import sys

import numpy as np
import pytest

import stdprops as CP
from stdprops.api.lowlevel import constants, names
from stdprops.backends.coolprop import real_coolprop


def test_constants_have_the_installed_numbers():
    real = real_coolprop()
    assert {name: int(getattr(real, name)) for name in constants.NUMBERS} == constants.NUMBERS
    assert [name for name in names.__all__ if not hasattr(real, name)] == []


def test_each_parameter_means_coolprops_key():
    index = real_coolprop().get_parameter_index
    assert {int(index(key)): key for key in constants.KEY_OF.values()} == constants.KEY_OF


def test_numbers_follow_another_version():
    class Older:
        PT_INPUTS = 9

    pairs = constants._enum("pairs", "INVALID", ["PT_INPUTS", "PQmass_INPUTS"], Older)
    assert pairs.PT_INPUTS == 9
    assert pairs.PQmass_INPUTS not in constants.INPUTS_OF


def test_coolprops_enum_members_work():
    real = real_coolprop()
    state = CP.AbstractState("HEOS", "R32")
    state.specify_phase(real.phases.iphase_gas)
    state.update(real.input_pairs.PT_INPUTS, 1e5, 300)
    assert state.keyed_output(real.parameters.iT) == 300
    assert state.phase() == real.phases.iphase_gas


def test_our_fluids_do_not_import_coolprop_and_leave_it_importable():
    script = (
        "import sys, stdprops as CP\n"
        "state = CP.AbstractState('HEOS', 'R410A')\n"
        "state.update(*CP.generate_update_pair(CP.iT, 300, CP.iP, 1e5))\n"
        "state.cpmass()\n"
        "assert 'CoolProp' not in sys.modules\n"
        "import CoolProp\n"
        "assert CoolProp.PT_INPUTS == CP.PT_INPUTS"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert (run.returncode, run.stderr) == (0, b"")


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        ("generate_update_pair", (CP.iT, 300.0, CP.iP, 1e5)),
        ("generate_update_pair", (CP.iHmass, 4e5, CP.iP, 1e5)),
        ("generate_update_pair", (CP.iT, 300.0, CP.iQmass, 0.5)),
        ("generate_update_pair", (CP.iT, 300.0, CP.iT, 300.0)),
        ("get_parameter_index", ("Tcrit",)),
        ("get_parameter_information", (CP.iHmass, "units")),
        ("get_phase_index", ("phase_gas",)),
        ("get_aliases", ("R717",)),
        ("get_fluid_param_string", ("R744", "formula")),
        ("get_global_param_string", ("version",)),
        ("extract_backend", ("R32",)),
        ("extract_backend", ("INCOMP::MEG-20%",)),
        ("extract_fractions", ("R32&R125",)),
        ("extract_fractions", ("R32[0.25]&R125[0.75]",)),
        ("extract_fractions", ("MEG-20%",)),
        ("FluidsList", ()),
        ("get_BibTeXKey", ("R32", "EOS")),
        ("PropsSImulti", (["D"], "T", [300.0], "P", [1e5], "HEOS", ["SES36"], [1.0])),
    ],
)
def test_function_equals_coolprop(function, arguments):
    assert getattr(CP, function)(*arguments) == getattr(real_coolprop(), function)(*arguments)


def test_multi_gives_the_standards_values_a_row_for_each_state():
    given = ["H", "S"], "T", [273.15] * 3, "Q", [0] * 3, "HEOS"
    for fluids, fractions in ((["R717"], [1]), (["R32", "R125"], [0.4, 0.6])):
        table = CP.PropsSImulti(*given, fluids, fractions)
        assert np.array(table) == pytest.approx(np.array([[200e3, 1e3]] * 3), rel=5e-5)


def test_unknown_names_are_refused():
    for function in (CP.get_parameter_index, CP.get_phase_index):
        with pytest.raises(CP.UnknownNameError):
            function("nonsense")
    assert not hasattr(CP, "iNonsense")
