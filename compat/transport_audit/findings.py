"""Where the references stand against our value, for each fluid and property."""

import warnings
from typing import NamedTuple

import numpy as np

import stdprops
from compat.transport import state_of
from compat.transport_audit.opinions import handbook_value, refprop_rows
from stdprops.fluids.published import published_library

# In per cent: from 0.5 to 0.9 Tc, and below that, where only the handbooks have values.
LIMIT, COLD_LIMIT = 10.0, 25.0
# A warning starts where the deviation, between two reference values, passes this share of it.
EARLY = 0.9


class Deviations(NamedTuple):
    """Ours over theirs, in per cent, at rising temperatures. NaN where they have no value."""

    T: np.ndarray
    refprop: np.ndarray
    handbooks: np.ndarray
    """Of Perry's and the VDI's, the one that lies nearer."""
    is_cold: np.ndarray
    warns: np.ndarray

    @property
    def judged(self):
        return np.where(np.isnan(self.refprop), self.handbooks, self.refprop)

    @property
    def excess(self):
        """Over one where it is beyond its limit."""
        return np.nan_to_num(abs(self.judged) / np.where(self.is_cold, COLD_LIMIT, LIMIT))


def _value(name, key, state):
    with warnings.catch_warnings(record=True, action="always") as seen:
        value = stdprops.state(name, **dict([state[:2], state[2:]]))[key]
    return value, any(each.category is stdprops.EstimateWarning for each in seen)


def deviations(name, quantity):
    key, cas = (
        quantity.removesuffix("_liquid").removesuffix("_gas"),
        published_library().find(name).cas,
    )
    T_min, T_critical = stdprops.PropsSI(["Tmin", "Tcrit"], name)
    rows, half = refprop_rows(name, quantity), 0.5 * T_critical
    states, expected = [state_of(row) for row in rows], [float(row["value"]) for row in rows]
    second = ("Dmolar", 1e-3) if quantity.endswith("gas") else ("Q", 0)
    more = [] if rows else [*np.linspace(max(half, T_min), 0.9 * T_critical, 7)]
    if quantity.endswith("liquid") and T_min < 0.95 * half:
        more = [*np.linspace(T_min, half, 6)[:-1], *more]
    states, expected = (
        [*(("T", T, *second) for T in more), *states],
        [np.nan] * len(more) + expected,
    )
    T = np.array([state[1] for state in states])
    ours, warns = np.transpose([_value(name, key, state) for state in states])
    books = [[handbook_value(book, quantity, cas, each) for each in T] for book in ("Perry", "VDI")]
    perry, vdi = 100 * (ours / books - 1)
    is_cold = 0.99 * half > T
    # The VDI's correlations state no range, and so do not judge the cold alone.
    vdi[is_cold & np.isnan(perry)] = np.nan
    nearer = np.where((abs(vdi) < abs(perry)) | np.isnan(perry), vdi, perry)
    return Deviations(T, 100 * (ours / expected - 1), nearer, is_cold, warns > 0)


def disputed_range(found, T_critical):
    """It is open towards an end at which the last reference value is beyond the limit."""
    T = np.linspace(found.T[0], found.T[-1], 2000)
    beyond = T[np.interp(T, found.T, found.excess) > EARLY]
    low = 0.0 if beyond[0] == T[0] else np.floor(beyond[0])
    return [float(low), float(np.ceil(T_critical if beyond[-1] == T[-1] else beyond[-1]))]


def words(found, phase):
    at = np.where(found.is_cold, np.minimum(found.excess, 1.0 + 1e-9), found.excess).argmax()
    ours, other = found.judged[at], found.handbooks[at]
    start = f"{phase} is {abs(ours):.0f} % {'above' if ours > 0 else 'below'} "
    if np.isnan(found.refprop[at]):
        return f"{start}the nearest handbook's value at {found.T[at]:.0f} K"
    start += f"REFPROP's value at {found.T[at]:.0f} K"
    if np.isnan(other):
        return f"{start}, with no second opinion"
    if abs(other) > LIMIT and other * ours > 0:
        return f"{start}, and the handbooks agree with REFPROP"
    return (
        f"{start}, but the references disagree: it is {other:+z.0f} % from the nearest handbook's"
    )


def finding(name, key):
    """What the source of a property should add, and where it should warn. None if all is well."""
    phases = {"the liquid": f"{key}_liquid", "the gas": f"{key}_gas"}
    phases = {"it": key} if key == "surface_tension" else phases
    found = {phase: deviations(name, quantity) for phase, quantity in phases.items()}
    texts, ranges = [], []
    for phase, each in found.items():
        is_off = each.excess.max() > 1
        ranges += disputed_range(each, stdprops.PropsSI("Tcrit", name)) if is_off else [0.0, 0.0]
        if is_off:
            texts.append(words(each, phase.replace("the ", f"{name}'s ")))
        elif np.isnan(each.judged).all():
            texts.append(f"no reference value checks {phase}")
    if not texts:
        return None
    return {"words": "; ".join(texts)} | ({"T_K": ranges} if any(ranges) else {})
