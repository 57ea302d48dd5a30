"""Which equation a fluid is compared with: the standard's, or else a published one."""

import hashlib
from collections.abc import Sequence
from functools import cache

from stdprops._support.version import __version__
from stdprops.backends.capabilities import ChangingBackend, EquationBackend, offers
from stdprops.backends.protocol import Backend, Evaluation, Request
from stdprops.conformance.printed import standard_fluids
from stdprops.errors import InputError, UnknownNameError, UnsupportedError
from stdprops.fluids import designation
from stdprops.fluids.catalogue import iso17584_catalogue
from stdprops.fluids.definition import Fluid
from stdprops.fluids.mixtures import blend_names
from stdprops.fluids.names import respelt, unknown_fluid
from stdprops.fluids.published import published_library
from stdprops.plugins import find_backend, get_backend, on_change


@cache
def in_standard(fluid: str) -> bool:
    """Whether it is one of the 14 fluids that can conform to ISO 17584."""
    return fluid in standard_fluids()


def known_name(text: str) -> str | None:
    """A backend's prefix stays only where it chooses another equation than the plain name has."""
    prefix, separator, name = text.rpartition("::")
    if not separator:
        return designation.known_name(text)
    backend = find_backend(prefix.strip())
    if backend is None or not offers(_frozen(backend), EquationBackend):
        return None
    own = backend.resolve(name) or backend.resolve(respelt(name))
    if own is None:
        # A stored report may name a user's fluid that is not loaded now.
        return text if offers(backend, ChangingBackend) else None
    plain = designation.known_name(own)
    return plain if plain and engine(plain).name == backend.name else f"{backend.name}::{own}"


def _frozen(backend: Backend) -> Backend:
    return backend.frozen() if offers(backend, ChangingBackend) else backend


def own_name(fluid: str) -> str:
    """The name by which its `engine` knows it."""
    return fluid.rpartition("::")[2]


def unknown(text: str) -> Exception:
    """Why `known_name` has no name for it."""
    library = published_library()
    if "&" in text:
        try:
            designation.known_mixture(text)
        except InputError as error:
            return error
    if cause := library.lack(respelt(text)):
        return UnsupportedError(cause)
    if "&" in text or "[" in text:
        return UnsupportedError(f"the library has no equation to check {text[:80]!r} against")
    return unknown_fluid(text, [*standard_fluids(), *library.spellings(), *blend_names()])


def _has_standard_equation(fluid: str) -> bool:
    """So has any mixture of the standard's pairs, though Annex A covers only its four blends."""
    return iso17584_catalogue().resolve(fluid) is not None


def engine(fluid: str) -> Backend:
    if "::" in fluid:
        backend = _frozen(get_backend(fluid.partition("::")[0]))
        if backend.resolve(own_name(fluid)) is None:
            raise UnknownNameError(f"{fluid[:80]!r} is not loaded; give its file as the fluid")
        return backend
    # The built-in backends register first, so no plug-in can take these names.
    return get_backend("ISO17584" if _has_standard_equation(fluid) else "LIBRARY")


@cache
def definition(fluid: str) -> Fluid:
    if "::" in fluid and offers(backend := engine(fluid), EquationBackend):
        return backend.helmholtz_model(own_name(fluid)).fluid
    library = iso17584_catalogue() if _has_standard_equation(fluid) else published_library()
    return library.fluid(fluid)


on_change(definition.cache_clear)


def spellings(fluid: str) -> tuple[str, ...]:
    """The names under which a backend may have the fluid, the likeliest first."""
    if in_standard(fluid) or "&" in fluid or "::" in fluid:
        return (own_name(fluid),)
    found = definition(fluid)
    return (fluid, found.name, *found.aliases) if found.pure else (fluid, f"{fluid}.mix")


def authority(fluid: str) -> str:
    """What sets the fluid's range, in words."""
    return "the standard" if in_standard(fluid) else "the equation"


def citation(fluid: str) -> str:
    """The papers behind a fluid outside the standard."""
    found = definition(fluid)
    if found.pure:
        return found.source
    models = dict.fromkeys(pair.source for pair in found.pairs.values())
    parts = "; ".join(f"{each.name} by {each.source}" for each in found.components)
    return f"the mixture model of {'; '.join(models)} ({parts})"


def checksum(fluid: str) -> str:
    """The SHA-256 of the coefficients and the composition."""
    found = definition(fluid)
    text = repr((found.components, found.mole_fractions, found.pairs))
    return hashlib.sha256(text.encode()).hexdigest()


class BuiltIn:
    """The standard's equations and the library's as one backend."""

    name = "stdprops"
    description = "The built-in equations"
    version = __version__

    def fluids(self) -> Sequence[str]:
        return standard_fluids()

    def resolve(self, fluid: str) -> str | None:
        return known_name(fluid)

    def evaluate(self, request: Request) -> Evaluation:
        return engine(request.fluid).evaluate(request)
