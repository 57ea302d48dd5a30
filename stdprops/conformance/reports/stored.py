"""Reading a stored certificate, and checking that it is whole."""

import json
import os
from typing import Any, TypeVar

import numpy as np

from stdprops.conformance.claim import Claim
from stdprops.conformance.documents import read_text
from stdprops.conformance.encoding import FORMAT, KIND
from stdprops.conformance.equations import in_standard
from stdprops.conformance.origins import Origin
from stdprops.conformance.printed import Erratum
from stdprops.conformance.results import Certificate, FluidResult, Gap, Interpolation, Unjudged
from stdprops.conformance.series import OUTCOMES, PAIRS, Check, Outcome, Region, Series, States
from stdprops.errors import InputError
from stdprops.subjects.identity import Subject

MAX_BYTES = 2**31

_T = TypeVar("_T")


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
    if report.get("format") not in range(1, FORMAT + 1):
        found = repr(report.get("format"))[:40]
        raise InputError(f"{name} has format {found}; this stdprops reads formats 1 to {FORMAT}")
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
        columns=_text_pairs(report.get("columns", {})),
        unjudged=_unjudged(report),
    )
    if certificate.verdict != report["verdict"]:
        raise ValueError("its verdict does not follow from its fluids")
    if certificate.iso_conformance and not all(in_standard(r.fluid) for r in certificate.fluids):
        raise ValueError("it declares conformance for a fluid outside the standard")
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


def _origin(record: dict[str, Any]) -> Origin:
    if not float(record["scale"]):
        raise ValueError("a column's unit has no size")
    return Origin(
        _typed(record["sheet"], str),
        _typed(record["column"], int),
        _typed(record["heading"], str),
        _typed(record["unit"], str),
        float(record["scale"]),
        float(record["offset"]),
        _typed(record["reciprocal"], bool),
        _typed(record["vacuum"], bool),
    )


def _unjudged(owner: dict[str, Any]) -> tuple[Unjudged, ...]:
    return tuple(
        Unjudged(
            _typed(record["reason"], str),
            _typed(record["count"], int),
            _typed(record["where"], str),
            _typed(record["unit"], str),
        )
        for record in _typed(owner.get("unjudged", []), list)
    )


def _interpolation(record: dict[str, Any]) -> Interpolation:
    value, sufficient = record["worst"], record["sufficient_step"]
    expected, tolerance, actual, offset = np.array(
        [value[name] for name in ("expected", "tolerance", "actual", "offset")], np.float64
    ).tolist()
    worst = Check(
        _typed(value["output"], str),
        tuple((key, float(number)) for key, number in value["state"].items()),
        expected,
        tolerance,
        actual,
        Outcome(value["outcome"]),
        offset,
        region=Region(value["region"]),
    )
    if worst.outcome == Outcome.PASSED and worst.ratio > 1:
        raise ValueError("an interpolated value is marked as passed but is out of tolerance")
    return Interpolation(
        _typed(record["method"], str),
        worst,
        _typed(record["line"], str),
        float(record["step"]),
        None if sufficient is None else float(sufficient),
        _typed(record["step_key"], str),
        _typed(record["is_judged"], bool),
    )


def _fluid(record: dict[str, Any]) -> FluidResult:
    columns, size = record["states"], len(record["states"]["pair"])
    # Format 1 does not say where in a table a value stands.
    columns = {"part": [0] * size} | columns
    origins = tuple(
        {key: _origin(origin) for key, origin in part.items()} for part in record.get("origins", [])
    )
    states = States(
        part=_column(columns, "part", np.int32, size, range(len(origins) or 1)),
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
        tuple(_series(series, states, origins) for series in _typed(record["series"], list)),
        _typed(record["basis"], str),
        _claim(record["claim"]),
        tuple(gaps),
        _texts(record["notes"]),
        None if record["other"] is None else _fluid(record["other"]),
        equation=_typed(record.get("equation", ""), str),
        unjudged=_unjudged(record),
        interpolation=tuple(map(_interpolation, _typed(record.get("interpolation", []), list))),
    )
    counts = {outcome: result.count(outcome) for outcome in Outcome}
    if (result.verdict, counts) != (record["verdict"], record["counts"]):
        raise ValueError(f"the verdict or the counts of {result.fluid} do not match its values")
    return result


def _series(
    record: dict[str, Any], states: States, origins: tuple[dict[str, Origin], ...]
) -> Series:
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
        origins,
    )
    if not (np.abs(series.signed_ratio[series.has(Outcome.PASSED)]) <= 1).all():
        raise ValueError(f"a value of {series.output} is marked as passed but is out of tolerance")
    return series
