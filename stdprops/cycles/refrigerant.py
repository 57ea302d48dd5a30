"""What flows round a cycle: a fluid by its name, or fractions by component as `state` takes."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from stdprops.api.props import Props1SI
from stdprops.api.state import State, state


class Refrigerant(NamedTuple):
    fluid: str | Mapping[str, Any]
    basis: str | None = None

    def __str__(self) -> str:
        return self.fluid if isinstance(self.fluid, str) else "&".join(self.fluid)

    @property
    def fractions(self) -> dict[str, Any]:
        parts = self.fluid.items() if isinstance(self.fluid, Mapping) else ()
        return {f"the fraction of {name}": x for name, x in parts}

    def state(self, **inputs: Any) -> State:
        return state(self.fluid, basis=self.basis, **inputs)

    def constant(self, key: str) -> Any:
        """One value, or one for each composition."""
        if isinstance(self.fluid, Mapping) or self.basis is not None:
            return self.state(T=float("nan"), Q=0.0)[key]
        return Props1SI(self.fluid, key)
