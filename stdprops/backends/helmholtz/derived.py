"""CoolProp's rarer outputs, as formulas in what the kernels give, for arrays and stored states."""

import math
from collections.abc import Callable, Mapping
from functools import cache, lru_cache, partial
from itertools import product

import numpy as np

from stdprops import keys
from stdprops.backends.compiled import Reader
from stdprops.backends.helmholtz.expansion import residual_energy
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.helmholtz.plan import IDEAL_CV_SLOPE, output_entry
from stdprops.backends.helmholtz.surfaces import Read, one_phase, order_of, two_phases
from stdprops.backends.helmholtz.taylor import Values, variables
from stdprops.backends.protocol import FloatArray, Request
from stdprops.engine.layout import in_fluid
from stdprops.errors import UnsupportedError
from stdprops.fluids.definition import Fluid

# States in one Taylor expansion, each of which takes up to some 100 kB.
_CHUNK = 256
# The size of a series grows with the fourth power of its order.
_HIGHEST_ORDER = 6
# Row n turns derivatives by ln x into x^n times the nth by x: Stirling numbers of the first kind.
_STIRLING = ({0: 1}, {1: 1}, {1: -1, 2: 1}, {1: 2, 2: -3, 3: 1})
# Below this reduced density those sums for delta would cancel to rounding.
_DILUTE = 1e-2


class States:
    """Solved states, or one side of each."""

    def __init__(self, model: Model, offsets: tuple[float, float], read: Read) -> None:
        self.model, self.offsets, self.read = model, offsets, read
        self.R, self.M = model.fluid.gas_constant, model.fluid.molar_mass

    def __getitem__(self, key: str) -> Values:
        return self.read(key)

    @property
    def RT(self) -> Values:
        return self.R * self["T"]

    @property
    def tau(self) -> Values:
        return self.model[in_fluid.T_REDUCING] / self["T"]

    @property
    def delta(self) -> Values:
        return self["Dmolar"] * self.model[in_fluid.V_REDUCING]

    @property
    def undefined(self) -> Values:
        """Zero, and NaN where the state is not homogeneous."""
        return 0.0 * self["phi"]


def _in_chunks(function: Callable[..., Values], *columns: Values) -> Values:
    if np.size(columns[0]) <= _CHUNK:
        return function(*columns)
    starts = range(0, len(columns[0]), _CHUNK)
    return np.concatenate([function(*(each[i : i + _CHUNK] for each in columns)) for i in starts])


def _expanded_residual(s: States, delta: Values, by_tau: int, by_delta: int) -> Values:
    def derivative(*at: Values) -> Values:
        phi = residual_energy(s.model.fluid, *variables(at, by_tau + by_delta))
        return phi.derivative(*[0] * by_tau, *[1] * by_delta)

    return _in_chunks(derivative, s.tau, delta)


def _residual(s: States, by_tau: int, by_delta: int) -> Values:
    delta = s.delta
    if by_tau + by_delta >= len(_STIRLING) or (by_delta > 1 and np.any(delta < _DILUTE)):
        return _expanded_residual(s, delta, by_tau, by_delta) + s.undefined
    terms = product(_STIRLING[by_tau].items(), _STIRLING[by_delta].items())
    total = sum(a * b * s[f"phi_{'t' * i}{'d' * j}"] for (i, a), (j, b) in terms)
    return total / (s.tau**by_tau * delta**by_delta)


def _ideal_energy(s: States) -> Values:
    return s["Hmolar_idealgas"] - s.RT


def _ideal(s: States, by_tau: int, by_delta: int) -> Values:
    if by_delta:
        # The density enters as ln delta alone.
        factor = 0.0 if by_tau else (-1) ** (by_delta - 1) * math.factorial(by_delta - 1)
        return factor / s.delta**by_delta
    if by_tau == 1:
        return _ideal_energy(s) / s.RT / s.tau
    cv = s["Cp0molar"] / s.R - 1.0
    return (-cv if by_tau == 2 else 2.0 * cv + s[IDEAL_CV_SLOPE]) / s.tau**by_tau


def _virial(s: States, by_tau: int, by_delta: int) -> Values:
    """B and C are the first two derivatives of phi_r by the density, where that is zero."""
    limit = _expanded_residual(s, 0.0 * s.tau, by_tau, by_delta)
    return limit * s.model[in_fluid.V_REDUCING] ** by_delta * (-s.tau / s["T"]) ** by_tau


def _in_two_phases(s: States, key: str) -> Values:
    """Second derivatives, and the first ones of a pseudo-pure fluid."""

    def derivative(read: Read) -> Values:
        try:
            surface = two_phases(s.model, s.offsets, read)
        except np.linalg.LinAlgError:
            return math.nan
        return surface[key.removeprefix(keys.TWO_PHASE)].value

    if len(s.model.fluid.components) == 1 or not np.ndim(s["Q"]):
        return derivative(s.read)
    values = np.full(len(s["Q"]), np.nan)
    for at in np.flatnonzero(s["Q"] >= 0.0):
        values[at] = derivative(partial(lambda at, name: s[name][at], at))
    return values


def _derivative(s: States, key: str) -> Values:
    if key.startswith(keys.TWO_PHASE):
        return _in_two_phases(s, key)
    if key.endswith("|sigma"):
        if len(s.model.fluid.components) > 1 or key.count("|") > 1:
            raise UnsupportedError(f"the equation of state of {s.model.fluid.name} gives no {key}")
        return two_phases(s.model, s.offsets, s.read)[key].value
    if (order := order_of(key)) > _HIGHEST_ORDER:
        raise UnsupportedError(f"derivatives of the Helmholtz energy end at order {_HIGHEST_ORDER}")

    def derivative(*at: Values) -> Values:
        return one_phase(s.model, s.offsets, [*at], order)[key].value

    return _in_chunks(derivative, s["T"], s["Dmolar"]) + s.undefined


def _name(part: str, by_tau: int, by_delta: int) -> str:
    """As in d3alphar_dDelta2_dTau."""
    order, delta, tau = (n if n > 1 else "" for n in (by_tau + by_delta, by_delta, by_tau))
    return f"d{order}{part}" + f"_dDelta{delta}" * (by_delta > 0) + f"_dTau{tau}" * (by_tau > 0)


# By the names of the methods of `AbstractState`.
HELMHOLTZ_DERIVATIVES: dict[str, Callable[[States], Values]] = {
    _name(part, by_tau, order - by_tau): partial(formula, by_tau=by_tau, by_delta=order - by_tau)
    for part, formula, highest in (("alphar", _residual, 4), ("alpha0", _ideal, 3))
    for order in range(1, highest + 1)
    for by_tau in range(order + 1)
}
_OUTPUTS: dict[str, Callable[[States], Values]] = {
    **HELMHOLTZ_DERIVATIVES,
    "Tau": lambda s: s.tau,
    "Delta": lambda s: s.delta,
    "alphar": lambda s: s["phi"],
    "dalphar_dtau_constdelta": lambda s: s["phi_t"] / s.tau,
    "dalphar_ddelta_consttau": lambda s: s["phi_d"] / s.delta,
    "alpha0": lambda s: _ideal_energy(s) / s.RT - s["Smolar_idealgas"] / s.R,
    "dalpha0_dtau_constdelta": lambda s: _ideal(s, 1, 0),
    "dalpha0_ddelta_consttau": lambda s: _ideal(s, 0, 1),
    "d2alpha0_ddelta2_consttau": lambda s: _ideal(s, 0, 2),
    "d3alpha0_ddelta3_consttau": lambda s: _ideal(s, 0, 3),
    "Hmolar_residual": lambda s: s.RT * (s["phi_t"] + s["phi_d"]),
    "Smolar_residual": lambda s: s.R * (s["phi_t"] - s["phi"]),
    "Gmolar_residual": lambda s: s.RT * (s["phi"] + s["phi_d"]),
    "Umolar_idealgas": _ideal_energy,
    "Umass_idealgas": lambda s: _ideal_energy(s) / s.M,
    "isentropic_expansion_coefficient": lambda s: s["Dmolar"] * s["d(P)/d(Dmolar)|Smolar"] / s["P"],
    # The effective hardness of Bell, J. Chem. Phys. 152 (2020) 164508.
    "neff": lambda s: -3.0 * (s["phi_d"] - s["phi_td"]) / (s["phi_tt"] - s["phi_t"]),
    "Bvirial": lambda s: _virial(s, 0, 1),
    "Cvirial": lambda s: _virial(s, 0, 2),
    "dBvirial_dT": lambda s: _virial(s, 1, 1),
    "dCvirial_dT": lambda s: _virial(s, 1, 2),
}


@lru_cache(maxsize=1024)
def _formula(fluid: Fluid, output: str) -> Callable[[States], Values] | None:
    """None for what is left to the kernels."""
    side, key = keys.split_side(output)
    if side and (len(fluid.components) > 1 or key.startswith(keys.TWO_PHASE)):
        return None
    if key == keys.TWO_PHASE_SOUND and fluid.bubble_and_dew:
        return lambda s: np.sqrt(_in_two_phases(s, "d(P)/d(Dmass)|Smass"))
    if keys.split_derivative(key):
        try:
            output_entry(fluid, output)
        except UnsupportedError:
            return partial(_derivative, key=key)
    return _OUTPUTS.get(key)


def is_derived(model: Model, output: str) -> bool:
    return _formula(model.fluid, output) is not None


def _evaluate(model: Model, offsets: tuple[float, float], output: str, read: Read) -> Values:
    formula, side = _formula(model.fluid, output), keys.split_side(output)[0]
    assert formula is not None

    def of_side(key: str) -> Values:
        return read(key if keys.split_side(key)[0] else f"{side}.{key}")

    with np.errstate(all="ignore"):
        return formula(States(model, offsets, of_side if side else read))


def derive(model: Model, offsets: tuple[float, float], request: Request, output: str) -> FloatArray:
    @cache
    def read(key: str) -> Values:
        given = list(request.inputs), request.phase, request.root, request.size
        return model.plan(offsets, [key], *given).run(*request.inputs.values()).values[0]

    return np.asarray(_evaluate(model, offsets, output, read))


def stored_reader(
    model: Model, offsets: tuple[float, float], output: str, readers: Mapping[str, Reader]
) -> Reader:
    """A derived output takes the kernels' outputs from `readers`, and so solves nothing."""
    if not is_derived(model, output):
        return model.plan(offsets, [output], ("T", "Dmolar")).reader()

    def reader(address: int) -> float:
        try:
            return float(_evaluate(model, offsets, output, lambda key: readers[key](address)))
        except ArithmeticError:
            return math.nan

    return reader
