"""What ``stdprops fluids`` says of one of the thesis's fluids."""

from stdprops.backends.boychuk.equations import coefficients
from stdprops.backends.boychuk.fluids import ThesisFluid, densities


def _range(found: ThesisFluid, output: str) -> str:
    """A mixture is held to its components' ranges as well as its own."""
    tables = [coefficients()["pure"][name][output] for name in found.components]
    phase = ""
    if len(tables) == 2:
        pair = coefficients()["mixture"]["/".join(found.components)][output]
        least, most = pair["x1"]
        if not least <= found.fractions[0] <= most:
            return "none: the composition is outside the stated range, so it needs @unchecked"
        tables.append(pair)
        phase = f", {pair['phase']} only" if pair["phase"] in ("gas", "liquid") else ""
    temperatures = [table["T_K"] for table in tables]
    pressures = [table.get("p_MPa") or (0.0, table["p_max_MPa"]) for table in tables]
    T, p = (
        f"{max(low for low, _ in limits):g} to {min(high for _, high in limits):g}"
        for limits in (temperatures, pressures)
    )
    return f"{T} K, {p} MPa{phase}"


def description(found: ThesisFluid, sources: dict[str, str]) -> dict[str, str]:
    definition = densities().catalogue.find(found.thermodynamic)
    return {
        "source": "Boychuk (2017), on ISO 17584 densities",
        "range": "; ".join(f"{output} {_range(found, output)}" for output in sources),
        "aliases": ", ".join(definition.aliases if definition else ()),
        **sources,
    }
