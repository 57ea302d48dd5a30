"""A certificate as JSON, and back. report.schema.json describes the format."""

import io
import json
import os
from collections.abc import Iterator
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from stdprops.conformance.claim import Claim
from stdprops.conformance.documents import read_text
from stdprops.conformance.printed import Erratum
from stdprops.conformance.results import Certificate, FluidResult, Gap, Subject
from stdprops.conformance.series import COLUMNS, OUTCOMES, PAIRS, Outcome, Region, Series, States
from stdprops.errors import InputError

KIND = "stdprops certificate"
FORMAT = 1
SCHEMA = Path(__file__).with_name("report.schema.json")
MAX_BYTES = 2**31
# Of each property, every failure is stored and about this many other values.
STORED_VALUES = 4000

_T = TypeVar("_T")


def encode(certificate: Certificate) -> bytes:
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


def _fluid_record(result: FluidResult) -> dict[str, Any]:
    stored = [series.thinned(STORED_VALUES, keep=(Outcome.FAILED,)) for series in result.series]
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
        "claim": result.claim and asdict(result.claim),
        "counts": {outcome: result.count(outcome) for outcome in Outcome},
        "gaps": [asdict(gap) for gap in result.gaps],
        "notes": result.notes,
        "states": {
            column.name: np.concatenate([getattr(part, column.name) for part in parts])[used]
            for column in fields(States)
        },
        "series": [
            _series_record(series) | {"at": renumbered[at]}
            for series, at in zip(stored, indices, strict=True)
        ],
        "other": result.other and _fluid_record(result.other),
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


def load_report(path: str | os.PathLike[str]) -> Certificate:
    """The certificate that `Certificate.write_json` stored."""
    name = repr(os.fspath(path))
    text = read_text(path, MAX_BYTES)
    try:
        report = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not JSON: {error}") from error
    if not isinstance(report, dict) or report.get("kind") != KIND:
        raise InputError(f"{name} is not a report of stdprops certify")
    if report.get("format") != FORMAT:
        found = repr(report.get("format"))[:40]
        raise InputError(f"{name} has format {found}; this stdprops reads format {FORMAT}")
    try:
        return _certificate(report)
    except KeyError as error:
        raise InputError(f"{name} is damaged: {error} is missing") from error
    except (TypeError, ValueError, AttributeError, OverflowError, RecursionError) as error:
        raise InputError(f"{name} is damaged: {error}") from error


def _typed(value: object, kind: type[_T]) -> _T:
    if not isinstance(value, kind):
        raise TypeError(f"found {repr(value)[:40]} in place of a {kind.__name__}")
    return value


def _texts(values: object) -> tuple[str, ...]:
    return tuple(_typed(value, str) for value in _typed(values, list))


def _text_pairs(values: dict[str, object]) -> tuple[tuple[str, str], ...]:
    return tuple((key, _typed(value, str)) for key, value in values.items())


def _claim(record: dict[str, Any] | None) -> Claim | None:
    return None if record is None else Claim(**record)


def _certificate(report: dict[str, Any]) -> Certificate:
    subject = {key: value for key, value in report["subject"].items() if value is not None}
    certificate = Certificate(
        _typed(report["standard"], str),
        Subject(**dict(_text_pairs(subject))),
        tuple(map(_fluid, _typed(report["fluids"], list))),
        _typed(report["created"], str),
        _text_pairs(report["software"]),
        _text_pairs(report["checksums"]),
        _claim(report["claim"]),
        _texts(report["notes"]),
        _typed(report["iso_conformance"], bool),
    )
    if certificate.verdict != report["verdict"]:
        raise ValueError("its verdict does not follow from its fluids")
    return certificate


def _column(
    record: dict[str, Any], name: str, dtype: type, size: int, within: range | None = None
) -> Any:
    column: Any = np.array(_typed(record[name], list), dtype)
    if column.shape != (size,):
        raise ValueError(f"the column {name!r} should have {size} elements")
    if within is not None and ((column < within.start) | (column >= within.stop)).any():
        raise ValueError(f"the column {name!r} holds a number that refers to nothing")
    return column


def _fluid(record: dict[str, Any]) -> FluidResult:
    columns, size = record["states"], len(record["states"]["pair"])
    states = States(
        pair=_column(columns, "pair", np.int8, size, range(len(PAIRS))),
        region=_column(columns, "region", np.int8, size, range(len(Region))),
        row=_column(columns, "row", np.int32, size),
        **{name: _column(columns, name, np.float64, size) for name in ("T", "P", "Q", "Dmolar")},
    )
    gaps = (
        Gap(
            _typed(gap["description"], str),
            *(None if gap[end] is None else float(gap[end]) for end in ("T_from", "T_to")),
        )
        for gap in _typed(record["gaps"], list)
    )
    result = FluidResult(
        _typed(record["fluid"], str),
        _typed(record["clause"], str),
        tuple(_series(series, states) for series in _typed(record["series"], list)),
        _typed(record["basis"], str),
        _claim(record["claim"]),
        tuple(gaps),
        _texts(record["notes"]),
        None if record["other"] is None else _fluid(record["other"]),
    )
    counts = {outcome: result.count(outcome) for outcome in Outcome}
    if (result.verdict, counts) != (record["verdict"], record["counts"]):
        raise ValueError(f"the verdict or the counts of {result.fluid} do not match its values")
    return result


def _series(record: dict[str, Any], states: States) -> Series:
    size, reasons = len(record["at"]), _texts(record["reasons"])
    errata = {
        _typed(entry["position"], int): Erratum(
            _typed(entry["kind"], str),
            _typed(entry["printed"], str),
            entry["corrected"] and _typed(entry["corrected"], str),
        )
        for entry in _typed(record["errata"], list)
    }
    if not all(position in range(size) for position in errata):
        raise ValueError("an erratum refers to no value")
    series = Series(
        _typed(record["output"], str),
        states,
        _column(record, "at", np.int32, size, range(len(states))),
        _column(record, "expected", np.float64, size),
        _column(record, "tolerance", np.float64, size),
        _column(record, "actual", np.float64, size),
        _column(record, "outcome", np.int8, size, range(len(OUTCOMES))),
        _column(record, "reason", np.int32, size, range(-1, len(reasons))),
        _column(record, "within_rounding", np.bool_, size),
        reasons,
        float(record["offset"]),
        errata,
        {Outcome(key): _typed(count, int) for key, count in record["omitted"].items()},
    )
    if not (np.abs(series.signed_ratio[series.has(Outcome.PASSED)]) <= 1).all():
        raise ValueError(f"a value of {series.output} is marked as passed but is out of tolerance")
    return series
