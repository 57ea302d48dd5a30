"""The backend of ``INCOMP::``."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from stdprops import keys
from stdprops._support.version import __version__
from stdprops.backends.batches import run_batches
from stdprops.backends.compiled import Inputs
from stdprops.backends.incompressible import messages
from stdprops.backends.incompressible.compiled import MixedLiquid
from stdprops.backends.incompressible.plan import THERMODYNAMIC, blank_plan, lacking
from stdprops.backends.protocol import Component, Evaluation, FloatArray, Request, ScalarCall
from stdprops.backends.reference import Settings
from stdprops.engine import codes
from stdprops.engine.kernels import kernels
from stdprops.errors import UndefinedPropertyError
from stdprops.fluids.liquids import Liquid, liquids, parse_liquid
from stdprops.fluids.names import unknown_fluid


@lru_cache(maxsize=256)
def _mixed(fluid: str) -> MixedLiquid:
    if (found := parse_liquid(fluid)) is None:
        raise unknown_fluid(fluid, [each.name for each in liquids().values()])
    return MixedLiquid(*found)


def _constant(liquid: Liquid, x: Any, key: str) -> Any:
    if key == "T_freeze":
        return liquid.freezing_point(x)
    names = ("T_min", "T_max", "fraction_min", "fraction_max")
    if key not in names:
        raise lacking(liquid, key)
    return (*liquid.T_range, *liquid.x_range)[names.index(key)]


def _inputs(request: Request) -> Inputs:
    return Inputs(tuple(request.inputs), request.phase, request.root)


def _doubts(liquid: Liquid, request: Request, T: FloatArray, x: Any) -> list[Warning]:
    return [
        messages.doubt_warning(liquid, each)
        for each in liquid.doubts
        if messages.affects(each, request.outputs, request.inputs)
        if ((each.T[0] <= T) & (each.T[1] >= T) & (each.x[0] <= x) & (x <= each.x[1])).any()
    ]


def _evaluation(mixed: MixedLiquid, request: Request, each_x: FloatArray | None) -> Evaluation:
    liquid, given = mixed.liquid, list(request.inputs.values())
    varying = [key for key in request.outputs if key not in keys.CONSTANT_NAMES]
    needs_x = bool(varying) or ("T_freeze" in request.outputs and "T_freeze" in liquid.fits)
    x: Any = (mixed.concentration if needs_x else 1.0) if each_x is None else each_x
    sources = dict.fromkeys(request.outputs, liquid.source)
    values = {
        key: np.full(request.size, _constant(liquid, x, key))
        for key in request.outputs
        if key not in varying
    }
    if not varying:
        return Evaluation(values, sources=sources)
    outputs = (*varying, "T") if liquid.doubts else tuple(varying)
    if each_x is None:
        plan = mixed.plan(outputs, _inputs(request))
    else:
        plan, given = blank_plan(liquid, outputs, _inputs(request)), [*given, each_x]

    def solve(batch: int, start: int) -> None:
        own = plan if each_x is None else plan.copy()
        kernels().liquid_batch(own.ctypes.data, batch)

    rows, status, _ = run_batches(solve, given, len(outputs))
    warnings = _doubts(liquid, request, rows[-1], x)
    if status.any() and (status == codes.SEVERAL).any():
        warnings.append(messages.second_temperature(liquid))
        np.maximum(status, codes.OK, out=status)

    def explain(index: int, output: str) -> Exception:
        if codes.has_values(status[index]):
            return UndefinedPropertyError(f"{output} is undefined in an incompressible liquid")
        inputs = {key: float(row[index]) for key, row in request.inputs.items()}
        return messages.refusal(liquid, x if each_x is None else x[index], status[index], inputs)

    values |= dict(zip(varying, rows, strict=False))
    return Evaluation(values, status, sources, explain, warnings)


class IncompressibleBackend:
    name = "INCOMP"
    description = "brines and heat-transfer liquids, by CoolProp's fits; none is a standard"
    version = __version__

    def fluids(self) -> Sequence[str]:
        return [each.name for each in liquids().values()]

    def resolve(self, fluid: str) -> str | None:
        if (found := parse_liquid(fluid)) is None:
            return None
        liquid, x = found
        return liquid.name if x is None else liquid.at(x)

    def liquid_of(self, fluid: str) -> Liquid:
        return _mixed(fluid).liquid

    def first_outputs(self) -> Sequence[str]:
        return tuple(THERMODYNAMIC)

    def describe(self, fluid: str) -> dict[str, str]:
        liquid = self.liquid_of(fluid)
        doubts = (str(messages.doubt_warning(liquid, each)) for each in liquid.doubts)
        return {
            "source": f"{liquid.description} ({liquid.reference})",
            "range": "{:g} to {:g} K".format(*liquid.T_range),
            **({"concentration": liquid.shares} if liquid.basis else {}),
            **({"doubts": "; ".join(doubts)} if liquid.doubts else {}),
        }

    def components_of(self, fluid: str) -> list[Component]:
        return [Component(_mixed(fluid).liquid.name, 1.0, np.nan)]

    def standing_warnings(self, fluid: str) -> list[Warning]:
        return []

    def compiled(self, fluid: str, settings: Settings) -> MixedLiquid:
        return _mixed(fluid)

    def evaluate(self, request: Request) -> Evaluation:
        return _evaluation(_mixed(request.fluid), request, None)

    def evaluate_compositions(
        self, request: Request, fractions: FloatArray, by_mass: bool
    ) -> Evaluation:
        mixed, x = _mixed(request.fluid), fractions[:, 0]
        return _evaluation(mixed, request, mixed.liquid.on_own_basis(x, "mass") if by_mass else x)

    def scalar_call(self, request: Request) -> ScalarCall | None:
        if len(request.outputs) != 1 or request.outputs[0] in keys.CONSTANT_NAMES:
            return None
        return _mixed(request.fluid).scalar_call(request.outputs[0], _inputs(request))
