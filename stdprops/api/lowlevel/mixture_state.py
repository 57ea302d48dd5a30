"""A stored state of a Helmholtz equation: its model, its components and their fractions."""

from collections.abc import Sequence
from functools import cache, partial

from stdprops.api import handover
from stdprops.api.lowlevel.constants import DEFAULT_BACKENDS
from stdprops.api.lowlevel.stored import SLOTS, StoredState
from stdprops.api.routing import TABULAR, recomposed
from stdprops.api.warn import issue_warnings
from stdprops.api.working_fluid import WorkingFluid, on_route
from stdprops.backends.capabilities import EquationBackend, offers
from stdprops.backends.compiled import Inputs, Update
from stdprops.backends.coolprop import coolprop_name
from stdprops.backends.helmholtz.compiled import ReferencedModel
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.helmholtz.plan import needs_scan
from stdprops.backends.helmholtz.variable import VariableMixture
from stdprops.engine.layout import in_stored
from stdprops.errors import InputError, StdpropsWarning
from stdprops.fluids.composition import lacks_fractions, mixture_name, with_whole_sum


def equation_of(working: WorkingFluid) -> ReferencedModel:
    assert isinstance(working.compiled, ReferencedModel)
    return working.compiled


@cache
def _warn_of_glide(fluid: str) -> None:
    text = (
        f"P and T lie within the glide of {fluid}, and give two phases. CoolProp's pseudo-pure fit "
        "raises here: if the program relies on that, start it with stdprops run --pseudo-pure"
    )
    issue_warnings([StdpropsWarning(text)])


def _warning_of_glide(
    update: Update, values: Sequence[float], fluid: str, p: float, T: float, address: int
) -> int:
    status = update(p, T, address)
    if 0.0 < values[SLOTS["Q"]] < 1.0:
        _warn_of_glide(fluid)
    return status


class MixtureState(StoredState):
    def __init__(self, made_of: tuple[str, str], working: WorkingFluid) -> None:
        super().__init__(made_of, working)
        self._whole = equation_of(working).model.fluid
        """With every component that is named, whatever its fraction is later."""
        self._variable: VariableMixture | None = None
        """Once the fractions have been set twice, this takes them for far less than a model."""
        if lacks_fractions(made_of[1]):
            self._working = None

    def _model(self) -> Model:
        return equation_of(self._own()).model

    def _names(self) -> list[str]:
        """As in CoolProp, a named blend is one fluid unless its name ends in ``.mix``."""
        if "&" in (fluid := self.made_of[1]):
            parts = [part.partition("[")[0] for part in fluid.split("&")]
            return [self.route.backend.resolve(part) or part for part in parts]
        if fluid.lower().endswith(".mix"):
            return [each.name for each in self._whole.components]
        return [self.route.fluid]

    def _at_fractions(self, setter: str, fractions: list[float]) -> WorkingFluid:
        if len(fractions) != len(names := self._names()):
            raise InputError(f"give one fraction for each of {', '.join(names)}")
        text = mixture_name(names, fractions, by_mass=setter == "set_mass_fractions")
        text, rounded = with_whole_sum(text)
        issue_warnings(rounded)
        return on_route(recomposed(self.route, text), self.settings)

    def _variable_copy(self) -> VariableMixture | None:
        """None if a component lacks, or some composition has a reference state of its own."""
        backend, model = self._own().route.backend, self._model()
        has_all = len(model.fluid.components) == len(self._names()) > 1
        if not has_all or any(len(composition) > 1 for _, composition in self.settings.anchors):
            return None
        assert offers(backend, EquationBackend)
        return VariableMixture(model.fluid, backend.component_offsets(model, self.settings, True))

    def _recompose(self, setter: str, fractions: list[float]) -> None:
        if setter == "set_volu_fractions":
            raise InputError("an equation of state takes mole or mass fractions, not volume ones")
        variable = self._variable or (self._variable_copy() if self._fractions else None)
        if variable and variable.change(fractions, setter == "set_mass_fractions"):
            if variable is not self._variable or self._working is not None:
                self._solvers = {}
            self._working, self._variable = None, variable
        else:
            super()._recompose(setter, fractions)
            self._variable = None
        self.values[in_stored.WITHOUT_TABLES] = 0.0

    def _update_for(self, inputs: Inputs) -> Update:
        wants_tables = self.values[in_stored.WITHOUT_TABLES] >= in_stored.WORTH_TABLES
        if self._variable and not (wants_tables or needs_scan(*inputs.pair)):
            return self._variable.update(inputs.pair, inputs.phase)
        update = super()._update_for(inputs)
        is_fit = self.route.fluid in handover.PSEUDO_PURE and "." not in self.made_of[1]
        if is_fit and inputs.pair == ("P", "T") and handover.stands_in and not self.route.prefixed:
            return partial(_warning_of_glide, update, self.values, self.route.fluid)
        return update

    def _by_component(self, values: list[float]) -> list[float]:
        """From the components that are present to those that are named."""
        names, present = self._names(), (each.name for each in self._model().fluid.components)
        shares = dict(zip(present, values, strict=True))
        return [shares.get(name, 0.0) for name in names] if len(names) > 1 else [1.0]

    def get_mole_fractions(self) -> list[float]:
        if self._working is None and self._fractions is None:
            return []
        return self._by_component(list(self._model().fluid.mole_fractions))

    def get_mass_fractions(self) -> list[float]:
        if self._working is None and self._fractions is None:
            return []
        fluid = self._model().fluid
        parts = zip(fluid.components, fluid.mole_fractions, strict=True)
        return self._by_component([x * each.molar_mass / fluid.molar_mass for each, x in parts])

    def fluid_names(self) -> list[str]:
        return [coolprop_name(name) for name in self._names()]

    def name(self) -> str:
        return "&".join(self.fluid_names())

    def backend_name(self) -> str:
        """A name that builds such a state again."""
        backend = self.made_of[0]
        if backend not in DEFAULT_BACKENDS:
            return TABULAR.get(backend, backend)
        return "HelmholtzEOSMixtureBackend" if "&" in self.made_of[1] else "HelmholtzEOSBackend"

    def using_mole_fractions(self) -> bool:
        """Those that are given by mass become molar at once."""
        return True

    def using_mass_fractions(self) -> bool:
        return False

    def using_volu_fractions(self) -> bool:
        return False
