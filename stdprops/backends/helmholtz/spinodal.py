"""The limit of a homogeneous fluid's stability.

The criteria are those of Bell and Jäger, Fluid Phase Equilib. 433 (2017) 159.
"""

import numpy as np

from stdprops.backends.helmholtz.expansion import residual_energy_density
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.helmholtz.plan import HOMOGENEOUS
from stdprops.backends.helmholtz.taylor import variables
from stdprops.backends.protocol import FloatArray
from stdprops.engine.layout import in_fluid

_REDUCED_DENSITIES = np.arange(0.05, 4.0, 0.025)
_START = 1.3  # times the highest reducing temperature of a component
_TEMPERATURES = 200
_BISECTIONS = 48


def _is_unstable(model: Model, T: FloatArray, rho: FloatArray) -> FloatArray:
    """By Sylvester's criterion, on the derivatives of the potentials by the concentrations."""
    count = len(model.fluid.components)
    wanted = [f"potential_slope {i} {j}" for i in range(count) for j in range(count)]
    plan = model.plan((0.0, 0.0), wanted, ["T", "Dmolar"], HOMOGENEOUS)
    T, rho = np.broadcast_arrays(T, rho)
    matrices = plan.run(T.ravel(), rho.ravel())[0].T.reshape(*T.shape, count, count)
    with np.errstate(invalid="ignore"):
        minors = [np.linalg.det(matrices[..., :n, :n]) for n in range(1, count + 1)]
    return np.asarray(np.min(minors, axis=0) < 0.0)


def spinodal(model: Model) -> tuple[FloatArray, FloatArray]:
    """Temperatures and rising molar densities: where each isochore first fails as it cools."""
    top = _START * max(each.T_reducing for each in model.fluid.components)
    T = np.geomspace(top, model[in_fluid.T_MIN], _TEMPERATURES)
    rho = _REDUCED_DENSITIES / model[in_fluid.V_REDUCING]
    first = _is_unstable(model, T, rho[:, None]).argmax(axis=1)
    # The line ends at the first liquid isochore that is stable over the whole range.
    ended = np.logical_or.accumulate((first == 0) & (_REDUCED_DENSITIES > 1.0))
    found = np.flatnonzero((first > 0) & ~ended)
    rho, stable, unstable = rho[found], T[first[found] - 1], T[first[found]]
    for _ in range(_BISECTIONS):
        middle = 0.5 * (stable + unstable)
        fails = _is_unstable(model, middle, rho)
        stable, unstable = np.where(fails, stable, middle), np.where(fails, middle, unstable)
    return stable, rho


def criticality(model: Model, T: FloatArray, rho: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The determinants L1 and M1. The first is zero on the spinodal; both, at a critical point."""
    x = np.array(model.fluid.mole_fractions)
    places = range(len(x))
    moles = variables([np.full_like(T, each) for each in x], 3)
    energy = residual_energy_density(model.fluid, T, [n * rho for n in moles]) / rho
    energy += sum(n * n.log() for n in moles)

    def matrix(*more: int) -> FloatArray:
        rows = [[energy.derivative(i, j, *more) for j in places] for i in places]
        return np.moveaxis(np.array(rows), -1, 0)

    L, M = matrix(), matrix()
    for k in places:
        # A determinant changes by the sum of those in which one row has changed.
        change = matrix(k)
        changed = [np.where(np.equal(places, i)[:, None], change, L) for i in places]
        M[:, -1, k] = np.linalg.det(changed).sum(axis=0)
    return np.linalg.det(L), np.linalg.det(M)
