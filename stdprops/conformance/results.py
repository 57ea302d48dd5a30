"""What a certification found, from one fluid up to the whole certificate."""

import os
import platform
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from enum import StrEnum
from typing import Any

import numpy as np

from stdprops._support.files import write_atomically
from stdprops._support.version import __version__
from stdprops.conformance import equations
from stdprops.conformance.claim import Claim
from stdprops.conformance.encoding import check_record, encode, series_records
from stdprops.conformance.printed import STANDARD, data_checksums
from stdprops.conformance.series import OUTCOMES, Check, Checks, Outcome, Series
from stdprops.subjects.identity import Subject


class Verdict(StrEnum):
    """The judgement on a fluid, or on all of them."""

    CONFORMS = "conforms"
    FAILS = "fails"
    INCOMPLETE = "incomplete"
    """Nothing failed, but some values were not given."""
    UNSUPPORTED = "unsupported"
    """The backend offers none of the values."""
    AGREES = "agrees"
    """Every value passed, but against a published equation: this is no conformance."""

    @property
    def passes(self) -> bool:
        return self in (Verdict.CONFORMS, Verdict.AGREES)


@dataclass(frozen=True)
class Gap:
    """A part of the claim without values. It leaves the result incomplete."""

    description: str
    T_from: float | None = None
    T_to: float | None = None


@dataclass(frozen=True)
class Unjudged:
    """Part of a table that counts neither for nor against it."""

    reason: str
    count: int
    where: str
    """Which rows, cells or sheets, in words."""
    unit: str = "row"
    """What is counted, in the singular."""


@dataclass(frozen=True)
class Interpolation:
    """How well one property can be interpolated between the rows of a table."""

    method: str
    """``linear`` or ``log``."""
    worst: Check
    """The interpolated value that lies farthest out."""
    line: str
    """The saturation line or isobar of that value, in words."""
    step: float
    """Between the rows on either side of it, in the SI unit of `step_key`."""
    sufficient_step: float | None
    """The step that would meet the tolerance everywhere. None if no finer step would help."""
    step_key: str
    is_judged: bool
    """Whether it is part of the verdict."""


@dataclass(frozen=True, eq=False)
class FluidResult:
    """One fluid, judged by one clause."""

    fluid: str
    clause: str
    series: tuple[Series, ...]
    basis: str = ""
    """What the values were compared with, in words."""
    claim: Claim | None = None
    """What was claimed for this fluid, with the defaults filled in. None under A.1."""
    gaps: tuple[Gap, ...] = ()
    notes: tuple[str, ...] = ()
    other: "FluidResult | None" = None
    """The result by the other clause, where either would do and this one decided."""
    equation: str = ""
    """For a fluid outside the standard, the papers that it was compared with."""
    unjudged: tuple[Unjudged, ...] = ()
    interpolation: tuple[Interpolation, ...] = ()
    """For a table: one for each property."""

    def __repr__(self) -> str:
        passed = f"{self.count(Outcome.PASSED)} of {self.total} passed"
        return f"<FluidResult {self.fluid}, {self.clause}: {self.verdict}, {passed}>"

    def count(self, outcome: Outcome) -> int:
        """The number of values with this outcome."""
        return sum(series.count(outcome) for series in self.series)

    @property
    def total(self) -> int:
        """The number of values, less those outside the standard."""
        return sum(self.count(outcome) for outcome in _VERDICT_OF)

    @property
    def verdict(self) -> Verdict:
        found = [verdict for outcome, verdict in _VERDICT_OF.items() if self.count(outcome)]
        if any(i.is_judged and i.worst.outcome == Outcome.FAILED for i in self.interpolation):
            found.append(Verdict.FAILS)
        verdict = _combine([*found, Verdict.INCOMPLETE] if self.gaps else found)
        return Verdict.AGREES if self.equation and verdict.passes else verdict

    def having(self, *outcomes: Outcome) -> Sequence[Check]:
        """The values with one of these outcomes."""
        return Checks(self.series, outcomes)

    @property
    def checks(self) -> Sequence[Check]:
        return self.having(*OUTCOMES)

    @property
    def failures(self) -> Sequence[Check]:
        return self.having(Outcome.FAILED)

    @property
    def worst(self) -> Check | None:
        """The compared value that lies farthest out, relative to its tolerance."""
        checks = (series.worst for series in self.series if series.worst)
        return max(checks, key=lambda check: check.ratio, default=None)

    @property
    def errata(self) -> tuple[Check, ...]:
        """The compared values to which an erratum applies."""
        checks = (series.check(position) for series in self.series for position in series.errata)
        return tuple(c for c in checks if c.outcome in (Outcome.PASSED, Outcome.FAILED))

    @property
    def offsets(self) -> dict[str, float]:
        """By output, the constant allowed for another reference state."""
        return {series.output: series.offset for series in self.series if series.offset}


@dataclass(frozen=True, eq=False)
class Certificate:
    """The result of `certify`. It is true only if every fluid conforms or agrees."""

    standard: str
    subject: Subject
    fluids: tuple[FluidResult, ...]
    created: str
    """The time in UTC, as ISO 8601."""
    software: tuple[tuple[str, str], ...]
    """Names and versions."""
    checksums: tuple[tuple[str, str], ...]
    """The name and SHA-256 of the data used."""
    claim: Claim | None = None
    """As it was made. Each fluid has its own, with the defaults filled in."""
    notes: tuple[str, ...] = ()
    iso_conformance: bool = True
    """False where no conformance is declared, as when a fluid is outside the standard."""
    columns: tuple[tuple[str, str], ...] = ()
    """For a table: each column, and how it was read."""
    unjudged: tuple[Unjudged, ...] = ()
    """What was left out of a table before its fluids were judged. Each fluid lists its own."""

    @classmethod
    def issue(
        cls,
        subject: Subject,
        fluids: Iterable[FluidResult],
        claim: Claim | None = None,
        notes: Iterable[str] = (),
    ) -> "Certificate":
        """A certificate under ISO 17584, with the time, the versions and the data's checksums."""
        software = (
            ("stdprops", __version__),
            ("python", platform.python_version()),
            ("numpy", np.__version__),
        )
        created = datetime.now(UTC).isoformat(timespec="seconds")
        results = tuple(fluids)
        others = [result.fluid for result in results if result.equation]
        checksums = (*data_checksums(), *((name, equations.checksum(name)) for name in others))
        return cls(
            STANDARD, subject, results, created, software, checksums, claim, (*notes,), not others
        )

    def __repr__(self) -> str:
        verdicts = ", ".join(f"{result.fluid} {result.verdict}" for result in self.fluids)
        return f"<Certificate of {self.subject.name}, {self.standard}: {verdicts}>"

    def __bool__(self) -> bool:
        return self.verdict.passes

    @property
    def verdict(self) -> Verdict:
        return _combine(result.verdict for result in self.fluids)

    @property
    def conforms(self) -> bool:
        """Never true if a fluid is outside the standard."""
        return self.verdict == Verdict.CONFORMS

    def to_json(self) -> str:
        """The report that docs/certify.md describes."""
        return encode(_record(self)).decode()

    def write_json(self, path: str | os.PathLike[str]) -> None:
        """Store the report. If that fails, a file already at `path` is left as it was."""
        write_atomically(path, encode(_record(self)))


def _record(certificate: Certificate) -> dict[str, Any]:
    return {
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


def _fluid_record(result: FluidResult) -> dict[str, Any]:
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
        "interpolation": [vars(i) | {"worst": check_record(i.worst)} for i in result.interpolation],
        **series_records(result.series),
        "other": result.other and _fluid_record(result.other),
    }


_VERDICT_OF = {
    Outcome.PASSED: Verdict.CONFORMS,
    Outcome.FAILED: Verdict.FAILS,
    Outcome.REFUSED: Verdict.INCOMPLETE,
    Outcome.UNSUPPORTED: Verdict.UNSUPPORTED,
}


def _combine(parts: Iterable[Verdict]) -> Verdict:
    verdicts = set(parts)
    if Verdict.FAILS in verdicts:
        return Verdict.FAILS
    if verdicts == {Verdict.CONFORMS, Verdict.AGREES}:
        return Verdict.AGREES
    return verdicts.pop() if len(verdicts) == 1 else Verdict.INCOMPLETE
