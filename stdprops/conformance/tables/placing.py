"""Which two inputs fix each row: on the saturation line or off it, and by T or by p."""

from dataclasses import dataclass

import numpy as np

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.clauses.annex_a2 import ZERO_CELSIUS
from stdprops.conformance.equations import in_standard
from stdprops.conformance.printed import saturation_rows
from stdprops.conformance.reference import critical_density, extent, standard_values
from stdprops.conformance.series import Mask, States
from stdprops.conformance.tables.layouts import Block, Phase, is_blend
from stdprops.errors import InputError
from stdprops.quantities import quantity
from stdprops.sheets.header import column_place
from stdprops.sheets.numbers import significant_digits
from stdprops.sheets.reader import IntArray

# In K. Finer rounding is well within the tolerance; a coarser T is taken at its word.
_LEAST_T_ROUNDING, _MOST_T_ROUNDING = 0.01, 0.05
# Relative. A coarser pressure is taken at its word.
_MOST_P_ROUNDING = 5e-4
_MOST_ROWS = 0.8
# Distances from the saturation line, in ln p. The last is the tolerance of a vapour pressure.
_ABOUT_THE_LINE, _ON_THE_LINE, _WITHIN_TOLERANCE = 0.1, 0.005, 0.002
_ABOVE_CRITICAL_T, _CRITICAL_DENSITY = 0.15, 0.01
_SAMPLE = 5000
_OUTSIDE_AT_CRITICAL = ("Cvmass", "Cpmass", "speed_of_sound")


@dataclass(frozen=True)
class Placed:
    """The rows of a block as inputs to the standard's equations and values to judge, in SI."""

    inputs: dict[str, FloatArray]
    """The arguments of `States.given`."""
    values: dict[str, FloatArray]
    rounding: dict[str, FloatArray]
    state_rounding: dict[str, FloatArray]
    """Of T and P, where they fix the row and may be rounded."""
    is_critical: Mask
    ends_isobar: Mask
    """Rows of a single-phase table that are saturated, but for their rounding."""
    empty: dict[str, Mask]
    """For each property, the rows that lack its value."""
    at_critical: int
    """How many values the standard leaves out at the critical point."""


def place(block: Block) -> Placed:
    """Give every row of `block` its two inputs. Its other cells are the values to judge."""
    T, p = block.si("T"), block.si("P")
    phases = _settled_phases(block, T, p)
    is_saturated, is_critical = np.isin(phases, (Phase.BUBBLE, Phase.DEW)), phases == Phase.CRITICAL
    by_T = is_saturated & ~np.isnan(T) & (np.isnan(p) | _is_by_temperature(block, phases))
    Q = np.where(is_saturated, phases == Phase.DEW, _isobar_ends(block, phases == Phase.SINGLE))
    by_T ^= _has_only_the_other_on_line(block, by_T, np.where(is_saturated, Q, np.nan))
    ends_isobar, by_p = ~is_saturated & ~np.isnan(Q), ~np.isnan(Q) & ~by_T
    density = block.si("Dmass")
    # A critical point is nominal: its T and p would fix a state of quite another density.
    by_density = ~is_saturated & (is_critical | np.isnan(p)) & ~np.isnan(density)
    if (is_critical & by_density).any():
        density[is_critical & by_density] = _critical_density(block)[is_critical & by_density]
    _require(block, np.isnan(T) & ~(by_p & ~np.isnan(p)), "T")
    _require(block, np.isnan(p) & ~by_T & ~by_density, "p")
    is_result = {"T": by_p, "P": by_T | by_density, "Dmass": ~by_density | is_critical}
    values, rounding, empty, at_critical = {}, {}, {}, 0
    for key, cells in block.cells.items():
        wanted = is_result.get(key, True)
        if key in _OUTSIDE_AT_CRITICAL:
            wanted = ~is_critical
            at_critical += int(np.count_nonzero(~np.isnan(cells.written[is_critical])))
        given = np.where(wanted, cells.si, np.nan)
        if not np.isnan(given).all():
            values[key], rounding[key] = given, cells.rounding
        elif not {"T": by_T, "P": by_density}.get(key, np.False_).any():
            continue
        empty[key] = np.isnan(given) & wanted & ~is_critical
    inputs = {
        "T": np.where(by_p, np.nan, _within_range(block, T)),
        "P": np.where(by_T | by_density, np.nan, p),
        "Q": Q,
        "Dmolar": np.where(by_density, density / extent(block.fluid).molar_mass, np.nan),
        "row": block.rows.astype(np.float64),
    }
    state_rounding = {
        key: np.where(np.isnan(inputs[key]), 0.0, _fine_rounding(block, key)) for key in ("T", "P")
    }
    return Placed(
        inputs, values, rounding, state_rounding, is_critical, ends_isobar, empty, at_critical
    )


def least_T_tolerance(rounding: FloatArray) -> FloatArray:
    """A saturation temperature with one decimal passes if it is rounded rightly."""
    has_one_decimal = (rounding > _LEAST_T_ROUNDING) & (rounding <= _MOST_T_ROUNDING * (1 + 1e-9))
    return np.where(has_one_decimal, rounding, 0.0)


def _fine_rounding(block: Block, key: str) -> FloatArray:
    """Zero for a round number, such as 5 °C or 2 bar, which is a chosen state and so exact."""
    if key not in block.cells:
        return np.zeros(len(block.rows))
    rounding = block.cells[key].rounding
    most = _MOST_T_ROUNDING if key == "T" else _MOST_P_ROUNDING * block.si("P")
    return np.where(rounding <= most * (1 + 1e-9), rounding, 0.0)


def _boiling(fluid: str, p: FloatArray, Q: FloatArray | float) -> FloatArray:
    return standard_values(fluid, States.given(P=p, Q=Q), ["T"])[1]["T"]


def _isobar_ends(block: Block, is_single: Mask) -> FloatArray:
    """The quality of single-phase rows that are saturated, and NaN for the others.

    A superheat table may begin each isobar with its dew point, whose rounding can put it in the
    liquid. The other rows, not the values, tell which side is meant.
    """
    T, p = block.si("T"), block.si("P")
    Q = np.full(len(T), np.nan)
    at = np.flatnonzero(is_single & ~np.isnan(T) & (p > 0) & (p < extent(block.fluid).p_critical))
    pressures, isobar = np.unique(p[at], return_inverse=True)
    for quality, outward in ((1.0, 1), (0.0, -1)) if len(at) else ():
        line = _boiling(block.fluid, pressures, quality)[isobar]
        distance = outward * (T[at] - line)
        across = distance < 1e-4
        if across.any() and not across.all():
            rows = at[across]
            moved = _boiling(block.fluid, p[rows] * (1 + _WITHIN_TOLERANCE), quality)
            slack = np.fmax(moved - line[across], _fine_rounding(block, "T")[rows])
            if (-distance[across] <= slack).all():
                Q[rows] = quality
                break
    return Q


def _has_only_the_other_on_line(block: Block, by_T: Mask, Q: FloatArray) -> Mask:
    """Saturated rows that their T puts beyond the line's ends but their p on it, or the reverse.

    One of the two cells is wrong, so the row must be judged by the other and not be left out.
    """
    T, p = _within_range(block, block.si("T")), block.si("P")
    found = np.zeros(len(T), np.bool_)
    if not len(at := np.flatnonzero(~np.isnan(T + p + Q))):
        return found
    has_T = ~np.isnan(_height(block.fluid, T[at], np.ones(len(at)), Q[at]))
    # Where T has a line, p is looked at only if it fixes the row.
    at, has_T = at[~has_T | ~by_T[at]], has_T[~has_T | ~by_T[at]]
    if len(at):
        rounding = np.where(by_T[at], block.cells["P"].rounding[at], 0.0)
        low, high = (_boiling(block.fluid, p[at] + sign * rounding, Q[at]) for sign in (-1, 1))
        has_p = ~np.isnan(low + high)
        found[at] = np.where(by_T[at], has_p, has_T & ~has_p)
    return found


def _require(block: Block, missing: Mask, column: str) -> None:
    if missing.any():
        raise InputError(
            f"{block.place(missing)}, column {column}: no value; a single-phase row needs T and "
            "p, and a saturated row needs one of them and a phase such as 'saturated liquid'; "
            'name a column that was not recognised as in --column "HEADING=p [bar]"'
        )


def _within_range(block: Block, T: FloatArray) -> FloatArray:
    """A temperature that is a limit of the range, but for its rounding, is that limit."""
    limited = np.clip(T, extent(block.fluid).T_min, extent(block.fluid).T_max)
    if np.array_equal(T, limited, equal_nan=True):
        return T
    rounding = np.minimum(block.cells["T"].rounding, _MOST_T_ROUNDING)
    return np.where(np.abs(limited - T) <= rounding + 1e-9, limited, T)


def _critical_density(block: Block) -> FloatArray:
    """For each row the equation's or, if that is nearer, the one that the standard prints."""
    density, own = block.si("Dmass"), critical_density(block.fluid)
    printed = own
    if in_standard(block.fluid):
        rows = (r for r in saturation_rows() if (r.fluid, r.point) == (block.fluid, "critical"))
        printed = next(rows).values["rho_kg_m3"].value
    return np.where(np.abs(density - own) < np.abs(density - printed), own, printed)


def _is_critical(block: Block, T: FloatArray, phases: IntArray) -> Mask:
    """Saturated rows that are at the critical point, by their temperature and density."""
    density, above = block.si("Dmass"), T - extent(block.fluid).T_critical
    found = np.isin(phases, (Phase.BUBBLE, Phase.DEW))
    found &= (above > -_MOST_T_ROUNDING) & (above < _ABOVE_CRITICAL_T)
    if found.any():
        distance = np.abs(density - _critical_density(block))
        states = States.given(T=T[found], Q=phases[found] == Phase.DEW)
        saturated = standard_values(block.fluid, states, ["Dmass"])[1]["Dmass"]
        found[found] = ~(np.abs(density[found] - saturated) < distance[found])
        found &= distance < _CRITICAL_DENSITY * density
    return found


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
    return np.where(_is_critical(block, T, phases), Phase.CRITICAL, phases)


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
    # No saturation line has two temperatures at one pressure, or the reverse.
    steps = ~differ & (same_T != same_p) & ~is_open[1:] & ~is_open[:-1]
    is_crossing = np.r_[steps, False] | np.r_[False, steps]
    is_near = (np.abs(height) < _ABOUT_THE_LINE) & ~is_crossing
    if (is_paired | is_open | is_near).mean() > _MOST_ROWS or (is_on & is_near).mean() >= 0.5:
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
    # Even steps that were rounded differ a little, but less than those of the other column.
    T_scatter, p_scatter = _scatter(T), _scatter(p)
    if min(T_scatter, p_scatter) < max(T_scatter, p_scatter) / 2:
        return T_scatter < p_scatter
    celsius = np.round(block.si("T")[chosen][:_SAMPLE] - ZERO_CELSIUS, 9)
    T_digits = min(significant_digits(T).mean(), significant_digits(celsius).mean())
    if abs(more_digits := significant_digits(p).mean() - T_digits) > 0.25:
        return bool(more_digits > 0)
    return not is_blend(block.fluid)


def _scatter(values: FloatArray) -> float:
    """By what share a step differs from the one before, on average."""
    steps = np.diff(np.unique(values))
    changes = np.minimum(np.abs(np.diff(steps)) / steps[1:], 0.5)
    return float(np.round(changes.mean(), 6)) if len(changes) > 2 else 0.0


def _evenness(values: FloatArray) -> float:
    """The share of steps that repeat the step before."""
    steps = np.diff(np.sort(values))
    repeats = np.isclose(steps[1:], steps[:-1], rtol=1e-6, atol=0) & (steps[1:] > 0)
    return float(repeats.mean()) if len(repeats) > 2 else 0.0
