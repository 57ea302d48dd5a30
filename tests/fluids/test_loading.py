import os
import pickle
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from stdprops import AbstractState, InputError, PropsSI, load_fluid, plugins
from stdprops.api.working_fluid import route
from stdprops.cli import main
from stdprops.fluids.reader import read_definition
from tests.process import loaded_files, restore_files

PROPANE = Path(__file__).with_name("fluid_format_1.toml")
EXAMPLE = Path(__file__).parents[2] / "examples" / "plugin"
HEAD = 'format = 1\nsource = "a trial"\ncomponents = ["R32", "R290"]\n'
PAIR = HEAD + 'kind = "pair"\nzeta_K = -100\nxi_l_mol = 0\n'
BLEND = HEAD + 'kind = "blend"\nname = "Trial"\nmass_fractions = [0.68, 0.32]\n'
# Lemmon, McLinden and Wagner (2009): the normal boiling point.
BOILING = pytest.approx(231.036, abs=5e-4)


@pytest.fixture(autouse=True)
def unload():
    before = loaded_files()
    yield
    restore_files(before)


def python(*arguments, **environment):
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_a_loaded_name_comes_before_the_librarys():
    assert route("Propane").backend.name == "LIBRARY"
    assert load_fluid(PROPANE) == load_fluid(PROPANE) == ["Propane"]
    assert route("Propane").backend.name == "USER"
    assert route("HEOS::Propane").backend.name == "CoolProp"
    assert PropsSI("T", "P", 101325, "Q", 0, "R-290") == BOILING


def test_a_state_keeps_its_constants_when_its_file_is_loaded_again(tmp_path):
    path = tmp_path / "own.toml"
    path.write_text(PROPANE.read_text())
    load_fluid(path)
    old = AbstractState("HEOS", "Propane")
    path.write_text(PROPANE.read_text().replace("molar_mass_g_mol = 4", "molar_mass_g_mol = 8"))
    load_fluid(path)
    assert AbstractState("HEOS", "Propane").molar_mass() - old.molar_mass() == pytest.approx(0.04)


def test_a_blend_builds_on_a_built_in_fluid_and_outlives_its_files(tmp_path):
    (tmp_path / "blend.toml").write_text(BLEND.replace("R290", "Helium"))
    with pytest.raises(InputError, match="no pair file joins R32 and Helium"):
        load_fluid(PROPANE, tmp_path)
    (tmp_path / "blend.toml").write_text(BLEND)
    (tmp_path / "pair.toml").write_text(PAIR.replace("-100", "-40"))
    load_fluid(PROPANE, tmp_path)
    saved = pickle.dumps(loaded_files())
    restore_files({})
    (tmp_path / "pair.toml").unlink()
    restore_files(pickle.loads(saved))
    h = PropsSI("H", "T", 273.15, "Q", 0, "Trial")
    assert h == pytest.approx(200e3)
    p = PropsSI("P", "T", 273.15, "Q", 0, "R32[68wt%]&Propane[32wt%]")
    assert PropsSI("T", "P", p, "H", h - 1e-3, "Trial") == pytest.approx(273.15)


def test_a_blend_may_have_a_range_above_its_critical_point(tmp_path):
    limits = "[range]\nT_min_K = 400\nT_max_K = 430\np_max_MPa = 30\nrho_max_mol_l = 25\n"
    (tmp_path / "blend.toml").write_text(BLEND.replace("R290", "R134a") + limits)
    load_fluid(tmp_path)
    rho = PropsSI("D", "T", 410, "P", 5e6, "R32[68wt%]&R134a[32wt%]")
    assert PropsSI("D", "T", 410, "P", 5e6, "Trial") == pytest.approx(rho, rel=1e-9)


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("format = 1", "format = 3", "format: .*newer"),
        ("format = 1", "format = true", "format: must be a number"),
        ("format = 1", "format = ", "not valid TOML"),
        ("format = 1", "format = 1\n#" + "x" * 300_000, "larger than"),
        ('"pure"', '"salt"', "kind: must be"),
        ("T_max_K", "T_max", "range.T_max: unknown field; the nearest is T_max_K"),
        ("a1 =", "a1 = nan #", "ideal.a1: must be finite"),
        ("a1 =", "# a1 =", "ideal.a1: is missing"),
        ("a1 =", "f1 = 0\na1 =", "ideal.f1: give either"),
        ("a1 =", "power = [[1, -1]]\na1 =", "ideal.power, row 1: .*0 or -1"),
        ("\npower = [", "\npower = [[1, 2],", "residual.power, row 1: needs 4"),
        ("[residual]", "[residual]\nterms = [[1,1,1,1,1,0,0,0,1]]", "needs l = 2"),
        ("[residual]", "[residual]\nterms = [[1,1,1,0,0,1,1,1,0]]", "needs m = 2"),
        ("\npower = [", "\npower = [[50, 0, 1, 0],", "no saturation line"),
        ('"Propane"', '"r-32"', "name: 'r-32' is taken"),
        ('"R290"', '"Acetone"', "aliases: 'Acetone' is taken"),
        ('"Propane"', '"A&B"', "name: .*none of"),
    ],
    ids=lambda text: text[:24],
)
def test_a_bad_file_is_named_and_changes_nothing(tmp_path, old, new, message):
    path = tmp_path / "bad.toml"
    path.write_text(PROPANE.read_text().replace(old, new, 1))
    with pytest.raises(InputError, match=rf"bad\.toml: .*{message}"):
        load_fluid(path)
    assert loaded_files() == {}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows(tmp_path, encoding):
    (tmp_path / "a.toml").write_text(PROPANE.read_text(), encoding, newline="\r\n")
    assert read_definition(tmp_path / "a.toml") == read_definition(PROPANE)


def test_two_claims_to_a_plain_name_are_an_error(register):
    rival = SimpleNamespace(name="Rival", description="", version="1", fluids=list, evaluate=None)
    rival.resolve, rival.unprefixed = {"R32": "R32"}.get, rival

    class Plugin:
        @plugins.hookimpl
        def stdprops_backends(self):
            return [rival]

    register(Plugin())
    with pytest.raises(InputError, match="ISO17584::R32 or Rival::R32"):
        route("R32")


def test_a_folder_named_in_the_environment():
    script = "import stdprops; print(stdprops.PropsSI('T', 'P', 101325, 'Q', 0, 'USER::R290'))"
    assert float(python("-c", script, STDPROPS_FLUIDS=str(PROPANE.parent))) == BOILING


def test_the_example_installs_and_is_certified(tmp_path):
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check")
    python("-m", "pip", "install", *offline, "--target", tmp_path, EXAMPLE)
    script = (
        "from stdprops import PropsSI; from stdprops.cli import main;"
        "print(PropsSI('T', 'P', 101325, 'Q', 0, 'USER::Propane'));"
        "main(['certify', '--backend', 'Rounded', '--fluid', 'R134a'])"
    )
    assert float(python("-c", script, PYTHONPATH=str(tmp_path)).split()[0]) == BOILING


def test_the_command_lists_a_loaded_fluid():
    load_fluid(PROPANE)
    output = CliRunner().invoke(main, ["fluids", "--backend", "user"]).output
    for text in ("USER", "Propane", "Lemmon", "85.525 to 650 K", "R290", "viscosity"):
        assert text in output
