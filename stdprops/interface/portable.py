"""A call that means the same later and in another process: its fluid and reference state too."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache

from stdprops import plugins
from stdprops.backends.coolprop import CoolPropBackend
from stdprops.backends.helmholtz import reference
from stdprops.backends.protocol import Backend
from stdprops.backends.user import UserBackend
from stdprops.errors import UnsupportedError
from stdprops.fluids.definition import Definition
from stdprops.interface import loading
from stdprops.interface.reference import restore
from stdprops.interface.routing import Route
from stdprops.locks import ForkSafeLock

_coolprop_lock = ForkSafeLock()


@lru_cache(maxsize=8)
def _private_backend(files: tuple[tuple[str, Definition], ...]) -> UserBackend:
    """Outside the registry, so that tasks disturb neither their process nor each other."""
    backend = UserBackend()
    backend.adopt(dict(files))
    return backend


@contextmanager
def _coolprop_following(settings: reference.Settings) -> Iterator[None]:
    """CoolProp has one set of reference states in a process, so tasks take turns."""
    with _coolprop_lock.current:
        own = reference.of_process().coolprop
        if list(own.items()) == list(settings.coolprop.items()):
            yield
            return
        restore(replace(reference.of_process(), coolprop=settings.coolprop))
        try:
            yield
        finally:
            restore(replace(reference.of_process(), coolprop=own))


@dataclass(frozen=True)
class PortableRoute:
    backend: str
    fluid: str
    prefixed: bool
    settings: reference.Settings
    files: tuple[tuple[str, Definition], ...]

    @classmethod
    def capture(cls, route: Route) -> "PortableRoute":
        files = loading.snapshot() if isinstance(route.backend, UserBackend) else {}
        settings = reference.in_force()
        return cls(route.backend.name, route.fluid, route.prefixed, settings, tuple(files.items()))

    def _find_backend(self) -> Backend:
        if self.files:
            return _private_backend(self.files)
        if (backend := plugins.find_backend(self.backend)) is None:
            raise UnsupportedError(
                f"the backend {self.backend} is not registered in the process that computes; "
                "install or register its plug-in there"
            )
        return backend

    @contextmanager
    def opened(self) -> Iterator[Route]:
        route = Route(self._find_backend(), self.fluid, self.prefixed)
        with reference.pinned(self.settings):
            if isinstance(route.backend, CoolPropBackend):
                with _coolprop_following(self.settings):
                    yield route
            else:
                yield route
