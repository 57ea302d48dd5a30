import json

import numpy as np
import pint
import pytest
from click.testing import CliRunner

from stdprops import Cycle, StdpropsWarning
from stdprops.cli import main

PLAIN = {"evaporating_T": 268.15, "condensing_T": 313.15, "superheat": 5, "efficiency": 0.7}
COMMAND = ["cycle", "--evaporating", "-5C", "--condensing", "40C"]


def test_a_displacement_sweeps_the_suction_gas():
    found = Cycle(**PLAIN).performance("R290", displacement=0.01)
    assert found.mass_flow == pytest.approx(0.01 * found.points["suction"].D)
    assert found.cooling_capacity == pytest.approx(0.01 * found.volumetric_capacity)
    with pytest.raises(ValueError, match="not both"):
        Cycle(**PLAIN).performance("R290", displacement=0.01, cooling_capacity=1)


@pytest.mark.parametrize(
    "more",
    [{}, {"saturation": "mean", "subcooling": 3, "internal_exchanger": 0.5}, {"outlet_T": 300}],
)
def test_fractions_by_name_are_their_mixture_strings(more):
    cycle, x = Cycle(**PLAIN, **more), np.array([0.2, 0.7])
    found = cycle.performance({"R32": x, "R1234yf": 1 - x}, basis="mass").cop_cooling
    names = "R32[20wt%]&R1234yf[80wt%]", "R32[70wt%]&R1234yf[30wt%]"
    assert found == pytest.approx([cycle.performance(name).cop_cooling for name in names])
    assert cycle.states({"R32": x, "R1234yf": 1 - x}).shape == (4, 2)
    assert cycle.performance(
        {"R32": 0.2, "R1234yf": 0.8}, basis="mass"
    ).cop_cooling == pytest.approx(found[0])


def test_quantities_go_in_and_come_out():
    Q = pint.UnitRegistry().Quantity
    given = {
        "evaporating_T": Q(-5, "degC"),
        "superheat": Q(9, "delta_degF"),
        "efficiency": Q(70, "%"),
    }
    found = Cycle(**PLAIN | given).performance("R407C", displacement=Q(36, "m^3/h"))
    bare = Cycle(**PLAIN).performance("R407C", displacement=0.01)
    assert found.power.m_as("kW") == pytest.approx(bare.power / 1e3)
    assert found.points["discharge"].T.m_as("K") == pytest.approx(bare.discharge_T)
    for wrong in ({"superheat": Q(5, "degC")}, {"condensing_T": Q(4, "bar")}):
        with pytest.raises(ValueError, match="does not convert"):
            Cycle(**PLAIN | wrong)


def test_a_liquid_colder_than_the_evaporator_warns():
    with pytest.warns(StdpropsWarning, match="colder than the evaporator"):
        Cycle(evaporating_T=280.15, condensing_T=300.15, subcooling=30).performance("R290")


def test_the_command_sets_each_fluid_beside_the_first(tmp_path):
    options = ["--displacement", "36m³/h", "--output", str(tmp_path / "out.json")]
    output = (
        CliRunner().invoke(main, [*COMMAND, "R410A", "R32", "R290", "PR::R32", *options]).output
    )
    first, second, *_ = json.loads((tmp_path / "out.json").read_text())["fluids"]
    share = second["cooling_capacity"] / first["cooling_capacity"]
    assert second["relative_to_first"]["volumetric_capacity"] == pytest.approx(share)
    assert first["swept_volume"] == pytest.approx(0.01)
    words = " ".join(output.split())
    assert f"cooling, of R410A % 100.0 {100 * share:.1f}" in words
    assert "GWP100 2088 675" in words and "A1 A2L A3 -" in words


def test_fractions_in_per_cent():
    Q, cycle = pint.UnitRegistry().Quantity, Cycle(**PLAIN)
    found = cycle.performance({"R32": Q(50, "%"), "R125": Q(50, "%")}, basis="mass")
    assert found.cop_cooling == pytest.approx(cycle.performance("R410A").cop_cooling)
    with pytest.raises(ValueError, match=r"^the fraction of R32 is 50"):
        cycle.performance({"R32": 50, "R125": 50})
