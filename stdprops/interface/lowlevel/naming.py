"""Whose fluid a backend and a name mean, and what CoolProp calls ours."""

from functools import lru_cache
from typing import Any

from stdprops import plugins
from stdprops.backends.coolprop import real_coolprop
from stdprops.backends.helmholtz.backend import HelmholtzBackend
from stdprops.errors import InputError, UnsupportedError
from stdprops.fluids.composition import component_names, mixture_name
from stdprops.interface.routing import MAX_FLUID_LENGTH, Route, route

DEFAULT_BACKENDS = ("HEOS", "HelmholtzEOSBackend", "HelmholtzEOSMixtureBackend", "?", "")
_COOLPROP_NAMES = {"R717": "Ammonia", "R744": "CarbonDioxide", "R152a": "R152A"}


def coolprop_name(name: str) -> str:
    return _COOLPROP_NAMES.get(name, name)


def lacks_fractions(fluid: str) -> bool:
    return "&" in fluid and "[" not in fluid


def own_route(backend: str, fluid: str) -> Route | None:
    """None if the fluid is CoolProp's. A mixture that lacks fractions gets equal ones."""
    if not (isinstance(backend, str) and isinstance(fluid, str)):
        raise InputError("a backend and a fluid are named by text, such as 'HEOS' and 'R134a'")
    if len(backend) + len(fluid) > MAX_FLUID_LENGTH:
        raise InputError(f"a fluid string has at most {MAX_FLUID_LENGTH} characters")
    return _own_route(backend, fluid)


@lru_cache(maxsize=256)
def _own_route(backend: str, fluid: str) -> Route | None:
    if lacks_fractions(fluid):
        names = fluid.split("&")
        fluid = mixture_name(names, [1.0 / len(names)] * len(names))
    if backend in DEFAULT_BACKENDS:
        claimants = [b for each in plugins.backends() if (b := getattr(each, "unprefixed", None))]
        found = [Route(b, name, False) for b in claimants if (name := b.resolve(fluid))]
        if len(found) > 1:
            choices = " or ".join(each.backend.name for each in found)
            raise InputError(f"more than one backend claims {fluid!r}: choose {choices}")
        return found[0] if found and isinstance(found[0].backend, HelmholtzBackend) else None
    named = plugins.find_backend(backend)
    if named is None or named.name == "CoolProp":
        return None
    if not isinstance(named, HelmholtzBackend):
        raise UnsupportedError(f"{named.name} is no Helmholtz equation of state: use PropsSI")
    return Route(named, named.model(fluid).fluid.name, True)


plugins.on_change(_own_route.cache_clear)


def real_state(backend: str, fluid: str) -> Any:
    ours = backend.lower() == "coolprop"
    try:
        return real_coolprop().AbstractState("HEOS" if ours else backend, fluid)
    except ValueError:
        if backend in DEFAULT_BACKENDS:
            for name in component_names(fluid):
                route(name)  # its error suggests the nearest name
        raise
