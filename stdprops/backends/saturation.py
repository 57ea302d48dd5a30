"""Superheat, subcooling and the glide, from any backend that answers by P and Q.

The kernels give these outputs themselves. As inputs, every backend gets them through this module.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from stdprops import keys
from stdprops.backends.protocol import Evaluation, FloatArray, Request, Status
from stdprops.engine.codes import ON_SATURATION
from stdprops.errors import Cause, InputError, RangeError, StateError, UndefinedPropertyError

Evaluate = Callable[[Request], Evaluation]


def undefined_off_saturation(output: str) -> UndefinedPropertyError:
    where = {
        "superheat": "for a vapour at or above its dew point, ",
        "subcooling": "for a liquid at or below its bubble point, ",
    }.get(output, "")
    text = f"{output} is defined only {where}between the triple and the critical pressure"
    return UndefinedPropertyError(text, quantity=output)


def _at_quality(request: Request, P: FloatArray, quality: float, *outputs: str) -> Request:
    inputs = {"P": P, "Q": np.full(len(P), quality)}
    return Request(request.fluid, tuple(dict.fromkeys(outputs)), inputs)


def cause_of(evaluation: Evaluation, index: int, output: str) -> Exception:
    """Why one element has no value."""
    if evaluation.explain is None:
        return StateError(f"the backend gives no {output} at this state")
    return evaluation.explain(index, output)


def with_saturation_outputs(evaluate: Evaluate, request: Request) -> Evaluation:
    if set(request.outputs).isdisjoint(keys.OF_SATURATION):
        return evaluate(request)
    others = (key for key in request.outputs if key not in keys.OF_SATURATION)
    found = evaluate(replace(request, outputs=tuple(dict.fromkeys((*others, "T", "P", "Q")))))
    T, P, Q = (found.values[key] for key in "TPQ")
    wanted = ("T", "Hmass") if "latent_heat" in request.outputs else ("T",)
    bubble, dew = (evaluate(_at_quality(request, P, edge, *wanted)).values for edge in (0.0, 1.0))
    added = {"T_dew": dew["T"], "T_bubble": bubble["T"], "glide": dew["T"] - bubble["T"]}
    if "Hmass" in wanted:
        added["latent_heat"] = dew["Hmass"] - bubble["Hmass"]
    for key, (quality, sign) in keys.DISTANCES.items():
        distance = sign * (T - (dew if quality else bubble)["T"])
        # A pure fluid has its dew point's temperature all through the dome.
        is_wet = (Q >= 0) & (Q <= 1) & (quality != Q)
        added[key] = np.where(is_wet | (distance < -ON_SATURATION), np.nan, np.maximum(distance, 0))

    def explain(index: int, output: str) -> Exception:
        if output in added and not np.isnan(T[index] + P[index]):
            return undefined_off_saturation(output)
        return cause_of(found, index, "T" if output in added else output)

    sources = dict.fromkeys(added, found.sources["T"]) if "T" in found.sources else {}
    sources |= found.sources
    return replace(found, values={**found.values, **added}, sources=sources, explain=explain)


def with_saturation_inputs(evaluate: Evaluate, request: Request) -> Evaluation:
    """`evaluate` itself, unless a superheat or a subcooling is among the inputs."""
    key = next((each for each in request.inputs if each in keys.DISTANCES), None)
    if key is None:
        return evaluate(request)
    (quality, sign), distance, P = keys.DISTANCES[key], request.inputs[key], request.inputs["P"]
    if request.phase not in (None, "gas" if quality else "liquid"):
        raise InputError(f"a state with {key} cannot be in the phase {request.phase}")
    side = "dew" if quality else "bubble"
    point = f"T_{side}"
    saturated = evaluate(_at_quality(request, np.where(distance >= 0.0, P, np.nan), quality, point))
    T = saturated.values[point]
    is_off, is_lost = distance > ON_SATURATION, np.isnan(T)
    on_edge = np.where(is_off | is_lost, np.nan, P)
    edge = evaluate(_at_quality(request, on_edge, quality, *request.outputs))
    beside = {"T": np.where(is_off, T + sign * distance, np.nan), "P": P}
    off = evaluate(replace(request, inputs=beside))
    values = {name: np.where(is_off, row, edge.values[name]) for name, row in off.values.items()}
    status, has_no_point = None, is_lost & (P > 0.0) & (distance >= 0.0)
    if off.status is not None and edge.status is not None and saturated.status is not None:
        has_no_point &= ~np.isin(saturated.status, (Status.NAN_INPUT, Status.INVALID_INPUT))
        status = np.where(is_lost, saturated.status, np.where(is_off, off.status, edge.status))
        status[has_no_point & (status <= Status.EXTRAPOLATED)] = Status.NO_SATURATION
        status[distance < 0.0] = Status.INVALID_INPUT

    def explain(index: int, output: str) -> Exception:
        if distance[index] < 0.0:
            return InputError(f"{key} = {distance[index]:g} K must be 0 or more", quantity=key)
        if has_no_point[index]:
            return RangeError(
                f"{request.fluid} has no {side} point to count the {key} from: "
                "it needs a pressure between the triple and the critical point",
                cause=Cause.NO_SATURATION,
            )
        if is_lost[index]:
            return cause_of(saturated, index, point)
        return cause_of(off if is_off[index] else edge, index, output)

    warnings = {str(each): each for each in (*off.warnings, *edge.warnings)}
    return Evaluation(values, status, off.sources, explain, list(warnings.values()))
