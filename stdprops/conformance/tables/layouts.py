"""From the rows of any layout to states in SI, one fluid at a time."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import accumulate

import numpy as np

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.equations import definition, known_name, unknown
from stdprops.conformance.origins import Origin
from stdprops.conformance.printed import STANDARD, standard_fluids
from stdprops.conformance.reference import extent, standard_values
from stdprops.conformance.series import Mask, States
from stdprops.errors import InputError
from stdprops.sheets import vocabulary
from stdprops.sheets.choices import Account
from stdprops.sheets.columns import Column
from stdprops.sheets.numbers import last_digit
from stdprops.sheets.reader import IntArray, Sheet, list_rows


class Phase(IntEnum):
    """What a table says of a row."""

    UNSTATED = 0
    SINGLE = 1
    LIQUID = 2
    """Saturated or subcooled: the rows around it must tell."""
    VAPOUR = 3
    BUBBLE = 4
    DEW = 5
    CRITICAL = 6
    WET = 7


_PHASE_WORDS = {
    Phase.SINGLE: r"(subcooled|compressed|superheated|supercritical)(liquid|vapou?r|gas|fluid)?"
    r"|single(phase)?",
    Phase.LIQUID: r"l|liq|liquid",
    Phase.VAPOUR: r"v|g|vap|vapou?r|gas",
    Phase.BUBBLE: r"sat(urated)?liq(uid)?|bubble(point)?",
    Phase.DEW: r"sat(urated)?(vap|vapou?r|gas)|dew(point)?",
    Phase.CRITICAL: r"crit(ical)?(point)?",
    Phase.WET: r"(two|2)phase|wet(vapou?r)?",
    Phase.UNSTATED: "|undefined",
}
_SIDES = {vocabulary.LIQUID: Phase.BUBBLE, vocabulary.VAPOUR: Phase.DEW}
_Numbers = dict[Column, FloatArray]


@dataclass(frozen=True)
class Cells:
    """One property at each state, as the table wrote it."""

    written: FloatArray
    origin: Origin

    @property
    def si(self) -> FloatArray:
        return self.origin.to_si(self.written)

    @property
    def rounding(self) -> FloatArray:
        """Half a unit of the last digit, in SI."""
        half = last_digit(self.written) / 2
        if self.origin.reciprocal:
            with np.errstate(all="ignore"):
                return np.abs(self.si * half / self.written)
        return np.abs(half * self.origin.step(self.written))


@dataclass(frozen=True)
class Block:
    """Some states of one fluid. `cells` is keyed by T, P and the properties per mass."""

    fluid: str
    prefix: str
    rows: IntArray
    phases: IntArray
    cells: dict[str, Cells]

    def si(self, key: str) -> FloatArray:
        return self.cells[key].si if key in self.cells else np.full(len(self.rows), np.nan)

    def place(self, chosen: Mask) -> str:
        return self.prefix + list_rows(self.rows[chosen])


def blocks_of(sheet: Sheet, fluids: Sequence[str]) -> Iterator[Block]:
    """The states in a sheet. `fluids` names the fluid, or picks among those in a column."""
    numbers = {c: values for c, values in sheet.numbers.items() if not np.isnan(values).all()}
    for column in (column for column in sheet.numbers if column not in numbers):
        sheet.account.notes.append(f"Empty, so not claimed: {sheet.prefix}{column.place}.")
    phases = _phases(sheet)
    is_wet = phases == Phase.WET
    sheet.leave_out("two-phase", sheet.rows[is_wet])
    blocks = _isobar_blocks if sheet.isobars and sheet.isobars.lines else _panel_blocks
    for fluid, chosen, own in _by_fluid(sheet, numbers, fluids):
        yield from blocks(sheet, fluid, chosen & ~is_wet, own, phases)


def _panel_blocks(
    sheet: Sheet, fluid: str, rows: Mask, numbers: _Numbers, phases: IntArray
) -> Iterator[Block]:
    panels = sorted({column.isobar for column in numbers})
    for panel in panels:
        own = sorted((c for c in numbers if c.isobar == panel), key=lambda c: bool(c.side))
        # The last panel may be shorter, or have nothing but its first column.
        is_filled = np.any([~np.isnan(numbers[c]) for c in own], axis=0) & (len(own) > 1)
        if not (chosen := rows & (is_filled | (len(panels) == 1))).any():
            continue
        for side in [side for side in _SIDES if any(c.side == side for c in own)] or [""]:
            stated = np.where(phases == Phase.CRITICAL, phases, _SIDES[side]) if side else phases
            columns = (column for column in own if column.side in (None, side))
            cells = {c.meaning: _cells(sheet, fluid, c, numbers[c][chosen]) for c in columns}
            block = Block(fluid, sheet.prefix, sheet.rows[chosen], stated[chosen], cells)
            _fill_from_liquid_row(block)
            _fill_merged_cells(block, sheet.account)
            yield block


def _fill_merged_cells(block: Block, account: Account) -> None:
    """An isobar's pressure, or an isotherm's temperature, may stand in its first row only."""
    if not np.isin(block.phases, (Phase.UNSTATED, Phase.SINGLE)).all() or len(block.cells) < 3:
        return
    for key in block.cells.keys() & {"T", "P"}:
        written, origin = block.cells[key].written, block.cells[key].origin
        is_given = ~np.isnan(written)
        if is_given[0] and 2 * is_given.sum() <= len(written):
            written[:] = written[is_given][np.cumsum(is_given) - 1]
            where = f"{block.place(~is_given)}, column {origin.column}"
            account.notes.append(f"Empty, so taken from the cell above: {where}.")


def _by_fluid(
    sheet: Sheet, numbers: _Numbers, fluids: Sequence[str]
) -> Iterator[tuple[str, Mask, _Numbers]]:
    """Each fluid with its rows and its columns."""
    if sheet.fluid:
        yield sheet.fluid, np.ones(len(sheet.rows), bool), numbers
    elif named := dict.fromkeys(column.fluid for column in numbers if column.fluid):
        for name in named:
            own = {c: values for c, values in numbers.items() if c.fluid in (None, name)}
            fluid = known_name(name)
            if fluid and fluid in (fluids or standard_fluids()):
                # A card leaves a fluid's cells empty beyond its critical point.
                filled = np.any([~np.isnan(own[c]) for c in own if c.fluid], axis=0)
                inside = np.maximum.accumulate(filled) & np.maximum.accumulate(filled[::-1])[::-1]
                yield fluid, inside, own
            else:
                count = sum(column.fluid == name for column in numbers)
                reason = "of a fluid that --fluid does not name"
                sheet.account.leave_out(reason, count, f"{sheet.prefix}{name}", "column")
    elif vocabulary.FLUID in sheet.labels:
        yield from ((*each, numbers) for each in _fluid_rows(sheet, fluids).items())


def _isobar_blocks(
    sheet: Sheet, fluid: str, rows: Mask, numbers: _Numbers, phases: IntArray
) -> Iterator[Block]:
    assert sheet.isobars is not None
    pressures, unit = sheet.isobars.at(sheet.rows)
    free = "T" if unit.key == "P" else "P"
    for isobar, pressure in enumerate(pressures.T):
        own = {c.meaning: c for c in numbers if c.meaning == free and c.isobar <= isobar}
        own |= {c.meaning: c for c in numbers if c.isobar == isobar}
        # An isobar leaves the cells below its dew point empty.
        filled = [~np.isnan(numbers[column]) for key, column in own.items() if key != free]
        if not (chosen := rows & np.any(filled, axis=0)).any():
            continue
        cells = {key: _cells(sheet, fluid, c, numbers[c][chosen]) for key, c in own.items()}
        origin = Origin(sheet.name, 0, "", unit.text, unit.scale, unit.offset)
        cells[unit.key] = Cells(pressure[chosen], origin)
        block = Block(fluid, sheet.prefix, sheet.rows[chosen], phases[chosen], cells)
        if (missing := np.isnan(block.si(unit.key))).any():
            raise InputError(f"{block.place(missing)}: no line such as 'P = 1 bar' stands above")
        block.phases[block.phases == Phase.UNSTATED] = Phase.SINGLE
        if "T" in own and (is_sat := np.isin(block.rows, sheet.saturated.get(own["T"], []))).any():
            line = standard_values(fluid, States.given(P=block.si("P"), Q=1.0), ["T"])[1]["T"]
            is_subcooled = (block.si("T") < line).sum() > (block.si("T") > line).sum()
            block.phases[is_sat] = Phase.BUBBLE if is_subcooled else Phase.DEW
        yield block


def _cells(sheet: Sheet, fluid: str, column: Column, written: FloatArray) -> Cells:
    unit = column.unit
    assert unit is not None
    is_density = column.meaning == "Dmass"
    origin = Origin(
        sheet.name,
        column.index + 1,
        column.title,
        unit.text,
        float(unit.scale),
        unit.offset,
        unit.reciprocal and is_density,
        column in sheet.vacuum,
    )
    if unit.key.endswith("molar"):
        mass = extent(fluid).molar_mass
        origin = origin.times(mass if is_density else 1 / mass)
    return Cells(written, origin)


def is_blend(fluid: str) -> bool:
    return len(definition(fluid).components) > 1


def _fill_from_liquid_row(block: Block) -> None:
    """The standard prints what a liquid row and its vapour row share only once."""
    is_liquid = np.isin(block.phases, (Phase.LIQUID, Phase.BUBBLE))
    is_vapour = np.isin(block.phases, (Phase.VAPOUR, Phase.DEW))
    follows = np.r_[False, is_liquid[:-1] & is_vapour[1:]]
    no_T, no_p = np.isnan(block.si("T")), np.isnan(block.si("P"))
    shared = {"T": no_T, "P": no_p}
    if is_blend(block.fluid):
        # Bubble and dew point share only one of the two.
        shared = {"T": no_T & ~no_p, "P": no_p & ~no_T}
        shared["P" if "P" in block.cells else "T"] |= no_T & no_p
    for key in shared.keys() & block.cells.keys():
        written, blank = block.cells[key].written, np.flatnonzero(follows & shared[key])
        written[blank] = written[blank - 1]


def _bad_word(sheet: Sheet, meaning: str, word: str, cause: str) -> InputError:
    row = sheet.rows[sheet.labels[meaning].index(word)]
    place = next(column.place for column in sheet.columns if column.meaning == meaning)
    return InputError(f"{sheet.prefix}row {row}, {place}: {word[:40]!r} {cause}")


def _phases(sheet: Sheet) -> IntArray:
    phases = np.full(len(sheet.rows), Phase.UNSTATED, dtype=np.int64)
    for meaning, read, advice in (
        (vocabulary.PHASE, _phase, "liquid, vapour, subcooled, superheated or supercritical"),
        (
            vocabulary.QUALITY,
            _quality,
            "0 for saturated liquid, 1 for saturated vapour, or nothing",
        ),
    ):
        if words := sheet.labels.get(meaning):
            known = {word: read(word) for word in dict.fromkeys(words)}
            for word in (word for word, phase in known.items() if phase is None):
                cause = f"is no {meaning} that the standard covers; write {advice}"
                raise _bad_word(sheet, meaning, word, cause)
            stated = np.array([known[word] for word in words])
            phases = np.where(stated == Phase.UNSTATED, phases, stated)
    return phases


def _phase(word: str) -> Phase | None:
    letters = re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", word).lower())
    return next((p for p, form in _PHASE_WORDS.items() if re.fullmatch(form, letters)), None)


def _quality(word: str) -> Phase | None:
    try:
        quality = float(word.replace(",", ".") or -1)
    except ValueError:
        return _phase(word)
    if 0 < quality < 1:
        return Phase.WET
    # For a single phase CoolProp gives -1, EES 100 or -100, and REFPROP 998, -998 or 999.
    if quality == -1 or abs(quality) in (100, 998, 999):
        return Phase.UNSTATED
    return {0.0: Phase.BUBBLE, 1.0: Phase.DEW}.get(quality)


def _fluid_rows(sheet: Sheet, fluids: Sequence[str]) -> dict[str, Mask]:
    # A merged cell leaves the name in its first row only.
    labels = sheet.labels[vocabulary.FLUID]
    _, *words = accumulate(labels, lambda above, word: word or above, initial="")
    if not fluids and len(set(words)) == 1 and (only := known_name(words[0])):
        # With one fluid there is nothing to choose, be it the standard's or not.
        fluids = [only]
    chosen = {}
    for word in dict.fromkeys(words):
        name = known_name(word) if word or len(fluids) != 1 else fluids[0]
        if name and name in (fluids or standard_fluids()):
            chosen[word] = name
        elif "&" in word and name is None and not fluids:
            raise _bad_word(sheet, vocabulary.FLUID, word, f"cannot be checked: {unknown(word)}")
        elif not (fluids and word):
            known = ", ".join(standard_fluids())
            cause = f"is no fluid of {STANDARD}; write one of {known}, or choose with --fluid"
            raise _bad_word(sheet, vocabulary.FLUID, word, cause)
    names = np.array([chosen.get(word, "") for word in words], np.object_)
    sheet.leave_out("of other fluids", sheet.rows[names == ""])
    return {name: names == name for name in chosen.values()}
