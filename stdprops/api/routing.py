"""Which backend answers a fluid string."""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

from stdprops import plugins
from stdprops.api.handover import handed_over, warn_of_other_zero
from stdprops.api.warn import issue_warnings
from stdprops.backends.capabilities import (
    ChangingBackend,
    EquationBackend,
    MixingBackend,
    RefusingBackend,
    offers,
)
from stdprops.backends.protocol import Backend
from stdprops.errors import InputError, UnknownNameError, UnsupportedError, unknown_name
from stdprops.fluids.composition import component_names, in_components
from stdprops.fluids.definition import Fluid
from stdprops.fluids.names import respelt, unknown_fluid
from stdprops.fluids.published import published_library

MAX_FLUID_LENGTH = 1000
# Prefixes of CoolProp's own, which are passed on with the name.
_COOLPROP_PREFIXES = ("INCOMP", "PR", "SRK", "IF97", "PCSAFT", "REFPROP", "VTPR")


class Route(NamedTuple):
    backend: Backend
    fluid: str
    prefixed: bool
    """The caller named the backend, and so wants no other."""


def route_to(backend: Backend, fluid: str, prefixed: bool) -> Route:
    """To the backend that answers in this one's name, now and for ever."""
    if offers(backend, ChangingBackend):
        backend = backend.frozen()
    return Route(backend if prefixed else getattr(backend, "unprefixed", backend), fluid, prefixed)


def resolved(backend: Backend, name: str) -> str | None:
    """The backend's own name for a fluid, which may be spelt loosely."""
    fluid = backend.resolve(name)
    return backend.resolve(plain) if fluid is None and (plain := respelt(name)) != name else fluid


def _refusal(name: str, candidates: list[Backend]) -> Exception | None:
    causes = (b.refusal_of(name) for b in candidates if offers(b, RefusingBackend))
    return next(filter(None, causes), None)


def _definition(name: str, candidates: list[Backend]) -> Fluid | None:
    for backend in sorted(candidates, key=lambda each: getattr(each, "yields_names", False)):
        if offers(backend, EquationBackend) and (fluid := resolved(backend, name)):
            return backend.helmholtz_model(fluid).fluid
    return None


def _blend_as_component(name: str, candidates: list[Backend]) -> Exception | None:
    found = [_definition(part, candidates) for part in component_names(name)]
    blends = [each.name for each in found if each and not each.pure]
    if "&" not in name or not blends:
        return None
    cause = f"{blends[0]} is a blend, and a mixture is written in pure fluids"
    if "[" not in name or None in found:
        return UnsupportedError(f"{cause}; 'stdprops fluids {blends[0]}' gives its components")
    return UnsupportedError(f"{cause}: write {in_components(name, list(filter(None, found)))!r}")


def _unknown_fluid(name: str, candidates: list[Backend]) -> Exception:
    owner = f" of {candidates[0].name}" if len(candidates) == 1 else ""
    if "::" in name:
        return _refusal(name, candidates) or UnknownNameError(f"unknown fluid{owner} {name!r}")
    if not all(component_names(name)):
        return InputError(f"a fluid's name is missing in {name!r}")
    for part in component_names(name):
        if not any(resolved(backend, part) for backend in candidates):
            known = [fluid for backend in candidates for fluid in backend.fluids()]
            known += [
                alias
                for alias in published_library().spellings()
                if not owner or candidates[0].resolve(alias)
            ]
            return _refusal(part, candidates) or unknown_fluid(part, known, f"fluid{owner}")
    cause = _blend_as_component(name, candidates) or _refusal(name, candidates)
    return cause or UnsupportedError(
        f"no mixture model{owner} takes {name!r}: a binary pair or a fraction is missing"
    )


def _claimants() -> list[Backend]:
    return [b for each in plugins.backends() if (b := getattr(each, "unprefixed", None))]


def claimed_route(name: str) -> Route | None:
    """To the one backend that claims a name without a prefix, if any does."""
    claimants, texts = _claimants(), dict.fromkeys((name, respelt(name)))
    for yielding, text in product((False, True), texts):
        routes = [
            Route(b, fluid, False)
            for b in claimants
            if getattr(b, "yields_names", False) is yielding
            and (fluid := b.resolve(text)) is not None
        ]
        if len(routes) > 1:
            choices = " or ".join(f"{each.backend.name}::{each.fluid}" for each in routes)
            raise InputError(f"more than one backend claims {name!r}: write {choices}")
        if routes:
            return routes[0]
    return None


def default_route(name: str) -> Route | None:
    """To the claimant, unless the program has altered the fluid in CoolProp."""
    claimed = claimed_route(name)
    if claimed and (altered := handed_over(name, claimed.backend, claimed.fluid)):
        return Route(plugins.get_backend("CoolProp"), altered, False)
    return claimed


def warn_of_mixture_zero(found: Route) -> None:
    if offers(found.backend, MixingBackend):
        issue_warnings(found.backend.zero_warnings(found.fluid))


def warn_of_zeros(user: str, name: str) -> None:
    """CoolProp is about to answer for a name: warn if it, or a component, has another zero."""
    for text in [name] if claimed_route(name) else component_names(name):
        if found := default_route(text):
            warn_of_other_zero(user, text, found.backend, found.fluid)


def in_coolprops_spelling(mixture: str) -> str:
    """The components that the library answers to, by their names in its files."""
    parts = []
    for part in mixture.split("&"):
        name, bracket, fraction = part.partition("[")
        found = published_library().find(name) or published_library().find(respelt(name))
        parts.append((found.name if found else name) + bracket + fraction)
    return "&".join(parts)


def _plain_route(name: str) -> Route:
    if found := default_route(name):
        warn_of_mixture_zero(found)
        return found
    coolprop = plugins.get_backend("CoolProp")
    if "&" in name and coolprop.resolve(name) is None:
        name = in_coolprops_spelling(name)
    if (fluid := coolprop.resolve(name)) is None:
        raise _unknown_fluid(name, [*_claimants(), coolprop])
    if "&" in name:
        warn_of_zeros("this mixture", name)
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
    if (fluid := resolved(backend, name)) is None:
        raise _unknown_fluid(name, [backend])
    if prefix.endswith("&HEOS"):
        warn_of_zeros(prefix, name.partition("::")[2])
    return route_to(backend, fluid, True)


plugins.on_change(_route.cache_clear)


def route(text: str) -> Route:
    if not isinstance(text, str):
        raise InputError(f"a fluid is named by text, such as 'R134a', not {type(text).__name__}")
    if len(text) > MAX_FLUID_LENGTH:
        raise InputError(f"a fluid string has at most {MAX_FLUID_LENGTH} characters")
    return _route(text)
