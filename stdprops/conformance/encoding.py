"""A certificate as JSON. report.schema.json describes the format."""

import io
import json
import math
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from stdprops.conformance.series import COLUMNS, Outcome, Series, States

if TYPE_CHECKING:
    from stdprops.conformance.results import Certificate, FluidResult, Interpolation

KIND = "stdprops certificate"
FORMAT = 3
SCHEMA = Path(__file__).with_name("report.schema.json")


def encode(certificate: "Certificate") -> bytes:
    report = {
        "kind": KIND,
        "format": FORMAT,
        "standard": certificate.standard,
        "iso_conformance": certificate.iso_conformance,
        "verdict": certificate.verdict,
        "subject": asdict(certificate.subject),
        "claim": certificate.claim and asdict(certificate.claim),
        "created": certificate.created,
        "software": dict(certificate.software),
        "checksums": dict(certificate.checksums),
        "notes": certificate.notes,
        "columns": dict(certificate.columns),
        "unjudged": [asdict(each) for each in certificate.unjudged],
        "fluids": [_fluid_record(result) for result in certificate.fluids],
    }
    buffer = io.BytesIO()
    buffer.writelines(piece.encode() for piece in _pieces(report, "\n"))
    buffer.write(b"\n")
    return buffer.getvalue()


def _pieces(value: object, newline: str) -> Iterator[str]:
    """Indented JSON with each column on one line, and only one column at a time as a list."""
    if isinstance(value, np.ndarray):
        finite = np.where(np.isfinite(value), value, np.nan) if value.dtype.kind == "f" else value
        yield json.dumps(finite.tolist(), separators=(",", ":")).replace("NaN", "null")
    elif isinstance(value, dict | list) and value:
        is_object = isinstance(value, dict)
        items = value.items() if isinstance(value, dict) else enumerate(value)
        for index, (key, item) in enumerate(items):
            opening = "," if index else "{" if is_object else "["
            yield f"{opening}{newline} " + (f"{json.dumps(key)}: " if is_object else "")
            yield from _pieces(item, newline + " ")
        yield newline + ("}" if is_object else "]")
    else:
        yield json.dumps(value, allow_nan=False)


def _fluid_record(result: "FluidResult") -> dict[str, Any]:
    stored = [series.as_stored() for series in result.series]
    # Series share their states, unless the result was put together from parts.
    starts: dict[int, int] = {}
    parts = [States.given(T=[], P=[])]
    for series in stored:
        if id(series.states) not in starts:
            starts[id(series.states)] = sum(map(len, parts))
            parts.append(series.states)
    indices = [series.at + starts[id(series.states)] for series in stored]
    used = np.zeros(sum(map(len, parts)), np.bool_)
    for at in indices:
        used[at] = True
    renumbered = np.cumsum(used, dtype=np.int32) - 1
    return {
        "fluid": result.fluid,
        "clause": result.clause,
        "verdict": result.verdict,
        "basis": result.basis,
        "equation": result.equation,
        "claim": result.claim and asdict(result.claim),
        "counts": {outcome: result.count(outcome) for outcome in Outcome},
        "gaps": [asdict(gap) for gap in result.gaps],
        "notes": result.notes,
        "unjudged": [asdict(each) for each in result.unjudged],
        "interpolation": [_interpolation_record(each) for each in result.interpolation],
        "origins": [
            {key: asdict(origin) for key, origin in part.items()}
            for part in (stored[0].origins if stored else ())
        ],
        "states": vars(States.joined(parts).take(used)),
        "series": [
            _series_record(series) | {"at": renumbered[at]}
            for series, at in zip(stored, indices, strict=True)
        ],
        "other": result.other and _fluid_record(result.other),
    }


def _interpolation_record(found: "Interpolation") -> dict[str, Any]:
    worst = found.worst
    numbers = {name: getattr(worst, name) for name in ("expected", "tolerance", "actual", "offset")}
    return vars(found) | {
        "worst": {
            "output": worst.output,
            "state": dict(worst.state),
            "region": int(worst.region),
            "outcome": worst.outcome,
            **{name: value if math.isfinite(value) else None for name, value in numbers.items()},
        }
    }


def _series_record(series: Series) -> dict[str, Any]:
    return {
        "output": series.output,
        "offset": series.offset,
        "omitted": {outcome: count for outcome, count in series.omitted.items() if count},
        "errata": [{"position": at, **asdict(erratum)} for at, erratum in series.errata.items()],
        "reasons": series.reasons,
        **{name: getattr(series, name) for name in COLUMNS},
    }
