"""A comparison in words, for the terminal and for the page."""

from collections.abc import Iterator

from stdprops.comparison.results import PROPERTIES, FluidComparison, describe_state

HEADINGS = ("Property", "Typical", "Largest", "Unit", "Largest at", "Critical")
EXPLANATION = (
    "Deviations are B less A, without reference-state offsets. Typical is the median size, and "
    "Critical is the largest around the critical point."
)
_REFUSALS_SHOWN = 3


def rows(result: FluidComparison) -> list[tuple[str, ...]]:
    lines: list[tuple[str, ...]] = []
    for key, found in result.deviations.items():
        name, unit, scale = PROPERTIES[key]
        sizes = f"{found.typical / scale:.2g}", f"{found.largest / scale:+.3g}"
        near = f"{result.critical[key].largest / scale:+.3g}" if key in result.critical else ""
        lines.append((name, *sizes, unit, describe_state(found.state), near))
    return lines


def _round_trips(result: FluidComparison, letter: str, side: str) -> Iterator[str]:
    trips = [each for each in result.round_trips if each.side == side]
    names = ["-".join(key[0] for key in each.inputs) for each in trips]
    if sound := [name for name, each in zip(names, trips, strict=True) if not each.example]:
        yield f"{letter} finds its own states again by {', '.join(sound)}."
    for name, each in zip(names, trips, strict=True):
        if each.example:
            counts = f"{each.wrong} wrong and {each.refused} refused of {each.tried}"
            yield f"{letter} by {name}: {counts}, as at {describe_state(each.example)}"


def notes(result: FluidComparison) -> Iterator[str]:
    for key, offset in result.offsets.items():
        name, unit, scale = PROPERTIES[key]
        if size := round(offset.value / scale, 4):
            where = describe_state(offset.state)
            yield f"Reference-state offset in {name}: {size:+.7g} {unit}, read at {where}"
    for letter, side, alone in (
        ("A", "first", result.only_first),
        ("B", "second", result.only_second),
    ):
        yield from _round_trips(result, letter, side)
        if alone:
            yield f"Only {letter} gives {', '.join(PROPERTIES[key].name for key in alone)}."
        if refusals := [refusal for refusal in result.refusals if refusal.side == side]:
            yield f"{letter} refuses {len(refusals)} of the states that the other gives:"
            for refusal in refusals[:_REFUSALS_SHOWN]:
                yield f"  {describe_state(refusal.state)}: {refusal.reason}"
            if len(refusals) > _REFUSALS_SHOWN:
                yield f"  and {len(refusals) - _REFUSALS_SHOWN} more, which --json lists"
