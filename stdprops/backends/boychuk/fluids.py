"""Fluid strings: which of the thesis's fluids, and which ``@option`` after it."""

from functools import cache, lru_cache
from typing import NamedTuple

from stdprops.backends.helmholtz.backend import HelmholtzBackend
from stdprops.errors import UnsupportedError, unknown_name
from stdprops.fluids.catalogue import iso17584_catalogue

# In the order of the thesis's pairs.
COMPONENTS = ("R32", "R125", "R134a")
BLENDS = {
    "R410A": "R32[50wt%]&R125[50wt%]",
    "R410B": "R32[45wt%]&R125[55wt%]",
    "R421A": "R125[58wt%]&R134a[42wt%]",
    "R421B": "R125[85wt%]&R134a[15wt%]",
}
OPTIONS = ("direct", "unchecked")


class ThesisFluid(NamedTuple):
    name: str
    thermodynamic: str
    """Its name in the ISO 17584 backend."""
    components: tuple[str, ...]
    fractions: tuple[float, ...]
    direct: bool
    checked: bool


@cache
def densities() -> HelmholtzBackend:
    return HelmholtzBackend("ISO17584", "The equations of ISO 17584:2005", iso17584_catalogue())


@lru_cache(maxsize=1024)
def thesis_fluid(text: str) -> ThesisFluid | None:
    base, *options = (part.strip() for part in text.split("@"))
    options = sorted({option.lower() for option in options})
    for option in options:
        if option not in OPTIONS:
            raise unknown_name("option", option, OPTIONS)
    catalogue = densities().catalogue
    blend = base.upper().removesuffix(".MIX").replace("-", "").replace(" ", "")
    known = catalogue.resolve(base) or catalogue.resolve(BLENDS.get(blend, ""))
    if known is None:
        return None
    fluid = catalogue.fluid(known)
    x = dict(zip((part.name for part in fluid.components), fluid.mole_fractions, strict=True))
    names = tuple(name for name in COMPONENTS if name in x)
    if len(names) != len(x) or len(x) > 2:
        return None
    if "direct" in options and len(x) > 1:
        raise UnsupportedError(f"Boychuk's direct forms are for pure gases, not {base!r}")
    name = "@".join([blend if blend in BLENDS else known, *options])
    fractions = tuple(x[name] for name in names)
    return ThesisFluid(
        name, known, names, fractions, "direct" in options, "unchecked" not in options
    )
