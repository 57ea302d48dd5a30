"""ISO 17584:2005, Annex E: how far a blend's composition tolerances move a property."""

import csv
import math
from collections.abc import Mapping, Sequence
from functools import cache, partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from stdprops._support.datafiles import DATA
from stdprops.api.arrays.broadcast import Broadcast, is_lazy, unwrap
from stdprops.api.props import general_call
from stdprops.api.working_fluid import route
from stdprops.backends import reference
from stdprops.backends.capabilities import EquationBackend, offers
from stdprops.errors import InputError, UnsupportedError, unknown_name
from stdprops.fluids.composition import mixture_name
from stdprops.fluids.definition import Fluid

Tolerance = float | tuple[float, float]
_ROUNDING = 1e-9  # in mass percent


class CompositionEffect(NamedTuple):
    """The property lies between ``nominal - minus`` and ``nominal + plus``, in its SI unit."""

    nominal: Any
    minus: Any
    plus: Any


@cache
def _printed_tolerances() -> dict[str, dict[str, Tolerance]]:
    path = DATA / "iso17584" / "tables" / "composition_tolerances.csv"
    blends: dict[str, dict[str, Tolerance]] = {}
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        tolerance = float(row["minus"]), float(row["plus"])
        blends.setdefault(row["blend"], {})[row["component"]] = tolerance
    return blends


def _minus_and_plus(name: str, tolerance: Any) -> tuple[float, float]:
    try:
        minus, plus = np.broadcast_to(np.asarray(tolerance, dtype=float), 2).tolist()
    except (TypeError, ValueError):
        minus = plus = math.nan
    if not (0.0 <= minus <= 100.0 and 0.0 <= plus <= 100.0):
        raise InputError(
            f"the tolerance of {name} is a number or a pair (minus, plus), each from 0 to 100 "
            f"mass percent, not {tolerance!r:.60}"
        )
    return minus, plus


def _bounds(
    backend: EquationBackend, blend: Fluid, tolerances: Mapping[str, Tolerance] | Tolerance | None
) -> list[tuple[float, float]]:
    """The least and the greatest mass percent of each component."""
    names, printed = [component.name for component in blend.components], _printed_tolerances()
    if tolerances is None and blend.name not in printed:
        raise InputError(
            f"Table E.1 has tolerances for {', '.join(printed)} only; give those of {blend.name} "
            f"in mass percent, as in tolerances={dict.fromkeys(names, 1.0)}"
        )
    given = printed[blend.name] if tolerances is None else tolerances
    if not isinstance(given, Mapping):
        given = dict.fromkeys(names, given)
    by_name = {backend.resolve(str(key)) or str(key): value for key, value in given.items()}
    if strangers := [name for name in by_name if name not in names]:
        raise unknown_name(f"component of {blend.name}", strangers[0], names)
    if not len(names) == len(by_name) == len(given):
        raise InputError(f"give one tolerance for each of {', '.join(names)}")
    bounds = []
    for component, x in zip(blend.components, blend.mole_fractions, strict=True):
        percent = 100.0 * x * component.molar_mass / blend.molar_mass
        minus, plus = _minus_and_plus(component.name, by_name[component.name])
        bounds.append((max(percent - minus, 0.0), min(percent + plus, 100.0)))
    return bounds


def _corners(bounds: Sequence[tuple[float, float]]) -> list[tuple[float, ...]]:
    """Mass fractions with all components but one at a bound, and that one making up the whole."""
    corners = set()
    for free, (least, most) in enumerate(bounds):
        for others in product(*bounds[:free], *bounds[free + 1 :]):
            rest = 100.0 - math.fsum(others)
            if least - _ROUNDING <= rest <= most + _ROUNDING:
                percents = (*others[:free], max(rest, 0.0), *others[free:])
                corners.add(tuple(round(percent / 100.0, 13) for percent in percents))
    return sorted(corners)


def _part(index: int, *values: Any) -> Any:
    """One field of `CompositionEffect`, from the nominal values and those of each corner."""
    given = Broadcast({f"composition {i}": each for i, each in enumerate(values)})
    rows = np.array(list(given.flat.values()))
    rows[np.isinf(rows)] = np.nan
    parts = rows[0].copy(), rows[0] - rows.min(axis=0), rows.max(axis=0) - rows[0]
    return given.result(parts[index], None)


def composition_effect(
    output: str,
    name1: str,
    value1: Any,
    name2: str,
    value2: Any,
    fluid: str,
    /,
    tolerances: Mapping[str, Tolerance] | Tolerance | None = None,
) -> CompositionEffect:
    """How far ``PropsSI`` of the same arguments moves within a blend's composition tolerances.

    `tolerances` are in mass percent: a number or a pair (minus, plus), for all components or by
    component. The default is Table E.1. An element is NaN if any composition fails there.
    """
    found = route(fluid)
    backend = found.backend
    if not offers(backend, EquationBackend):
        raise UnsupportedError(
            f"{found.fluid} is not a blend of the fluids of ISO 17584 or the library"
        )
    model = backend.helmholtz_model(found.fluid)
    names = [component.name for component in model.fluid.components]
    if len(names) == 1:
        raise InputError(f"{found.fluid} is a pure fluid, so it has no composition tolerances")
    if not isinstance(output, str):
        raise InputError(f"give one output, such as 'H', not {type(output).__name__}")
    corners = _corners(_bounds(backend, model.fluid, tolerances))
    settings = reference.in_force()
    anchor = settings.anchor(backend.name, model.composition)
    if anchor is None and model.fluid.is_published and model.fluid.component_zeros is None:
        anchor = reference.CONVENTIONS["IIR"]  # the default of a plain name, but not of a string
    mixtures = [f"{backend.name}::{mixture_name(names, each, by_mass=True)}" for each in corners]
    values = []
    for mixture in (fluid, *mixtures):
        # Each composition has the blend's kind of reference state, at its own bubble point.
        own = backend.helmholtz_model(route(mixture).fluid)
        pinned = settings.with_anchor(backend.name, own.composition, anchor)
        if math.isnan(backend.offsets(own, pinned)[0]):
            raise UnsupportedError(f"{mixture} cannot have the reference state of {found.fluid}")
        with reference.pinned(pinned):
            answer = general_call(output, name1, value1, name2, value2, mixture)
        bare, wrapping = unwrap({output: answer})
        values.append(bare[output])
    nominal, *others = values
    parts = (
        nominal.map_blocks(partial(_part, index), *others, meta=nominal._meta)
        if is_lazy(nominal)
        else _part(index, *values)
        for index in range(len(CompositionEffect._fields))
    )
    return CompositionEffect(*(wrapping.around(part, output) for part in parts))
