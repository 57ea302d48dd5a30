"""What a name without a prefix gets: an equation of state, and what that does not define."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stdprops import keys
from stdprops.backends.helmholtz.backend import TRANSPORT_OUTPUTS, HelmholtzBackend
from stdprops.backends.helmholtz.messages import doubt_warning
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.protocol import Evaluation, Request
from stdprops.backends.transport.outputs import with_transport
from stdprops.backends.transport.sources import (
    PROPERTIES,
    dispute,
    is_handbooks,
    parts_of,
    shown_name,
    source_of,
    standing_doubts,
)
from stdprops.errors import UnsupportedError
from stdprops.fluids import facts
from stdprops.fluids.definition import Definition

_NO_TRANSPORT = (
    "ammonia with water has no transport properties here: the mixture model fails for it, as its "
    "liquid is more viscous than either component"
)


class SupplementedBackend(HelmholtzBackend):
    """Adds transport properties, and facts about the substance."""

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
        return super().describe(fluid) | lines | facts.described(found)

    def is_whole_answer(self, model: Model, output: str) -> bool:
        if output not in TRANSPORT_OUTPUTS:
            return True
        return not (model.fluid.power_law or standing_doubts(model.fluid, output))

    def _is_replaced(self, model: Model, output: str) -> bool:
        parts = parts_of(output) if output in TRANSPORT_OUTPUTS else ()
        return any(is_handbooks(model.fluid, part) for part in parts)

    def _doubts(self, model: Model, doubtful: Sequence[str]) -> list[Warning]:
        own = (key for key in doubtful if not self._is_replaced(model, key))
        return [
            doubt_warning(shown_name(model.fluid), key, dispute(model.fluid, key)) for key in own
        ]

    def _evaluate_models(self, request: Request) -> Evaluation:
        if TRANSPORT_OUTPUTS.isdisjoint(request.outputs):
            return super().evaluate(request)
        model = self.helmholtz_model(request.fluid)
        if model.fluid.power_law:
            raise UnsupportedError(_NO_TRANSPORT)
        return with_transport(model, request, super().evaluate)

    def evaluate(self, request: Request) -> Evaluation:
        if keys.CONSTANT_NAMES.isdisjoint(request.outputs):
            return self._evaluate_models(request)
        model = self.helmholtz_model(request.fluid)
        constants = keys.CONSTANT_NAMES.intersection(request.outputs)
        known = {
            key: facts.fact(model.fluid, key)
            for key in constants
            if key in facts.KEYS or not (key.endswith("_critical") or model.has_constant(key))
        }
        own = tuple(key for key in request.outputs if key not in known)
        found = self._evaluate_models(replace(request, outputs=own))
        values = {key: np.full(request.size, each.value) for key, each in known.items()}
        sources = {**found.sources, **{key: each.source for key, each in known.items()}}
        return replace(found, values={**found.values, **values}, sources=sources)
