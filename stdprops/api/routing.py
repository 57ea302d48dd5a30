"""Which backend answers a fluid string."""

from itertools import product
from typing import NamedTuple

from stdprops import plugins
from stdprops.api.handover import handed_over, warn_of_other_zero
from stdprops.api.warn import issue_warnings
from stdprops.backends.capabilities import (
    ChangingBackend,
    EquationBackend,
    ForeignBackend,
    LiquidBackend,
    RefusingBackend,
    offers,
)
from stdprops.backends.protocol import Backend
from stdprops.errors import InputError, UnknownNameError, UnsupportedError, unknown_name
from stdprops.fluids.composition import (
    component_names,
    in_components,
    with_equal_fractions,
    with_whole_sum,
)
from stdprops.fluids.definition import Fluid
from stdprops.fluids.names import respelt, unknown_fluid
from stdprops.fluids.published import published_library

MAX_FLUID_LENGTH = 1000
# Prefixes of CoolProp's own, which are passed on with the name.
_COOLPROP_PREFIXES = ("INCOMP", "PR", "SRK", "IF97", "PCSAFT", "REFPROP", "VTPR")
# CoolProp's tables of HEOS, with the names that their states have. Our exact values are faster.
TABULAR = {
    "BICUBIC&HEOS": "BicubicBackend",
    "TTSE&HEOS": "TTSEBackend",
    "SVDSBTL&HEOS": "SVDSBTLBackend",
}
asked_of_heos: dict[str, set[bool]] = {}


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


def warn_of_zeros(user: str, name: str) -> None:
    """CoolProp is about to answer for a name: warn if it, or a component, has another zero."""
    name = with_equal_fractions(name)
    for text in [name] if claimed_route(name) else component_names(name):
        if found := default_route(text):
            warn_of_other_zero(user, text, found.backend, found.fluid)


def note_heos(fluid: str, is_coolprops: bool) -> None:
    """``HEOS`` is CoolProp's in our `PropsSI`, and ours in our `AbstractState`: warn of both."""
    if is_coolprops not in (seen := asked_of_heos.setdefault(fluid, set())):
        seen.add(is_coolprops)
        if len(seen) == 2:
            warn_of_zeros(f"HEOS::{fluid} in stdprops.PropsSI", fluid)


def without_options(name: str, is_tabular: bool = False) -> str:
    """CoolProp's options follow a question mark. Only those of its tables can be ignored."""
    plain, _, options = name.partition("?")
    return plain if plain and (is_tabular or options.strip() in ("", "{}")) else name


def in_coolprops_spelling(mixture: str) -> str:
    """The components that the library answers to, by their names in its files."""
    parts = []
    for part in mixture.split("&"):
        name, bracket, fraction = part.partition("[")
        found = published_library().find(name) or published_library().find(respelt(name))
        parts.append((found.name if found else name) + bracket + fraction)
    return "&".join(parts)


def _split(text: str) -> tuple[str, str]:
    """The prefix, which is empty for the default backend, and the name."""
    if not isinstance(text, str):
        raise InputError(f"a fluid is named by text, such as 'R134a', not {type(text).__name__}")
    if len(text) > MAX_FLUID_LENGTH:
        raise InputError(f"a fluid string has at most {MAX_FLUID_LENGTH} characters")
    prefix, separator, name = text.strip().partition("::")
    if not separator:
        return "", without_options(prefix)
    if prefix in TABULAR:
        return "HEOS", without_options(name, is_tabular=True)
    return prefix.removeprefix("?"), without_options(name)


def own_route(text: str) -> Route | None:
    """To the backend that answers a fluid string. None leaves it to CoolProp, without asking it."""
    prefix, name = _split(text)
    if prefix.upper() not in ("HEOS", "COOLPROP", *_COOLPROP_PREFIXES):
        name, rounded = with_whole_sum(name)
        issue_warnings(rounded)
    if not prefix:
        if (found := default_route(name)) and offers(found.backend, EquationBackend):
            issue_warnings(found.backend.zero_warnings(found.fluid))
        return found
    backend = plugins.find_backend(prefix)
    if backend is None or offers(backend, ForeignBackend):
        return None
    if (fluid := resolved(backend, name)) is None:
        if offers(backend, LiquidBackend) and plugins.get_backend("CoolProp").resolve(text.strip()):
            return None  # an example of CoolProp's, or a liquid that is newer than ours
        raise _unknown_fluid(name, [backend])
    return route_to(backend, fluid, True)


def coolprop_route(text: str) -> Route:
    """For what `own_route` leaves. CoolProp is asked whether it has the fluid."""
    (prefix, name), coolprop = _split(text), plugins.get_backend("CoolProp")
    if prefix in _COOLPROP_PREFIXES or "&" in prefix:
        name = text.strip()
    elif prefix and plugins.find_backend(prefix) is None:
        names = [backend.name for backend in plugins.backends()]
        raise unknown_name("backend", prefix, [*names, "HEOS", *_COOLPROP_PREFIXES])
    elif not prefix and "&" in name and coolprop.resolve(name) is None:
        name = in_coolprops_spelling(name)
    if (fluid := resolved(coolprop, name) if prefix else coolprop.resolve(name)) is None:
        raise _unknown_fluid(name, [coolprop] if prefix else [*_claimants(), coolprop])
    if prefix == "HEOS" and "&" not in name and (ours := claimed_route(name)):
        note_heos(ours.fluid, is_coolprops=True)
    elif not prefix and "&" in name:
        warn_of_zeros("this mixture", name)
    return Route(coolprop, fluid, bool(prefix))


def recomposed(original: Route, mixture: str) -> Route:
    """To other fractions of a mixture, on the equations that it was made with."""
    backend = original.backend
    name = backend.resolve(mixture)
    if name is None and not original.prefixed and (claimed := claimed_route(mixture)):
        return claimed  # what is left of it is another backend's
    assert offers(backend, EquationBackend)
    return original._replace(fluid=name or backend.helmholtz_model(mixture).fluid.name)
