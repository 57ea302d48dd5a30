import subprocess
import sys
from pathlib import Path

import pytest
from CoolProp import CoolProp

import stdprops
from stdprops import AbstractState, PropsSI, UnknownNameError, UnsupportedError
from stdprops.api.working_fluid import route
from stdprops.fluids.published import published_library
from tests.process import loaded_files, restore_files

SPELLINGS = {
    "LIBRARY::n-Propane": "R-290|r290|propane|74-98-6|HC-290|R\N{EN DASH}290|n propane",
    "LIBRARY::IsoButane": "R-600a|iso-butane|HC 600A",
    "LIBRARY::R1234yf": "R 1234yf|HFO-1234yf|hfo1234YF|R-1234 yf",
    "LIBRARY::R1234ze(E)": "R1234ze-E|R1234zeE|HFO-1234ze (e)|R1234ZE",
    "LIBRARY::R1234ze(Z)": "R1234ze-Z|r1234zez",
    "LIBRARY::R1224YDZ": "HCFO-1224yd(Z)|R1224yd-Z",
    "LIBRARY::RC318": "R-C318|PFC-C318",
    "ISO17584::R744": "carbon dioxide|Carbon dioxide|carbon-dioxide|R\N{EM DASH}744",
    "ISO17584::R134a": "HFC-134a|R 134 a",
    "ISO17584::R22": "HCFC-22",
    "ISO17584::R410A": "R\N{EN DASH}410A",
}


@pytest.mark.parametrize("meant", SPELLINGS)
def test_loose_spellings(meant):
    backend, name = meant.split("::")
    for typed in SPELLINGS[meant].split("|"):
        for text in (typed, f"{backend}::{typed}"):
            assert (route(text).backend.name, route(text).fluid) == (backend, name), text
        assert AbstractState(backend, typed).name() == AbstractState("HEOS", name).name()


def test_no_name_of_a_standards_fluid_reaches_the_librarys_copy():
    library = published_library()
    for typed in library.spellings():
        assert route(typed)[:2] == route(library.find(typed).name)[:2], typed


def test_loose_spellings_in_mixtures():
    assert route("HFC-32[0.5]&HFC-125[0.5]") == route("R32[0.5]&R125[0.5]")
    call = "D", "T", 300, "P", 1e5
    expected = CoolProp.PropsSI(*call, "R290[0.5]&R600a[0.5]")
    assert PropsSI(*call, "HC-290[0.5]&R-600a[0.5]") == pytest.approx(expected, rel=1e-8)


def test_the_mixture_of_air_is_not_its_pseudo_pure_fluid():
    assert PropsSI("M", "Air.mix") == pytest.approx(CoolProp.PropsSI("M", "Air.mix"), rel=1e-9)


@pytest.mark.parametrize(("own", "typed"), [("Propane", "PROPANE"), ("HFC-32", "HFC-32")])
def test_a_users_name_comes_before_a_loose_one(tmp_path, own, typed):
    text = Path(__file__).with_name("fluid_format_1.toml").read_text()
    (tmp_path / "own.toml").write_text(text.replace('name = "Propane"', f'name = "{own}"'))
    before = loaded_files()
    try:
        stdprops.load_fluid(tmp_path)
        assert route(typed).backend.name == "USER"
    finally:
        restore_files(before)


@pytest.mark.parametrize("stem", ["R1234ze", "R1336mzz"])
@pytest.mark.parametrize("prefix", ["R", "HFO-", "LIBRARY::R"])
def test_an_ambiguous_name_lists_its_isomers(stem, prefix):
    with pytest.raises(UnknownNameError, match=rf"write {stem}\(E\) or {stem}\(Z\)"):
        route(prefix + stem[1:])


@pytest.mark.parametrize(
    "typed",
    ["R499Z", "ISO17584::R448A", "R404B", "R1234yz", "R1233zd(Z)", "R29", "Pentene", "Propanol"],
)
def test_no_other_substance_is_suggested(typed):
    with pytest.raises(UnknownNameError, match=r"lists the names$"):
        route(typed)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("Wtaer", "Water"), ("Amonia", "Ammonia"), ("R1233zd", r"R1233zd\(E\)"), ("134a", "R134a")],
)
def test_a_slip_gets_a_suggestion(typed, meant):
    with pytest.raises(UnknownNameError, match=f"nearest is '{meant}'"):
        route(typed)


@pytest.mark.parametrize(
    ("fluid", "cause"),
    [
        ("Water[0.5]&R1233zd(E)[0.5]", "binary pair"),
        ("INCOMP::MEG-200%", "between|concentration"),
    ],
)
def test_coolprops_cause_is_kept(fluid, cause):
    for function, error in ((CoolProp.PropsSI, ValueError), (PropsSI, ValueError)):
        with pytest.raises(error, match=cause):
            function("D", "T", 300, "P", 1e5, fluid)


def test_a_blend_that_cannot_be_given_is_not_called_unknown():
    with pytest.raises(UnsupportedError, match="equation for R31"):
        AbstractState("HEOS", "R505.mix")


def test_facts_are_coolprops():
    for name in published_library().names():
        assert stdprops.get_aliases(name) == CoolProp.get_aliases(name)
        assert AbstractState("HEOS", name).fluid_names() == [name]
        for fact in ("name", "CAS", "CAS_number", "formula", "aliases"):
            expected = CoolProp.get_fluid_param_string(name, fact)
            assert stdprops.get_fluid_param_string(name, fact) == expected


def test_facts_do_not_import_coolprop():
    program = """
import sys, stdprops
for name in ("R-290", "R717", "Air"):
    stdprops.get_aliases(name), stdprops.AbstractState("HEOS", name).name()
    [stdprops.get_fluid_param_string(name, fact) for fact in ("CAS", "formula", "aliases")]
assert "CoolProp" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)
