"""Blends' two-phase states, critical points and stability against teqp, given our coefficients."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import newton

from compat.teqp_models import BLENDS, TeqpFluid
from stdprops import PropsSI

TOLERANCE = 1e-6
SIDES = ("liquid", "vapour")
# Other mole fractions of a blend's components.
OTHERS = [
    ("R407C", (0.6, 0.1, 0.3)),
    ("R407C", (0.05, 0.05, 0.9)),
    ("R404A", (0.3, 0.3, 0.4)),
    ("R410A", (0.2, 0.8)),
]
MIXTURES = {name: TeqpFluid(name) for name in BLENDS} | {
    "&".join(map("{}[{}]".format, blend.components, x)): blend.with_fractions(x)
    for blend, x in ((TeqpFluid(name), x) for name, x in OTHERS)
}


def glide_states(fluid):
    T_min, T_c = PropsSI("Tmin", fluid), PropsSI("Tcrit", fluid)
    temperatures = [*np.linspace(T_min, T_c - 5, 6), T_c - 1, T_c - 0.1, T_c - 0.01]
    return product(temperatures, (0.02, 0.4, 0.97))


def our_phases(fluid, *inputs):
    """Each component's concentration in the liquid and in the vapour."""
    names = ["Dmolar", *(f"mole_fraction[{name}]" for name in MIXTURES[fluid].components)]
    rows = np.array([PropsSI([f"{side}.{n}" for n in names], *inputs, fluid) for side in SIDES])
    return rows[:, :1] * rows[:, 1:]


def enthalpy_offset(fluid):
    """A mixture string has a reference state of its own, which one state of the gas fixes."""
    if fluid in BLENDS:
        return 0.0
    ours = PropsSI("Hmolar", "T", 350, "Dmolar", 1, fluid)
    return ours - MIXTURES[fluid].properties(350.0, 1.0)["Hmolar"]


@pytest.mark.parametrize("fluid", MIXTURES)
def test_states_in_the_glide(fluid):
    model, offset = MIXTURES[fluid], enthalpy_offset(fluid)
    for T, Q in glide_states(fluid):
        liquid, vapour = our_phases(fluid, "T", T, "Q", Q)
        # Started away from our answer, so that a solver that stood still would fail.
        # Next to the critical point teqp's rounding scatters its roots, so many are averaged.
        starts = 64 if liquid.sum() < 1.03 * vapour.sum() else 1
        nudges = 1 + np.outer(np.linspace(1e-4, 5e-5, starts), np.arange(1, len(liquid) + 1))
        phases = np.mean([model.split(T, Q, liquid * n, vapour / n) for n in nudges], axis=0)
        rho, shares = np.sum(phases, axis=1), np.array([1 - Q, Q])
        assert rho[0] > 1.01 * rho[1]
        p = model.pressure_and_fugacities(T, phases[1])[0] * model.R * T
        h = [model.with_fractions(c).properties(T, c.sum())["Hmolar"] for c in phases]
        theirs = {"T": T, "P": p, "Q": Q, "Dmolar": 1 / (shares @ (1 / rho))}
        theirs["Hmolar"] = shares @ h + offset
        for first, second in (("T", "Q"), ("P", "Hmolar"), ("T", "P")):
            if T == PropsSI("Tmin", fluid) and first != "T":
                continue  # teqp's rounding can put the state below the range
            inputs = (first, theirs[first], second, theirs[second])
            ours = dict(zip(theirs, PropsSI(list(theirs), *inputs, fluid), strict=True))
            for key in ("T", "P", "Dmolar", "Hmolar"):
                assert ours[key] == pytest.approx(theirs[key], rel=TOLERANCE), (key, inputs)
            assert ours["Q"] == pytest.approx(Q, abs=TOLERANCE), inputs
            assert_allclose(our_phases(fluid, *inputs), phases, TOLERANCE, err_msg=str(inputs))


@pytest.mark.parametrize("fluid", MIXTURES)
def test_our_phases_have_equal_fugacities_and_balance_the_mass(fluid):
    model = MIXTURES[fluid]
    for T, Q in glide_states(fluid):
        p, h, rho = PropsSI(["P", "Hmolar", "Dmolar"], "T", T, "Q", Q, fluid)
        for inputs in (("T", T, "Q", Q), ("P", p, "Hmolar", h), ("T", T, "Dmolar", rho)):
            phases, quality = our_phases(fluid, *inputs), PropsSI("Q", *inputs, fluid)
            liquid, vapour = (model.pressure_and_fugacities(T, c) for c in phases)
            assert_allclose(liquid[1], vapour[1], rtol=0, atol=1e-8, err_msg=str(inputs))
            assert liquid[0] == pytest.approx(vapour[0], abs=1e-8 * phases[0].sum())
            volumes = np.array([1 - quality, quality]) / phases.sum(axis=1)
            assert_allclose(volumes @ phases, model.x, 1e-9, err_msg=str(inputs))
            assert volumes.sum() == pytest.approx(1 / rho, rel=1e-8)


def criticality(model, T, rho):
    """The least eigenvalue of the Helmholtz energy's Hessian, and its slope along its own vector.

    Both are scaled to order one, and vanish at a critical point (Heidemann and Khalil, 1980).
    """
    concentrations = rho * model.x
    scale = np.sqrt(concentrations)

    def hessian(at):
        residual = model.residual.build_Psir_Hessian_autodiff(T, at) / (model.R * T)
        return np.outer(scale, scale) * (residual + np.diag(1 / at))

    values, vectors = np.linalg.eigh(hessian(concentrations))
    vector, step = vectors[:, 0], 1e-4
    shift = step * np.sqrt(rho) * scale * vector
    change = hessian(concentrations + shift) - hessian(concentrations - shift)
    return values[0], vector @ change @ vector / (2 * step)


@pytest.mark.parametrize("fluid", MIXTURES)
def test_the_critical_point_meets_the_criticality_conditions(fluid):
    model = MIXTURES[fluid]
    T, rho, p = (PropsSI(key, fluid) for key in ("Tcrit", "rhomolar_critical", "pcrit"))
    eigenvalue, slope = criticality(model, T, rho)
    assert abs(eigenvalue) < 1e-6 and abs(slope) < 1e-4
    assert p == pytest.approx(model.properties(T, rho)["P"], rel=1e-9)
    assert abs(criticality(model, T + 0.001, rho)[0]) > 1e-6
    assert abs(criticality(model, T, 1.002 * rho)[1]) > 1e-4


def liquid_log_fugacities(model, T, p, x):
    def excess_pressure(rho):
        return rho * model.R * T * (1 + model.residual.get_Ar01(T, rho, x)) - p

    rho = newton(excess_pressure, 3.3 * model.residual.get_rhor(x), rtol=1e-13)
    assert rho > 2.5 * model.residual.get_rhor(x)
    return model.pressure_and_fugacities(T, rho * x)[1]


@pytest.mark.parametrize("fluid", MIXTURES)
def test_the_coldest_liquid_does_not_split_in_two(fluid):
    """No liquid on a grid of compositions lies below the tangent plane (Michelsen, 1982)."""
    model, T = MIXTURES[fluid], PropsSI("Tmin", fluid)
    grid = product([0.001, *np.linspace(0.025, 0.975, 39)], repeat=len(model.x) - 1)
    trials = [np.array([*x, 1 - sum(x)]) for x in grid if sum(x) < 0.9999]
    for p in (PropsSI("P", "T", T, "Q", 0, fluid), PropsSI("pmax", fluid)):
        plane = liquid_log_fugacities(model, T, p, model.x)
        distances = [x @ (liquid_log_fugacities(model, T, p, x) - plane) for x in trials]
        assert min(distances) > -1e-9, (p, trials[np.argmin(distances)])
