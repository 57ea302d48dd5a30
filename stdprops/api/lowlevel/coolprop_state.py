"""CoolProp's own `AbstractState`, with a record of its use from which a pickle can rebuild it."""

from typing import Any

from stdprops import plugins
from stdprops.api.lowlevel.constants import DEFAULT_BACKENDS, INPUTS_OF, imposed_phase, phases
from stdprops.api.routing import default_route, in_coolprops_spelling, warn_of_zeros
from stdprops.api.working_fluid import route
from stdprops.backends.capabilities import ForeignBackend, offers
from stdprops.backends.coolprop import real_coolprop
from stdprops.backends.reference import Settings
from stdprops.errors import UnsupportedError
from stdprops.fluids.composition import component_names, lacks_fractions, with_equal_fractions

GETTERS_AT_ONCE = ("T", "p", "Q", "rhomolar", "hmolar", "smolar", "rhomass", "hmass", "smass")


def real_state(backend: str, fluid: str) -> Any:
    coolprop = plugins.get_backend("CoolProp")
    assert offers(coolprop, ForeignBackend)
    try:
        return coolprop.native_state(backend, fluid)
    except ValueError:
        if backend in DEFAULT_BACKENDS:
            for name in component_names(fluid):
                route(name)  # its error suggests the nearest name
            if "&" in fluid and (spelt := in_coolprops_spelling(fluid)) != fluid:
                return coolprop.native_state(backend, spelt)
        raise


def _routed_state(backend: str, fluid: str) -> Any:
    """CoolProp's state for a backend and a name that the router leaves to it."""
    if backend in DEFAULT_BACKENDS and (altered := default_route(with_equal_fractions(fluid))):
        # The caller may have used a spelling of ours.
        if "&" not in altered.fluid:
            return real_state(backend, altered.fluid)
        names, fractions = real_coolprop().extract_fractions(altered.fluid)
        state = real_state(backend, "&".join(names))
        if not lacks_fractions(fluid):
            state.set_mole_fractions(fractions)
        return state
    if backend.endswith("&HEOS"):
        warn_of_zeros(backend, fluid)  # first, as its tables may take a minute
    state = real_state(backend, fluid)
    if backend in DEFAULT_BACKENDS and "&" in fluid:
        warn_of_zeros("this mixture", fluid)
    return state


class _RealValues:
    """Stands in for the array of outputs, so that the quickest getters need no branch."""

    def __init__(self, real: Any) -> None:
        self._getters = [getattr(real, name) for name in GETTERS_AT_ONCE]

    def __getitem__(self, slot: int) -> Any:
        return self._getters[slot]()


class CoolPropState:
    """A method that is not here is CoolProp's."""

    def __init__(self, made_of: tuple[str, str], real: Any = None) -> None:
        self.made_of, self._real = made_of, real or _routed_state(*made_of)
        self.values = _RealValues(self._real)
        self._fractions: tuple[str, list[float]] | None = None
        self._last: tuple[Any, ...] | None = None
        self._imposed: str | None = None
        self._altered_by: str | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)

    def update(self, pair: int, first: float, second: float) -> None:
        self._last = None
        self._real.update(pair, first, second)
        self._last = pair, first, second

    def set_fractions(self, setter: str, fractions: list[float]) -> None:
        getattr(self._real, setter)(fractions)
        self._fractions = setter, fractions

    def specify_phase(self, phase: int) -> None:
        name = imposed_phase(phase)
        self._real.specify_phase(int(phase))
        self._imposed = name

    def unspecify_phase(self) -> None:
        self._real.unspecify_phase()
        self._imposed = None

    def phase(self) -> Any:
        return phases(int(self._real.phase()))

    def backend_name(self) -> str:
        backend = self.made_of[0]
        return backend if backend.lower() == "coolprop" else str(self._real.backend_name())

    def altered(self, method: str, *arguments: Any) -> "CoolPropState":
        getattr(self._real, method)(*arguments)
        self._altered_by = method
        return self

    def history(self) -> tuple[Any, ...]:
        if self._altered_by:
            raise UnsupportedError(f"a state cannot be copied or pickled after {self._altered_by}")
        last = self._last and (INPUTS_OF[self._last[0]], *self._last[1:], self._imposed)
        return self.made_of, Settings(), self._fractions, last, self._imposed, None
