"""How code above the backends asks what one can do.

The capabilities that plug-ins may offer are in `protocol`. Those here are the built-in backends'.
"""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import cache
from typing import TYPE_CHECKING, Any, Protocol, TypeGuard, TypeVar

from stdprops.backends.compiled import CompiledFluid
from stdprops.backends.protocol import Backend, Component, Evaluation, FloatArray, Request
from stdprops.backends.reference import Anchor, Settings

if TYPE_CHECKING:
    from stdprops.backends.helmholtz.model import Model
    from stdprops.fluids.liquids import Liquid

Capability = TypeVar("Capability")


@cache
def _members(capability: object) -> list[str]:
    return [name for name in vars(capability) if not name.startswith("_")]


def offers(backend: object, capability: Callable[..., Capability]) -> TypeGuard[Capability]:
    """Like `isinstance` with a protocol, which takes longer than most solves."""
    return all(hasattr(backend, member) for member in _members(capability))


class CompiledBackend(Backend, Protocol):
    """Its fluids run on our kernels: they have `AbstractState`, `bind` and arrays of fractions."""

    def compiled(self, fluid: str, settings: Settings) -> CompiledFluid: ...

    def standing_warnings(self, fluid: str) -> list[Warning]:
        """Those that hold at every state. `evaluate` gives them, but a short cut cannot."""

    def components_of(self, fluid: str) -> Sequence[Component]: ...

    def evaluate_compositions(
        self, request: Request, fractions: FloatArray, by_mass: bool
    ) -> Evaluation:
        """Each state has a row of `fractions`, for the components of the request's fluid."""


class EquationBackend(CompiledBackend, Protocol):
    """Its fluids have a Helmholtz equation, and follow the reference states in force."""

    def helmholtz_model(self, fluid: str) -> "Model": ...

    def offsets(self, model: "Model", settings: Settings | None = None) -> tuple[float, float]:
        """What the reference state adds to the molar enthalpy and entropy."""

    def component_offsets(
        self, model: "Model", settings: Settings, default: bool
    ) -> list[tuple[float, float]] | None:
        """Likewise for each component, if the mixture's are the mean of those."""

    def zero_warnings(self, fluid: str) -> list[Warning]:
        """If a mixture's zero of h and s does not match that of its components' plain names."""

    def definition_files(self) -> tuple[Any, ...]:
        """What another process needs to build this backend, if its registry lacks it."""


class LiquidBackend(CompiledBackend, Protocol):
    """Its fluids are liquids, each with at most one concentration."""

    def liquid_of(self, fluid: str) -> "Liquid": ...

    def first_outputs(self) -> Sequence[str]:
        """Those that every liquid has."""


class ReferenceBackend(Backend, Protocol):
    def with_reference_state(
        self, settings: Settings, fluid: str, anchor: Anchor | None, given: tuple[str | float, ...]
    ) -> Settings:
        """The settings after `set_reference_state`. `anchor` is what the `given` arguments mean."""


class ForeignBackend(Backend, Protocol):
    """Another library, with state objects of its own and one set of reference states."""

    def native_state(self, prefix: str, fluid: str) -> Any: ...

    def following(self, settings: Settings) -> AbstractContextManager[None]: ...


class ChangingBackend(Backend, Protocol):
    def frozen(self) -> Backend:
        """A backend that answers for ever as this one does now."""


class RefusingBackend(Backend, Protocol):
    def refusal_of(self, fluid: str) -> Exception | None:
        """Why `resolve` gave None, if there is more to say than that a name is unknown."""
