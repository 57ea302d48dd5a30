"""The variables and scales in which properties are nearly straight. The fit tries them all."""

from collections.abc import Mapping

import numpy as np

from stdprops._support.units import Unit, significant
from stdprops.backends.protocol import FloatArray
from stdprops.generation.arithmetic import value_of
from stdprops.generation.description import Elementary, Expression, Name
from stdprops.generation.fitting import Scale, Variable

# Shares of a region's depth. Near the critical point, properties bend close to saturation.
_NEAR_SATURATION = (0.3, 0.08, 0.02)


def _zero(unit: Unit) -> float:
    """What turns a gauge pressure or a Celsius temperature into an absolute one."""
    return significant(unit.offset / unit.scale, 9)


def absolute(name: str, unit: Unit) -> Expression:
    return Name(name) + _zero(unit)


def _log(argument: Expression) -> Expression:
    return Elementary("log", argument)


def _root(argument: Expression) -> Expression:
    return Elementary("sqrt", argument)


def of_temperature(unit: Unit, low: float, high: float, critical: float) -> list[Variable]:
    """ln p is nearly straight in 1/T, and the saturated densities part as the root of Tc - T."""
    T, top = absolute("T", unit), significant(critical / unit.scale, 6)
    forms = (Name("T"), 1 / T, _root(top - T), _root(top / T - 1))
    return [Variable.over(form, "T", low, high) for form in forms]


def of_pressure(unit: Unit, low: float, high: float, critical: float) -> list[Variable]:
    p, top = absolute("p", unit), significant(critical / unit.scale, 6)
    forms = (_log(p), _root(_root(p)), _root(p), _root(_log(top / p)), _log(p / (top - p)))
    return [Variable.over(form, "p", low, high) for form in forms]


def of_depth(name: str, low: float, high: float) -> list[Variable]:
    """Of how far a state lies from saturation."""
    depth = Name(name)
    logarithms = (_log(depth + significant(share * high - low, 3)) for share in _NEAR_SATURATION)
    return [Variable.over(form, name, low, high) for form in (*logarithms, depth)]


PLAIN = Scale(lambda series: series, lambda values, _: values)


def of_positive(unit: Unit) -> list[Scale]:
    """For a quantity that has an absolute zero."""
    zero = _zero(unit)
    return [
        PLAIN,
        Scale(lambda series: Elementary("exp", series) - zero, lambda v, _: np.log(v + zero)),
        Scale(lambda series: 1 / series - zero, lambda v, _: 1 / (v + zero)),
    ]


def of_vapour_density(pressure: Unit, temperature: Unit) -> Scale:
    """The series is the compressibility factor, but for a constant."""
    ideal = absolute("p", pressure) / absolute("T", temperature)

    def to_series(values: FloatArray, names: Mapping[str, FloatArray]) -> FloatArray:
        return np.asarray(value_of(ideal, names) / values)

    return Scale(lambda series: ideal / series, to_series)


def of_vapour_entropy(pressure: Unit, gas_constant: float) -> Scale:
    """The series leaves out the ideal gas's -R ln p."""
    ideal = _log(absolute("p", pressure)) * significant(gas_constant, 5)
    return Scale(lambda series: series - ideal, lambda v, names: v + value_of(ideal, names))
