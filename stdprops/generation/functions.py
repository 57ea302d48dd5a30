"""The functions that a specification asks for: their arguments, ranges, samples and limits."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from stdprops._support.units import significant
from stdprops.backends.protocol import FloatArray
from stdprops.generation import variables
from stdprops.generation.description import (
    Call,
    Function,
    Let,
    Name,
    Parameter,
    Require,
    Role,
    Step,
)
from stdprops.generation.fitting import Problem, Samples, Scale, Variable, solve
from stdprops.generation.sampling import LIQUID, VAPOUR, Sampler, Side
from stdprops.generation.specification import PROPERTIES, Specification

_WITH_A_ZERO = ("T", "Hmass", "Smass")


class _Inverse(NamedTuple):
    """A function of the vapour's pressure and one of its caloric properties."""

    name: str
    output: str
    given: str


_INVERSES = (_Inverse("t_ph", "T", "Hmass"), _Inverse("h_ps", "Hmass", "Smass"))


def _outward(low: float, high: float) -> tuple[float, float]:
    """To seven digits of the larger."""
    unit = 10.0 ** (math.floor(math.log10(max(abs(low), abs(high)))) - 6)
    return (
        significant(math.floor(round(low / unit, 3)) * unit, 9),
        significant(math.ceil(round(high / unit, 3)) * unit, 9),
    )


class Functions:
    """Each is fitted when it is first asked for, by its name."""

    def __init__(self, specification: Specification) -> None:
        self._wanted, self._sampler = specification, Sampler(specification)
        self._unit = specification.unit
        self._recipes = dict(self._list_recipes())
        self.fitted: dict[str, Function] = {}

    @property
    def names(self) -> list[str]:
        return list(self._recipes)

    def __getitem__(self, name: str) -> Function:
        if name not in self.fitted:
            self.fitted[name] = self._recipes[name](name)
        return self.fitted[name]

    def _list_recipes(self) -> Iterator[tuple[str, Callable[[str], Function]]]:
        wanted, sides = self._wanted, (VAPOUR, LIQUID)
        yield from ((f"t_{side.point}", partial(self._temperature, side)) for side in sides)
        yield from ((f"p_{side.point}", partial(self._saturated, side, "P")) for side in sides)
        yield from ((side.depth, partial(self._depth, side)) for side in sides)
        for key in wanted.properties:
            for side in sides:
                symbol = PROPERTIES[key].symbol
                if side.saturated_region in wanted.regions:
                    yield f"{symbol}_{side.point}", partial(self._saturated, side, key)
                if side.region in wanted.regions:
                    yield f"{symbol}_{side.region}", partial(self._single_phase, side, key)
        if VAPOUR.region in wanted.regions and {"Hmass", "Smass"} <= set(wanted.properties):
            for inverse in _INVERSES:
                symbol = PROPERTIES[inverse.given].symbol
                yield f"{symbol}_lowest", partial(self._edge, inverse.given, False)
                yield f"{symbol}_highest", partial(self._edge, inverse.given, True)
                yield inverse.name, partial(self._inverse, inverse)

    def _parameter(self, key: str) -> Parameter:
        return Parameter(PROPERTIES[key].symbol, self._unit(key))

    def _range_words(self, key: str, low: float, high: float) -> str:
        unit = self._unit(key)
        low, high = unit.from_si([low, high]).tolist()
        return (
            f"{PROPERTIES[key].symbol} from {round(low, 9):.6g} to {round(high, 9):.6g} {unit.text}"
        )

    def _pressure_words(self, side: Side) -> str:
        return self._range_words("P", *self._sampler.pressure_range(side))

    def _depth_words(self, side: Side) -> str:
        unit = self._unit("T")
        most = self._wanted.depth(side.region) / unit.scale
        degree = unit.text if unit.scale != 1 else "K"
        return f"{self._pressure_words(side)}, and {side.depth} from 0 to {most:.6g} {degree}"

    def _pressure_guard(self, side: Side) -> tuple[float, float]:
        return _outward(*self._unit("P").from_si(self._sampler.widened_pressures(side)))

    def _along_pressure(self, side: Side) -> list[Variable]:
        critical = self._wanted.extent.p_critical
        return variables.of_pressure(self._unit("P"), *self._pressure_guard(side), critical)

    def _outline(
        self, name: str, summary: str, keys: tuple[str, ...], role: Role, words: str, *steps: Step
    ) -> Function:
        parameters, unit = tuple(map(self._parameter, keys)), self._unit(role.output)
        summary = summary[:1].upper() + summary[1:]
        return Function(name, summary, parameters, unit, steps, Name(""), words, "", role)

    def _scales(self, key: str) -> list[Scale]:
        has_no_zero = key in ("Hmass", "Smass")
        return [variables.PLAIN] if has_no_zero else variables.of_positive(self._unit(key))

    def _solved(
        self,
        outline: Function,
        along: list[Variable],
        samples: Callable[[bool], Samples],
        across: list[Variable] | None = None,
        more_scales: list[Scale] | None = None,
    ) -> Function:
        assert outline.role
        key, unit, checked = outline.role.output, outline.unit, samples(True)
        scales = self._scales(key) + (more_scales or [])
        is_monotonic = key in ("T", "P") and outline.role.quality is not None
        problem = Problem(
            outline, along, across or [], scales, samples(False), checked, is_monotonic
        )
        function, errors = solve(problem, self._wanted.precision)
        if key in _WITH_A_ZERO:
            worst, of = errors.max(), "K" if key == "T" and unit.scale == 1 else unit.text
        else:
            worst, of = 100 * (errors * unit.scale / unit.to_si(checked.values)).max(), "%"
        return replace(function, worst_error=f"{_rounded_up(worst)} {of}")

    def _temperature(self, side: Side, name: str) -> Function:
        outline = self._outline(
            name,
            f"{side.point}-point temperature",
            ("P",),
            Role("T", side.quality),
            self._pressure_words(side),
            Require("p", *self._pressure_guard(side)),
        )
        samples = partial(self._sampler.line_by_pressure, side)
        return self._solved(outline, self._along_pressure(side), samples)

    def _saturated(self, side: Side, key: str, name: str) -> Function:
        wanted, unit = self._wanted, self._unit("T")
        guard = _outward(*unit.from_si(self._sampler.widened_temperatures()))
        outline = self._outline(
            name,
            f"{PROPERTIES[key].name} at the {side.point} point",
            ("T",),
            Role(key, side.quality),
            self._range_words("T", wanted.T_min, wanted.T_max),
            Require("T", *guard),
        )
        along = variables.of_temperature(unit, *guard, wanted.extent.T_critical)
        return self._solved(outline, along, partial(self._sampler.line_by_temperature, side, key))

    def _depth_steps(self, side: Side) -> tuple[Call, Let]:
        T, saturated = Name("T"), Name(f"t_{side.point}")
        return (
            Call(saturated.text, self[saturated.text], "p"),
            Let(side.depth, T - saturated if side is VAPOUR else saturated - T),
        )

    def _depth(self, side: Side, name: str) -> Function:
        call, depth = self._depth_steps(side)
        unit, way = self._unit("T"), "above" if side is VAPOUR else "below"
        return Function(
            name,
            f"{side.depth.capitalize()} {way} the {side.point} point (negative on its other side)",
            (self._parameter("P"), self._parameter("T")),
            replace(unit, offset=0.0, text="K" if unit.scale == 1 else unit.text),
            (call,),
            depth.value,
            call.function.range,
            call.function.worst_error,
        )

    def _single_phase(self, side: Side, key: str, name: str) -> Function:
        wanted, degree = self._wanted, self._unit("T").scale
        # A state at a generated saturation pressure must be in range too. By Trouton's rule, a
        # relative error of p moves the saturation temperature by less than T/5 times as much.
        slack = wanted.temperature_limit + wanted.limits("P", np.ones(1))[0] * wanted.T_max / 5
        guard = _outward(-slack / degree, (wanted.depth(side.region) + slack) / degree)
        outline = self._outline(
            name,
            f"{PROPERTIES[key].name} of the {side.region} {side.phase_in_words}",
            ("P", "T"),
            Role(key),
            self._depth_words(side),
            *self._depth_steps(side),
            Require(side.depth, *guard),
        )
        more = []
        if (side, key) == (VAPOUR, "Dmass"):
            more.append(variables.of_vapour_density(self._unit("P"), self._unit("T")))
        elif (side, key) == (VAPOUR, "Smass"):
            gas_constant = 8.314 / wanted.extent.molar_mass / self._unit(key).scale
            more.append(variables.of_vapour_entropy(self._unit("P"), gas_constant))
        samples = partial(self._sampler.region, side, key, "T")
        across = variables.of_depth(side.depth, *guard)
        return self._solved(outline, self._along_pressure(side), samples, across, more)

    def _edge(self, key: str, is_highest: bool, name: str) -> Function:
        end = "the most superheat" if is_highest else "the dew point"
        outline = self._outline(
            name,
            f"{PROPERTIES[key].name} just past {end}, where the range ends",
            ("P",),
            Role(key),
            self._pressure_words(VAPOUR),
            Require("p", *self._pressure_guard(VAPOUR)),
        )
        samples = partial(self._sampler.edge, key, is_highest)
        function = self._solved(outline, self._along_pressure(VAPOUR), samples)
        return replace(function, role=None, is_public=False)

    def _inverse(self, inverse: _Inverse, name: str) -> Function:
        symbol = PROPERTIES[inverse.given].symbol
        given, lowest, highest = Name(symbol), Name("lowest"), Name("highest")
        outline = self._outline(
            name,
            f"{PROPERTIES[inverse.output].name} of the superheated vapour",
            ("P", inverse.given),
            Role(inverse.output),
            self._depth_words(VAPOUR),
            Call(lowest.text, self[f"{symbol}_lowest"], "p"),
            Call(highest.text, self[f"{symbol}_highest"], "p"),
            Let("share", (given - lowest) / (highest - lowest)),
            Require("share", 0.0, 1.0),
        )
        samples = partial(self._sampler.region, VAPOUR, inverse.output, inverse.given)
        across = variables.of_depth("share", 0.0, 1.0)
        return self._solved(outline, self._along_pressure(VAPOUR), samples, across)


def _rounded_up(error: float | FloatArray) -> str:
    """To two digits."""
    size = max(float(error), 1e-12)
    unit = 10.0 ** (math.floor(math.log10(size)) - 1)
    return np.format_float_positional(significant(math.ceil(size / unit) * unit, 2), trim="-")
