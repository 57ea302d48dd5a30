"""The plug-in that brings the built-in backends."""

from collections.abc import Iterator

import pluggy

from stdprops.backends.protocol import Backend

hookimpl = pluggy.HookimplMarker("stdprops")


@hookimpl
def stdprops_backends() -> Iterator[Backend]:
    from stdprops.backends.boychuk import BOYCHUK
    from stdprops.backends.coolprop import CoolPropBackend
    from stdprops.backends.gost import GostBackend
    from stdprops.backends.handbook.backend import HandbookBackend
    from stdprops.backends.incompressible.backend import IncompressibleBackend
    from stdprops.backends.iso17584 import Iso17584Backend
    from stdprops.backends.library import LibraryBackend
    from stdprops.backends.user import UserBackend

    yield Iso17584Backend()
    yield CoolPropBackend()
    yield GostBackend()
    yield LibraryBackend()
    yield UserBackend()
    yield IncompressibleBackend()
    yield BOYCHUK
    yield HandbookBackend()
