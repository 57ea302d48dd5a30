"""What a name without a prefix gets: an equation of state, and what that does not define."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stdprops import keys
from stdprops.backends.coolprop import CoolPropBackend, catalogue_constant, coolprop_name
from stdprops.backends.helmholtz.backend import TRANSPORT_OUTPUTS, HelmholtzBackend
from stdprops.backends.helmholtz.messages import doubt_warning
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.protocol import Evaluation, Request
from stdprops.backends.transport.outputs import with_transport
from stdprops.backends.transport.sources import (
    PROPERTIES,
    is_handbooks,
    parts_of,
    shown_name,
    source_of,
    standing_doubts,
)
from stdprops.errors import UnsupportedError
from stdprops.fluids.composition import mixture_name
from stdprops.fluids.definition import Definition, Fluid, PureFluid
from stdprops.fluids.published import published_library


def _in_catalogue(fluid: Fluid) -> str:
    """CoolProp knows most blends only as mixtures."""
    if len(fluid.components) == 1 or CoolPropBackend().resolve(fluid.name):
        return fluid.name
    names = [coolprop_name(each.name) for each in fluid.components]
    return mixture_name(names, fluid.mole_fractions)


def _fact(fluid: Fluid, key: str) -> float:
    """The library's file of a substance holds all that CoolProp has of it."""
    if fluid.pure and isinstance(same := published_library().find(fluid.name), PureFluid):
        if key not in (facts := dict(same.constants)):
            raise UnsupportedError(f"no {key} is known for {fluid.name}")
        return facts[key]
    return catalogue_constant(key, _in_catalogue(fluid))


class SupplementedBackend(HelmholtzBackend):
    """Adds transport properties, and CoolProp's facts about the substance."""

    has_transport = True

    def __init__(self, equation: HelmholtzBackend) -> None:
        # One name for both gives them one reference state.
        super().__init__(equation.name, equation.description, equation.catalogue)
        self._equation, self._models = equation, equation._models

    def fluids(self) -> Sequence[str]:
        return self._equation.fluids()

    def resolve(self, fluid: str) -> str | None:
        return self._equation.resolve(fluid)

    def definition_files(self) -> tuple[tuple[str, Definition], ...]:
        return self._equation.definition_files()

    def describe(self, fluid: str) -> dict[str, str]:
        found = self.catalogue.fluid(fluid)
        lines = {key.replace("_", " "): source_of(found, key) for key in PROPERTIES}
        return super().describe(fluid) | lines

    def is_whole_answer(self, model: Model, output: str) -> bool:
        return output not in TRANSPORT_OUTPUTS or not standing_doubts(model.fluid, output)

    def _is_replaced(self, model: Model, output: str) -> bool:
        parts = parts_of(output) if output in TRANSPORT_OUTPUTS else ()
        return any(is_handbooks(model.fluid, part) for part in parts)

    def _doubts(self, model: Model, doubtful: Sequence[str]) -> list[Warning]:
        own = (key for key in doubtful if not self._is_replaced(model, key))
        return [doubt_warning(shown_name(model.fluid), key) for key in own]

    def _evaluate_models(self, request: Request) -> Evaluation:
        if TRANSPORT_OUTPUTS.isdisjoint(request.outputs):
            return super().evaluate(request)
        return with_transport(self.helmholtz_model(request.fluid), request, super().evaluate)

    def evaluate(self, request: Request) -> Evaluation:
        if keys.CONSTANT_NAMES.isdisjoint(request.outputs):
            return self._evaluate_models(request)
        model = self.helmholtz_model(request.fluid)
        constants = keys.CONSTANT_NAMES.intersection(request.outputs)
        facts = {
            key: np.full(request.size, _fact(model.fluid, key))
            for key in constants
            if not (key.endswith("_critical") or model.has_constant(key))
        }
        own = tuple(key for key in request.outputs if key not in facts)
        found = self._evaluate_models(replace(request, outputs=own))
        sources = {**found.sources, **dict.fromkeys(facts, "CoolProp's catalogue")}
        return replace(found, values={**found.values, **facts}, sources=sources)
