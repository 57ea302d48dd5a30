"""A certificate's record as JSON. report.schema.json describes the format."""

import io
import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from stdprops.conformance.series import COLUMNS, Check, Series, States

KIND = "stdprops certificate"
FORMAT = 3
SCHEMA = Path(__file__).with_name("report.schema.json")


def encode(record: dict[str, Any]) -> bytes:
    report = {"kind": KIND, "format": FORMAT, **record}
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


def series_records(of_fluid: Iterable[Series]) -> dict[str, Any]:
    stored = [series.as_stored() for series in of_fluid]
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
        "origins": [
            {key: asdict(origin) for key, origin in part.items()}
            for part in (stored[0].origins if stored else ())
        ],
        "states": vars(States.joined(parts).take(used)),
        "series": [
            _series_record(series) | {"at": renumbered[at]}
            for series, at in zip(stored, indices, strict=True)
        ],
    }


def check_record(check: Check) -> dict[str, Any]:
    numbers = {name: getattr(check, name) for name in ("expected", "tolerance", "actual", "offset")}
    return {
        "output": check.output,
        "state": dict(check.state),
        "region": int(check.region),
        "outcome": check.outcome,
        **{name: value if math.isfinite(value) else None for name, value in numbers.items()},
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
