"""Reading a stored comparison, of either format."""

import json
import math
from typing import Any

from stdprops.comparison.remarks import notes, rows
from stdprops.comparison.results import (
    COMPARISON_FORMAT,
    KIND,
    Comparison,
    Deviation,
    FluidComparison,
    Offset,
    Refusal,
    RoundTrips,
)
from stdprops.conformance.documents import read_text
from stdprops.errors import InputError
from stdprops.subjects.identity import Subject

MAX_BYTES = 64 * 2**20


def stored_json(path: str, kind: str) -> dict[str, Any] | None:
    """None if the file is anything else."""
    try:
        stored = json.loads(read_text(path, MAX_BYTES))
    except (ValueError, RecursionError):
        return None
    return stored if isinstance(stored, dict) and stored.get("kind") == kind else None


def _deviations(stored: dict[str, Any]) -> dict[str, Deviation]:
    """A relative deviation from zero is stored as null."""
    unbounded: dict[str, Any] = dict.fromkeys(("typical", "largest"), math.inf)
    return {
        key: Deviation(**unbounded | {name: x for name, x in each.items() if x is not None})
        for key, each in stored.items()
    }


def _fluid(stored: dict[str, Any]) -> FluidComparison:
    maps = {
        key: [x if x is None else float(x) for x in row]
        for key, row in stored.get("maps", {}).items()
    }
    if maps and any(len(row) != len(maps["T"]) for row in (*maps.values(), maps["pressure"])):
        raise ValueError("its maps differ in length")
    found = FluidComparison(
        str(stored["fluid"]),
        int(stored["states"]),
        _deviations(stored["deviations"]),
        {key: Offset(**each) for key, each in stored["offsets"].items()},
        tuple(Refusal(**each) for each in stored["refusals"]),
        tuple(stored["only_first"]),
        tuple(stored["only_second"]),
        _deviations(stored.get("critical", {})),
        tuple(RoundTrips(**each) for each in stored.get("round_trips", ())),
        maps,
    )
    _ = rows(found), list(notes(found))  # these use every field, and so find one of a wrong type
    return found


def load_comparison(path: str) -> Comparison | None:
    if (stored := stored_json(path, KIND)) is None:
        return None
    if stored.get("format") not in range(1, COMPARISON_FORMAT + 1):
        raise InputError(f"{path!r} is of a format that this version cannot read")
    try:
        first, second = (Subject(**stored[side]) for side in ("first", "second"))
        return Comparison(
            first, second, tuple(map(_fluid, stored["fluids"])), str(stored["created"])
        )
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"{path!r} is a damaged comparison: {error!r}") from error
