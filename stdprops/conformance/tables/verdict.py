"""`certify_table`: read a user's table, and judge each of its fluids by a clause of Annex A."""

import hashlib
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from stdprops.conformance.claim import Claim, Names
from stdprops.conformance.clauses import annex_a1, annex_a2
from stdprops.conformance.clauses.values import clause_name, either, judge_values
from stdprops.conformance.printed import standard_fluids
from stdprops.conformance.reference import extent
from stdprops.conformance.results import Certificate, FluidResult, Unjudged
from stdprops.conformance.series import Mask, Outcome, States
from stdprops.conformance.tables.interpolation import method_name
from stdprops.conformance.tables.layouts import Block, blocks_of
from stdprops.conformance.tables.parts import joined, origins_of, part_numbers
from stdprops.conformance.tables.rows import judge_rows
from stdprops.conformance.tables.unjudged import unjudged_rows
from stdprops.errors import InputError
from stdprops.quantities import quantity
from stdprops.sheets.choices import Account, Choices, column_choices
from stdprops.sheets.selection import read_sheets
from stdprops.subjects.identity import Subject


def certify_table(
    path: str | os.PathLike[str],
    fluid: Names = None,
    clause: str | None = None,
    *,
    claim: Claim | None = None,
    sheets: Names = None,
    columns: str | Iterable[str] | Mapping[str, str] | None = None,
    atmosphere: float | None = None,
    interpolation: str | None = None,
    product: str | None = None,
    maker: str | None = None,
) -> Certificate:
    """Judge a CSV, TSV or xlsx table by Annex A of ISO 17584:2005, over what it covers.

    `fluid` names the fluid of a table that has no fluid column, or picks among those in one.
    Without a `clause`, A.1 applies to a table of the states of Annex D and A.2 to any other.
    `claim` narrows what is judged, `sheets` picks a workbook's sheets, and `columns` says how to
    read a heading, as in ``{"Druck": "p [bar]"}``. Gauge pressures start from `atmosphere`, in Pa.
    `interpolation`, ``linear`` or ``log``, makes the values between the rows part of the verdict.
    `product` and `maker` head the report, and are by default the claim's.
    """
    clause, file, claim = clause_name(clause), Path(path), claim or Claim()
    fluids = Claim(fluid or claim.fluids).fluids or ()
    product, maker = product or claim.product, maker or claim.maker
    claim = replace(claim, fluids=None, product=product, maker=maker)
    picked = (sheets,) if isinstance(sheets, str) else tuple(sheets or ())
    choices = Choices(fluids, picked, column_choices(columns), atmosphere, standard_fluids())
    account = Account()
    if interpolation := method_name(interpolation):
        if clause == annex_a1.CLAUSE:
            raise InputError("A.1 has its own states, and none between them; interpolate by A.2")
        clause = annex_a2.CLAUSE
    if claim != Claim():
        if clause == annex_a1.CLAUSE:
            raise InputError("A.1 has its own states and properties; choose only the fluids")
        clause = annex_a2.CLAUSE
        account.notes.append(f"Only this part of the table is judged: {claim}.")
    try:
        blocks = _read(file, choices, account)
        with file.open("rb") as content:
            sha256 = hashlib.file_digest(content, "sha256").hexdigest()
        results = [
            _judge(name, blocks.pop(name), clause, claim, interpolation) for name in list(blocks)
        ]
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)!r}: {error.strerror}") from error
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from error
    subject = Subject(file.name, "a table of values", "", kind="table", sha256=sha256)
    subject = replace(subject, product=claim.product, maker=claim.maker)
    certificate = Certificate.issue(subject, results, notes=account.notes)
    unjudged = tuple(Unjudged(*each) for each in account.left_out)
    return replace(certificate, columns=tuple(account.columns), unjudged=unjudged)


def _read(file: Path, choices: Choices, account: Account) -> dict[str, list[Block]]:
    fluids = choices.fluids
    sheets = read_sheets(file, choices, account)
    blocks: dict[str, list[Block]] = {}
    for sheet in sheets:
        for block in blocks_of(sheet, fluids):
            blocks.setdefault(block.fluid, []).append(block)
    if absent := [name for name in fluids if name not in blocks]:
        raise InputError(f"no row is of {' or '.join(absent)}; leave that out of --fluid")
    if not blocks:
        raise InputError("it has no values of a fluid of the standard; name another with --fluid")
    return blocks


def _judge(
    fluid: str, blocks: list[Block], clause: str | None, claim: Claim, interpolation: str | None
) -> FluidResult:
    if clause == annex_a1.CLAUSE:
        return _by_a1(fluid, blocks)
    if clause == annex_a2.CLAUSE or not (is_printed := _in_annex_d(fluid, blocks)).any():
        return judge_rows(fluid, blocks, claim, interpolation)
    by_a1 = _by_a1(fluid, blocks)
    if is_printed.all():
        return by_a1
    by_a2 = judge_rows(fluid, blocks, claim, interpolation)
    # The states of Annex D do not vouch for the other rows of the same table.
    if any((~is_printed[s.at[s.has(Outcome.FAILED)]]).any() for s in by_a2.series):
        return replace(by_a2, other=by_a1)
    return either(by_a1, by_a2)


def _in_annex_d(fluid: str, blocks: list[Block]) -> Mask:
    """Which rows, of all the blocks end to end, are at states of Annex D."""
    points, mass = annex_a1.points(fluid), extent(fluid).molar_mass
    T, density = (np.concatenate([block.si(key) for block in blocks]) for key in ("T", "Dmass"))
    found = np.zeros(len(T), np.bool_)
    for pair in zip(points.T, points.Dmolar * mass, strict=True):
        found |= np.isclose(T, pair[0], 1e-9, 0) & np.isclose(density, pair[1], 1e-9, 0)
    return found


def _by_a1(fluid: str, blocks: list[Block]) -> FluidResult:
    mass, sizes = extent(fluid).molar_mass, [len(block.rows) for block in blocks]
    inputs, values, rounding = [], [], []
    for block in blocks:
        T, density = block.si("T"), block.si("Dmass") / mass
        if (missing := np.isnan(T + density)).any():
            raise InputError(
                f"{block.place(missing)}, column T or rho: no value, but A.1 gives each state by "
                "both; start from the file that 'stdprops points --clause A.1' writes"
            )
        inputs.append({"T": T, "Dmolar": density, "row": block.rows.astype(np.float64)})
        given = {
            key: (block.cells[own], mass if key != own else 1.0)
            for key in annex_a1.OUTPUTS
            if (own := key.replace("molar", "mass")) in block.cells
        }
        values.append({key: cells.si * factor for key, (cells, factor) in given.items()})
        rounding.append({key: cells.rounding * factor for key, (cells, factor) in given.items()})
    states = States.given(**joined(inputs, sizes), part=part_numbers(sizes))
    result = judge_values(
        fluid, states, joined(values, sizes), annex_a1.CLAUSE, joined(rounding, sizes)
    )
    origins, prefixes = origins_of(blocks), [block.prefix for block in blocks]
    is_other = ~_in_annex_d(fluid, blocks)
    unjudged = list(unjudged_rows(states, is_other, {"not in Annex D": is_other}, prefixes))
    listed = {"T", "Dmass", *(key.replace("molar", "mass") for key in annex_a1.OUTPUTS)}
    for block in blocks:
        for key in (key for key in block.cells if key not in listed):
            is_given = ~np.isnan(block.si(key))
            reason = f"of {quantity(key).name}, which Annex D does not list"
            if count := int(is_given.sum()):
                unjudged.append(Unjudged(reason, count, block.place(is_given), "value"))
    series = tuple(replace(each, origins=origins) for each in result.series)
    return replace(result, series=series, unjudged=tuple(unjudged))
