"""The tables of `engine.layout.in_air`, which interpolate the model's parts to rounding."""

from functools import cache

import numpy as np
from numpy.polynomial import chebyshev, polynomial

from stdprops import plugins
from stdprops.backends.capabilities import EquationBackend, offers
from stdprops.backends.helmholtz.derived import derive
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.helmholtz.plan import HOMOGENEOUS
from stdprops.backends.protocol import FloatArray, Request
from stdprops.engine.layout import LANES, in_air
from stdprops.engine.layout.in_air import ICE_PIECES, PIECE_WIDTH, PIECES
from stdprops.engine.prepare.packing import aligned_copy
from stdprops.engine.prepare.piecewise import NODES, TO_CHEBYSHEV, TO_POWERS, nodes_of
from stdprops.psychrometrics import parts
from stdprops.psychrometrics.parts import Condensed

# In Pa: the excesses over saturation through which the condensed phase's cubics go.
_EXCESSES = np.array([0.0, 1.5e6, 6e6, 1e7])
# The matrix that turns a series' values at the nodes into those of its slope by T.
_SLOPE = chebyshev.chebval(NODES, chebyshev.chebder(TO_CHEBYSHEV)).T * 2 / PIECE_WIDTH


def model_of(fluid: str) -> Model:
    library = plugins.get_backend("LIBRARY")
    assert offers(library, EquationBackend)
    return library.helmholtz_model(fluid)


def _virials(fluid: str, T: FloatArray) -> list[FloatArray]:
    request = Request(fluid, (), {"T": T.ravel(), "Dmolar": np.ones(T.size)}, HOMOGENEOUS)
    keys = ("Bvirial", "Cvirial")
    return [derive(model_of(fluid), (0.0, 0.0), request, key).reshape(T.shape) for key in keys]


def _ideal_gas(
    fluid: str, T: FloatArray, R: float, R_of_s: float
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """h, s at the standard pressure, and cp, on the model's gas constant and zeros."""
    model, zeros = model_of(fluid), parts.coefficients()["ideal_gases"]
    at = np.append(T.ravel(), zeros["T_K"])
    plan = model.plan(
        (0.0, 0.0), ["Hmolar_idealgas", "Smolar_idealgas", "Cp0molar"], ["T", "Dmolar"], HOMOGENEOUS
    )
    per_R = plan.run(at, in_air.P_STANDARD / (R_of_s * at)).values / model.fluid.gas_constant
    h, s, cp = per_R * np.c_[[R, R_of_s, R]]
    h, s = h + zeros[f"h_{fluid.lower()}"] - h[-1], s + zeros[f"s_{fluid.lower()}"] - s[-1]
    return h[:-1].reshape(T.shape), s[:-1].reshape(T.shape), cp[:-1].reshape(T.shape)


def _water(T: FloatArray, p: FloatArray) -> Condensed:
    model, (T, p) = model_of("Water"), np.broadcast_arrays(T, p)
    outputs = ["Dmass", "Hmass", "Smass", "isothermal_compressibility"]
    # IF97's saturation pressure may lie a little below the equation's.
    plan = model.plan(model.default_offsets, outputs, ["T", "P"], "liquid")
    rho, *others = plan.run(T.ravel(), p.ravel()).values.reshape(-1, *T.shape)
    return Condensed(1 / rho, *others)


def _condensed_phase(T: FloatArray) -> tuple[FloatArray, list[FloatArray], list[FloatArray]]:
    """The saturation pressure, and the lanes of the groups SOLUTION and CONDENSED_PHASE."""
    cold, warm = T[:ICE_PIECES], T[ICE_PIECES:]
    p_s = np.concatenate([parts.sublimation_pressure(cold), parts.vapour_pressure(warm)])
    p = p_s + _EXCESSES[:, None, None]
    phases = parts.ice(cold, p[:, :ICE_PIECES]), _water(warm, p[:, ICE_PIECES:])
    to_powers = np.linalg.inv(polynomial.polyvander(_EXCESSES / 1e7, 3)) / 1e7 ** np.c_[:4]
    v, h, s, k = np.tensordot(to_powers, np.concatenate(phases, axis=2), (1, 1)).swapaxes(0, 1)
    # The model takes the volume of water at saturation, and that of ice at the pressure.
    v[1, ICE_PIECES:] = 0.0
    dissolved = np.concatenate([0.0 * cold, parts.henry_constant(warm)])
    return p_s, [*v[:2] * in_air.M_WATER, dissolved, 0.0 * T, *k], [*h, *s]


def _by_temperature(values: FloatArray) -> FloatArray:
    return np.asarray(values @ _SLOPE.T)


@cache
def tables() -> tuple[FloatArray, int]:
    """The array and its address."""
    starts = in_air.T_TRIPLE + PIECE_WIDTH * np.arange(-ICE_PIECES, PIECES - ICE_PIECES)
    T = nodes_of(starts, starts + PIECE_WIDTH)
    (B_aa, C_aaa), (B_ww, C_www) = _virials("Air", T), _virials("Water", T)
    B_aw, C_aaw, C_aww = parts.cross_virials(T)
    p_s, solution, condensed = _condensed_phase(T)
    virials = np.array([B_aa, B_aw, B_ww, C_aaa, C_aaw, C_aww, C_www, p_s])
    air = _ideal_gas("Air", T, in_air.R_AIR, in_air.R_AIR)
    gases = zip(air, _ideal_gas("Water", T, in_air.R, in_air.R_WATER), strict=True)
    groups = np.zeros((in_air.GROUPS, LANES, *T.shape))
    groups[in_air.VIRIALS], groups[in_air.VIRIAL_SLOPES] = virials, T * _by_temperature(virials)
    groups[in_air.VIRIAL_BENDS] = T * T * _by_temperature(_by_temperature(virials))
    groups[in_air.IDEAL_GASES, :6] = [each for both in gases for each in both]
    groups[in_air.SOLUTION], groups[in_air.CONDENSED_PHASE] = solution, condensed
    powers = groups @ TO_CHEBYSHEV.T @ TO_POWERS.T
    return aligned_copy(powers.transpose(2, 0, 3, 1).ravel())
