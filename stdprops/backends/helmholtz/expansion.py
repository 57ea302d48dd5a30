"""The Helmholtz energy as a Taylor series: for what lies beyond the kernels' derivatives.

That is the limit of zero density, the fourth order and above, and the third order in composition.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from stdprops.backends.helmholtz.taylor import Taylor, Values, substituted, variables
from stdprops.backends.protocol import FloatArray
from stdprops.engine.prepare.equation import power_law_terms, reducing_terms
from stdprops.fluids.definition import BinaryPair, Fluid, IdealGas, PureFluid

_LITRE = 1e-3  # the standard's ln rho is of mol/l
# The critical terms have finite limits at delta = 1, which this distance reaches to rounding.
_NEAREST_TO_CRITICAL = 1e-15


@lru_cache(maxsize=256)
def _columns(rows: tuple[tuple[float, ...], ...]) -> FloatArray:
    return np.array(rows, dtype=float).T


def _part(source: PureFluid | BinaryPair, tau: Taylor, delta: Taylor) -> Taylor:
    """phi_r of a component, or a departure function. `prepare.equation` cites the terms."""
    terms = source.departure if isinstance(source, BinaryPair) else source.terms
    phi, tau, delta = tau * 0.0, tau.spread(), delta.spread()
    if terms:
        N, t, d, l, alpha, m, beta, gamma, epsilon = _columns(terms)
        decay = (delta - epsilon) ** l * alpha + (tau - gamma) ** m * beta
        phi += (delta**d * (tau.log() * t - decay).exp() * N).total()
    if isinstance(source, BinaryPair):
        return phi
    if source.critical_terms:
        N, a, b, beta, A, B, C, D = _columns(source.critical_terms)
        gap = delta - 1.0 + np.where(delta.value == 1.0, _NEAREST_TO_CRITICAL, 0.0)
        gap, cooling = gap * np.sign(gap.value), tau - 1.0
        theta = gap ** (1.0 / beta) * A - cooling
        distance = theta * theta + gap ** (2.0 * a) * B
        exponent = distance.log() * b - gap * gap * C - cooling * cooling * D
        phi += (delta * exponent.exp() * N).total()
    if source.associating_terms:
        N, t, d, eta, beta, gamma, epsilon, b = _columns(source.associating_terms)
        exponent = 1.0 / ((tau - gamma) ** 2 * beta + b) - (delta - epsilon) ** 2 * eta
        phi += (tau**t * delta**d * exponent.exp() * N).total()
    return phi


def _weighted(fluid: Fluid, x: Sequence[Values]) -> list[tuple[Values, PureFluid | BinaryPair]]:
    """ISO 17584 Equation (18)."""
    pairs = [(x[i] * x[j], pair) for (i, j), pair in fluid.pairs.items()]
    if rules := fluid.power_law:
        own, pair = x[rules.place], fluid.pairs[0, 1]
        pairs = [
            (own ** (k + 1) * (1.0 - own**rules.gamma), replace(pair, departure=terms))
            for k, terms in enumerate(rules.departures)
        ]
    return [*zip(x, fluid.components, strict=True), *pairs]


def residual_energy(fluid: Fluid, tau: Taylor, delta: Taylor) -> Taylor:
    """phi_r at the fluid's own composition."""
    parts = (_part(part, tau, delta) * x for x, part in _weighted(fluid, fluid.mole_fractions))
    return sum(parts, tau * 0.0)


def reducing_functions(fluid: Fluid, x: Sequence[Taylor]) -> tuple[Taylor, Taylor]:
    """The reducing temperature and volume, as `engine.eos.reducing` has them."""
    own = [(each.T_reducing, 1.0 / each.rho_reducing) for each in fluid.components]
    sums = [sum((x_i * Y[k] for x_i, Y in zip(x, own, strict=True)), x[0] * 0.0) for k in range(2)]
    for (i, j), pair in fluid.pairs.items():
        for k, (B, A, square) in enumerate(
            reducing_terms(fluid.components[i], fluid.components[j], pair)
        ):
            sums[k] += x[i] * x[j] * ((x[i] + x[j]) / (x[i] * square + x[j]) * A + B if A else B)
    if rules := fluid.power_law:
        first, second = fluid.components
        for k, (C, exponent) in enumerate(power_law_terms(first, second, rules)):
            sums[k] += x[rules.place] * (1.0 - x[rules.place] ** exponent) * C
    return sums[0], sums[1]


def residual_energy_density(fluid: Fluid, T: Values, concentrations: Sequence[Taylor]) -> Taylor:
    """rho phi_r at any composition."""
    rho = sum(concentrations[1:], concentrations[0])
    volume = 1.0 / rho
    x = [each * volume for each in concentrations]
    T_reducing, v_reducing = reducing_functions(fluid, x)
    reduced = T_reducing / T, rho * v_reducing
    # The many terms are summed in two variables, where products are cheap.
    own = variables([each.value for each in reduced], rho.space.order)
    weights, sources = zip(*_weighted(fluid, x), strict=True)
    parts = substituted([_part(source, *own) for source in sources], reduced)
    return rho * sum(weight * part for weight, part in zip(weights, parts, strict=True))


def _ideal_part(gas: IdealGas, T: Taylor) -> Taylor:
    """Without ln rho."""
    inverse, log_T = 1.0 / T, T.log()
    phi = inverse * gas.f2 + log_T * (1.0 - gas.c0) + gas.f1
    for c, t in gas.power:
        phi += (log_T + 1.0) * inverse * c if t == -1 else T**t * (-c / (t * (t + 1.0)))
    if oscillators := tuple(gas.oscillators):
        a, b, weight = _columns(oscillators)
        phi += ((1.0 - (inverse.spread() * -b).exp() * weight).log() * a).total()
    return phi


def ideal_energy_density(fluid: Fluid, T: Taylor, concentrations: Sequence[Taylor]) -> Taylor:
    """rho phi_id, on the equation's own reference state."""
    (own,) = variables([T.value], T.space.order)
    parts = substituted([_ideal_part(gas, own) for gas in fluid.ideal_gases], [T])
    pairs = zip(concentrations, parts, strict=True)
    return sum((c * (part + (c * _LITRE).log()) for c, part in pairs), T * 0.0)
