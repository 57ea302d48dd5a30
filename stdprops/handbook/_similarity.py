"""The functions of reduced temperature and density that the transport equations share."""

import numpy as np

from stdprops.handbook._ranges import Values

# Table 1.4: the reduced density at which the branches meet, then a, b and d of each.
VISCOSITY_BRANCHES = (0.3, (0.26, 1.584, 1.0), (0.54, 1.079, 1.081))
CONDUCTIVITY_BRANCHES = (0.5, (1.22, 0.535, 1.0), (1.13, 0.670, 1.069))

Branch = tuple[float, float, float]


def theta(tau: Values) -> Values:
    """Equations 1.17 and 2.25."""
    u, log = (tau - 1) / tau, np.log(tau)
    square = u * u
    return log + 0.5 * square * (u - log) * (1 - 0.1 * square * square)


def saturated_ratio(tau: Values, p: float, q: float) -> Values:
    """Y/Yc of equations 1.15, 1.16 and 2.22.

    Theta turns over below 0.6 Tc. There the logarithm goes on as a straight line in 1/T.
    """

    def logarithm(at: Values) -> Values:
        angle = theta(at)
        return p * angle + q * np.cbrt(angle)

    slope = (logarithm(0.6) - logarithm(0.601)) / (1 / 0.6 - 1 / 0.601)
    held = np.maximum(tau, 0.6)
    return np.exp(logarithm(held) + slope * (1 / tau - 1 / held))


def dilute_ratio(tau: Values, exponent: float) -> Values:
    """Y0/Y0c of equations 1.18 and 1.19. Below 0.7 Tc it goes on as a power of T."""
    held = np.maximum(tau, 0.7)
    return np.exp(exponent * (theta(held) + np.log(tau / held)))


def excess_ratio(w: Values, branches: tuple[float, Branch, Branch]) -> Values:
    """(Y - Y0)/(Yc - Y0c) of equations 1.20 and 1.21."""
    joint, *constants = branches
    thin, dense = (a * (np.exp(b * w) - d) for a, b, d in constants)
    return np.where(w <= joint, thin, dense)
