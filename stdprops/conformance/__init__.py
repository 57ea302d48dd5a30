"""Does an implementation conform to ISO 17584? The tests of its Annex A."""

from stdprops.conformance.assertion import assert_conforms
from stdprops.conformance.claim import Claim
from stdprops.conformance.harness import certify
from stdprops.conformance.reports.source_report import SourceReport
from stdprops.conformance.reports.stored import load_report
from stdprops.conformance.results import Certificate, FluidResult, Verdict
from stdprops.conformance.series import Check, Outcome
from stdprops.conformance.sources import certify_source
from stdprops.subjects.command import Command
from stdprops.subjects.hosted import Catalogue, Function

__all__ = [
    "Catalogue",
    "Certificate",
    "Check",
    "Claim",
    "Command",
    "FluidResult",
    "Function",
    "Outcome",
    "SourceReport",
    "Verdict",
    "assert_conforms",
    "certify",
    "certify_source",
    "load_report",
]
