"""Each component's transport record, which all its mixtures and plans share."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from stdprops.backends.protocol import FloatArray
from stdprops.engine.prepare.envelope import pack_fluid
from stdprops.engine.prepare.packing import pack_equation
from stdprops.engine.prepare.transport import pack_transport, with_far_stiffness
from stdprops.engine.prepare.transport_models import Transport
from stdprops.errors import InputError
from stdprops.fluids.definition import Fluid, PureFluid
from stdprops.fluids.generic_transport import completed
from stdprops.fluids.published import published_library
from stdprops.fluids.substance import published_transport


class Record(NamedTuple):
    address: int
    published: Transport
    kept_alive: list["FloatArray | Record"]


@dataclass(frozen=True)
class _Identity:
    """A component would be slow to hash."""

    number: int
    component: PureFluid = field(compare=False)


@lru_cache(maxsize=256)
def _record(identity: _Identity, with_tables: bool) -> Record:
    component = identity.component
    equation = (pack_fluid if with_tables else pack_equation)(Fluid.of_pure(component))
    models = completed(component, published := published_transport(component))
    equation = with_far_stiffness(equation, models)
    owned = list["FloatArray | Record"]([equation])

    def address_of(name: str) -> int:
        library = published_library()
        reference = library.find(name)
        own = library.transport(reference)[:2] if isinstance(reference, PureFluid) else ()
        if not isinstance(reference, PureFluid) or not all(
            each and type(each.residual) is tuple for each in own
        ):
            raise InputError(
                f"{component.name}: the reference {name!r} has no correlations in the library"
            )
        owned.append(found := record_of(reference))
        return found.address

    packed = pack_transport(models, equation, address_of)
    return Record(packed.ctypes.data, published, [*owned, packed])


def record_of(component: PureFluid, with_tables: bool = False) -> Record:
    return _record(_Identity(id(component), component), with_tables)
