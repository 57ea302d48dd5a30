"""What a request with transport outputs needs beyond the kernels: sources, warnings and causes."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from stdprops import keys
from stdprops.backends.helmholtz.backend import TRANSPORT_OUTPUTS
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.protocol import Evaluation, FloatArray, Request, Status
from stdprops.backends.transport.sources import (
    PRANDTL,
    SURFACE_TENSION,
    is_handbooks,
    parts_of,
    source_of,
    standing_doubts,
)
from stdprops.errors import StateError, UndefinedPropertyError

Evaluate = Callable[[Request], Evaluation]


@lru_cache(maxsize=32)
def _estimate(model: Model, key: str) -> Callable[[FloatArray, FloatArray], FloatArray]:
    from stdprops.backends.transport.equation import Equation
    from stdprops.backends.transport.estimate import Estimate

    return Estimate(Equation(model), key)


def _is_defined(output: str, Q: FloatArray) -> np.ndarray[tuple[int, ...], np.dtype[np.bool_]]:
    side, key = keys.split_side(output)
    return (Q >= 0) & (Q <= 1) if side or key == SURFACE_TENSION else ~((Q > 0) & (Q < 1))


def _with_handbook(model: Model, request: Request, output: str, evaluate: Evaluate) -> FloatArray:
    """Of a pure fluid that has no model for some part of the output."""
    side, key = keys.split_side(output)
    prefix = f"{side}." if side else ""
    asked = ("T", "Q", *(prefix + each for each in ("Dmolar", "Cpmass", *parts_of(output))))
    known: Mapping[str, FloatArray] = evaluate(replace(request, outputs=asked)).values
    T, rho = known["T"], known[f"{prefix}Dmolar"]
    where, parts = _is_defined(output, known["Q"]) & ~np.isnan(rho), []
    for part in parts_of(output):
        parts.append(known[prefix + part])
        if is_handbooks(model.fluid, part):
            parts[-1] = np.full(len(T), np.nan)
            with np.errstate(all="ignore"):
                parts[-1][where] = _estimate(model, part)(T[where], rho[where])
    return known[f"{prefix}Cpmass"] * parts[0] / parts[1] if key == PRANDTL else parts[0]


def _why_not(output: str, is_defined: bool) -> Exception:
    side, key = keys.split_side(output)
    if is_defined:
        return StateError(f"no transport model gives {output} at this state")
    if side or key == SURFACE_TENSION:
        return UndefinedPropertyError(f"{output} is undefined in a single phase; give a quality")
    return UndefinedPropertyError(
        f"{key} is undefined in a two-phase state; ask for liquid.{key} or vapour.{key}"
    )


def with_transport(model: Model, request: Request, evaluate: Evaluate) -> Evaluation:
    """`evaluate` gives the kernels' values."""
    base, fluid = evaluate(request), model.fluid
    values, sources, warnings = dict(base.values), dict(base.sources), list(base.warnings)
    for output in filter(TRANSPORT_OUTPUTS.__contains__, request.outputs):
        if any(is_handbooks(fluid, part) for part in parts_of(output)):
            values[output] = _with_handbook(model, request, output, evaluate)
        sources[output] = source_of(fluid, output)
        warnings += standing_doubts(fluid, output)

    def explain(index: int, output: str) -> Exception:
        assert base.explain is not None and base.status is not None
        if output not in TRANSPORT_OUTPUTS or base.status[index] > Status.EXTRAPOLATED:
            return base.explain(index, output)
        inputs = {key: row[index : index + 1] for key, row in request.inputs.items()}
        Q = evaluate(replace(request, outputs=("Q",), inputs=inputs)).values["Q"]
        return _why_not(output, bool(_is_defined(output, Q)[0]))

    unique = list({str(each): each for each in warnings}.values())
    return Evaluation(values, base.status, sources, explain, unique)
