"""The plug-in that brings the built-in backends."""

from collections.abc import Iterator

import pluggy

from stdprops.backends.protocol import Backend

hookimpl = pluggy.HookimplMarker("stdprops")


@hookimpl
def stdprops_backends() -> Iterator[Backend]:
    from stdprops.backends.coolprop import CoolPropBackend
    from stdprops.backends.iso17584 import Iso17584Backend

    yield Iso17584Backend()
    yield CoolPropBackend()
