"""Measure the transport models against reference values: python -m compat.transport [--chart]."""

import argparse
import csv
import json
import warnings
from collections import defaultdict
from functools import cache, partial
from itertools import compress
from pathlib import Path

import numpy as np

import stdprops
from stdprops import PropsSI
from stdprops.fluids.published import published_library

ROOT = Path(__file__).resolve().parents[1]
REFERENCE = ROOT / "compat" / "transport_reference"
REFRIGERANTS = ["R11", "R12", "R22", "R23", "R32", "R123", "R124", "R125", "R134a", "R143a"]
REFRIGERANTS += ["R152a", "R227ea", "R245fa", "R290", "R600", "R600a", "R717", "R744", "R1270"]
REFRIGERANTS += ["R1234yf", "R1234ze(E)", "R1233zd(E)", "R1336mzz(Z)", "R1224yd(Z)", "Water"]
PROPERTIES = (
    "viscosity_liquid",
    "viscosity_gas",
    "conductivity_liquid",
    "conductivity_gas",
    "surface_tension",
)
# The third difference of the logarithm that a step of 1 % gives.
STEP = 0.02
_IN_TABLES = {"R152a": "R152A", "R227ea": "R227EA", "R290": "n-Propane", "R600": "n-Butane"}
_IN_TABLES |= {"R600a": "IsoButane", "R717": "Ammonia", "R744": "CarbonDioxide"}
_IN_TABLES |= {"R1270": "Propylene", "R1224yd(Z)": "R1224YDZ"}


@cache
def rows_of(name, folder=REFERENCE):
    with (folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def mixture(components, fractions):
    x = np.array(fractions, dtype=float)
    pairs = zip(components, (x / x.sum()).tolist(), strict=True)
    present = {name: share for name, share in pairs if share}
    if len(present) == 1:
        return next(iter(present))
    return "&".join(f"{name}[{share!r}]" for name, share in present.items())


def _deviation(expected, *call, props=PropsSI):
    """In per cent, or NaN for a refusal."""
    try:
        return 100 * (props(*call) / float(expected) - 1)
    except ValueError:
        return np.nan


def state_of(row):
    if row["state"].startswith("Q="):
        return "T", float(row["T_K"]), "Q", float(row["state"][2:])
    return "T", float(row["T_K"]), "P", float(row["p_Pa"])


def pure_deviations(fluid, quantity, props=PropsSI, coldest=0.6):
    """From `coldest` to 0.9 Tc: a fluid's rows go up from 0.5 Tc, or from its triple point."""
    name, T_critical = _IN_TABLES.get(fluid, fluid), PropsSI("Tcrit", fluid)
    key = quantity.removesuffix("_liquid").removesuffix("_gas")
    return np.array(
        [
            _deviation(
                row["value"], key, *state_of(row), fluid if props is PropsSI else name, props=props
            )
            for row in rows_of("pure_saturated")
            if (row["fluid"], row["property"]) == (name, quantity)
            and coldest - 0.005 <= float(row["T_K"]) / T_critical <= 0.905
        ]
    )


def blend_deviations(props=PropsSI, suffix=""):
    """From REFPROP's states, by blend, property and phase."""
    found = defaultdict(list)
    for row in rows_of("blends"):
        if blend := row["blend"]:
            key, phase = row["property"], "liquid" if row["state"] in ("liquid", "Q=0") else "gas"
            call = key, *state_of(row), blend + suffix
            found[blend, key, phase].append(_deviation(row["value"], *call, props=props))
    for row in rows_of("refprop10_states"):
        names = "R32", "R125", "R134a"
        fluid, is_liquid = mixture(names, [row[f"x_{n}"] for n in names]), row["phase"] == "liquid"
        second = ("Q", 0 if is_liquid else 1)
        if "superheated" in row["note"]:
            second = ("P", 1e3 * float(row["p_kPa"]))
        for key, column, unit in (("viscosity", "uPa_s", 1e-6), ("conductivity", "mW_mK", 1e-3)):
            call = key, "T", float(row["T_K"]), *second, fluid
            found[row["note"][:5], key, "liquid" if is_liquid else "gas"].append(
                _deviation(unit * float(row[f"{key}_{column}"]), *call, props=props)
            )
    return dict(sorted(found.items()))


def measured_gas_deviations():
    found = defaultdict(list)
    for row in rows_of("gas_viscosity_measured"):
        fluid = mixture(row["system"].split("&"), row["mole_fractions"].split())
        call = "V", "T", float(row["T_K"]), "P", 1e3 * float(row["p_kPa"]), fluid
        found[row["system"]].append(_deviation(row["viscosity_Pa_s"], *call))
    return found


def measured_tension_deviations():
    found = defaultdict(list)
    for row in rows_of("blends"):
        if row["property"] == "surface_tension":
            fluid = mixture(row["fluids"].split("&"), row["mole_fractions"].split())
            deviation = _deviation(row["value"], "I", *state_of(row), fluid)
            found[row["fluids"]].append(deviation)
            found["all blends"].append(deviation)
    for row in rows_of("surface_tension_pure_measured"):
        call = "I", "T", float(row["T_K"]), "Q", 0, row["fluid"]
        found[row["fluid"]].append(_deviation(row["surface_tension_N_m"], *call))
    return found


def boychuk_deviations():
    """From the unflagged cells of the mixtures, by property and phase."""
    found = defaultdict(list)
    for key, unit in (("viscosity", 1e-6), ("conductivity", 1e-3)):
        for row in rows_of(key, ROOT / "data" / "boychuk" / "tables"):
            if not row["flag"] and 0 < (x := float(row["x1"])) < 1:
                fluid = mixture(row["pair"].split("/"), [x, 1 - x])
                call = "T", float(row["T_K"]), "P", 1e6 * float(row["p_MPa"]), fluid
                phase = "liquid" if PropsSI("D", *call) > 500 else "gas"
                deviation = _deviation(unit * float(row["value"]), key, *call)
                found[key, row["pair"], phase].append(deviation)
    return dict(sorted(found.items()))


def largest_step(logarithms, start, end, points=120):
    """For each row that `logarithms` gives, the largest third difference from start to end.

    A place over STEP is magnified once: there a bend fades, and a step stays.
    """

    def thirds(grid):
        return np.nan_to_num(np.abs(np.diff(logarithms(grid), 3)), nan=0.0)

    grid = np.linspace(start, end, points)
    coarse = thirds(grid)
    for k in np.flatnonzero((coarse > STEP).any(axis=0)):
        # One point more on each side, so that a step at the edge is seen in full.
        around = grid[max(k - 1, 0)], grid[min(k + 4, points - 1)]
        coarse[:, k] = thirds(np.linspace(*around, points)).max(axis=1)
    return coarse.max(axis=1)


def roughness(fluid):
    """By line and property: the largest step, or inf for a hole.

    The lines keep away from the critical point, where conductivity peaks.
    """
    T_min, T_max, T_c, p_c, p_max = PropsSI(["Tmin", "Tmax", "Tcrit", "pcrit", "pmax"], fluid)
    cold, whole = ("T", T_min + 1, 0.93 * T_c), ("T", T_min + 1, T_max)
    lines = {
        "bubble": ("Q", 0, *cold),
        "dew": ("Q", 1, *cold),
        "dense isobar": ("P", min(4 * p_c, p_max), *whole),
        "dilute": ("Dmolar", 1e-9, *whole),
        "isotherm": ("T", min(1.15 * T_c, T_max), "P", 1e3, min(3 * p_c, p_max)),
    }
    holes, found = set(), {}

    def logarithms(title, keys, grid):
        values = PropsSI(["D", "Q", *keys], *lines[title][:3], grid, fluid).T
        is_solved = np.isfinite(values[0]) & ~((values[1] > 0) & (values[1] < 1))
        is_sound = np.isfinite(values[2:]) & (values[2:] > 0)
        holes.update((title, key) for key in compress(keys, (is_solved & ~is_sound).any(axis=1)))
        return np.log(np.where(is_solved & is_sound, values[2:], np.nan))

    for title, line in lines.items():
        keys = "VLI" if title == "bubble" else "VL"
        sizes = largest_step(partial(logarithms, title, keys), *line[3:])
        found |= {(title, key): size for key, size in zip(keys, sizes, strict=True)}
    return found | dict.fromkeys(holes, np.inf)


def _summary(deviations):
    sizes = np.abs(deviations)
    if np.isnan(sizes).all():
        return "none"
    refused = f" ({np.isnan(sizes).sum()} refused)" if np.isnan(sizes).any() else ""
    return f"{np.nanmean(sizes):.1f}/{np.nanmax(sizes):.0f}{refused}"


def chart(path):
    from CoolProp.CoolProp import PropsSI as coolprop
    from matplotlib.figure import Figure

    blends = blend_deviations(), blend_deviations(coolprop, ".mix")
    names = [*REFRIGERANTS, "R407C", "R410A"]
    figure = Figure(figsize=(11, 7), layout="constrained")
    for axes, quantity in zip(figure.subplots(1, 5, sharey=True), PROPERTIES, strict=True):
        sides = ("stdprops", PropsSI, "#1f6fb2", -0.2), ("CoolProp", coolprop, "#e08a1e", 0.2)
        for (label, props, colour, shift), of_blends in zip(sides, blends, strict=True):
            for y, name in enumerate(names):
                if name in REFRIGERANTS:
                    sizes = np.abs(pure_deviations(name, quantity, props))
                else:
                    sizes = np.abs(of_blends.get((name, *quantity.split("_")), []))
                if not len(sizes):
                    axes.text(0.2, y, "no reference", va="center", size=7, color="grey")
                elif np.isnan(sizes).all():
                    axes.text(0.2, y + shift, "no value", va="center", size=7, color=colour)
                else:
                    mean = np.nanmean(sizes)
                    axes.barh(y + shift, mean, 0.4, color=colour, label=None if y else label)
                    if mean > 20:
                        axes.text(19.7, y + shift, f"{mean:.0f}", va="center", ha="right", size=7)
        axes.set(xlim=(0, 20), ylim=(len(names) - 0.4, -0.6), yticks=range(len(names)))
        axes.set_yticklabels(names)
        axes.set_title(quantity.replace("y_", "y, ").replace("_", " ").capitalize(), size=10)
        axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="upper right", frameon=False)
    figure.supxlabel(
        "Mean deviation from REFPROP's values, %. CoolProp's blends are its .mix", size=10
    )
    figure.savefig(path, dpi=90)


def _scan_blends():
    names = json.loads((ROOT / "data" / "library" / "blends.json").read_text(encoding="utf-8"))
    count = 0
    for name in filter(published_library().resolve, names):
        count += 1
        if rough := {line: round(float(x), 3) for line, x in roughness(name).items() if x > STEP}:
            print(name, rough)
    print(count, "blends scanned")


def main():
    parser = argparse.ArgumentParser(prog="python -m compat.transport", description=__doc__)
    parser.add_argument("--chart", action="store_true", help="draw docs/transport.png")
    parser.add_argument("--scan", action="store_true", help="list blends with holes or steps")
    options = parser.parse_args()
    warnings.simplefilter("ignore", stdprops.StdpropsWarning)
    if options.chart:
        return chart(ROOT / "docs" / "transport.png")
    if options.scan:
        return _scan_blends()
    print("Mean/worst deviation in %:", *PROPERTIES)
    for fluid in REFRIGERANTS:
        print(f"{fluid:12}", *(f"{_summary(pure_deviations(fluid, q)):10}" for q in PROPERTIES))
    for measure in (
        blend_deviations,
        measured_gas_deviations,
        measured_tension_deviations,
        boychuk_deviations,
    ):
        print(measure.__name__.replace("_", " "))
        for title, deviations in measure().items():
            print(f"  {title!s:46}{len(deviations):5} {_summary(deviations):10}", end=" ")
            print(f"bias {np.nanmean(deviations):+.1f}")


if __name__ == "__main__":
    main()
