"""Write the table of compat/README.md: ``python -m compat.departures``."""

from pathlib import Path

from CoolProp import CoolProp

from stdprops import PropsSI
from stdprops._support.files import write_atomically
from stdprops.comparison.compare import compare
from stdprops.comparison.results import PROPERTIES
from stdprops.conformance.printed import standard_fluids

PAGE = Path(__file__).with_name("README.md")
START, END = "<!-- python -m compat.departures -->\n", "<!-- end -->\n"
COLUMNS = ("P", "Dmass", "Hmass", "Cpmass", "speed_of_sound")
# Below this a figure shows only rounding, which differs between processors.
FLOOR = 0.001


def is_pure(fluid):
    return CoolProp.get_fluid_param_string(fluid, "pure") == "true"


def why(result):
    """The cause, from what CoolProp says of its own model and from what was measured."""
    fluid = result.fluid
    agrees = all(abs(result.deviations[key].largest) < 1e-4 for key in ("P", "Dmass", "Cpmass"))
    if fluid.endswith(".mix"):
        ppm = 1e6 * (CoolProp.PropsSI("gas_constant", fluid) / PropsSI("gas_constant", fluid) - 1)
        return f"A true mixture, with another zero of h and s; gas constant {ppm:+.1f} ppm"
    paper = CoolProp.get_BibTeXKey(fluid, "EOS")
    if not is_pure(fluid):
        return f"A pseudo-pure fit in place of the mixture model (`{paper}`)"
    return f"{'The same' if agrees else 'Another'} equation (`{paper}`)"


def size(value):
    return "0" if abs(value) < FLOOR else f"{float(f'{abs(value):.2g}'):g}"


def row(result):
    cells = [result.fluid]
    for key in COLUMNS:
        found, scale = result.deviations[key], PROPERTIES[key].scale
        typical, largest = size(found.typical / scale), size(found.largest / scale)
        cells.append("0" if largest == "0" else f"{typical} / {largest}")
    offsets = [round(result.offsets[key].value / 1e3, 3) for key in ("Hmass", "Smass")]
    cells.append(", ".join(f"{value:+.3f}" if value else "0" for value in offsets))
    cells.append(str(sum(refusal.side == "second" for refusal in result.refusals)))
    return [*cells, why(result)]


def table():
    plain = standard_fluids()
    fluids = [*plain, *(f"{name}.mix" for name in plain if not is_pure(name))]
    measured = [f"{PROPERTIES[key].name}, {PROPERTIES[key].unit}" for key in COLUMNS]
    header = ["Name in CoolProp", *measured, "offset in h, s", "refused", "why"]
    rows = map(row, compare("ISO17584", "CoolProp", fluids).fluids)
    return "".join(f"| {' | '.join(cells)} |\n" for cells in (header, ["---"] * len(header), *rows))


def main():
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(START)
    caption = f"Measured with CoolProp {CoolProp.get_global_param_string('version')}.\n"
    write_atomically(PAGE, f"{before}{START}\n{table()}\n{caption}{END}{rest.partition(END)[2]}")


if __name__ == "__main__":
    main()
