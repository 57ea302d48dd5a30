"""A binary pair from the constants of two refrigerants. compat/README.md states its error."""

from typing import NamedTuple

from stdprops.errors import EstimateWarning
from stdprops.fluids.definition import BinaryPair, Fluid

RULE = "Lemmon and McLinden, IIR Conference, Paderborn (2001)"
# For very unlike fluids the rule falls without bound, and gives no estimate.
LOWEST_ZETA = -150.0


class Constants(NamedTuple):
    T_critical: float
    p_critical: float
    acentric: float
    dipole: float | None
    """In debye. It only puts the two fluids in order."""


def family(name: str) -> str:
    """Of one of the library's refrigerants. Dimethyl ether counts as a hydrocarbon."""
    if name == "CarbonDioxide":
        return "CO2"
    return "halocarbon" if name.startswith(("R", "HFE")) else "hydrocarbon"


def _zeta(first: Constants, second: Constants) -> float:
    ratio = first.T_critical / second.T_critical
    power = ratio * second.p_critical * second.acentric / (first.p_critical * first.acentric)
    return float((40.4 - 25.03 * 2.0**power) / ratio)


def lemmon_mclinden(first: Constants, second: Constants) -> float:
    """zeta in kelvin. The less polar fluid comes first in the rule."""

    def polarity(fluid: Constants) -> tuple[float, float]:
        # Those whose moment we lack are hydrofluorocarbons and the like, most of them near 1.5 D.
        dipole = 1.5 if fluid.dipole is None else fluid.dipole
        return dipole, fluid.p_critical * fluid.acentric / fluid.T_critical

    return _zeta(*sorted((first, second), key=polarity))


def estimated_pair(
    names: tuple[str, str], first: Constants, second: Constants
) -> BinaryPair | None:
    """Each kind of pair has the rule with the fewest large errors on the published ones."""
    families = set(map(family, names))
    if families == {"hydrocarbon"}:
        return BinaryPair(names, "an estimate by the linear rule", 0.0, 0.0, (), is_estimate=True)
    if "halocarbon" not in families or (zeta := lemmon_mclinden(first, second)) < LOWEST_ZETA:
        return None
    return BinaryPair(names, f"an estimate by {RULE}", zeta, 0.0, (), is_estimate=True)


def estimate_warnings(fluid: Fluid) -> list[Warning]:
    """Without fractions in the text, Python shows it once for a sweep of compositions."""
    if not fluid.estimated_pairs:
        return []
    pairs = ", ".join("/".join(pair.components) for pair in fluid.estimated_pairs)
    return [EstimateWarning(f"no published parameters join {pairs}, so they are estimated")]
