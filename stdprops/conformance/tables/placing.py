"""Which two inputs fix each row: on the saturation line or off it, and by T or by p."""

from dataclasses import dataclass

import numpy as np

from stdprops._support.quantities import quantity
from stdprops.backends.protocol import FloatArray
from stdprops.conformance.clauses.annex_a2 import ZERO_CELSIUS
from stdprops.conformance.equations import in_standard
from stdprops.conformance.printed import saturation_rows
from stdprops.conformance.reference import critical_density, extent, standard_values
from stdprops.conformance.series import Mask, States
from stdprops.conformance.tables.layouts import Block, Phase, is_blend
from stdprops.errors import InputError
from stdprops.sheets.columns import column_place
from stdprops.sheets.numbers import significant_digits
from stdprops.sheets.reader import IntArray

# In K. Finer rounding is well within the tolerance; a coarser T is taken at its word.
_LEAST_T_ROUNDING, _MOST_T_ROUNDING = 0.01, 0.05
_MOST_ROWS = 0.8
# Distances from the saturation line, in ln p.
_ABOUT_THE_LINE, _ON_THE_LINE = 0.1, 0.005
_CRITICAL_T, _CRITICAL_DENSITY = 0.15, 0.01
_SAMPLE = 5000
_OUTSIDE_AT_CRITICAL = ("Cvmass", "Cpmass", "speed_of_sound")


@dataclass(frozen=True)
class Placed:
    """The rows of a block as inputs to the standard's equations and values to judge, in SI."""

    inputs: dict[str, FloatArray]
    """The arguments of `States.given`."""
    values: dict[str, FloatArray]
    rounding: dict[str, FloatArray]
    is_critical: Mask
    empty: dict[str, Mask]
    """For each property, the rows that lack its value."""
    notes: list[str]


def place(block: Block) -> Placed:
    """Give every row of `block` its two inputs. Its other cells are the values to judge."""
    T, p = block.si("T"), block.si("P")
    phases = _settled_phases(block, T, p)
    is_saturated, is_critical = np.isin(phases, (Phase.BUBBLE, Phase.DEW)), phases == Phase.CRITICAL
    by_T = is_saturated & ~np.isnan(T) & (np.isnan(p) | _is_by_temperature(block, phases))
    by_p = is_saturated & ~by_T
    density = block.si("Dmass") / extent(block.fluid).molar_mass
    # A critical point is nominal: its T and p would fix a state of quite another density.
    by_density = ~is_saturated & (is_critical | np.isnan(p)) & ~np.isnan(density)
    _require(block, np.isnan(T) & ~(by_p & ~np.isnan(p)), "T")
    _require(block, np.isnan(p) & ~by_T & ~by_density, "p")
    Q = np.where(is_saturated, phases == Phase.DEW, np.nan)
    is_result = {"T": by_p, "P": by_T | by_density, "Dmass": ~by_density}
    values, rounding, empty = {}, {}, {}
    for key, cells in block.cells.items():
        wanted = is_result.get(key, ~is_critical if key in _OUTSIDE_AT_CRITICAL else True)
        given = np.where(wanted, cells.si, np.nan)
        if not np.isnan(given).all():
            values[key], rounding[key] = given, cells.rounding
        elif not {"T": by_T, "P": by_density}.get(key, np.False_).any():
            continue
        empty[key] = np.isnan(given) & wanted & ~is_critical
    notes = []
    if "T" in values and rounding["T"].max() > _LEAST_T_ROUNDING:
        values["T"][by_p] = _unrounded(block, by_p, Q)
        notes.append(
            f"the saturated rows go by pressure, so up to {_MOST_T_ROUNDING} K of each "
            "temperature is put down to its rounding"
        )
    inputs = {
        "T": np.where(by_p, np.nan, _within_range(block, T)),
        "P": np.where(by_T | by_density, np.nan, p),
        "Q": Q,
        "Dmolar": np.where(by_density, density, np.nan),
        "row": block.rows.astype(np.float64),
    }
    return Placed(inputs, values, rounding, is_critical, empty, notes)


def _require(block: Block, missing: Mask, column: str) -> None:
    if missing.any():
        raise InputError(
            f"{block.place(missing)}, column {column}: no value; a single-phase row needs T and "
            "p, and a saturated row needs one of them and a phase such as 'saturated liquid'; "
            'name a column that was not recognised as in --column "HEADING=p [bar]"'
        )


def _T_rounding(block: Block) -> FloatArray:
    return np.minimum(block.cells["T"].rounding, _MOST_T_ROUNDING)


def _within_range(block: Block, T: FloatArray) -> FloatArray:
    """A temperature that is a limit of the range, but for its rounding, is that limit."""
    limited = np.clip(T, extent(block.fluid).T_min, extent(block.fluid).T_max)
    if np.array_equal(T, limited, equal_nan=True):
        return T
    return np.where(np.abs(limited - T) <= _T_rounding(block) + 1e-9, limited, T)


def _unrounded(block: Block, by_p: Mask, Q: FloatArray) -> FloatArray:
    """Of the temperatures that round to those of a table by pressure, the nearest to the true."""
    T, slack = block.si("T")[by_p], _T_rounding(block)[by_p]
    states = States.given(P=block.si("P")[by_p], Q=Q[by_p])
    error = standard_values(block.fluid, states, ["T"])[1]["T"] - T
    return T + np.clip(np.nan_to_num(error), -slack, slack)


def _critical_density(fluid: str) -> float:
    if not in_standard(fluid):
        return critical_density(fluid)
    row = next(row for row in saturation_rows() if (row.fluid, row.point) == (fluid, "critical"))
    return row.values["rho_kg_m3"].value


def _settled_phases(block: Block, T: FloatArray, p: FloatArray) -> IntArray:
    """Each row as SINGLE, BUBBLE, DEW or CRITICAL."""
    phases = block.phases.copy()
    if (unstated := phases == Phase.UNSTATED).any():
        phases[unstated] = _unstated_phase(block, T[unstated], p[unstated])
    is_bare = np.isin(phases, (Phase.LIQUID, Phase.VAPOUR))
    if is_bare.any():
        is_liquid = phases[is_bare] == Phase.LIQUID
        on_line = _lie_on_line(block.fluid, is_liquid, T[is_bare], p[is_bare])
        on_line |= block.cells.keys() <= {"T", "P"}
        saturated = np.where(is_liquid, Phase.BUBBLE, Phase.DEW)
        phases[is_bare] = np.where(on_line, saturated, Phase.SINGLE)
    is_critical = (
        np.isin(phases, (Phase.BUBBLE, Phase.DEW))
        & (np.abs(T - extent(block.fluid).T_critical) < _CRITICAL_T)
        & np.isclose(block.si("Dmass"), _critical_density(block.fluid), rtol=_CRITICAL_DENSITY)
    )
    return np.where(is_critical, Phase.CRITICAL, phases)


def _unstated_phase(block: Block, T: FloatArray, p: FloatArray) -> Phase:
    is_pressure_table = block.cells.keys() <= {"T", "P"}
    if is_pressure_table and not is_blend(block.fluid):
        return Phase.BUBBLE
    step = len(T) // _SAMPLE + 1
    bubble, dew = (_height(block.fluid, T[::step], p[::step], quality) for quality in (0.0, 1.0))
    on_line = np.fmin(np.abs(bubble), np.abs(dew)) < _ON_THE_LINE
    if is_pressure_table and block.cells.keys() == {"T", "P"}:
        key = "P" if _is_by_temperature(block, np.full(len(block.rows), Phase.DEW)) else "T"
        origin = block.cells[key].origin
        raise InputError(
            f"{block.prefix}{column_place(origin.column - 1, origin.heading)}: {block.fluid} is a "
            "blend, so these may be bubble or dew points, liquid or vapour; say which, as in "
            f'--column "{origin.column}={quantity(key).symbol} dew [{origin.unit}]"'
        )
    if is_pressure_table or on_line.mean() > _MOST_ROWS:
        raise InputError(
            f"{block.place(block.phases == Phase.UNSTATED)}, column phase: these are saturated "
            "states, which may be liquid or vapour; say which in a phase column, or as in "
            '--column "HEADING=p dew [bar]"'
        )
    return Phase.SINGLE


def _height(fluid: str, T: FloatArray, p: FloatArray, Q: FloatArray | float) -> FloatArray:
    """How far above the saturation pressure, in ln p."""
    line = standard_values(fluid, States.given(T=np.nan_to_num(T), Q=Q), ["P"])[1]["P"]
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.log(p / line)


def _lie_on_line(fluid: str, is_liquid: Mask, T: FloatArray, p: FloatArray) -> Mask:
    """Which rows called only "liquid" or "vapour" are saturated.

    Distance alone must not decide: a wrong vapour pressure would pass as a subcooled liquid.
    """
    height = _height(fluid, T, p, np.where(is_liquid, 0.0, 1.0))
    differ, same_T, same_p = is_liquid[1:] != is_liquid[:-1], T[1:] == T[:-1], p[1:] == p[:-1]
    is_on = np.abs(height) < _ON_THE_LINE
    shares = same_T & same_p
    if is_blend(fluid):
        shares |= (same_T | same_p) & is_on[1:] & is_on[:-1]
    is_paired = np.r_[differ & shares, False] | np.r_[False, differ & shares]
    is_open = np.isnan(T) | np.isnan(p)
    if (is_paired | is_open | (np.abs(height) < _ABOUT_THE_LINE)).mean() > _MOST_ROWS:
        return np.ones(len(T), bool)
    return np.asarray(is_paired | is_open | (is_on & (is_liquid == (height < 1e-9))))


def _is_by_temperature(block: Block, phases: IntArray) -> bool:
    """Whether the saturated rows step in T. The other column is then a rounded result."""
    if not {"T", "P"} <= block.cells.keys():
        return "T" in block.cells
    chosen = phases == (Phase.BUBBLE if (phases == Phase.BUBBLE).any() else Phase.DEW)
    chosen &= ~np.isnan(block.si("T") + block.si("P"))
    if not chosen.any():
        return True
    T, p = (block.cells[key].written[chosen][:_SAMPLE] for key in ("T", "P"))
    if abs(evenness := _evenness(T) - _evenness(p)) > 0.25:
        return evenness > 0
    celsius = np.round(block.si("T")[chosen][:_SAMPLE] - ZERO_CELSIUS, 9)
    T_digits = min(significant_digits(T).mean(), significant_digits(celsius).mean())
    if abs(more_digits := significant_digits(p).mean() - T_digits) > 0.25:
        return bool(more_digits > 0)
    return not is_blend(block.fluid)


def _evenness(values: FloatArray) -> float:
    """The share of steps that repeat the step before."""
    steps = np.diff(np.sort(values))
    repeats = np.isclose(steps[1:], steps[:-1], rtol=1e-6, atol=0) & (steps[1:] > 0)
    return float(repeats.mean()) if len(repeats) > 2 else 0.0
