"""Does an implementation conform to ISO 17584? The tests of its Annex A."""

from stdprops.conformance.claim import Claim
from stdprops.conformance.harness import certify
from stdprops.conformance.results import Certificate, FluidResult, Verdict
from stdprops.conformance.series import Check, Outcome

__all__ = ["Certificate", "Check", "Claim", "FluidResult", "Outcome", "Verdict", "certify"]
