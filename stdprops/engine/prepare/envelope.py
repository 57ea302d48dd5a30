"""A fluid's critical point and saturation tables, derived from its coefficients alone.

The bubble and dew lines are fitted against the log density ratio, ln(rho'/rho''). The dew line is
the bubble line at a negative ratio, so one piece that spans zero holds the critical point. The
tables by temperature and by pressure are inversions of these lines.
"""

import math
from contextlib import suppress

import numpy as np
from numpy.polynomial import chebyshev

from stdprops._support.arrays import FloatArray
from stdprops.engine import codes
from stdprops.engine.kernels import kernels
from stdprops.engine.layout import LANES, in_fluid, in_table
from stdprops.engine.prepare import piecewise
from stdprops.engine.prepare.curvature import fit_curvature
from stdprops.engine.prepare.equation import Equation, PressureLine
from stdprops.engine.prepare.miscibility import Statuses, one_liquid_above
from stdprops.engine.prepare.packing import pack_equation, with_sections
from stdprops.engine.prepare.piecewise import NODES, TO_CHEBYSHEV, Pieces
from stdprops.errors import StateError

T, LOG_P, LOG_RHO, H, S = range(5)
LINE = 2 * LANES  # a row of the line, and a row of its ln K

_SURVEY = np.arange(1.0, 140.0, 0.5)
_LOG_RHO_RATIO_BREAKS = np.array(
    [0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 13, 16, 20, 25, 30, *range(40, 140, 10)]
)
_EDGE_BREAKS = np.array([0, 1 / 64, 1 / 32, 1 / 16, 3 / 32, *np.arange(2, 17) / 16])
_CENTRE_WIDTHS = (1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 64)
# A flat top bends sharply at the critical point. A piece wider than this that misses by more than
# that would spread its error over a tenth of a kelvin, so a narrow one comes first.
_NARROW_CENTRE, _WIDE_CENTRE_ERROR = 1 / 16, 1e-7
# Rounding moves a saturated density by about this over the log density ratio cubed.
_LOG_RHO_RATIO_NOISE = 2e-14
# And an edge by this over its distance from the top of the envelope.
_TOP_NOISE = 1e-13
# The tables reach this far below T_min, where a blend's bubble point is judged.
_COLD_MARGIN = 1.0 - 1e-6
# In ln T and ln p, of an envelope's top over its critical point.
_MOST_OVERSHOOT = 0.05
# In units of the reducing temperature: where a mixture's tables may end, if they cannot go lower.
_HIGHER_FLOORS = (0.45, 0.6, 0.75)
_HIGHEST_FLOOR = 0.9
_PUBLISHED_SCALE = 8.0
# Far enough below T_min for the bubble pressure to pass the dew pressure there.
_PUBLISHED_MARGIN = 0.9
_EDGE_DENSITIES = [1, 5]
# Wider than an edge, and than a peak of the liquid's density within one step, as water has.
_BOUND_MARGIN = 1e-4
_HALF_NODES = chebyshev.chebvander(0.5 * (NODES + 1.0), len(NODES) - 1)


class _Tracer:
    def __init__(self, fluid: Equation, equation: FloatArray, floor: float) -> None:
        self.fluid, self.equation, self.floor = fluid, equation, floor
        self.is_pure = len(fluid.components) == 1
        self.has_glide = equation[in_fluid.KIND] != codes.PURE
        R, T_reducing = fluid.gas_constant, self.equation[in_fluid.T_REDUCING]
        self.line_scales = np.ones(LINE)
        self.line_scales[[T, H, S]] = T_reducing / 10.0, 3.0 * R * T_reducing, 3.0 * R

    def _walk(self, quality: float, log_rho_ratios: FloatArray, T_stop: float) -> FloatArray:
        nodes = np.empty((len(log_rho_ratios), LINE))
        found = kernels().trace(
            self.equation.ctypes.data,
            quality,
            log_rho_ratios.ctypes.data,
            len(log_rho_ratios),
            T_stop,
            nodes.ctypes.data,
        )
        if found < len(log_rho_ratios) and not (found and nodes[found - 1, T] < T_stop):
            where = f"past {nodes[found - 1, T]:.2f} K" if found else "near its reducing state"
            raise StateError(f"{self.fluid.name}: its equation gives no saturation line {where}")
        return nodes[:found]

    def largest_log_rho_ratio(self) -> float:
        """Enough for both lines to pass T_min, and the dew pressure there."""
        nodes = self._walk(1.0, _SURVEY, self.floor)
        reached = np.interp(-self.floor, -nodes[:, T], _SURVEY[: len(nodes)])
        return float(reached) + (0.05 if self.is_pure else 0.25)

    def line(self, quality: float, log_rho_ratios: FloatArray) -> FloatArray:
        order = np.argsort(log_rho_ratios)
        below = np.searchsorted(log_rho_ratios[order], 1.0)
        values = np.empty((len(log_rho_ratios), LINE))
        for indices in (order[below:], order[:below][::-1]):
            values[indices] = self._walk(quality, log_rho_ratios[indices], 0.0)
        return values

    def lines(self, log_rho_ratios: FloatArray) -> FloatArray:
        """The bubble line beside the dew line."""
        values = np.stack([self.line(quality, log_rho_ratios) for quality in (0.0, 1.0)], axis=1)
        if self.is_pure:
            values[:, 1, :LOG_RHO] = values[:, 0, :LOG_RHO]
        return values.reshape(len(log_rho_ratios), -1)


def _log_rho_ratio_noise(log_rho_ratio: FloatArray) -> FloatArray:
    return _LOG_RHO_RATIO_NOISE / log_rho_ratio**3


def _centre(tracer: _Tracer) -> tuple[float, FloatArray]:
    """The half-width and the series of the piece that spans the critical point."""
    fits: list[tuple[float, float, FloatArray]] = []
    for width in _CENTRE_WIDTHS:
        log_rho_ratios = width * NODES[len(NODES) // 2 :]
        try:
            bubble, dew = np.split(tracer.lines(log_rho_ratios), 2, axis=1)
        except StateError:
            if fits:
                break  # rounding has swamped the nodes nearest to the critical point
            raise
        dew[:, LANES:] *= -1.0
        series = TO_CHEBYSHEV @ np.concatenate([dew[::-1], bubble])
        error = float(piecewise.truncation_error(series, tracer.line_scales))
        fits.append((error, width, series))
        if error < piecewise.TOLERANCE + _log_rho_ratio_noise(log_rho_ratios[0]):
            break
    confined = [fit for fit in fits if fit[0] < _WIDE_CENTRE_ERROR or fit[1] <= _NARROW_CENTRE]
    return min(confined or fits, key=lambda fit: fit[0])[1:]


def _fit_lines(tracer: _Tracer, width: float, centre: FloatArray, largest: float) -> Pieces:
    bubble = _HALF_NODES @ centre
    dew = _HALF_NODES @ (centre * (-1.0) ** np.arange(len(centre))[:, None])
    dew[:, LANES:] *= -1.0
    first = Pieces(np.zeros(1), np.array([width]), TO_CHEBYSHEV @ np.hstack([bubble, dew])[None])
    doublings = width * 2.0 ** np.arange(math.log2(_LOG_RHO_RATIO_BREAKS[0] / width))
    breaks = np.array(
        [*doublings, *_LOG_RHO_RATIO_BREAKS[0.95 * largest > _LOG_RHO_RATIO_BREAKS], largest]
    )
    rest = piecewise.fit(tracer.lines, breaks, np.tile(tracer.line_scales, 2), _log_rho_ratio_noise)
    return piecewise.joined([first, rest])


def _climb(powers: list[float], u: float) -> tuple[float, float]:
    """Where a polynomial is highest near `u`, within -1 to 1, and its value there."""
    for _ in range(8):
        value = slope = half_bend = 0.0
        for coefficient in reversed(powers):
            value, slope, half_bend = (
                value * u + coefficient,
                slope * u + value,
                half_bend * u + slope,
            )
        u = min(max(u + slope / max(2.0 * abs(half_bend), 1e-300), -1.0), 1.0)
    return u, value


def _top(lines: Pieces, column: int) -> tuple[float, float]:
    """The signed log density ratio at which a column is highest, and its value there."""
    candidates = np.linspace(-1.0, 1.0, 17)
    grid = chebyshev.chebvander(candidates, len(NODES) - 1)
    series = lines.series[:, :, [column, LINE + column]]
    heights = grid @ series
    piece, start, side = map(int, np.unravel_index(np.argmax(heights), heights.shape))
    best = (-math.inf, 0.0)
    # At the end of a piece the top may belong to the next one, or to the other line.
    for at, on, u in (
        (piece, side, candidates[start]),
        (piece + 1, side, -1.0),
        (max(piece - 1, 0), side, 1.0),
        (0, 1 - side, -1.0),
    ):
        u, height = _climb((piecewise.TO_POWERS @ series[at, :, on]).tolist(), float(u))
        log_rho_ratio = lines.starts[at] + 0.5 * (u + 1.0) * (lines.ends[at] - lines.starts[at])
        best = max(best, (height, float(-log_rho_ratio if on else log_rho_ratio)))
    return best[1], best[0]


def _fit_edges(
    tracer: _Tracer, packed: FloatArray, column: int, top: float, unit: float, reach: float
) -> Pieces:
    """Both edges, whose abscissa is sqrt(depth below the top / unit)."""
    kept = [LOG_P if column == T else T, LOG_RHO, H, S]

    def sample(abscissae: FloatArray) -> FloatArray:
        depths = unit * abscissae**2
        nodes = np.empty((2, len(depths), LANES))
        for side, sign in zip(nodes, (1.0, -1.0), strict=True):
            end = sign * packed[in_fluid.MAX_LOG_RHO_RATIO]
            addresses = depths.ctypes.data, len(depths), side.ctypes.data
            kernels().invert(packed.ctypes.data, column, top, end, *addresses)
        if column == LOG_P:
            nodes[1, :, LOG_RHO] -= nodes[1, :, LOG_P]
        nodes[:, :, [LOG_P, LOG_RHO]] = np.exp(nodes[:, :, [LOG_P, LOG_RHO]])
        if not tracer.has_glide:
            nodes[1, :, :LOG_RHO] = nodes[0, :, :LOG_RHO]
        return np.hstack([nodes[0][:, kept], nodes[1][:, kept]])

    scales = np.tile(np.where(np.isin(kept, (LOG_P, LOG_RHO)), np.nan, tracer.line_scales[kept]), 2)
    return piecewise.fit(sample, reach * _EDGE_BREAKS, scales, lambda x: _TOP_NOISE / x)


def _density_bounds(edges: Pieces, T_top: float) -> FloatArray:
    """Densities that enclose the dome at each step of temperature."""
    depths = np.linspace(0.0, edges.ends[-1] ** 2, in_table.BOUND_STEPS + 1)
    dense, light = piecewise.values_at(edges, np.sqrt(depths), _EDGE_DENSITIES).T
    below = np.minimum(light[:-1], light[1:]) * (1.0 - _BOUND_MARGIN)
    above = np.maximum(dense[:-1], dense[1:]) * (1.0 + _BOUND_MARGIN)
    header = np.zeros(LANES)
    header[0] = 1.0 / (T_top * depths[1])
    return np.concatenate([header, np.column_stack([below, above]).ravel()])


def _published_lines(tracer: _Tracer, lines: tuple[PressureLine, PressureLine]) -> Pieces:
    """Of a pseudo-pure fluid. In place of the log density ratio they go by sqrt(1 - T/T_0)."""
    T_top = lines[0].T_0

    def sample(abscissae: FloatArray) -> FloatArray:
        values = np.zeros((len(abscissae), 2, LINE))
        for quality, line in enumerate(lines):
            nodes = np.zeros((len(abscissae), LANES))
            nodes[:, T] = T_top * (1.0 - (abscissae / _PUBLISHED_SCALE) ** 2)
            nodes[:, LOG_P] = np.log(line.pressure(nodes[:, T]))
            kernels().fill_line(tracer.equation.ctypes.data, quality, len(nodes), nodes.ctypes.data)
            values[:, quality, :LANES] = nodes
        return values.reshape(len(abscissae), -1)

    end = _PUBLISHED_SCALE * math.sqrt(1.0 - _PUBLISHED_MARGIN * tracer.floor / T_top)
    scales = np.tile(tracer.line_scales, 2)
    return piecewise.fit(sample, end * _EDGE_BREAKS, scales, lambda x: _TOP_NOISE / x)


def _densest_liquid(edges: Pieces, T_top: float) -> float:
    """A little above the temperature of the liquid's density maximum, or zero if it has none."""
    depths = np.linspace(0.0, edges.ends[-1] ** 2, in_table.BOUND_STEPS + 1)
    falls = np.diff(piecewise.values_at(edges, np.sqrt(depths), _EDGE_DENSITIES[:1])[:, 0]) < 0.0
    return T_top * (1.0 - float(depths[max(int(falls.argmax()) - 1, 0)])) if falls.any() else 0.0


def _require_one_loop(name: str, lines: Pieces) -> None:
    """The tables need T and p to have one peak, near the critical point, and rho to have none."""
    places = piecewise.nodes_of(lines.starts, lines.ends).ravel()
    bubble, dew = (
        piecewise.values_at(lines, places, [at + T, at + LOG_P, at + LOG_RHO]) for at in (0, LINE)
    )
    around = np.concatenate([bubble[::-1], dew])
    rises = np.diff(around, axis=0) > 0.0
    overshoot = np.log(around[:, T].max() / bubble[0, T]), around[:, LOG_P].max() - bubble[0, LOG_P]
    turns = (rises[1:] != rises[:-1]).sum(axis=0)
    if turns[LOG_RHO] or max(turns) > 1 or max(overshoot) > _MOST_OVERSHOOT:
        raise StateError(f"the envelope of {name} is no simple loop")


def with_tables(fluid: Equation, equation: FloatArray, floor: float) -> FloatArray:
    """The array of `pack_equation`, with saturation tables down to the temperature `floor`."""
    tracer = _Tracer(fluid, equation, floor)
    if fluid.bubble_and_dew:
        lines = _published_lines(tracer, fluid.bubble_and_dew)
        largest, critical = lines.ends[-1], chebyshev.chebval(-1.0, lines.series[0])
    else:
        largest = tracer.largest_log_rho_ratio()
        width, centre = _centre(tracer)
        lines, critical = _fit_lines(tracer, width, centre, largest), chebyshev.chebval(0.0, centre)
    slots = (in_fluid.BUBBLE_LINE, in_fluid.BUBBLE_LOG_K, in_fluid.DEW_LINE, in_fluid.DEW_LOG_K)
    tables = {slot: piecewise.as_table(lines, LANES * index) for index, slot in enumerate(slots)}
    if not tracer.is_pure:
        _require_one_loop(fluid.name, lines)
        tables[in_fluid.CURVATURE] = fit_curvature(tracer.line, lines, largest)
    packed = with_sections(tracer.equation, tables)

    critical = np.asarray(critical)
    if floor >= critical[T]:
        raise StateError(f"{fluid.name}: its range starts above its critical point")
    T_place, T_top = (0.0, critical[T]) if tracer.is_pure else _top(lines, T)
    p_place, log_p_top = _top(lines, LOG_P) if tracer.has_glide else (0.0, critical[LOG_P])
    coldest = lines.series[-1].sum(axis=0)
    log_p_floor = max(coldest[LOG_P], coldest[LINE + LOG_P])
    packed[in_fluid.MAX_LOG_RHO_RATIO], packed[in_fluid.HAS_TABLES] = largest, True
    packed[[in_fluid.T_FLOOR, in_fluid.T_START]] = floor, max(floor, fluid.limits.T_min)
    packed[in_fluid.T_CRITICAL], packed[in_fluid.T_TOP] = critical[T], T_top
    packed[in_fluid.PER_T_TOP] = 1.0 / T_top
    packed[[in_fluid.P_CRITICAL, in_fluid.RHO_CRITICAL]] = np.exp(critical[[LOG_P, LOG_RHO]])
    for slot, key in ((in_fluid.T_CRITICAL, "T_critical"), (in_fluid.P_CRITICAL, "p_critical")):
        packed[slot] = fluid.constants.get(key, packed[slot])
    packed[[in_fluid.P_TOP, in_fluid.P_FLOOR]] = np.exp([log_p_top, log_p_floor])

    T_reach = math.sqrt(1.0 - _COLD_MARGIN * tracer.floor / T_top)
    p_reach = math.sqrt(log_p_top - log_p_floor)
    by_T = _fit_edges(tracer, packed, T, T_place, T_top, T_reach)
    by_p = _fit_edges(tracer, packed, LOG_P, p_place, 1.0, p_reach)
    edges = {
        in_fluid.EDGES_BY_TEMPERATURE: piecewise.as_table(by_T),
        in_fluid.EDGES_BY_PRESSURE: piecewise.as_table(by_p),
        in_fluid.DENSITY_BOUNDS: _density_bounds(by_T, T_top),
    }
    packed = with_sections(packed, edges)
    if not tracer.has_glide:
        packed[in_fluid.T_DENSEST] = _densest_liquid(by_T, T_top)
    packed.flags.writeable = False
    return packed


def pack_fluid(fluid: Equation, statuses: Statuses | None = None) -> FloatArray:
    """The whole array of a fluid. A mixture has tables as far as its envelope allows.

    With `statuses` they end where its own states split, and not where any of its pairs may.
    """
    equation = pack_equation(fluid)
    if len(fluid.components) == 1:
        try:
            with np.errstate(all="ignore"):
                return with_tables(fluid, equation, fluid.T_supercooled)
        except (ValueError, IndexError) as error:
            cause = f"{fluid.name}: its equation gives no physical saturation line"
            raise error if isinstance(error, StateError) else StateError(cause) from None
    T_reducing = equation[in_fluid.T_REDUCING]
    lowest = max(fluid.limits.T_min, equation[in_fluid.T_IMMISCIBLE])
    if statuses and lowest > fluid.limits.T_min:
        lowest = one_liquid_above(equation, statuses)
    for floor in sorted({max(lowest, share * T_reducing) for share in (0.0, *_HIGHER_FLOORS)}):
        with suppress(ValueError), np.errstate(all="ignore"):
            if floor < _HIGHEST_FLOOR * T_reducing or floor == fluid.limits.T_min:
                return with_tables(fluid, equation, floor)
    kernels().find_critical_point(equation.ctypes.data)
    T_c, p_c, rho_c = equation[in_fluid.FOUND_CRITICAL : in_fluid.FOUND_CRITICAL + 3]
    equation[[in_fluid.T_CRITICAL, in_fluid.P_CRITICAL]] = T_c, p_c
    if rho_c > 0.0:
        equation[in_fluid.RHO_CRITICAL] = rho_c
    return equation
