"""Where CoolProp has a sound answer, and we have none or another."""

import math
import os
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from typing import NamedTuple

import stdprops
from compat.sweep.questions import CP, LIBRARY_SAMPLE, Refusal, answers, is_mixture

# CoolProp rounds some of the standard's coefficients differently.
TOLERANCE = 1e-4
# These are zero or pass through it, so that below 1 their absolute difference counts.
_ABOUT_ZERO = ("_excess", "tangent_plane_distance", "alpha0")


class Difference(NamedTuple):
    fluid: str
    asked: str
    way: str
    state: str
    ours: object
    theirs: object
    size: float | None
    """Relative to CoolProp's answer; infinite for another kind of answer, None if we have none."""


def _is_answer(value):
    if isinstance(value, float):
        return math.isfinite(value)
    if isinstance(value, list | dict):
        parts = value.values() if isinstance(value, dict) else value
        return all(map(_is_answer, parts))
    return not isinstance(value, Refusal)


def _size(ours, theirs, floor=1e-300):
    if type(ours) is not type(theirs):
        return math.inf
    if isinstance(theirs, float):
        return abs(ours - theirs) / max(abs(theirs), floor)
    if isinstance(theirs, dict) and ours.keys() == theirs.keys():
        return max((_size(ours[key], theirs[key]) for key in theirs), default=0.0)
    if isinstance(theirs, list) and len(ours) == len(theirs):
        return max(map(_size, ours, theirs), default=0.0)
    return 0.0 if ours == theirs else math.inf


@contextmanager
def _on_coolprops_zero(fluid):
    """The standard's blends are on IIR here, and on their components' zeros there."""
    if not is_mixture(fluid) or fluid in LIBRARY_SAMPLE:
        yield
        return
    gas = 300.0, 1.0
    h, s = CP.PropsSI(["Hmolar", "Smolar"], "T|gas", gas[0], "Dmolar", gas[1], fluid).ravel()
    stdprops.set_reference_state(fluid, *gas, h, s)
    try:
        yield
    finally:
        stdprops.set_reference_state(fluid, "DEF")


def differences(library, fluid):
    with _on_coolprops_zero(fluid):
        own = answers(library, fluid)
    for question, theirs in answers(CP, fluid).items():
        # A state that we refuse is one difference, not one for each of its outputs.
        if question in own and _is_answer(theirs):
            ours = own[question]
            floor = 1.0 if question[0].endswith(_ABOUT_ZERO) else 1e-300
            size = _size(ours, theirs, floor) if _is_answer(ours) else None
            if size is None or size > TOLERANCE:
                yield Difference(fluid, *question, ours, theirs, size)


def _ours(fluid):
    return list(differences(stdprops, fluid))


def sweep(fluids):
    """Our differences, by fluid."""
    with ProcessPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        return dict(zip(fluids, pool.map(_ours, fluids), strict=True))
