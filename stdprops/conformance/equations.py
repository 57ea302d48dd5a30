"""Which equation a fluid is compared with: the standard's, or else a published one."""

import hashlib
from collections.abc import Sequence
from functools import cache

from stdprops._support.version import __version__
from stdprops.backends.protocol import Backend, Evaluation, Request
from stdprops.conformance.printed import standard_fluids
from stdprops.errors import InputError, UnsupportedError
from stdprops.fluids.definition import Fluid
from stdprops.fluids.designation import known_mixture
from stdprops.fluids.designation import known_name as known_name
from stdprops.fluids.library import iso17584_library
from stdprops.fluids.mixtures import blend_names
from stdprops.fluids.names import respelt, unknown_fluid
from stdprops.fluids.published import published_library
from stdprops.plugins import get_backend


@cache
def in_standard(fluid: str) -> bool:
    """Whether it is one of the 14 fluids that can conform to ISO 17584."""
    return fluid in standard_fluids()


def unknown(text: str) -> Exception:
    """Why `known_name` has no name for it."""
    library = published_library()
    if "&" in text:
        try:
            known_mixture(text)
        except InputError as error:
            return error
    if cause := library.lack(respelt(text)):
        return UnsupportedError(cause)
    if "&" in text or "[" in text:
        return UnsupportedError(f"the library has no equation to check {text[:80]!r} against")
    return unknown_fluid(text, [*standard_fluids(), *library.spellings(), *blend_names()])


def _has_standard_equation(fluid: str) -> bool:
    """So has any mixture of the standard's pairs, though Annex A covers only its four blends."""
    return iso17584_library().resolve(fluid) is not None


def engine(fluid: str) -> Backend:
    # The built-in backends register first, so no plug-in can take these names.
    return get_backend("ISO17584" if _has_standard_equation(fluid) else "LIBRARY")


@cache
def definition(fluid: str) -> Fluid:
    library = iso17584_library() if _has_standard_equation(fluid) else published_library()
    return library.fluid(fluid)


def spellings(fluid: str) -> tuple[str, ...]:
    """The names under which a backend may have the fluid, the likeliest first."""
    if in_standard(fluid) or "&" in fluid:
        return (fluid,)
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
