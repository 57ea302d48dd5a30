"""Which model gives a transport property of a fluid, and what is doubtful about it everywhere."""

from itertools import combinations

from stdprops import keys
from stdprops.errors import EstimateWarning
from stdprops.fluids.definition import Fluid, PureFluid
from stdprops.fluids.substance import published_transport

VISCOSITY, CONDUCTIVITY, SURFACE_TENSION = "viscosity", "conductivity", "surface_tension"
PROPERTIES = (VISCOSITY, CONDUCTIVITY, SURFACE_TENSION)
PRANDTL = "Prandtl"

_HANDBOOK = {
    VISCOSITY: "handbook estimate (1.21, 2.22, 2.24)",
    CONDUCTIVITY: "handbook estimate (2.35, 2.41, 2.47)",
    SURFACE_TENSION: "handbook estimate (2.17)",
}
_MIXTURE = {
    VISCOSITY: "entropy scaling of Martinek et al., J. Chem. Eng. Data 70 (2025) 727",
    CONDUCTIVITY: "entropy scaling of Li, Duan and Yang, Ind. Eng. Chem. Res. 63 (2024) 18160",
    SURFACE_TENSION: "mole average at the same reduced density difference",
}
# Beyond these ratios of critical temperature or volume, the mixture model is known to fail.
_UNLIKE_TEMPERATURES, _UNLIKE_VOLUMES = 2.5, 3.6
_TRACE = 1e-3


def parts_of(output: str) -> tuple[str, ...]:
    key = keys.split_side(output)[1]
    return (VISCOSITY, CONDUCTIVITY) if key == PRANDTL else (key,)


def _paper(component: PureFluid, key: str) -> str | None:
    model = getattr(published_transport(component), key)
    return str(model.source) if model else None


def is_handbooks(fluid: Fluid, key: str) -> bool:
    return fluid.pure is not None and _paper(fluid.pure, key) is None


def source_of(fluid: Fluid, output: str) -> str:
    def title(key: str) -> str:
        if fluid.pure:
            return _paper(fluid.pure, key) or _HANDBOOK[key]
        return f"{_MIXTURE[key]}, with each component's own model as its pure limit"

    return " and ".join(dict.fromkeys(map(title, parts_of(output))))


def dispute(fluid: Fluid, key: str) -> str:
    """What the reference values say against a model, in some of its range."""
    models = (
        getattr(published_transport(c), part) for c in fluid.components for part in parts_of(key)
    )
    return "; ".join(dict.fromkeys(filter(None, (getattr(each, "dispute", "") for each in models))))


def shown_name(fluid: Fluid) -> str:
    """Without fractions, so that Python shows a warning once for each line of the caller."""
    return "/".join(each.name for each in fluid.components) if "&" in fluid.name else fluid.name


def _are_unlike(first: PureFluid, second: PureFluid) -> bool:
    temperatures, volumes = (
        first.T_reducing / second.T_reducing,
        first.rho_reducing / second.rho_reducing,
    )
    return (
        # Hydrogen bonds give water's solutions a viscosity above that of either part.
        ("Water" in first.names) != ("Water" in second.names)
        or max(temperatures, 1 / temperatures) > _UNLIKE_TEMPERATURES
        or max(volumes, 1 / volumes) > _UNLIKE_VOLUMES
    )


def standing_doubts(fluid: Fluid, output: str) -> list[Warning]:
    """The warnings that every value of an output has."""
    present = [
        each for each, x in zip(fluid.components, fluid.mole_fractions, strict=True) if x > _TRACE
    ]
    unlike = [f"{a.name} and {b.name}" for a, b in combinations(present, 2) if _are_unlike(a, b)]
    texts = []
    for key in parts_of(output):
        start = f"the {key.replace('_', ' ')} of {shown_name(fluid)}"
        if is_handbooks(fluid, key):
            texts.append(f"{start} comes from: {_HANDBOOK[key]}")
        elif lacking := [each.name for each in present if _paper(each, key) is None]:
            texts.append(f"{start} rests on an estimate for {', '.join(lacking)}")
        if unlike:
            texts.append(
                f"{start} is an estimate: its model fails for components as unlike as {unlike[0]}"
            )
    return list(map(EstimateWarning, texts))
