"""Chebyshev series of the saturation lines, which CoolProp 7 and later read without iterating."""

import numpy as np
from numpy.polynomial import chebyshev

from stdprops.backends.helmholtz.model import Model
from stdprops.backends.protocol import FloatArray
from stdprops.export.ancillaries import saturated
from stdprops.export.terms import Document

_DEGREE = 12
_NODES = chebyshev.chebpts2(_DEGREE + 1)
_EVEN_PIECES = 24
# Each piece ends this much nearer to the critical point than it starts, or less.
_SHRINKAGE = 2 / 3
_LAST_PIECE = 1e-8  # times Tc


def _edges(T_min: float, Tc: float) -> FloatArray:
    """Even steps in 1/T, and so nearly in log p, until the critical point needs shorter ones."""
    step, edges = (1.0 / T_min - 1.0 / Tc) / _EVEN_PIECES, [T_min]
    while (distance := Tc - edges[-1]) > _LAST_PIECE * Tc:
        edges.append(min(1.0 / (1.0 / edges[-1] - step), Tc - _SHRINKAGE * distance))
    return np.array([*edges, Tc])


def _series(edges: FloatArray, values: FloatArray, critical: float) -> list[Document]:
    columns = np.append(values, critical).reshape(-1, len(_NODES)).T
    rows = chebyshev.chebfit(_NODES, columns, _DEGREE).T.tolist()
    pieces = zip(edges[:-1].tolist(), edges[1:].tolist(), rows, strict=True)
    return [{"xmin": low, "xmax": high, "coef": row} for low, high, row in pieces]


def superancillary(model: Model) -> Document:
    T_min, Tc, pc, rhoc = map(
        model.constant, ("T_min", "T_critical", "p_critical", "rhomolar_critical")
    )
    edges = _edges(T_min, Tc)
    # The last node is the critical point, which needs no solving.
    T = (edges[:-1, None] + np.diff(edges)[:, None] * (_NODES + 1.0) / 2).ravel()[:-1]
    (liquid,) = saturated(model, ["Dmolar"], T, 0.0)
    vapour, p = saturated(model, ["Dmolar", "P"], T, 1.0)
    return {
        "jexpansions_rhoL": _series(edges, liquid, rhoc),
        "jexpansions_rhoV": _series(edges, vapour, rhoc),
        "jexpansions_p": _series(edges, p, pc),
        "meta": {"Tcrittrue / K": Tc, "rhocrittrue / mol/m^3": rhoc, "Ttriple / K": T_min},
    }
