"""ISO 17584:2005, A.1: the values of Annex D, each to one unit of its last digit."""

from dataclasses import replace

import numpy as np

from stdprops.backends.protocol import Backend
from stdprops.conformance.printed import PrintedValue, verification_rows
from stdprops.conformance.results import Check, FluidResult, Outcome
from stdprops.conformance.sampling import Sample, sample

CLAUSE = "A.1"
TABLES_USED = ("verification", "errata")

# For each key: its column in Annex D, and the SI value of that column's unit.
_INPUTS = {"T": ("T_K", 1.0), "Dmolar": ("rho_mol_l", 1e3)}
_OUTPUTS = {
    "P": ("p_MPa", 1e6),
    "Hmolar": ("h_J_mol", 1.0),
    "Smolar": ("s_J_molK", 1.0),
    "Cvmolar": ("cv_J_molK", 1.0),
    "Cpmolar": ("cp_J_molK", 1.0),
    "speed_of_sound": ("w_m_s", 1.0),
}
_DEPEND_ON_REFERENCE_STATE = ("Hmolar", "Smolar")


def judge(backend: Backend, fluid: str) -> FluidResult:
    """Compare `backend` with the table of `fluid`, which is named as the standard names it."""
    rows = [row.values for row in verification_rows() if row.fluid == fluid]
    states = [
        tuple((key, round(row[column].value * unit, 7)) for key, (column, unit) in _INPUTS.items())
        for row in rows
    ]
    inputs = {key: np.array([dict(state)[key] for state in states]) for key in _INPUTS}
    checks: list[Check] = []
    for output, (column, unit) in _OUTPUTS.items():
        answers = zip(states, rows, sample(backend, fluid, output, inputs), strict=True)
        group = [_check(output, state, row[column], unit, got) for state, row, got in answers]
        checks += _allow_offset(group) if output in _DEPEND_ON_REFERENCE_STATE else group
    return FluidResult(fluid, CLAUSE, tuple(checks))


def _check(
    output: str, state: tuple[tuple[str, float], ...], cell: PrintedValue, unit: float, got: Sample
) -> Check:
    check = Check(
        output=output,
        state=state,
        expected=cell.value * unit,
        tolerance=cell.tolerance * unit,
        actual=got.value,
        outcome=got.outcome or Outcome.FAILED,
        erratum=cell.erratum,
        reason=got.reason,
    )
    return _compared(check)


def _compared(check: Check) -> Check:
    if check.reason is not None:
        return check
    return replace(check, outcome=Outcome.PASSED if check.ratio <= 1 else Outcome.FAILED)


def _allow_offset(checks: list[Check]) -> list[Check]:
    """Clause 4.2 permits another reference state, which adds a constant to h and to s.

    The constant is read at the table's first state, a nearly ideal gas. It is not fitted, and it
    counts only if it exceeds the tolerance there and explains failures.
    """
    anchor = checks[0]
    if anchor.reason is not None or anchor.outcome == Outcome.PASSED:
        return checks
    shifted = [_compared(replace(check, offset=anchor.deviation)) for check in checks]
    return min(checks, shifted, key=lambda group: sum(c.outcome == Outcome.FAILED for c in group))
