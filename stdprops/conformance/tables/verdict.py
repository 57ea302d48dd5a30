"""`certify_table`: read a user's table, and judge each of its fluids by a clause of Annex A."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from stdprops._support.quantities import quantity
from stdprops._support.subject import Subject
from stdprops._support.units import STANDARD_ATMOSPHERE
from stdprops.backends.protocol import FloatArray
from stdprops.conformance.claim import REGIONS, Claim, Names
from stdprops.conformance.clauses import annex_a1, annex_a2
from stdprops.conformance.clauses.values import clause_name, either, judge_values
from stdprops.conformance.equations import authority
from stdprops.conformance.origins import Origin
from stdprops.conformance.printed import standard_fluids
from stdprops.conformance.reference import extent, standard_values
from stdprops.conformance.results import Certificate, FluidResult, Gap, Verdict
from stdprops.conformance.series import Mask, Outcome, Region, Series, States
from stdprops.conformance.tables import coverage
from stdprops.conformance.tables.derived import DERIVED, judge_derived
from stdprops.conformance.tables.layouts import Block, blocks_of
from stdprops.conformance.tables.placing import place
from stdprops.errors import InputError
from stdprops.sheets.choices import Account, Choices, column_choices
from stdprops.sheets.reader import list_rows
from stdprops.sheets.selection import read_sheets


def certify_table(
    path: str | os.PathLike[str],
    fluid: Names = None,
    clause: str | None = None,
    *,
    claim: Claim | None = None,
    sheets: Names = None,
    columns: str | Iterable[str] | Mapping[str, str] | None = None,
    atmosphere: float | None = None,
) -> Certificate:
    """Judge a CSV, TSV or xlsx table by Annex A of ISO 17584:2005, over what it covers.

    `fluid` names the fluid of a table that has no fluid column, or picks among those in one.
    Without a `clause`, A.1 applies to a table of the states of Annex D and A.2 to any other.
    `claim` narrows what is judged, `sheets` picks a workbook's sheets, and `columns` says how to
    read a heading, as in ``{"Druck": "p [bar]"}``. Gauge pressures start from `atmosphere`, in Pa.
    """
    clause, file, claim = clause_name(clause), Path(path), claim or Claim()
    fluids = Claim(fluid or claim.fluids).fluids or ()
    claim = replace(claim, fluids=None)
    picked = (sheets,) if isinstance(sheets, str) else tuple(sheets or ())
    choices = Choices(fluids, picked, column_choices(columns), atmosphere, standard_fluids())
    account = Account()
    if claim != Claim():
        if clause == annex_a1.CLAUSE:
            raise InputError("A.1 has its own states and properties; choose only the fluids")
        clause = annex_a2.CLAUSE
        account.notes.append(f"Only this part of the table is judged: {claim}.")
    try:
        blocks = _read(file, choices, account)
        with file.open("rb") as content:
            sha256 = hashlib.file_digest(content, "sha256").hexdigest()
        results = [_judge(name, blocks.pop(name), clause, claim) for name in list(blocks)]
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)!r}: {error.strerror}") from error
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from error
    subject = Subject(file.name, "a table of values", "", kind="table", sha256=sha256)
    certificate = Certificate.issue(subject, results, notes=account.notes)
    return replace(certificate, columns=tuple(account.columns))


def _read(file: Path, choices: Choices, account: Account) -> dict[str, list[Block]]:
    fluids, notes = choices.fluids, account.notes
    sheets = read_sheets(file, choices, account)
    blocks: dict[str, list[Block]] = {}
    for sheet in sheets:
        for block in blocks_of(sheet, fluids, notes):
            blocks.setdefault(block.fluid, []).append(block)
    if absent := [name for name in fluids if name not in blocks]:
        raise InputError(f"no row is of {' or '.join(absent)}; leave that out of --fluid")
    if not blocks:
        raise InputError("it has no values of a fluid of the standard; name another with --fluid")
    return blocks


def _judge(fluid: str, blocks: list[Block], clause: str | None, claim: Claim) -> FluidResult:
    if clause == annex_a1.CLAUSE:
        return _by_a1(fluid, blocks)
    if clause == annex_a2.CLAUSE or not (share := _share_of_annex_d(fluid, blocks)):
        return _by_a2(fluid, blocks, claim)
    by_a1 = _by_a1(fluid, blocks)
    if share == 1 or by_a1.verdict == Verdict.CONFORMS:
        return by_a1
    return either(by_a1, _by_a2(fluid, blocks, claim))


def _joined(parts: Sequence[Mapping[str, FloatArray]], sizes: list[int]) -> dict[str, FloatArray]:
    """The columns of several blocks end to end, with NaN where a block lacks one."""
    if len(parts) == 1:
        return dict(parts[0])
    return {
        key: np.concatenate(
            [part.get(key, np.full(size, np.nan)) for part, size in zip(parts, sizes, strict=True)]
        )
        for key in dict.fromkeys(key for part in parts for key in part)
    }


def _share_of_annex_d(fluid: str, blocks: list[Block]) -> float:
    """How many of the rows are at states of Annex D, from 0 to 1."""
    points, mass = annex_a1.points(fluid), extent(fluid).molar_mass
    count = 0
    for block in blocks:
        T, density = block.si("T"), block.si("Dmass") / mass
        for pair in zip(points.T, points.Dmolar, strict=True):
            count += int(
                (np.isclose(T, pair[0], 1e-9, 0) & np.isclose(density, pair[1], 1e-9, 0)).sum()
            )
    return count / sum(len(block.rows) for block in blocks)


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
    states = States.given(**_joined(inputs, sizes), part=_parts(sizes))
    result = judge_values(
        fluid, states, _joined(values, sizes), annex_a1.CLAUSE, _joined(rounding, sizes)
    )
    origins = _origins(blocks)
    return replace(result, series=tuple(replace(s, origins=origins) for s in result.series))


def _parts(sizes: list[int]) -> FloatArray:
    return np.repeat(np.arange(len(sizes), dtype=np.float64), sizes)


def _origins(blocks: list[Block]) -> tuple[dict[str, Origin], ...]:
    """Also per mole, which is how Annex D has its values, and a critical row its density."""
    found = []
    for block in blocks:
        mass = extent(block.fluid).molar_mass
        own = {key: cells.origin for key, cells in block.cells.items()}
        for key in [key for key in own if key.endswith("mass") and key.isalpha()]:
            own[key.replace("mass", "molar")] = own[key].times(1 / mass if key == "Dmass" else mass)
        found.append(own)
    return tuple(found)


def _claimed_rows(fluid: str, states: States, claim: Claim) -> Mask:
    if replace(claim, properties=None) == Claim():
        return np.ones(len(states), bool)
    states = standard_values(fluid, states, [])[0]
    # A limit that is a row of the table must hold that row, whatever its unit.
    sides = [claim.covers(states.T * near, states.P * near) for near in (1 - 1e-12, 1, 1 + 1e-12)]
    regions = [REGIONS.index(region) for region in claim.regions or REGIONS]
    return np.asarray(np.any(sides, axis=0) & np.isin(states.region, regions))


def _is_claimed(key: str, claim: Claim) -> bool:
    """A saturation temperature stands for the vapour pressure."""
    own = "P" if key == "T" else DERIVED.get(key, key)
    return claim.properties is None or own in claim.properties


def _gauge_notes(all_series: Iterable[Series]) -> Iterator[str]:
    """The commonest cause of a failed card."""
    for series in all_series:
        if series.output == "P" and series.count(Outcome.FAILED) > len(series) / 2:
            error = (series.actual - series.expected)[series.has(Outcome.FAILED)]
            if abs(abs(median := np.median(error)) / STANDARD_ATMOSPHERE - 1) < 0.1:
                way, kind, unit = (
                    ("low", "gauge", "psig") if median < 0 else ("high", "absolute", "psia")
                )
                yield (
                    f"the pressures are about one atmosphere too {way}; if they are {kind} "
                    f'pressures, say so as in --column "HEADING=p [{unit}]"'
                )


def _by_a2(fluid: str, blocks: list[Block], claim: Claim) -> FluidResult:
    """Empties `blocks`, so that a large table is not held twice."""
    sizes, origins = [len(block.rows) for block in blocks], _origins(blocks)
    prefixes = [block.prefix for block in blocks]
    placed = [place(blocks.pop(0)) for _ in sizes]
    values = _joined([part.values for part in placed], sizes)
    rounding = _joined([part.rounding for part in placed], sizes)
    states = States.given(**_joined([part.inputs for part in placed], sizes), part=_parts(sizes))
    is_critical = np.concatenate([part.is_critical for part in placed])
    claimed = _claimed_rows(fluid, states, claim)
    gaps = [
        Gap(
            f"no {quantity(key).name} in {prefix}{list_rows(part.inputs['row'][lacks].astype(int))}"
        )
        for part, prefix, own in zip(
            placed, prefixes, np.split(claimed, np.cumsum(sizes)[:-1]), strict=True
        )
        for key, empty in part.empty.items()
        if _is_claimed(key, claim) and (lacks := empty & own).any()
    ]
    notes = [note for part in placed for note in part.notes]
    del placed
    values = {key: row for key, row in values.items() if _is_claimed(key, claim)}
    if not claimed.all():
        states, is_critical = states.take(claimed), is_critical[claimed]
        values = {k: row[claimed] for k, row in values.items() if not np.isnan(row[claimed]).all()}
        rounding = {key: row[claimed] for key, row in rounding.items()}
    if not values and claim != Claim():
        raise InputError(f"no value of {fluid} lies within the claim: {claim}")
    for key in claim.properties or ():
        if not any(_is_claimed(own, Claim(properties=key)) for own in values):
            gaps.append(Gap(f"no {quantity(key).name}, which is claimed"))
    derived = {key: row for key, row in values.items() if key in DERIVED}
    direct = {key: row for key, row in values.items() if key not in DERIVED}
    result = judge_values(fluid, states, direct, annex_a2.CLAUSE, rounding)
    series = result.series + (judge_derived(fluid, states, derived, rounding) if derived else ())
    result = replace(result, series=tuple(replace(each, origins=origins) for each in series))
    if not result.series:
        return replace(result, gaps=(Gap("the table has states but no values; fill them in"),))
    states = result.series[0].states
    if (outside := states.region == Region.UNKNOWN).any():
        notes.append(
            f"not judged, as outside {authority(fluid)}'s range: {list_rows(states.row[outside])}"
        )
    notes += _gauge_notes(result.series)
    if not result.total and result.count(Outcome.OUTSIDE):
        gaps.append(
            Gap(f"no value lies within {authority(fluid)}'s range; check the units and the fluid")
        )
    gaps += coverage.wide_steps(fluid, states, values, is_critical & ~np.isnan(states.T))
    return replace(
        result,
        claim=coverage.claim_of(fluid, states, values, is_critical),
        gaps=tuple(dict.fromkeys(gaps)),
        notes=tuple(dict.fromkeys((*result.notes, *notes))),
    )
