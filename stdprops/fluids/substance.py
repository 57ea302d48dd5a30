"""The transport models of a component: its own file's, or the library's for that substance."""

import math

from stdprops.engine.prepare.transport_models import Transport
from stdprops.fluids.definition import PureFluid
from stdprops.fluids.published import published_library

# A name alone does not prove that the library means the same substance.
_SAME_MOLAR_MASS, _SAME_REDUCING_TEMPERATURE = 1e-3, 1e-2


def _in_library(component: PureFluid) -> PureFluid | None:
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
    if (same := _in_library(component)) is None:
        return own
    viscosity, conductivity, enhancement, tension = published_library().transport(same)
    if own.conductivity:
        conductivity, enhancement = own.conductivity, own.enhancement
    return Transport(
        own.viscosity or viscosity, conductivity, enhancement, own.surface_tension or tension
    )
