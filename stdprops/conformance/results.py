"""What a certification found, from single values up to the whole certificate."""

import json
import math
import os
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any

from stdprops.conformance.printed import Erratum
from stdprops.files import write_atomically

REPORT_FORMAT = 1


class Outcome(StrEnum):
    """What became of one value."""

    PASSED = "passed"
    FAILED = "failed"
    REFUSED = "refused"
    """The backend declined this state."""
    UNSUPPORTED = "unsupported"
    """The backend never offers this fluid, property or input pair."""


class Verdict(StrEnum):
    """The judgement on a fluid, or on all of them."""

    CONFORMS = "conforms"
    FAILS = "fails"
    INCOMPLETE = "incomplete"
    """Nothing failed, but some values were not given."""
    UNSUPPORTED = "unsupported"
    """The backend offers none of the values."""


@dataclass(frozen=True)
class Check:
    """One value beside the standard's. Keys are CoolProp's and numbers are SI."""

    output: str
    state: tuple[tuple[str, float], ...]
    """The two inputs, each as a key and a value."""
    expected: float
    tolerance: float
    actual: float
    """As the backend gave it, or NaN."""
    outcome: Outcome
    offset: float = 0.0
    """The part of `actual` that is due to another reference state."""
    erratum: Erratum | None = None
    reason: str | None = None
    """Why there is no value."""

    @property
    def deviation(self) -> float:
        """The signed distance from the standard's value."""
        return self.actual - self.offset - self.expected

    @property
    def ratio(self) -> float:
        """The size of the deviation in tolerances: 1 at most passes. Infinite without a value."""
        return math.inf if math.isnan(self.deviation) else abs(self.deviation) / self.tolerance


@dataclass(frozen=True)
class FluidResult:
    """One fluid, judged by one clause."""

    fluid: str
    clause: str
    checks: tuple[Check, ...]

    def __repr__(self) -> str:
        passed = f"{self.count(Outcome.PASSED)} of {len(self.checks)} passed"
        return f"<FluidResult {self.fluid}, {self.clause}: {self.verdict}, {passed}>"

    def count(self, outcome: Outcome) -> int:
        """The number of values with this outcome."""
        return sum(check.outcome == outcome for check in self.checks)

    @property
    def verdict(self) -> Verdict:
        return _combine(_VERDICT_OF[check.outcome] for check in self.checks)

    @property
    def failures(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if check.outcome == Outcome.FAILED)

    @property
    def worst(self) -> Check | None:
        """The compared value that lies farthest out, relative to its tolerance."""
        return max(self._compared, key=lambda check: check.ratio, default=None)

    @property
    def errata(self) -> tuple[Check, ...]:
        """The compared values to which an erratum applies."""
        return tuple(check for check in self._compared if check.erratum)

    @property
    def offsets(self) -> dict[str, float]:
        """By output, the constant allowed for another reference state."""
        return {check.output: check.offset for check in self.checks if check.offset}

    @property
    def _compared(self) -> list[Check]:
        return [c for c in self.checks if c.outcome in (Outcome.PASSED, Outcome.FAILED)]


@dataclass(frozen=True)
class Subject:
    """The implementation that was judged."""

    name: str
    description: str
    version: str


@dataclass(frozen=True)
class Certificate:
    """The result of `certify`. It is true only if every fluid conforms."""

    standard: str
    subject: Subject
    fluids: tuple[FluidResult, ...]
    created: str
    """The time in UTC, as ISO 8601."""
    software: tuple[tuple[str, str], ...]
    """Names and versions."""
    checksums: tuple[tuple[str, str], ...]
    """The name and SHA-256 of each table used."""

    def __repr__(self) -> str:
        verdicts = ", ".join(f"{result.fluid} {result.verdict}" for result in self.fluids)
        return f"<Certificate of {self.subject.name}, {self.standard}: {verdicts}>"

    def __bool__(self) -> bool:
        return self.conforms

    @property
    def verdict(self) -> Verdict:
        return _combine(result.verdict for result in self.fluids)

    @property
    def conforms(self) -> bool:
        return self.verdict == Verdict.CONFORMS

    def to_json(self) -> str:
        """The report that docs/certify.md describes."""
        report = {
            "kind": "stdprops certificate",
            "format": REPORT_FORMAT,
            "standard": self.standard,
            "verdict": self.verdict,
            "subject": asdict(self.subject),
            "created": self.created,
            "software": dict(self.software),
            "checksums": dict(self.checksums),
            "fluids": [_fluid_record(result) for result in self.fluids],
        }
        return json.dumps(report, indent=2, allow_nan=False) + "\n"

    def write_json(self, path: str | os.PathLike[str]) -> None:
        """Store the report. If that fails, a file already at `path` is left as it was."""
        write_atomically(path, self.to_json())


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
    return verdicts.pop() if len(verdicts) == 1 else Verdict.INCOMPLETE


def _fluid_record(result: FluidResult) -> dict[str, Any]:
    worst = result.worst
    return {
        "fluid": result.fluid,
        "clause": result.clause,
        "verdict": result.verdict,
        "counts": {outcome: result.count(outcome) for outcome in Outcome},
        "offsets": result.offsets,
        "worst": None if worst is None else _check_record(worst),
        "checks": [_check_record(check) for check in result.checks],
    }


def _check_record(check: Check) -> dict[str, Any]:
    # JSON has neither NaN nor infinity.
    actual, ratio = (x if math.isfinite(x) else None for x in (check.actual, check.ratio))
    return asdict(check) | {"state": dict(check.state), "actual": actual, "ratio": ratio}
