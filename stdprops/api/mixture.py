"""A mixture given as ``{name: fractions}``, whose composition differs from state to state."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from stdprops.api.working_fluid import route
from stdprops.backends.capabilities import CompiledBackend, LiquidBackend, offers
from stdprops.backends.protocol import FloatArray
from stdprops.engine.layout import MAX_COMPONENTS
from stdprops.errors import InputError, StdpropsError, UnsupportedError
from stdprops.fluids.catalogue import iso17584_catalogue
from stdprops.fluids.composition import mixture_name
from stdprops.fluids.definition import Blend

if TYPE_CHECKING:
    from stdprops.fluids.liquids import Liquid

BASES = ("mole", "mass")


class Mixture(NamedTuple):
    text: str
    """The string of equal mole fractions, which chooses the backend and the model."""
    keys: tuple[str, ...]
    """Under which the fractions stand among the inputs, in the order of the components."""
    by_mass: bool

    def fractions(self, flat: Mapping[str, FloatArray], where: slice) -> FloatArray:
        """A row for each state."""
        return np.stack([flat[key][where] for key in self.keys], axis=1)


def is_by_mass(basis: object) -> bool:
    if not isinstance(basis, str) or basis not in BASES:
        raise InputError(f"basis is 'mole' or 'mass', not {basis!r:.40}")
    return basis == "mass"


def _equimolar(given: list[Any]) -> str:
    if not 1 <= len(given) <= MAX_COMPONENTS:
        raise InputError(
            f"fractions by name take 1 to {MAX_COMPONENTS} components, not {len(given)}"
        )
    for name in given:
        if not isinstance(name, str) or not set(name).isdisjoint("&[]"):
            raise InputError(f"a component is one fluid's name, such as 'R32', not {name!r:.40}")
    prefixes, _, names = zip(*(name.strip().rpartition("::") for name in given), strict=True)
    backends = list({prefix.upper(): prefix for prefix in prefixes if prefix}.values())
    if len(backends) > 1:
        raise InputError(f"a mixture has one backend, not {' and '.join(backends):.80}")
    text = names[0] if len(names) == 1 else mixture_name(names, [1 / len(names)] * len(names))
    return "::".join([*backends, text])


def _require_no_blend(names: Iterable[str]) -> None:
    from stdprops.fluids.published import published_library

    for name in names:
        if isinstance(iso17584_catalogue().find(name) or published_library().find(name), Blend):
            raise InputError(f"{name} is a blend; name its components") from None


def _concentration(text: str, liquid: "Liquid", basis: str | None) -> Mixture:
    if liquid.basis is None or text.endswith("%"):
        raise InputError(f"{text} takes no concentration: name a solution, such as INCOMP::MEG")
    basis = liquid.basis if basis is None else str(basis)
    liquid.on_own_basis(0.0, basis)  # which refuses what it cannot convert
    return Mixture(text, (f"{basis}_fraction[{liquid.name}]",), basis == "mass")


def parse_mixture(fractions: Mapping[str, Any], basis: str | None) -> Mixture:
    text = _equimolar(list(fractions))
    try:
        backend, fluid, _ = route(text)
    except StdpropsError:
        _require_no_blend(fractions)
        raise
    if offers(backend, LiquidBackend):
        return _concentration(text, backend.liquid_of(fluid), basis)
    by_mass = is_by_mass(basis := "mole" if basis is None else basis)
    if not offers(backend, CompiledBackend):
        raise UnsupportedError(
            f"{backend.name} answers for {' and '.join(fractions)}, and takes no fractions by "
            "name; give it a mixture string for each composition"
        )
    components = backend.components_of(fluid)
    if len(components) != len(fractions):
        raise InputError(f"{fluid} is a blend; name its components")
    return Mixture(text, tuple(f"{basis}_fraction[{each.name}]" for each in components), by_mass)
