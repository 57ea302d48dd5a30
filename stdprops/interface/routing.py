"""Which backend answers a fluid string."""

from functools import lru_cache
from typing import NamedTuple

from stdprops import plugins
from stdprops.backends.protocol import Backend
from stdprops.errors import InputError, UnknownNameError, UnsupportedError, unknown_name
from stdprops.fluids.composition import component_names

MAX_FLUID_LENGTH = 1000
# Prefixes of CoolProp's own, which are passed on with the name.
_COOLPROP_PREFIXES = ("INCOMP", "PR", "SRK", "IF97", "PCSAFT", "REFPROP", "VTPR")


class Route(NamedTuple):
    backend: Backend
    fluid: str
    prefixed: bool
    """The caller named the backend, and so wants no other."""


def _unknown_fluid(name: str, candidates: list[Backend]) -> ValueError:
    if "::" in name:
        return UnknownNameError(f"CoolProp refuses or cannot load {name!r}")
    if not all(component_names(name)):
        return InputError(f"a fluid's name is missing in {name!r}")
    known = [fluid for backend in candidates for fluid in backend.fluids()]
    owner = f" of {candidates[0].name}" if len(candidates) == 1 else ""
    for part in component_names(name):
        if not any(backend.resolve(part) for backend in candidates):
            # A number without its letter most likely means the first: R410A, not R410B.
            lettered = [fluid for fluid in known if fluid[:-1].lower() == part.lower()]
            return unknown_name(f"fluid{owner}", part, lettered[:1] or known)
    if "wt%" in name and any(backend.name == "CoolProp" for backend in candidates):
        return UnsupportedError(f"only CoolProp may have {name!r}, and it takes mole fractions")
    return UnsupportedError(
        f"no mixture model{owner} takes {name!r}: a binary pair or a fraction is missing"
    )


def _plain_route(name: str) -> Route:
    """The one backend that claims a name without a prefix, or else CoolProp."""
    claimants = [b for each in plugins.backends() if (b := getattr(each, "unprefixed", None))]
    routes = [Route(b, fluid, False) for b in claimants if (fluid := b.resolve(name)) is not None]
    if len(routes) > 1:
        choices = " or ".join(f"{each.backend.name}::{each.fluid}" for each in routes)
        raise InputError(f"more than one backend claims {name!r}: write {choices}")
    if routes:
        return routes[0]
    coolprop = plugins.get_backend("CoolProp")
    if (fluid := coolprop.resolve(name)) is None:
        raise _unknown_fluid(name, [*claimants, coolprop])
    return Route(coolprop, fluid, False)


@lru_cache(maxsize=1024)
def _route(text: str) -> Route:
    prefix, separator, name = text.strip().partition("::")
    if not separator or prefix in ("", "?"):
        return _plain_route(name if separator else prefix)
    backend = plugins.find_backend(prefix)
    if backend is None and (prefix in _COOLPROP_PREFIXES or "&" in prefix):
        backend, name = plugins.get_backend("CoolProp"), text.strip()
    if backend is None:
        names = [backend.name for backend in plugins.backends()]
        raise unknown_name("backend", prefix, [*names, "HEOS", *_COOLPROP_PREFIXES])
    if (fluid := backend.resolve(name)) is None:
        raise _unknown_fluid(name, [backend])
    return Route(backend, fluid, True)


plugins.on_change(_route.cache_clear)


def route(text: str) -> Route:
    if not isinstance(text, str):
        raise InputError(f"a fluid is named by text, such as 'R134a', not {type(text).__name__}")
    if len(text) > MAX_FLUID_LENGTH:
        raise InputError(f"a fluid string has at most {MAX_FLUID_LENGTH} characters")
    return _route(text)
