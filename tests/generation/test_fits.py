"""The fitted functions keep their limits, in the arithmetic of the target."""

import re

import numpy as np
import pytest

from stdprops import InputError, PropsSI, UnsupportedError
from stdprops.conformance.printed import saturation_rows, standard_fluids
from stdprops.generation.arithmetic import evaluate
from stdprops.generation.chebyshev import SeriesFit
from stdprops.generation.description import Require
from stdprops.generation.verdict import Emulation, judge_subject
from tests.generation.cases import EVERYTHING, generated, named, worst_share

DEFAULT = ["t_dew", "t_bubble", "p_dew", "p_bubble", "superheat", "subcooling"]


@pytest.mark.parametrize("fluid", standard_fluids())
def test_the_default_functions_conform_and_meet_the_printed_table(fluid):
    wanted, listing = generated(fluid)
    assert [function.name for function in listing.public] == DEFAULT
    for function in listing.public:
        assert worst_share(wanted, function) <= 1
        assert function.coefficients <= 8
    certificate = judge_subject(wanted, Emulation(listing))
    assert certificate.conforms
    assert certificate.fluids[0].worst.ratio <= 0.5
    rows = [row for row in saturation_rows() if row.fluid == fluid and row.phase == "vapour"]
    T, p = (np.array([row.values[key].value for row in rows]) for key in ("t_C", "p_MPa"))
    inside = (T + 273.15 > wanted.T_min) & (T + 273.15 < wanted.T_max) & (p > 0.1)
    found = evaluate(named(listing, "p_dew"), [T[inside] + 273.15], np.float32)
    assert inside.sum() > 5
    # Half the tolerance, and the printed digits of p and T.
    assert found == pytest.approx(1e6 * p[inside], rel=0.0016)


def test_every_property_keeps_its_limit():
    wanted, listing = generated("R454B", **EVERYTHING)
    assert len(listing.public) == 6 + 6 * 4 + 2
    for function in listing.public:
        assert worst_share(wanted, function) <= 1, function.name
        assert function.coefficients <= 25
    result = judge_subject(wanted, Emulation(listing)).fluids[0]
    assert (result.verdict, result.claim.superheat_max) == ("agrees", wanted.superheat_max)
    assert result.worst.ratio <= 0.5
    assert max(dict(check.state).get("T", 0) for check in result.checks[::97]) > 420


@pytest.mark.parametrize(
    ("fluid", "asked"),
    [
        ("R744", {"T_min": 216.592, "T_max": 303.15}),
        ("R32", {"units": "ip", "share": 0.05, "properties": ("h",), "regions": ("saturated",)}),
        ("R407C", {"units": "eng", "share": 0.001, "is_double": True}),
        ("R32[80wt%]&R1234yf[20wt%]", {"T_min": 273.15, "T_max": 274.15}),
        ("Water", {}),
        ("Helium", {}),
        ("Acetone", {}),
        ("LIBRARY::R717", {"properties": ("rho",), "regions": ("subcooled",)}),
    ],
)
def test_other_ranges_units_limits_and_sources(fluid, asked):
    wanted, listing = generated(fluid, **asked)
    for function in listing.public:
        assert worst_share(wanted, function) <= 1, function.name
    (result,) = judge_subject(wanted, Emulation(listing)).fluids
    assert result.verdict == ("conforms" if fluid in standard_fluids() else "agrees")
    assert result.worst.ratio <= wanted.share


@pytest.mark.parametrize("name", DEFAULT[:4])
@pytest.mark.parametrize("units", ["si", "eng"])
def test_saturation_is_monotonic_from_one_float_to_the_next(name, units):
    function = named(generated("R448A", units=units)[1], name)
    guard = next(step for step in function.steps if isinstance(step, Require))
    for start in np.linspace(guard.low, guard.high, 12, dtype=np.float32)[1:-1]:
        neighbours = np.sort(
            (start.view(np.int32) + np.arange(50_000, dtype=np.int32)).view(np.float32)
        )
        values = evaluate(function, [neighbours], np.float32)
        assert (np.diff(values) >= 0).all()
        assert values[-1] > values[0]


def test_there_is_no_number_outside_the_range():
    wanted, listing = generated("R454B", **EVERYTHING)

    def value(name, *arguments):
        return evaluate(named(listing, name), arguments, np.float32)

    odd = [np.nan, np.inf, -np.inf, 0.0, -1.0]
    low, high = PropsSI("P", "T", [wanted.T_min, wanted.T_max], "Q", 1, "R454B")
    assert np.isnan(value("t_dew", [*odd, low * 0.998, high * 1.002])).all()
    assert np.isnan(value("p_dew", [*odd, wanted.T_min - 0.02, wanted.T_max + 0.02])).all()
    assert np.isnan(value("superheat", odd, 300)).all()
    dew = PropsSI("T", "P", 1e6, "Q", 1, "R454B")
    assert np.isnan(value("rho_superheated", 1e6, [*odd, dew - 0.12, dew + 100.12])).all()
    assert np.isnan(value("t_ph", 1e6, [*odd, PropsSI("H", "P", 1e6, "Q", 0.99, "R454B")])).all()
    # What one function gives at the end of its range, the next one takes.
    ends = value("p_dew", [wanted.T_min, wanted.T_max])
    assert np.isfinite(value("h_superheated", ends, value("t_dew", ends))).all()
    assert np.isfinite(value("p_dew", value("t_dew", [low, high]))).all()


def test_a_compressor_can_be_computed():
    listing = generated("R454B", **EVERYTHING)[1]

    def value(name, *arguments):
        return float(evaluate(named(listing, name), arguments, np.float32))

    ideal = value("h_ps", 28e5, value("s_superheated", 6e5, 275))
    true = PropsSI("H", "P", 28e5, "S", PropsSI("S", "P", 6e5, "T", 275, "R454B"), "R454B")
    assert ideal == pytest.approx(true, abs=700)
    assert value("t_ph", 28e5, ideal) == pytest.approx(
        PropsSI("T", "P", 28e5, "H", true, "R454B"), abs=1
    )


@pytest.mark.parametrize(
    ("fluid", "asked"),
    [("R744", {}), ("R410A", {}), ("R744", {"properties": ("cp",), "regions": ("saturated",)})],
)
def test_a_range_past_the_critical_point_is_refused_for_one_that_is_met(fluid, asked):
    with pytest.raises(InputError, match="critical point") as caught:
        generated(fluid, T_max=353.15, **asked)
    low, high = map(float, re.search(r"--t-min (\S+)C --t-max (\S+)C", str(caught.value)).groups())
    assert (low, high + 273.15) == (-40, pytest.approx(PropsSI("Tcrit", fluid), abs=3))
    wanted, listing = generated(fluid, T_max=high + 273.15, **asked)
    assert max(worst_share(wanted, function) for function in listing.public) <= 1


@pytest.mark.parametrize(
    ("fluid", "asked", "words"),
    [
        ("R744", {"T_min": 200}, "saturated from -56.558C"),
        ("R514A", {"T_min": 233.15}, "splits here.* can be met: --t-min -3.C"),
        ("R32", {"T_min": 300, "T_max": 290}, "must lie at least"),
        ("R32", {"regions": ("superheated",), "superheat_max": 150}, "--superheat-max 96K"),
        ("R32", {"regions": ("supercritical",)}, "supercritical"),
        ("R32", {"properties": ("jt",)}, "choose from rho"),
        ("R32", {"share": 1}, "--tolerance"),
        ("R32", {"share": 1e-4}, "--double"),
        ("PR::R32", {}, "our own engine"),
    ],
)
def test_what_cannot_be_generated_is_explained(fluid, asked, words):
    with pytest.raises((ValueError, UnsupportedError), match=words):
        generated(fluid, **asked)


@pytest.mark.parametrize("degree", range(1, 8))
def test_the_series_is_the_shortest(degree):
    """By Chebyshev's theorem, the nearest polynomial of a lower degree to x^n is 2^(1-n) away."""
    x = np.cos(np.linspace(0, np.pi, 400))
    for margin, count in ((1.06, degree - 1), (0.98, degree + 1)):
        limits = np.full(len(x), margin * 2.0 ** (1 - degree))
        (row,) = SeriesFit(x, None, x**degree, limits).shortest()
        assert len(row) == max(count, 1)
        assert (np.abs(np.polynomial.chebyshev.chebval(x, row) - x**degree) <= limits).all()


@pytest.mark.parametrize(("region", "point"), [("superheated", "dew"), ("subcooled", "bubble")])
def test_a_state_at_a_generated_saturation_pressure_is_in_range(region, point):
    functions = {each.name: each for each in generated("R744", **EVERYTHING)[1].public}
    T = np.linspace(234.0, 295.0, 200)
    p = evaluate(functions[f"p_{point}"], [T], np.float32)
    assert np.isfinite(evaluate(functions[f"h_{region}"], [p, T], np.float32)).all()
