"""The states on the boundary of a fluid's two-phase region.

Both lines are followed in density, which falls steadily from the cold liquid through the critical
point to the cold vapour, even where temperature and pressure turn back.
"""

import math

import numpy as np

from stdprops.backends.helmholtz.model import Model
from stdprops.backends.protocol import EnvelopeInputs, FloatArray, Status
from stdprops.engine.layout import in_fluid
from stdprops.errors import UnsupportedError

# Rounding must not put the cold end of a line below the lowest temperature.
_INSIDE = 1.0 + 1e-11
_ZOOMS, _ZOOM_POINTS = 4, 40
# The log density ratios to the critical point within which a line's cold end is looked for.
_DENSEST, _THINNEST = 1.8, -36.0
_SEARCH_POINTS, _BISECTIONS = 48, 10
# A line has ended after a break of so many points and so much in ln rho. Three phases make a
# shorter one, as in R514A's bubble line.
_LONGEST_BREAK, _WIDEST_BREAK = 3, 0.35


def _on_lines(model: Model, key: str, rho: FloatArray) -> FloatArray:
    """NaN where a line has no state within the range."""
    quality = np.where(rho < model[in_fluid.RHO_CRITICAL], 1.0, 0.0)
    values, status, _ = model.plan((0.0, 0.0), [key], ["Dmolar", "Q"]).run(rho, quality)
    return np.where(status <= Status.OK, values[0], np.nan)


def _highest(model: Model, key: str, rho: FloatArray) -> dict[str, float]:
    """Starting from the densities of both lines, in rising order."""
    for _ in range(_ZOOMS):
        place = int(np.nanargmax(_on_lines(model, key, rho)))
        best, below, above = rho[[place, max(place - 1, 0), min(place + 1, len(rho) - 1)]]
        rho = np.unique(np.r_[np.linspace(below, above, _ZOOM_POINTS), best])
    return {"Dmolar": float(best), "Q": float(best < model[in_fluid.RHO_CRITICAL])}


def _is_on_line(model: Model, rho: float) -> bool:
    return bool(np.isfinite(_on_lines(model, "T", np.array([rho]))[0]))


def _edge(model: Model, good: float, bad: float) -> float:
    for _ in range(_BISECTIONS):
        middle = math.sqrt(good * bad)
        good, bad = (middle, bad) if _is_on_line(model, middle) else (good, middle)
    return good


def _reach(model: Model, furthest: float, line: str) -> tuple[float, float]:
    """The densities at a line's cold and warm ends. It walks, as each refusal costs a search."""
    rho = model[in_fluid.RHO_CRITICAL] * np.exp(furthest * np.linspace(0, 1, _SEARCH_POINTS) ** 2)
    found: list[int] = []
    for place in range(1, len(rho) - 1):
        if _is_on_line(model, rho[place]):
            found.append(place)
        elif found:
            width = abs(math.log(rho[place] / rho[found[-1]]))
            if place - found[-1] >= _LONGEST_BREAK and width > _WIDEST_BREAK:
                break
    if not found:
        raise UnsupportedError(
            f"{model.fluid.name} has no {line} line with one liquid within its range, and so no "
            "phase envelope"
        )
    cold, warm = found[-1], found[0]
    return _edge(model, rho[cold], rho[cold + 1]), _edge(model, rho[warm], rho[warm - 1])


def _solvable(model: Model, rho: FloatArray) -> FloatArray:
    """A density at which the line is broken gives way to the one before it."""
    places = np.where(np.isfinite(_on_lines(model, "T", rho)), np.arange(len(rho)), 0)
    return rho[np.maximum.accumulate(places)]


def _mixture_ends(model: Model) -> tuple[tuple[float, float], tuple[float, float]]:
    """Of the bubble and the dew line, which may stop where the liquid splits or freezes."""
    rho_c, T_min = model[in_fluid.RHO_CRITICAL], model[in_fluid.T_MIN]
    if not model.packed[in_fluid.HAS_TABLES]:
        return _reach(model, _DENSEST, "bubble"), _reach(model, _THINNEST, "dew")
    ends = []
    for Q, furthest, line in ((0.0, _DENSEST, "bubble"), (1.0, _THINNEST, "dew")):
        cold = model.value("Dmolar", T=T_min * _INSIDE, Q=Q)
        if not _is_on_line(model, cold):
            cold = _reach(model, furthest, line)[0]
        ends.append((cold, rho_c))
    return ends[0], ends[1]


def _lines(
    liquid: tuple[float, float], vapour: tuple[float, float], points: int
) -> tuple[FloatArray, FloatArray]:
    """Densities from the cold end of each line to its warm end."""
    away = np.linspace(1.0, 0.0, points)
    # The vapour's density spans many decades, nearly all of them at the cold end.
    thinning = (vapour[0] / vapour[1]) ** (0.1 * away + 0.9 * away**3)
    bubble, dew = liquid[1] + (liquid[0] - liquid[1]) * away, vapour[1] * thinning
    bubble[0], dew[0] = liquid[0], vapour[0]
    return bubble, dew


def _by_temperature(model: Model, rho: FloatArray) -> dict[str, FloatArray] | None:
    """The bubble line of an open envelope, whose cold part is found by temperature alone."""
    if model.packed[in_fluid.HAS_TABLES]:
        return None
    T_min, found = model[in_fluid.T_MIN] * _INSIDE, _on_lines(model, "T", rho)
    if (np.diff(found) < 0.0).any() or math.isnan(model.value("P", T=T_min, Q=0.0)):
        return None
    T = T_min + (found[-1] - T_min) * (1.0 - np.linspace(1.0, 0.0, len(rho)) ** 2)
    status = model.plan((0.0, 0.0), ["P"], ["T", "Q"]).run(T, np.zeros(len(T)))[1]
    return {"T": T} if (status == Status.OK).all() else None


def _of_mixture(model: Model, points: int, critical: dict[str, float]) -> EnvelopeInputs:
    ends = _mixture_ends(model)
    bubble, dew = (_solvable(model, rho) for rho in _lines(*ends, points))
    both = np.unique(_lines(*ends, _ZOOM_POINTS))
    by_temperature, highest = _by_temperature(model, bubble), _highest(model, "P", both)
    if by_temperature:
        coldest = {"T": float(by_temperature["T"][0]), "Q": 0.0}
        highest = max(highest, coldest, key=lambda inputs: model.value("P", None, **inputs))
    return EnvelopeInputs(
        critical,
        _highest(model, "T", both),
        highest,
        {**(by_temperature or {"Dmolar": bubble}), "Q": 0.0},
        {"Dmolar": dew, "Q": 1.0},
    )


def envelope_inputs(model: Model, points: int) -> EnvelopeInputs:
    if math.isnan(model[in_fluid.T_CRITICAL]):
        raise UnsupportedError(
            f"no critical point of {model.fluid.name} is found, at which its bubble and dew lines "
            "would meet, and so no phase envelope"
        )
    critical = {"T": model[in_fluid.T_CRITICAL], "Dmolar": model.constant("rhomolar_critical")}
    if not model.fluid.pure:
        return _of_mixture(model, points, critical)
    rho_c, T_cold = model[in_fluid.RHO_CRITICAL], model[in_fluid.T_START] * _INSIDE
    liquid, vapour = (model.value("Dmolar", T=T_cold, Q=Q) for Q in (0.0, 1.0))
    dense, thin = _lines((liquid, rho_c), (vapour, rho_c), points)
    bubble, tops = {"Dmolar": dense}, [critical, critical]
    if model.fluid.bubble_and_dew:
        near = rho_c * np.linspace(0.5, 1.5, _ZOOM_POINTS)
        tops = [_highest(model, key, near) for key in ("T", "P")]
    elif model.value("Dmolar", T=1.001 * T_cold, Q=0.0) > liquid:
        # Past a density maximum, as water's, only the temperature tells the states apart.
        bubble = {"T": critical["T"] - (critical["T"] - T_cold) * np.linspace(1, 0, points) ** 3}
    return EnvelopeInputs(
        critical, tops[0], tops[1], {**bubble, "Q": 0.0}, {"Dmolar": thin, "Q": 1.0}
    )
