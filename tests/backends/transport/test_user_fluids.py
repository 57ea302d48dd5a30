from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from stdprops import EstimateWarning, PropsSI, load_fluid
from tests.process import loaded_files, restore_files

PROPANE = (Path(__file__).parents[2] / "fluids" / "fluid_format_1.toml").read_text()
LIBRARY = Path(__file__).parents[3] / "data" / "library" / "fluids" / "n-Propane.toml"
CALL = ["V", "L", "I"], "T", 280, "Q", 0


@pytest.fixture
def load(tmp_path):
    before = loaded_files()

    def load_text(text):
        (tmp_path / "own.toml").write_text(text, encoding="utf-8")
        return load_fluid(tmp_path / "own.toml")[0]

    yield load_text
    restore_files(before)


def _renamed(text):
    names = ("name =", "aliases =", "other_names =", "cas =")
    head, mark, rest = text.partition("\n[")
    lines = [line for line in head.splitlines() if not line.startswith(names)]
    return "\n".join(['name = "Rig"', *lines]) + mark + rest


@pytest.mark.filterwarnings("error")
def test_a_known_substance_without_tables_has_the_librarys_models(load):
    expected = PropsSI(*CALL, "Propane")
    assert PropsSI(*CALL, load(PROPANE)) == approx(expected, rel=1e-5)


@pytest.mark.filterwarnings("error")
def test_a_files_own_tables_serve_under_any_name(load):
    name = load(_renamed(LIBRARY.read_text(encoding="utf-8")))
    assert PropsSI(*CALL, name) == approx(PropsSI(*CALL, "Propane"), rel=1e-9)


def test_an_unknown_substance_without_tables_is_estimated(load):
    name = load(_renamed(PROPANE))
    with pytest.warns(EstimateWarning, match="handbook"):
        assert PropsSI(*CALL, name) == approx(PropsSI(*CALL, "Propane"), rel=0.3)


def test_a_component_without_a_model_is_estimated_in_a_mixture():
    with pytest.warns(EstimateWarning, match=r"estimate for R1336mzz\(E\)"):
        assert 1e-4 < PropsSI("V", "T", 280, "Q", 0, "R1336mzz(E)[0.5]&R134a[0.5]") < 1e-3


def test_a_branch_behind_a_step_alone_and_in_an_array(load):
    sums = [
        ("hot", "step", ["T"], [[1, 1], [-400, 0]]),
        ("angle", "arctan", ["T"], [[0.05, 1], [-22, 0]]),
        ("swell", "exp", ["angle", "T"], [[1, 1, 0], [20, 0, -0.5]]),
        ("gas", None, ["hot", "swell", "T"], [[1e-6, 1, 1, 0], [1e-6, 0, 0, 0.5]]),
    ]
    text = _renamed(PROPANE) + '\n[viscosity]\nsource = "a test"\ndilute_T_K = [100, 900]\n'
    for name, function, of, terms in sums:
        text += f"[[viscosity.dilute]]\nname = {name!r}\nof = {of}\nterms = {terms}\n"
        text += f"function = {function!r}\n" if function else ""
    text += '[[viscosity.residual]]\nname = "none"\nof = ["T"]\nterms = [[0, 0]]\n'
    fluid, T = load(text.replace("format = 1", "format = 2")), np.linspace(302, 602, 61)
    expected = 1e-6 * ((T > 400) * np.exp(np.arctan(0.05 * T - 22) + 20 / T**0.5) + T**0.5)
    assert PropsSI("V", "T", T, "P", 1e4, fluid) == approx(expected, rel=1e-13)
    assert [PropsSI("V", "T", each, "P", 1e4, fluid) for each in T] == approx(expected, rel=1e-13)
