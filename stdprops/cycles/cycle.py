"""A single-stage vapour-compression cycle without pressure drops."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from stdprops._support.units import parse_unit, read_measure, split_measure
from stdprops.api.arrays.broadcast import Wrapping, as_floats, is_unreal
from stdprops.api.arrays.quantities import is_quantity
from stdprops.api.state import State, state
from stdprops.cycles.performance import SIZES, UNITS, Performance, performance_of
from stdprops.cycles.refrigerant import Refrigerant
from stdprops.cycles.solver import Circuit, Conditions, solve
from stdprops.errors import InputError

BEST = "best"
_POINTS_PER_PROCESS = 200


@dataclass(frozen=True, kw_only=True)
class Cycle:
    """The conditions of a cycle, in K and Pa. Each side takes a pressure or a dew point.

    Superheat counts from the dew point and subcooling from the bubble point. `outlet_T`, the
    temperature after the condenser or gas cooler, replaces subcooling; a transcritical cycle needs
    it. Any number may be an array, and the arrays broadcast. If one is a pint quantity, the results
    are too.
    """

    evaporating_T: ArrayLike | None = None
    evaporating_P: ArrayLike | None = None
    condensing_T: ArrayLike | None = None
    condensing_P: ArrayLike | None = None
    """``"best"`` finds the pressure with the highest COP at `outlet_T`."""
    superheat: ArrayLike = 0.0
    subcooling: ArrayLike = 0.0
    outlet_T: ArrayLike | None = None
    efficiency: ArrayLike = 1.0
    """The compressor's isentropic efficiency."""
    internal_exchanger: ArrayLike = 0.0
    """The effectiveness of a heat exchanger between the liquid and the suction gas."""
    saturation: str = "dew"
    """Whether `evaporating_T` and `condensing_T` are ``"dew"`` points or the glide's ``"mean"``."""

    def __post_init__(self) -> None:
        for name, value in self._numbers().items():
            checked, given = _checked(name, value), getattr(self, name)
            kept = type(given)(checked, UNITS.get(name, "")) if is_quantity(given) else checked
            object.__setattr__(self, name, kept)
        numbers = self._numbers()
        for side in ("evaporating", "condensing"):
            if (getattr(self, f"{side}_T") is None) == (getattr(self, f"{side}_P") is None):
                raise InputError(f"a cycle needs either {side}_T or {side}_P")
        efficiency = np.asarray(numbers["efficiency"], np.float64)
        if (wrong := efficiency[(efficiency == 0) | (efficiency > 1)]).size:
            raise InputError(f"efficiency must be above 0 and at most 1, not {wrong[0]:g}")
        if (np.asarray(numbers["internal_exchanger"]) > 1).any():
            raise InputError("the internal exchanger's effectiveness must be from 0 to 1")
        if self.outlet_T is not None and np.any(numbers["subcooling"]):
            raise InputError("give the subcooling or the outlet temperature, not both")
        if self._seeks_best and self.outlet_T is None:
            raise InputError("the best high pressure needs the gas cooler's outlet temperature")
        if not isinstance(self.saturation, str) or self.saturation not in ("dew", "mean"):
            raise InputError(f"saturation is 'dew' or 'mean', not {self.saturation!r:.40}")
        _broadcast(numbers)

    @property
    def _seeks_best(self) -> bool:
        return isinstance(self.condensing_P, str) and self.condensing_P == BEST

    def _numbers(self) -> dict[str, Any]:
        words = ("saturation", "condensing_P") if self._seeks_best else ("saturation",)
        return {
            field.name: _in_si(field.name, getattr(self, field.name))
            for field in fields(self)
            if field.name not in words and not (getattr(self, field.name) is field.default is None)
        }

    @property
    def shape(self) -> tuple[int, ...]:
        """That of the conditions together: empty for one cycle."""
        return np.broadcast_shapes(*map(np.shape, self._numbers().values()))

    def _circuit(self, fluid: Refrigerant, numbers: dict[str, Any]) -> Circuit:
        given = {name: numbers.get(name) for name in Conditions._fields}
        return solve(fluid, Conditions(**given), by_mean=self.saturation == "mean")

    def _wrapping(self, *more: Any) -> Wrapping:
        return Wrapping(quantity=next(filter(is_quantity, (*vars(self).values(), *more)), None))

    def states(self, fluid: str | Mapping[str, Any], *, basis: str | None = None) -> State:
        """Four states: suction, discharge, before the valve and after it, along the first axis."""
        refrigerant = _refrigerant(fluid, basis)
        found = self._circuit(refrigerant, _broadcast(self._numbers() | refrigerant.fractions))
        P = np.array([found.low, found.high, found.high, found.low])
        h = np.array([found.suction, found.discharge, found.valve, found.valve])
        corners = refrigerant.state(P=self._wrapping().with_unit(P, "P"), H=h)
        return corners if found.low.ndim else corners.raise_for_status()

    def performance(
        self,
        fluid: str | Mapping[str, Any],
        *,
        basis: str | None = None,
        cooling_capacity: ArrayLike | None = None,
        heating_capacity: ArrayLike | None = None,
        displacement: ArrayLike | None = None,
    ) -> Performance:
        """The COPs, pressures and the rest, for a fluid or for fractions as `state` takes them.

        Either capacity, in W, or the compressor's displacement, in m3/s of suction gas, adds the
        flows and the power. One cycle that cannot run raises an error. In an array, it is NaN.
        """
        sizes = dict(zip(SIZES, (cooling_capacity, heating_capacity, displacement), strict=True))
        given = {name: _checked(name, size) for name, size in sizes.items() if size is not None}
        if len(given) > 1:
            first, second = (name.replace("_", " ") for name in list(given)[:2])
            raise InputError(f"give the {first} or the {second}, not both")
        refrigerant = _refrigerant(fluid, basis)
        numbers = _broadcast(self._numbers() | given | refrigerant.fractions)
        return performance_of(
            refrigerant,
            self._circuit(refrigerant, numbers),
            bool(numbers["internal_exchanger"].any()),
            {name: numbers[name] for name in given},
            self._wrapping(*sizes.values()),
        )


def without_units(cycle: Cycle) -> Cycle:
    return replace(cycle, **cycle._numbers())


def _refrigerant(fluid: str | Mapping[str, Any], basis: str | None) -> Refrigerant:
    if isinstance(fluid, Mapping):
        fluid = {name: as_floats(name, _in_si(name, x)) for name, x in fluid.items()}
    return Refrigerant(fluid, basis)


def _in_si(name: str, value: Any) -> Any:
    if not is_quantity(value):
        return value
    unit = UNITS.get(name, "dimensionless")
    is_difference = unit == "K" and "delta_" in f"{value.units:D}"
    if not is_difference:
        with suppress(TypeError):  # which pint's own errors are
            return value.m_as(unit)
    raise InputError(f"{name} is given in {value.units}, which does not convert to {unit}")


def _checked(name: str, value: Any) -> Any:
    """In SI: a number as it is, or a frozen copy of an array, in which NaN may stand."""
    value = _in_si(name, value)
    if isinstance(value, Real):
        if 0 <= float(value) < math.inf:
            return value
    elif not (hasattr(value, "magnitude") or is_unreal(value)):  # NumPy would drop a unit
        try:
            array = np.array(value)
        except ValueError:
            array = np.array(None)
        if array.dtype.kind in "iuf" and not ((array < 0) | np.isinf(array)).any():
            array.setflags(write=False)
            return array
    raise InputError(f"{name} must be a number, 0 or more, not {value!r:.40}")


def _broadcast(numbers: dict[str, Any]) -> dict[str, Any]:
    try:
        arrays = np.broadcast_arrays(*(np.asarray(each, np.float64) for each in numbers.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {np.shape(v)}" for name, v in numbers.items() if np.ndim(v))
        raise InputError(f"these shapes do not broadcast: {shapes}") from None
    return dict(zip(numbers, arrays, strict=True))


def cycle_path(fluid: str, corners: State, efficiency: Any) -> State:
    """The way round the cycle. The compression has one efficiency up to every pressure."""
    (low, high, _, _), (h1, h2, h3, _) = corners.P, corners.Hmass
    rising = np.geomspace(low, high, _POINTS_PER_PROCESS)
    compression = h1 + (state(fluid, P=rising, S=corners.Smass[0]).Hmass - h1) / efficiency
    ones = np.ones(_POINTS_PER_PROCESS)
    cooling, heating = np.linspace(h2, h3, len(ones)), np.linspace(h3, h1, len(ones))
    P = np.concatenate([rising, high * ones, rising[::-1], low * ones])
    return state(fluid, P=P, H=np.concatenate([compression, cooling, h3 * ones, heating]))


def read_level(text: str) -> tuple[str, float]:
    """Whether `text` is a temperature or a pressure, and its SI value."""
    unit = split_measure(text)[1]
    try:
        key = parse_unit("T", unit).key if unit else "T"
    except InputError:
        key = "P"
    return key, read_measure(key, text)
