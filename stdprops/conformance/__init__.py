"""Does an implementation conform to ISO 17584? The tests of its Annex A."""

from stdprops.conformance.harness import certify
from stdprops.conformance.results import Certificate, Check, FluidResult, Outcome, Verdict

__all__ = ["Certificate", "Check", "FluidResult", "Outcome", "Verdict", "certify"]
