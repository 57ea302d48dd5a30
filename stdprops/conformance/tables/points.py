"""The states to compute, as a table for another program to fill in."""

import os

import numpy as np

from stdprops.conformance.claim import Claim, Names
from stdprops.conformance.clauses import annex_a1
from stdprops.conformance.clauses.between import between_nodes
from stdprops.conformance.clauses.grid import grid
from stdprops.conformance.clauses.values import clause_name
from stdprops.conformance.printed import standard_fluids
from stdprops.conformance.series import Region, States
from stdprops.errors import InputError
from stdprops.quantities import PROPERTIES, quantity
from stdprops.sheets.writing import Cell, write_table

# In K. Coarser than for a program, as someone may have to look through the rows.
_CELL, _LEAST_CELLS = 1.0, 10


def points_table(
    claim: Claim | Names = None, clause: str = "A.2"
) -> tuple[list[str], list[list[Cell]]]:
    """The header and the rows, in SI units, with an empty cell for each value to compute."""
    claim = claim if isinstance(claim, Claim) else Claim(claim)
    fluids = claim.fluids or standard_fluids()
    rows: list[list[Cell]] = []
    if clause_name(clause) == annex_a1.CLAUSE:
        if claim != Claim(claim.fluids):
            raise InputError("A.1 has its own states and properties; choose only the fluids")
        labels, keys = ["fluid"], ["T", "Dmolar", *annex_a1.OUTPUTS]
        for fluid in fluids:
            annex_a1.require_table(fluid)
            states = annex_a1.points(fluid)
            pairs = zip(states.T.tolist(), states.Dmolar.tolist(), strict=True)
            rows += [[fluid, T, density] for T, density in pairs]
    else:
        labels = ["fluid", "phase"]
        keys = list(dict.fromkeys(("T", "P", *(claim.properties or PROPERTIES))))
        for fluid in fluids:
            rows += _grid_rows(fluid, claim, saturated_only=len(keys) == 2)
    header = [*labels, *(f"{quantity(key).symbol} [{quantity(key).unit}]" for key in keys)]
    return header, [row + [None] * (len(header) - len(row)) for row in rows]


def _grid_rows(fluid: str, claim: Claim, saturated_only: bool) -> list[list[Cell]]:
    states = States.joined([grid(fluid, claim), between_nodes(fluid, claim, _CELL, _LEAST_CELLS)])
    # The saturated rows first, and all in order of temperature.
    states = states.take(np.lexsort((states.T, states.region > Region.SATURATED_VAPOUR)))
    rows: list[list[Cell]] = []
    for code, T, p in zip(
        states.region.tolist(), states.T.tolist(), states.P.tolist(), strict=True
    ):
        # The pressure of a saturated state is one of the values to compute.
        if code <= Region.SATURATED_VAPOUR:
            rows.append([fluid, Region(code).label, T, None])
        elif not saturated_only:
            rows.append([fluid, Region(code).label, T, float(f"{p:.9g}")])
    return rows


def write_points(
    path: str | os.PathLike[str], claim: Claim | Names = None, clause: str = "A.2"
) -> int:
    """Write the states of a claim, or of some fluids, as CSV, TSV or xlsx. Gives their number."""
    header, rows = points_table(claim, clause)
    write_table(path, header, rows)
    return len(rows)
