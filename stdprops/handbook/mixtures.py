"""Viscosity and conductivity of a liquid mixture from those of its components."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from stdprops.errors import InputError, RangeError
from stdprops.handbook._ranges import Floats, Values, floats, outside, positive

__all__ = ["filippov_mixture_conductivity", "liquid_mixture", "r14_r22_conductivity"]


def _components(
    values: Sequence[ArrayLike], fractions: Sequence[ArrayLike]
) -> tuple[list[Floats], list[Floats]]:
    if len(values) != len(fractions):
        raise InputError(f"{len(values)} values need as many fractions, not {len(fractions)}")
    shares = [floats("a fraction", fraction) for fraction in fractions]
    total = np.asarray(sum(shares))
    if any(outside(x, 0, 1).any() for x in shares) or (abs(total - 1) > 1e-6).any():
        raise InputError("the fractions must lie between 0 and 1, and sum to 1")
    return [positive("a component's value", value) for value in values], shares


def _require_binary(equation: str, values: Sequence[ArrayLike]) -> None:
    if len(values) != 2:
        raise RangeError(f"handbook equation {equation} is for 2 components, not {len(values)}")


def liquid_mixture(
    values: Sequence[ArrayLike], mass_fractions: Sequence[ArrayLike], *, extrapolate: bool = False
) -> Values:
    """Viscosity or conductivity of a binary liquid: equation 1.29.

    Extrapolation admits more components, summing x1 x2 over all pairs. That form is our own.
    """
    if not extrapolate:
        _require_binary("1.29", values)
    pure, shares = _components(values, mass_fractions)
    pairs = sum(x * other for i, x in enumerate(shares) for other in shares[:i])
    return sum(y * x for y, x in zip(pure, shares, strict=True)) * (1 - 0.2 * pairs)


def filippov_mixture_conductivity(
    values: Sequence[ArrayLike], mass_fractions: Sequence[ArrayLike]
) -> Values:
    """Conductivity of a binary liquid: equation 1.28."""
    _require_binary("1.28", values)
    (first, second), (x1, x2) = _components(values, mass_fractions)
    return first * x1 + second * x2 - 0.72 * abs(first - second) * x1 * x2


def r14_r22_conductivity(
    values: Sequence[ArrayLike], mole_fractions: Sequence[ArrayLike]
) -> Values:
    """Liquid R14/R22 alone: equation 1.31. The pure values are at the blend's T/Tc and p/pc."""
    _require_binary("1.31", values)
    (first, second), (z1, z2) = _components(values, mole_fractions)
    mixed = first * z1 + second * z2 - 0.0225 * z1 * z2
    if np.any(mixed <= 0):
        raise RangeError("handbook equation 1.31 is for liquids; these conductivities are too low")
    return mixed
