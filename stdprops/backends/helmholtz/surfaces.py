"""The properties around a state, as Taylor series in two coordinates."""

from collections.abc import Callable
from functools import cache

import numpy as np

from stdprops import keys
from stdprops.backends.helmholtz.expansion import (
    ideal_energy_density,
    residual_energy,
    residual_energy_density,
)
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.helmholtz.plan import QUANTITIES
from stdprops.backends.helmholtz.taylor import Taylor, Values, partial, substituted, variables
from stdprops.engine import codes
from stdprops.engine.layout import in_fluid
from stdprops.engine.prepare.equation import PressureLine
from stdprops.errors import InputError, UnsupportedError

Read = Callable[[str], Values]  # from a key to that output of a solved state

_REDUCED = {"Tau": codes.TEMPERATURE, "Delta": codes.DENSITY}
_SIDES = ("liquid", "vapour")
_ORDER = 2  # in the two-phase region


def kind_of(key: str) -> int | None:
    """The same for the molar, the specific and the reduced form of a quantity."""
    return QUANTITIES[key][0] if key in QUANTITIES else _REDUCED.get(key)


class Surface:
    """Indexed by a key, which may be that of a derivative. `basic` has T, p, rho, h and s."""

    def __init__(self, model: Model, basic: Callable[[int], Taylor | None]) -> None:
        self._model, self._basic = model, cache(basic)

    def _molar(self, kind: int | None, key: str) -> Taylor:
        if kind == codes.ENERGY:
            return self["Hmolar"] - self["P"] / self["Dmolar"]
        if kind in (codes.GIBBS, codes.HELMHOLTZ):
            return self["Hmolar" if kind == codes.GIBBS else "Umolar"] - self["T"] * self["Smolar"]
        if kind is None or (found := self._basic(kind)) is None:
            raise UnsupportedError(f"the equation of state gives no such derivative with {key}")
        return found

    def __getitem__(self, key: str) -> Taylor:
        if parts := keys.split_derivative(key):
            of, by, held = parts
            held = "Q" if held == "sigma" else held
            found = self[of], self[by], self[held]
            if kind_of(by) == kind_of(held):
                raise InputError(f"{key} holds constant the quantity that it varies")
            return partial(*found)
        molar = self._molar(kind_of(key), key)
        if key == "Tau":
            return self._model[in_fluid.T_REDUCING] / molar
        if key == "Delta":
            return molar * self._model[in_fluid.V_REDUCING]
        power = QUANTITIES[key][1]
        return molar * self._model.fluid.molar_mass**power if power else molar


def order_of(key: str) -> int:
    """How many derivatives of the Helmholtz energy an output of one phase takes."""
    if parts := keys.split_derivative(key):
        return 1 + max(map(order_of, parts))
    return 2 if kind_of(key) in (codes.CV, codes.CP, codes.SOUND_SPEED) else 1


def one_phase(model: Model, offsets: tuple[float, float], at: list[Values], order: int) -> Surface:
    """Around a temperature and a molar density."""
    fluid, (T, rho) = model.fluid, variables(at, order)
    tau, delta = model[in_fluid.T_REDUCING] / T, rho * model[in_fluid.V_REDUCING]
    ideal = ideal_energy_density(fluid, T, [rho * x for x in fluid.mole_fractions]) / rho
    phi = ideal + residual_energy(fluid, tau, delta)
    energy = phi * T * fluid.gas_constant + offsets[0] - T * offsets[1]
    p, s = rho * rho * energy.by(1), -energy.by(0)
    found = {
        codes.TEMPERATURE: T,
        codes.DENSITY: rho,
        codes.PRESSURE: p,
        codes.ENTROPY: s,
        codes.ENTHALPY: energy + T * s + p / rho,
        codes.CV: T * s.by(0),
        codes.CP: T * partial(s, T, p),
        codes.SOUND_SPEED: partial(p, rho, s) ** 0.5,
    }
    return Surface(model, found.get)


def _log_pressure(line: PressureLine, T: Taylor) -> Taylor:
    x = T * (line.sign / line.T_0) + line.shift
    total = sum((x**t * a for a, t in line.terms), x * 0.0) + line.constant
    return total * line.T_0 / T if line.is_logarithmic else total.log()


def _edge_temperatures(model: Model, read: Read) -> list[tuple[Values, Values, Values]]:
    """For the liquid and the vapour: T, with its first and second derivative by p."""
    p, found = read("P"), []
    if lines := model.fluid.bubble_and_dew:
        for side, line in zip(_SIDES, lines, strict=True):
            (T,) = variables([read(f"{side}.T")], _ORDER)
            log_p = _log_pressure(line, T)
            rise, bend = log_p.derivative(0), log_p.derivative(0, 0)
            found.append((T.value, 1.0 / (p * rise), -(bend + rise**2) / (p**2 * rise**3)))
        return found
    # Clapeyron's equation, and its derivative.
    slope = read("d(T)/d(P)|sigma")
    liquid, vapour = (
        read(f"{side}.d(Dmolar)/d(P)|sigma") / read(f"{side}.Dmolar") ** 2
        + slope * read(f"{side}.d(Smolar)/d(P)|sigma")
        for side in _SIDES
    )
    bend = (liquid - vapour) / (read("vapour.Smolar") - read("liquid.Smolar"))
    return [(read("T"), slope, bend)] * 2


def _lever_rule(model: Model, read: Read) -> Surface:
    p, Q = variables([read("P"), read("Q")], _ORDER)
    temperatures = _edge_temperatures(model, read)

    def edge(side: int, key: str) -> Taylor:
        T, slope, bend = temperatures[side]
        if key == "T":
            return p.through([T, slope, 0.5 * bend])
        by_T, by_p = f"d({key})/d(T)|P", f"d({key})/d(P)|T"
        wanted = key, by_T, by_p, f"d({by_T})/d(T)|P", f"d({by_T})/d(P)|T", f"d({by_p})/d(P)|T"
        value, X_T, X_p, X_TT, X_Tp, X_pp = (read(f"{_SIDES[side]}.{each}") for each in wanted)
        second = (X_TT * slope + 2.0 * X_Tp) * slope + X_pp + X_T * bend
        found = p.through([value, X_T * slope + X_p, 0.5 * second])
        return 1.0 / found if key == "Dmolar" else found

    def basic(kind: int) -> Taylor | None:
        if kind not in levered:
            return {codes.PRESSURE: p, codes.QUALITY: Q, codes.MASS_QUALITY: Q}.get(kind)
        liquid, vapour = (edge(side, levered[kind]) for side in (0, 1))
        whole = liquid + Q * (vapour - liquid)
        return 1.0 / whole if kind == codes.DENSITY else whole

    levered = {QUANTITIES[key][0]: key for key in ("T", "Dmolar", "Hmolar", "Smolar")}
    return Surface(model, basic)


def _equilibrium(model: Model, offsets: tuple[float, float], read: Read) -> Surface:
    """Of one state, by the implicit function theorem, in the log density ratio and the quality."""
    fluid, count = model.fluid, len(model.fluid.components)
    given = [
        read(f"{side}.Dmolar") * read(f"{side}.mole_fraction[{each.name}]")
        for side in _SIDES
        for each in fluid.components
    ]
    *c, T, Q = variables([*given, read("T"), read("Q")], _ORDER + 1)
    phases = []
    for start in (0, count):
        own = c[start : start + count]
        rho = sum(own[1:], own[0])
        energy = ideal_energy_density(fluid, T, own) + residual_energy_density(fluid, T, own)
        energy = energy * T * fluid.gas_constant + rho * (offsets[0] - T * offsets[1])
        potentials, volume = [energy.by(start + i) for i in range(count)], 1.0 / rho
        gibbs = sum((each * mu for each, mu in zip(own, potentials, strict=True)), T * 0.0)
        s = -energy.by(2 * count) * volume
        molar = [volume, s, gibbs * volume + T * s, *(each * volume for each in own)]
        phases.append(([*potentials, gibbs - energy], molar))
    (liquid_forces, liquid), (vapour_forces, vapour) = phases
    volume, s, h, *z = (low + Q * (high - low) for low, high in zip(liquid, vapour, strict=True))
    del z[int(np.argmax(fluid.mole_fractions))]  # its balance follows from the others
    gaps = [low - high for low, high in zip(liquid_forces, vapour_forces, strict=True)]
    conditions = [*gaps, *z, (vapour[0] / liquid[0]).log(), Q]

    sizes = np.array([*given, T.value, 1.0])
    jacobian = np.array([each.coefficients[1 : len(sizes) + 1] for each in conditions]) * sizes
    scales = np.abs(jacobian).max(axis=1)
    inverse = sizes[:, None] * np.linalg.inv(jacobian / scales[:, None]) / scales
    coordinates = variables([0.0, 0.0], _ORDER)
    within = coordinates[0].space
    moves = inverse[:, -2:] @ [each.coefficients for each in coordinates]
    bent = substituted(conditions, [Taylor(within, move) for move in moves])
    second = slice(within.size(1), None)
    moves[:, second] = -inverse @ [each.coefficients[second] for each in bent]

    mass = sum(y * each.molar_mass for y, each in zip(vapour[3:], fluid.components, strict=True))
    found = {
        codes.TEMPERATURE: T,
        codes.PRESSURE: vapour_forces[-1],
        codes.DENSITY: 1.0 / volume,
        codes.ENTROPY: s,
        codes.ENTHALPY: h,
        codes.QUALITY: Q,
        codes.MASS_QUALITY: Q * mass / fluid.molar_mass,
    }
    series = substituted([*found.values()], [Taylor(within, move) for move in moves])
    return Surface(model, dict(zip(found, series, strict=True)).get)


def two_phases(model: Model, offsets: tuple[float, float], read: Read) -> Surface:
    """To the second order. Of a mixture it takes one state at a time."""
    if len(model.fluid.components) > 1:
        return _equilibrium(model, offsets, read)
    return _lever_rule(model, read)
