"""The transport models of a component: its own file's, or the library's for that substance."""

import json
import math
from collections.abc import Sequence
from functools import cache
from itertools import permutations

from stdprops._support.datafiles import DATA
from stdprops.engine.prepare.transport_models import Transport
from stdprops.fluids.definition import PureFluid
from stdprops.fluids.published import published_library

# A name alone does not prove that the library means the same substance.
_SAME_MOLAR_MASS, _SAME_REDUCING_TEMPERATURE = 1e-3, 1e-2


def in_library(component: PureFluid) -> PureFluid | None:
    for found in map(published_library().find, component.names):
        if (
            isinstance(found, PureFluid)
            and math.isclose(found.molar_mass, component.molar_mass, rel_tol=_SAME_MOLAR_MASS)
            and math.isclose(
                found.T_reducing, component.T_reducing, rel_tol=_SAME_REDUCING_TEMPERATURE
            )
        ):
            return found
    return None


def published_transport(component: PureFluid) -> Transport:
    own = component.transport
    if (same := in_library(component)) is None:
        return own
    viscosity, conductivity, enhancement, tension = published_library().transport(same)
    if own.conductivity:
        conductivity, enhancement = own.conductivity, own.enhancement
    return Transport(
        own.viscosity or viscosity, conductivity, enhancement, own.surface_tension or tension
    )


@cache
def stored_viscosity_pairs() -> dict[str, list[float]]:
    return dict(json.loads((DATA / "library" / "viscosity_pairs.json").read_bytes())["pairs"])


def viscosity_pairs(components: Sequence[PureFluid]) -> list[tuple[float, ...]]:
    """For each pair that has a parameter: its two places, and what it adds to the scaling."""
    names = [same.name if (same := in_library(each)) else "" for each in components]
    return [
        (i, j, *own)
        for (i, first), (j, second) in permutations(enumerate(names), 2)
        if (own := stored_viscosity_pairs().get(f"{first}&{second}"))
    ]
