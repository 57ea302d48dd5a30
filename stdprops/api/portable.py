"""A call that means the same later and in another process: its fluid and reference state too."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass

from stdprops import plugins
from stdprops.api.routing import Route, route_to
from stdprops.backends import reference
from stdprops.backends.capabilities import EquationBackend, ForeignBackend, offers
from stdprops.backends.user import backend_of
from stdprops.errors import UnsupportedError
from stdprops.fluids.definition import Definition


@dataclass(frozen=True)
class PortableRoute:
    backend: str
    fluid: str
    prefixed: bool
    settings: reference.Settings
    files: tuple[tuple[str, Definition], ...]

    @classmethod
    def capture(cls, route: Route, settings: reference.Settings) -> "PortableRoute":
        backend = route.backend
        files = backend.definition_files() if offers(backend, EquationBackend) else ()
        return cls(backend.name, route.fluid, route.prefixed, settings, files)

    def found(self) -> Route:
        backend = backend_of(self.files) if self.files else plugins.find_backend(self.backend)
        if backend is None:
            raise UnsupportedError(
                f"the backend {self.backend} is not registered in the process that computes; "
                "install or register its plug-in there"
            )
        return route_to(backend, self.fluid, self.prefixed)

    @contextmanager
    def opened(self) -> Iterator[Route]:
        route = self.found()
        backend = route.backend
        following = backend.following if offers(backend, ForeignBackend) else nullcontext
        with reference.pinned(self.settings), following(self.settings):
            yield route
