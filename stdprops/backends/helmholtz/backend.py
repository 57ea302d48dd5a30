"""A backend for a library of definition files."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from stdprops import keys
from stdprops.backends.helmholtz import reference
from stdprops.backends.helmholtz.derived import derive, is_derived
from stdprops.backends.helmholtz.messages import explain, range_warning
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.protocol import Evaluation, Request, ScalarCall, Status
from stdprops.errors import unknown_name
from stdprops.fluids.library import Library

# A model takes about 0.2 MB.
CACHED_MODELS = 128


class HelmholtzBackend:
    unprefixed: "HelmholtzBackend | None" = None
    """The backend that answers this one's fluids when they are named without a prefix."""

    def __init__(self, name: str, description: str, library: Library) -> None:
        self.name, self.description, self.library = name, description, library
        self.model = lru_cache(maxsize=CACHED_MODELS)(self._build)

    @property
    def version(self) -> str:
        from stdprops import __version__

        return __version__

    def fluids(self) -> Sequence[str]:
        return [definition.name for definition in self.library.definitions()]

    def resolve(self, fluid: str) -> str | None:
        return self.library.resolve(fluid)

    def _build(self, fluid: str) -> Model:
        name = self.library.resolve(fluid)
        if name is None:
            raise unknown_name("fluid", fluid, self.fluids())
        return Model(self.library.fluid(name))

    def offsets(self, model: Model) -> tuple[float, float]:
        """What the reference state in force adds to the molar enthalpy and entropy."""
        return model.offsets(reference.in_force().anchor(self.name, model.composition))

    def evaluate(self, request: Request) -> Evaluation:
        model = self.model(request.fluid)
        offsets = self.offsets(model)
        sources = dict.fromkeys(request.outputs, model.fluid.source)
        varying = [key for key in request.outputs if key not in keys.CONSTANT_NAMES]
        values = {
            key: np.full(request.size, model.constant(key))
            for key in request.outputs
            if key in keys.CONSTANT_NAMES
        }
        if not varying:
            return Evaluation(values, sources=sources)
        direct = [key for key in varying if not is_derived(key)]
        values |= {
            key: derive(model, offsets, request, key) for key in varying if key not in direct
        }
        plan = model.plan(offsets, direct, list(request.inputs), request.phase, request.root)
        rows, status = plan.run(*request.inputs.values())
        extrapolated = (status == Status.EXTRAPOLATED.value).any()
        return Evaluation(
            values | dict(zip(direct, rows, strict=True)),
            status,
            sources,
            lambda index, output: explain(model, offsets, request, status[index], index, output),
            [range_warning(model, request)] if extrapolated else (),
        )

    def scalar_call(self, request: Request) -> ScalarCall | None:
        output = request.outputs[0]
        if len(request.outputs) != 1 or output in keys.CONSTANT_NAMES or is_derived(output):
            return None
        model = self.model(request.fluid)
        inputs = list(request.inputs)
        settings, in_force = reference.of_process(), reference.in_force
        offsets = model.offsets(settings.anchor(self.name, model.composition))
        solve = model.plan(
            offsets, request.outputs, inputs, request.phase, request.root
        ).scalar_call()
        if not any(map(reference.affects, (*inputs, *request.outputs))):
            return solve
        # Another thread may change the settings while the caller is putting this in its cache.
        return lambda first, second: solve(first, second) if in_force() is settings else math.nan
