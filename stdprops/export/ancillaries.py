"""Short fits to the saturation lines, from which CoolProp starts its iterations."""

import numpy as np

from stdprops.backends.helmholtz.model import Model
from stdprops.backends.protocol import FloatArray
from stdprops.errors import UnsupportedError
from stdprops.export.terms import Document

_POINTS = 300
_TERMS = 12
_EXPONENTS: FloatArray = np.r_[np.arange(2, 18) / 6, np.arange(6, 12) / 2, np.arange(6, 21, 2)]


def saturated(model: Model, outputs: list[str], T: FloatArray, Q: float) -> FloatArray:
    """A row for each output, on the equation's own reference state."""
    rows = model.plan((0.0, 0.0), outputs, ["T", "Q"]).run(T, np.full_like(T, Q))[0]
    if not np.isfinite(rows).all():
        failed = T[~np.isfinite(rows).all(axis=0)][0]
        raise UnsupportedError(f"{model.fluid.name} has no saturated state at {failed:.9g} K")
    return rows


def _fit(theta: FloatArray, target: FloatArray, bank: FloatArray) -> tuple[FloatArray, FloatArray]:
    """n and t of sum n theta^t, taking from the bank the exponent that helps most, one by one."""

    def solve(t: list[float]) -> tuple[float, FloatArray]:
        powers = theta[:, None] ** np.array(t)
        n = np.linalg.lstsq(powers, target, rcond=None)[0]
        return float(np.linalg.norm(powers @ n - target)), n

    chosen: list[float] = []
    for _ in range(_TERMS):
        trials = [sorted([*chosen, t]) for t in bank.tolist() if t not in chosen]
        chosen = min(trials, key=lambda trial: solve(trial)[0])
    return solve(chosen)[1], np.array(chosen)


def _curve(kind: str, T: FloatArray, values: FloatArray, Tc: float, critical: float) -> Document:
    """value/critical is 1 + sum for the liquid, and exp(sum Tc/T) for the other two."""
    theta, ratio, exponential = 1.0 - T / Tc, values / critical, kind != "rhoLnoexp"
    # The vapour pressure meets the critical point with a finite slope.
    bank = _EXPONENTS[_EXPONENTS >= 1] if kind == "pL" else _EXPONENTS
    n, t = _fit(theta, np.log(ratio) * T / Tc if exponential else ratio - 1.0, bank)
    total = theta[:, None] ** t @ n
    fitted = np.exp(total * Tc / T) if exponential else 1.0 + total
    return {
        "type": kind,
        "using_tau_r": exponential,
        "T_r": Tc,
        "Tmin": float(T.min()),
        "Tmax": Tc,
        "reducing_value": critical,
        "n": n.tolist(),
        "t": t.tolist(),
        "max_abserror_percentage": float(100 * np.abs(fitted / ratio - 1.0).max()),
    }


def ancillaries(model: Model) -> Document:
    T_min, Tc, pc, rhoc = map(
        model.constant, ("T_min", "T_critical", "p_critical", "rhomolar_critical")
    )
    # Cubes crowd the points at the critical end, where the densities bend most.
    T = T_min + (Tc - T_min) * (1.0 - np.linspace(0.01, 1.0, _POINTS) ** 3)
    (liquid,) = saturated(model, ["Dmolar"], T, 0.0)
    vapour, p = saturated(model, ["Dmolar", "P"], T, 1.0)
    return {
        "pS": _curve("pL", T, p, Tc, pc),
        "rhoL": _curve("rhoLnoexp", T, liquid, Tc, rhoc),
        "rhoV": _curve("rhoV", T, vapour, Tc, rhoc),
    }
