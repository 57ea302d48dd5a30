"""``stdprops cycle``."""

from typing import Any

import click

from stdprops.cli.cycle_options import build_cycle, cycle_options
from stdprops.cli.measure_options import (
    atmosphere_option,
    fluid_name,
    gauge_option,
    reference_option,
    reference_state,
    report_in,
    say,
    units_option,
    words_of,
)
from stdprops.errors import InputError, StdpropsError, UnknownNameError


@click.command()
@click.argument("fluids", metavar="FLUID...", nargs=-1, required=True)
@cycle_options
@click.option("--capacity", metavar="Q", help="The cooling capacity, as in 10kW or 3TR.")
@click.option("--heating-capacity", metavar="Q", help="In place of --capacity, for a heat pump.")
@click.option("--displacement", metavar="V", help="In place of a capacity, as in 12m3/h or 7cfm.")
@units_option("eng")
@gauge_option
@atmosphere_option
@reference_option
@click.option(
    "--output",
    "paths",
    multiple=True,
    metavar="FILE",
    type=click.Path(dir_okay=False, readable=False),
    help="Also write a .json, .csv, .tsv or .xlsx file; repeat for more.",
)
def cycle(
    fluids: tuple[str, ...],
    capacity: str | None,
    heating_capacity: str | None,
    displacement: str | None,
    units: str,
    reference: str | None,
    paths: tuple[str, ...],
    **conditions: Any,
) -> None:
    """Compare refrigerants in a single-stage cycle.

    The exit status is 1 if some of the fluids cannot run the cycle, and 2 if none can.

    \b
    Examples:
      stdprops cycle R290 R454B R410A --evaporating -7C --condensing 55C
      stdprops cycle R744 --evaporating -5C --condensing best --outlet 35C --capacity 10kW
    """
    from stdprops._support.files import write_atomically
    from stdprops.cycles.sizes import read_capacity, read_displacement
    from stdprops.presentation.cycle_report import Comparison, with_facts
    from stdprops.sheets.writing import write_table

    for path in paths:
        if not path.lower().endswith((".json", ".csv", ".tsv", ".xlsx")):
            raise InputError(f"cannot write {path!r}: end the name in .json, .csv, .tsv or .xlsx")
    report_in(units)
    context = click.get_current_context()
    chosen = build_cycle(conditions)
    cooling, heating = (
        None if q is None else read_capacity(q) for q in (capacity, heating_capacity)
    )
    swept = None if displacement is None else read_displacement(displacement)
    records, errors = [], {}
    for fluid in dict.fromkeys(map(fluid_name, fluids)):
        try:
            with reference_state(fluid, reference):
                found = chosen.performance(
                    fluid, cooling_capacity=cooling, heating_capacity=heating, displacement=swept
                )
                records.append(with_facts(found))
        except UnknownNameError:
            raise
        except StdpropsError as error:
            errors[fluid] = error
    if not records:
        raise next(iter(errors.values()))
    failures = {fluid: words_of(error, context) for fluid, error in errors.items()}
    comparison = Comparison(chosen, records, failures, reference and reference.upper())
    for path in paths:
        if path.lower().endswith(".json"):
            write_atomically(path, comparison.as_json())
        else:
            write_table(path, *comparison.as_table(units))
    say(comparison.as_text(units))
    context.exit(1 if failures else 0)
