"""A backend for a library of definition files."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from stdprops import keys
from stdprops._message import preface
from stdprops._support.version import __version__
from stdprops.backends import reference
from stdprops.backends.helmholtz.compiled import ReferencedModel
from stdprops.backends.helmholtz.compositions import Screening
from stdprops.backends.helmholtz.derived import derive, is_derived
from stdprops.backends.helmholtz.envelope import envelope_inputs
from stdprops.backends.helmholtz.messages import explain, refusal, state_warnings
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.protocol import (
    Component,
    EnvelopeInputs,
    Evaluation,
    FloatArray,
    Request,
    ScalarCall,
    Status,
)
from stdprops.backends.reference import COMPONENTS, Anchor, Settings
from stdprops.engine import codes
from stdprops.engine.layout import in_stored
from stdprops.errors import InputError, UnsupportedError
from stdprops.fluids.catalogue import Catalogue
from stdprops.fluids.definition import Definition, PureFluid
from stdprops.fluids.estimate import estimate_warnings
from stdprops.fluids.names import unknown_fluid

# A model takes about 0.2 MB.
CACHED_MODELS = 128
TRANSPORT_OUTPUTS = frozenset(
    side + key for side in ("", "liquid.", "vapour.") for key in keys.TRANSPORT
)


class HelmholtzBackend:
    has_transport = False

    def __init__(self, name: str, description: str, catalogue: Catalogue) -> None:
        self.name, self.description, self.catalogue = name, description, catalogue
        self._models = lru_cache(maxsize=CACHED_MODELS)(self._build)

    version = __version__

    def fluids(self) -> Sequence[str]:
        return self.catalogue.names()

    def resolve(self, fluid: str) -> str | None:
        return self.catalogue.resolve(fluid)

    def _build(self, fluid: str) -> Model:
        name = self.catalogue.resolve(fluid)
        if name is None:
            raise unknown_fluid(fluid, self.fluids())
        return Model(self.catalogue.fluid(name))

    def helmholtz_model(self, fluid: str) -> Model:
        return self._models(fluid)

    def describe(self, fluid: str) -> dict[str, str]:
        found = self.catalogue.fluid(fluid)
        T_min, T_max, p_max, _ = found.limits
        parts = zip(found.components, found.mole_fractions, strict=True)
        recipe = (f"{c.name} {100 * x * c.molar_mass / found.molar_mass:.3g}" for c, x in parts)
        return {
            "source": found.source,
            **({"mass percent": ", ".join(recipe)} if found.is_published else {}),
            "range": f"{T_min:g} to {T_max:g} K, up to {p_max / 1e6:g} MPa",
            "aliases": ", ".join(found.aliases),
            **({"CAS": found.pure.cas} if found.pure and found.pure.cas else {}),
        }

    def components_of(self, fluid: str) -> list[Component]:
        found = self.helmholtz_model(fluid).fluid
        parts = zip(found.components, found.mole_fractions, strict=True)
        return [Component(each.name, x, each.molar_mass) for each, x in parts]

    def standing_warnings(self, fluid: str) -> list[Warning]:
        return estimate_warnings(self.helmholtz_model(fluid).fluid)

    def zero_warnings(self, fluid: str) -> list[Warning]:
        return []

    def definition_files(self) -> tuple[tuple[str, Definition], ...]:
        return ()

    def compiled(self, fluid: str, settings: Settings) -> ReferencedModel:
        model = self.helmholtz_model(fluid)
        offsets = self.offsets(model, settings)
        return ReferencedModel(model, offsets, self.is_whole_answer, self._is_replaced)

    def envelope_inputs(self, fluid: str, points: int) -> EnvelopeInputs:
        return envelope_inputs(self.helmholtz_model(fluid), points)

    def with_reference_state(
        self, settings: Settings, fluid: str, anchor: Anchor | None, given: tuple[str | float, ...]
    ) -> Settings:
        model = self.helmholtz_model(fluid)
        if anchor == COMPONENTS:
            if model.fluid.pure:
                raise InputError(f"COMPONENTS is for a mixture, and {fluid} is one fluid")
        elif anchor:
            inputs = dict(anchor.inputs)
            plan = model.plan((0.0, 0.0), ["T"], list(inputs))
            status = plan.run(*(np.array([value]) for value in inputs.values())).status[0]
            if status > Status.EXTRAPOLATED:
                error = refusal(model, (0.0, 0.0), status, inputs, None)
                preface(error, "this reference state needs ", keys.place(inputs), ", but ")
                raise error
        return settings.with_anchor(self.name, model.composition, anchor)

    def offsets(self, model: Model, settings: Settings | None = None) -> tuple[float, float]:
        """What the reference state adds to the molar enthalpy and entropy."""
        settings = settings or reference.in_force()
        anchor = settings.anchor(self.name, model.composition) if settings.anchors else None
        if anchor is None or anchor == COMPONENTS:
            parts = self.component_offsets(model, settings, default=anchor is None)
            if parts is not None:
                h = s = 0.0
                for x, (h_i, s_i) in zip(model.fluid.mole_fractions, parts, strict=True):
                    h, s = h + x * h_i, s + x * s_i
                return h, s
        return model.offsets(anchor)

    def component_offsets(
        self, model: Model, settings: Settings, default: bool
    ) -> list[tuple[float, float]] | None:
        """The molar h and s that COMPONENTS, or the `default` zero, adds to each component.

        None if the default is no mean of the components'.
        """
        fluid = model.fluid
        zeros = fluid.component_zeros if default else [(0.0, 0.0)] * len(fluid.components)
        if zeros is None or (default and not settings.anchors):
            return None if zeros is None else list(zeros)
        found = []
        for component, (h, s) in zip(fluid.components, zeros, strict=True):
            anchor = self._component_anchor(component, settings, default)
            alone = self.catalogue.name_alone(component)
            moved = self.helmholtz_model(alone).offsets(anchor) if anchor else (0.0, 0.0)
            found.append((h + moved[0], s + moved[1]))
        return found

    def _component_anchor(
        self, component: PureFluid, settings: Settings, default: bool
    ) -> Anchor | None:
        return settings.anchor(self.name, ((component.name, 1.0),))

    def evaluate(self, request: Request) -> Evaluation:
        if not (self.has_transport or TRANSPORT_OUTPUTS.isdisjoint(request.outputs)):
            raise UnsupportedError(
                f"{self.name} defines no transport properties; without the prefix "
                f"{self.name}:: other models give them"
            )
        model = self.helmholtz_model(request.fluid)
        offsets = self.offsets(model)
        sources = dict.fromkeys(request.outputs, model.fluid.source)
        varying = [key for key in request.outputs if key not in keys.CONSTANT_NAMES]
        values = {
            key: np.full(request.size, model.constant(key))
            for key in request.outputs
            if key in keys.CONSTANT_NAMES
        }
        if not varying:
            return Evaluation(values, sources=sources, warnings=estimate_warnings(model.fluid))
        direct = [key for key in varying if not is_derived(model, key)]
        values |= {
            key: derive(model, offsets, request, key) for key in varying if key not in direct
        }
        call = offsets, direct, list(request.inputs), request.phase, request.root
        plan = model.plan(*call, request.size, model.repays_glide_table(offsets, request))
        run = plan.run(*request.inputs.values())
        if request.size < in_stored.WORTH_TABLES and (run.status == codes.NOT_CONVERGED).any():
            # Tables reach nearer to a critical point.
            run = model.plan(*call, in_stored.WORTH_TABLES).run(*request.inputs.values())
        rows, status, doubtful = run
        warnings = state_warnings(model, offsets, request, status) if status.any() else []
        if warnings:
            np.maximum(status, Status.OK.value, out=status)
        return Evaluation(
            values | dict(zip(direct, rows, strict=True)),
            status,
            sources,
            lambda index, output: explain(model, offsets, request, status[index], index, output),
            [*warnings, *estimate_warnings(model.fluid), *self._doubts(model, doubtful)],
        )

    def evaluate_compositions(
        self, request: Request, fractions: FloatArray, by_mass: bool
    ) -> Evaluation:
        return Screening(self, request, fractions, by_mass).evaluation()

    def is_whole_answer(self, model: Model, output: str) -> bool:
        """Whether what the model gives for an output is this backend's whole answer."""
        return output not in TRANSPORT_OUTPUTS

    def _is_replaced(self, model: Model, output: str) -> bool:
        return False

    def _doubts(self, model: Model, doubtful: Sequence[str]) -> list[Warning]:
        return []

    def scalar_call(self, request: Request) -> ScalarCall | None:
        output = request.outputs[0]
        if len(request.outputs) != 1 or output in keys.CONSTANT_NAMES:
            return None
        model = self.helmholtz_model(request.fluid)
        if is_derived(model, output) or not self.is_whole_answer(model, output):
            return None
        inputs = list(request.inputs)
        is_affected = any(map(reference.affects, (*inputs, output)))
        offsets = self.offsets(model) if is_affected else (0.0, 0.0)
        return model.plan(offsets, [output], inputs, request.phase, request.root).scalar_call()
