"""Fit and describe all that a specification asks for, or name a range that can be met."""

import math
import re
import shlex
import unicodedata
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from stdprops._support.units import ATMOSPHERE, STANDARD_ATMOSPHERE, significant
from stdprops._support.version import __version__
from stdprops.api.state import state
from stdprops.conformance.clauses.annex_a2 import ZERO_CELSIUS
from stdprops.conformance.equations import spellings
from stdprops.errors import InputError, StdpropsWarning, UnsupportedError
from stdprops.generation.description import Listing
from stdprops.generation.fitting import Unmet
from stdprops.generation.functions import Functions
from stdprops.generation.sampling import LIQUID, VAPOUR
from stdprops.generation.specification import (
    PROPERTIES,
    TRANSPORT,
    USUAL_SHARE,
    Specification,
    temperature_words,
)
from stdprops.presentation.columns import reference_of
from stdprops.presentation.measures import SHOW_GAUGE, gauge_note

Progress = Callable[[int, int], None]

_LONGEST_PREFIX = 36


def make_listing(
    wanted: Specification, prefix: str | None, command: list[str], progress: Progress | None = None
) -> Listing:
    """`command` is the start of the one that makes the file again, and all that is not `wanted`."""
    # The matrices are small, and threads that wait for each other are ten times as slow.
    with threadpool_limits(1), warnings.catch_warnings(action="ignore", category=StdpropsWarning):
        _require_properties(wanted)
        functions = Functions(wanted)
        if unmet := _first_unmet(functions, progress):
            raise InputError(_refusal(wanted, unmet))
        example = _example(wanted, functions)
    fluid = spellings(wanted.judged_as)[0]
    preamble = [
        ("Fluid", fluid),
        *_origin(wanted),
        ("Range", _range(wanted)),
        ("Units", f"Each function states its own. {_pressure_words(wanted)}"),
        ("Accuracy", _accuracy(wanted)),
        (f"Made by stdprops {__version__}", shlex.join([*command, *_options(wanted, prefix)])),
    ]
    return Listing(
        fluid,
        identifier(prefix or fluid),
        tuple((heading, _printable(text)) for heading, text in preamble),
        tuple(functions.fitted.values()),
        wanted.is_double,
        example,
    )


def identifier(text: str) -> str:
    """Valid in C and in IEC 61131-3, which allows no double underscore and none at the end."""
    letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    name = "_".join(re.findall("[a-z0-9]+", letters))
    return (name if name[:1].isalpha() else f"fluid_{name}")[:_LONGEST_PREFIX].rstrip("_")


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _example(wanted: Specification, functions: Functions) -> dict[str, float]:
    dew = state(wanted.fluid, T=(wanted.T_min + wanted.T_max) / 2, Q=1)
    superheat = min((wanted.T_max - wanted.T_min) / 2, wanted.superheat_max or math.inf, 10) / 2
    vapour = state(wanted.fluid, P=dew.P, T=dew.T + superheat)
    return {
        name: significant(float(unit.from_si(vapour[unit.key])), 4)
        for function in functions.fitted.values()
        for name, unit in function.parameters
    }


def _require_properties(wanted: Specification) -> None:
    saturated = state(wanted.fluid, T=wanted.T_min, Q=1)
    if lacking := [key for key in wanted.properties if key not in saturated]:
        raise UnsupportedError(f"{wanted.fluid} has no {PROPERTIES[lacking[0]].name}")


def _why_unmet(functions: Functions, name: str) -> Unmet | None:
    try:
        functions[name]
    except Unmet as cause:
        return cause
    return None


def _first_unmet(functions: Functions, progress: Progress | None = None) -> str | None:
    for done, name in enumerate(functions.names):
        if progress:
            progress(done, len(functions.names))
        if _why_unmet(functions, name):
            return name
    return None


def _refusal(wanted: Specification, unmet: str) -> str:
    def words(each: Specification) -> tuple[str, str]:
        return temperature_words(each.T_min, each.units), temperature_words(each.T_max, each.units)

    cause = "{} cannot be kept within its limit from {} to {}".format(unmet, *words(wanted))
    if wanted.T_max > wanted.extent.T_critical - 1:
        critical = temperature_words(round(wanted.extent.T_critical, 2), wanted.units)
        cause += f", as the critical point of {wanted.judged_as} is at {critical}"
    elif engines_cause := str(_why_unmet(Functions(wanted), unmet)):
        cause += f" ({engines_cause})"
    reachable: Specification | None = wanted
    name: str | None = unmet
    while reachable and name:
        reachable = _narrowed(reachable, name)
        name = _first_unmet(Functions(reachable)) if reachable else None
    if reachable:
        return "{}. This range can be met: --t-min {} --t-max {}".format(cause, *words(reachable))
    cures = ["a wider --tolerance"] * (wanted.share < USUAL_SHARE)
    cures += ["C with --double"] * (not wanted.is_double)
    cures += ["less superheat or subcooling"] * bool(wanted.superheat_max + wanted.subcooling_max)
    return f"{cause}, nor at either end of that range. Try {' or '.join(cures) or 'another range'}"


def _narrowed(wanted: Specification, name: str) -> Specification | None:
    """The widest range in round degrees over which one function is met, with one end kept."""
    top = min(wanted.T_max, wanted.extent.T_critical)
    step = min(1.0, 10.0 ** math.floor(math.log10((top - wanted.T_min) / 10)))
    first, last = (round((T - ZERO_CELSIUS) / step, 6) for T in (wanted.T_min, top))
    inner = np.round(ZERO_CELSIUS + step * np.arange(math.floor(first) + 1, math.ceil(last)), 6)
    cuts: tuple[Callable[[int], Specification], ...] = (
        lambda count: replace(wanted, T_max=float(inner[count])),
        lambda count: replace(wanted, T_min=float(inner[-1 - count])),
    )
    for cut in cuts:
        found, low, high = None, 1, len(inner)
        while low < high:
            middle = (low + high) // 2
            if _why_unmet(Functions(cut(middle)), name) is None:
                found, low = cut(middle), middle + 1
            else:
                high = middle
        if found:
            return found
    return None


def _origin(wanted: Specification) -> Iterator[tuple[str, str]]:
    """The sources, the zero of h and s, and what the engine warns of at the range's corners."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        ends = np.array([wanted.T_min, wanted.T_max])
        corners = [state(wanted.fluid, T=ends, Q=side.quality) for side in (VAPOUR, LIQUID)]
        for side, line in zip((VAPOUR, LIQUID), corners[:], strict=True):
            if depth := wanted.depth(side.region):
                T = line.T + (depth if side is VAPOUR else -depth)
                corners.append(state(wanted.fluid, P=line.P, T=T))
        # Every corner is read, as each may have a warning of its own.
        sources = {key: at.source(key) for key in ("P", *wanted.properties) for at in corners[::-1]}
    yield "Source", sources["P"]
    yield from ((f"Source of the {key}", sources[key]) for key in TRANSPORT if key in sources)
    with warnings.catch_warnings(action="ignore", category=StdpropsWarning):
        zero = reference_of(wanted.fluid, corners[0])
    yield "Reference state", zero
    for warning in {str(each.message): each.message for each in caught}.values():
        warnings.warn(warning, stacklevel=1)
        yield "Caution", str(warning)


def _range(wanted: Specification) -> str:
    unit = wanted.unit("T")
    low, high = (round(T, 9) + 0.0 for T in unit.from_si([wanted.T_min, wanted.T_max]).tolist())
    return (
        f"Saturation temperatures from {low:.6g} to {high:.6g} {unit.text}. Each function accepts "
        "as much more as its argument may be in error, and gives no number beyond that."
    )


def _pressure_words(wanted: Specification) -> str:
    return gauge_note(wanted.units) if SHOW_GAUGE.get() else "Pressures are absolute."


def _accuracy(wanted: Specification) -> str:
    return (
        f"In {64 if wanted.is_double else 32}-bit arithmetic, every value is within "
        f"{100 * wanted.share:g} % of the tolerance of ISO 17584:2005, A.2, from the source, and "
        f"every saturation temperature within {wanted.temperature_limit:g} K. A.2 does not cover "
        f"viscosity or conductivity; the limit for those is {wanted.share:g} %."
    )


def _options(wanted: Specification, prefix: str | None) -> Iterator[str]:
    """Defaults are spelt out where they depend on the fluid."""
    yield f"--t-min={temperature_words(wanted.T_min, wanted.units)}"
    yield f"--t-max={temperature_words(wanted.T_max, wanted.units)}"
    yield from (f"--property={PROPERTIES[key].symbol}" for key in wanted.properties)
    yield from (f"--region={region.replace(' ', '-')}" for region in wanted.regions)
    for side in (VAPOUR, LIQUID):
        if depth := wanted.depth(side.region):
            yield f"--{side.depth}-max={depth:.12g}K"
    if wanted.units != "si":
        yield f"--units={wanted.units}"
    if SHOW_GAUGE.get():
        yield "--gauge"
        if ATMOSPHERE.get() != STANDARD_ATMOSPHERE:
            yield f"--atmosphere={ATMOSPHERE.get():.12g}Pa"
    if wanted.share != USUAL_SHARE:
        yield f"--tolerance={wanted.share!r}"
    if prefix:
        yield f"--name={identifier(prefix)}"
