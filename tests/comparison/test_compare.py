"""`compare` finds the faults that were planted in a backend, and no others."""

import json

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from stdprops import InputError, UnknownNameError, UnsupportedError, compare
from stdprops.backends.protocol import Evaluation, Request
from stdprops.cli import main
from stdprops.plugins import get_backend
from tests.fakes import Altered


def against(alter):
    return compare("ISO17584", Altered(alter), "R134a").fluids[0]


def changed(**changes):
    def alter(request, values):
        for key in changes.keys() & values.keys():
            values[key] = changes[key](values[key])

    return against(alter)


class Viscosity:
    """CoolProp's viscosity of water plus 2 %, from T and density, with no constants."""

    name, description, version = "Viscosity", "transport only", "1"

    def fluids(self):
        return ["Water"]

    def resolve(self, fluid):
        return fluid if fluid == "Water" else None

    def evaluate(self, request):
        if request.outputs != ("viscosity",) or set(request.inputs) != {"T", "Dmass"}:
            raise UnsupportedError("only viscosity, from T and Dmass")
        exact = get_backend("CoolProp").evaluate(Request("Water", request.outputs, request.inputs))
        return Evaluation({"viscosity": 1.02 * exact.values["viscosity"]})


@settings(max_examples=10, deadline=None, derandomize=True)
@given(error=st.floats(-0.1, 0.1), h=st.floats(-1e6, 1e6), s=st.floats(-1e3, 1e3))
def test_offsets_are_told_from_deviations(error, h, s):
    result = changed(
        Dmass=lambda x: x * (1 + error),
        Hmass=lambda x: x + h,
        Umass=lambda x: x + h,
        Smass=lambda x: x + s,
    )
    density = result.deviations.pop("Dmass")
    assert (density.largest, density.typical) == pytest.approx((error, abs(error)), abs=1e-12)
    assert result.offsets["Hmass"].value == pytest.approx(h, abs=1e-8)
    assert result.offsets["Smass"].value == pytest.approx(s, abs=1e-8)
    assert result.offsets["Hmass"].state == {"T": 273.15, "Q": 0}
    assert max(abs(found.largest) for found in result.deviations.values()) < 1e-8
    assert not result.refusals


def test_a_shift_in_u_alone_is_a_deviation():
    assert changed(Umass=lambda u: u + 500).deviations["Umass"].typical == pytest.approx(500)


def test_a_local_fault_is_located():
    def alter(request, values):
        if "Cpmass" in values and "P" in request.inputs:
            values["Cpmass"][(request.inputs["T"] == 455) & (request.inputs["P"] == 70e6)] *= 0.9

    found = against(alter).deviations["Cpmass"]
    assert (found.typical, found.largest) == (0, pytest.approx(-0.1))
    assert found.state == {"T": 455, "P": 70e6}


@pytest.mark.parametrize("error", [ValueError, ZeroDivisionError])
def test_refusals_name_the_side_and_the_reason(error):
    def alter(request, values):
        if request.inputs and np.any(request.inputs["T"] == 455):
            raise error("too hot")

    result = compare(Altered(alter), "ISO17584", "R134a").fluids[0]
    assert len(result.refusals) == 10
    assert {(r.side, r.state["T"], r.reason) for r in result.refusals} == {
        ("first", 455, f"{error.__name__}: too hot")
    }
    assert result.deviations["Dmass"].count == result.states - 10


def test_a_transport_model_of_a_fluid_outside_the_standard():
    (water,) = compare("CoolProp", Viscosity()).fluids
    assert list(water.deviations) == ["viscosity"]
    assert water.deviations["viscosity"].largest == pytest.approx(0.02, rel=1e-4)
    assert water.deviations["viscosity"].count > 150
    assert "Dmass" in water.only_first


@pytest.mark.parametrize("name", ["R-290", "HFO-1234yf"])
def test_a_spelling_that_one_side_knows_serves_both(name):
    (result,) = compare("CoolProp", "LIBRARY", name).fluids
    assert abs(result.deviations["Dmass"].largest) < 1e-6


def test_the_default_is_each_common_fluid_once():
    comparison = compare(Altered(only=["R717", "R32"]), "CoolProp")
    assert [result.fluid for result in comparison.fluids] == ["R717", "R32"]


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        (("ISO17584", "CoolProp", "Water"), UnknownNameError, "ISO17584 has no fluid 'Water'"),
        (("ISO17584", Viscosity()), UnsupportedError, "no fluid in common"),
        ((Viscosity(), Viscosity()), UnsupportedError, "no T_min and T_max"),
        (("ISO17584", "CoolProp", []), InputError, "no fluids"),
        (("ISO17584", "CoolProp", 5), InputError, "named by text"),
        (("ISO17584", Viscosity), InputError, "expected a backend"),
    ],
)
def test_bad_input(arguments, error, words):
    with pytest.raises(error, match=words):
        compare(*arguments)


def test_the_command(tmp_path):
    path = tmp_path / "comparison.json"
    command = ["compare", "ISO17584", "CoolProp", "--fluid", "R717", "--fluid", "R744"]
    run = CliRunner().invoke(main, [*command, "--json", str(path)])
    assert run.exit_code == 0
    assert "Reference-state offset in enthalpy: +145.67" in run.output
    assert "B refuses" in run.output
    report = json.loads(path.read_text())
    assert (report["kind"], report["format"]) == ("stdprops comparison", 2)
    assert report["fluids"][1]["refusals"][0]["side"] == "second"
    assert CliRunner().invoke(main, ["compare", "ISO17584", "Nothing"]).exit_code == 2
