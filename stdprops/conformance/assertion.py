"""Conformance as a test in another project. It needs no plug-in and no particular test runner."""

import os

from stdprops.conformance.claim import Claim, Names
from stdprops.conformance.harness import certify
from stdprops.conformance.reports.remarks import conclusion, remarks
from stdprops.conformance.results import Certificate
from stdprops.errors import InputError
from stdprops.subjects.opening import Implementation


def assert_conforms(
    subject: Implementation | Certificate,
    fluids: Names = None,
    clause: str | None = None,
    *,
    claim: Claim | str | os.PathLike[str] | None = None,
) -> Certificate:
    """Raise an `AssertionError` that says where `subject` falls short, unless it conforms.

    The arguments are those of `certify`, or else one finished certificate, such as a table's.
    A fluid outside the standard must agree with its published equation.
    """
    __tracebackhide__ = True
    if not isinstance(subject, Certificate):
        subject = certify(subject, fluids, clause, claim=claim)
    elif (fluids, clause, claim) != (None, None, None):
        raise InputError("a finished certificate takes no fluids, clause or claim")
    if not subject:
        lines = [
            f"{result.fluid}: {remark}"
            for result in subject.fluids
            if not result.verdict.passes
            for remark in remarks(result)
        ]
        raise AssertionError("\n".join([conclusion(subject), *lines]))
    return subject
