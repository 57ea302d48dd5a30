"""The temperature above which a blend's own states have no second liquid."""

from collections.abc import Callable

import numpy as np

from stdprops._support.arrays import FloatArray
from stdprops.engine import codes
from stdprops.engine.layout import in_fluid

Statuses = Callable[[FloatArray, dict[str, FloatArray]], FloatArray]
"""The status of each state, given a packed array and two inputs."""

_STEP = 1.02  # of temperature
_QUALITIES = np.array([0.0, 0.5, 1.0])
_SHARES_OF_P_MAX = np.array([0.02, 0.1, 0.4, 1.0])
# In units of the reducing temperature. Above it a line of one quality may have ended.
_WARMEST_GLIDE = 0.9
_AT_ONCE = 4  # temperatures


def _warmest_refusal(
    equation: FloatArray, statuses: Statuses, temperatures: FloatArray, key: str, values: FloatArray
) -> float:
    """Zero for none. The search starts at the warm end, as the colder states are the slowest."""
    for end in range(len(temperatures), 0, -_AT_ONCE):
        some = temperatures[max(end - _AT_ONCE, 0) : end]
        T, second = (grid.ravel() for grid in np.meshgrid(some, values))
        status = statuses(equation, {"T": T, key: second})
        if (is_refused := (status != codes.OK) & (status != codes.EXTRAPOLATED)).any():
            return float(T[is_refused].max())
    return 0.0


def one_liquid_above(equation: FloatArray, statuses: Statuses) -> float:
    """Two steps above the warmest state that the solver without tables refuses, or else T_min."""
    T_min, T_doubt = equation[in_fluid.T_MIN], equation[in_fluid.T_IMMISCIBLE]
    samples = T_min * _STEP ** np.arange(np.log(T_doubt / T_min) / np.log(_STEP))
    lines = (
        ("Q", _QUALITIES, samples[samples < _WARMEST_GLIDE * equation[in_fluid.T_REDUCING]]),
        ("P", equation[in_fluid.P_MAX] * _SHARES_OF_P_MAX, samples),
    )
    warmest = 0.0
    for key, values, temperatures in lines:
        warmer = temperatures[temperatures > warmest]
        warmest = max(warmest, _warmest_refusal(equation, statuses, warmer, key, values))
    return float(max(T_min, min(warmest * _STEP**2, T_doubt)))
