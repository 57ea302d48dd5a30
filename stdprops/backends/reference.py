"""The reference states in force: the only mutable state that calls share."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from stdprops._support.locks import ForkSafeLock
from stdprops.fluids.definition import Fluid

Composition = tuple[tuple[str, float], ...]

_AFFECTED = re.compile(r"\b(H|S|U|G|Helmholtz)(mass|molar)|alpha0|chemical_potential")


class Anchor(NamedTuple):
    """A state, and the enthalpy and entropy that it is to have."""

    inputs: tuple[tuple[str, float], ...]
    h: float
    s: float
    by_mass: bool = True


CONVENTIONS = {
    "IIR": Anchor((("T", 273.15), ("Q", 0.0)), 200e3, 1e3),
    "ASHRAE": Anchor((("T", 233.15), ("Q", 0.0)), 0.0, 0.0),
    "NBP": Anchor((("P", 101325.0), ("Q", 0.0)), 0.0, 0.0),
}
COMPONENTS = Anchor((), 0.0, 0.0)
"""No state of the mixture: each component has the zero that it has alone."""


@dataclass(frozen=True)
class Settings:
    """Every reference state that has been set. It never changes, and it pickles."""

    anchors: Mapping[tuple[str, Composition], Anchor] = field(default_factory=dict)
    """By backend and composition."""
    coolprop: Mapping[str, tuple[str | float, ...]] = field(default_factory=dict)
    """What was passed on to CoolProp, by fluid and oldest first."""

    def anchor(self, backend: str, composition: Composition) -> Anchor | None:
        return self.anchors.get((backend, composition))

    def with_anchor(
        self, backend: str, composition: Composition, anchor: Anchor | None
    ) -> "Settings":
        """None restores the default."""
        anchors = {**self.anchors, (backend, composition): anchor}
        return replace(self, anchors={key: kept for key, kept in anchors.items() if kept})

    def with_coolprop(self, fluid: str, arguments: tuple[str | float, ...]) -> "Settings":
        earlier = {name: given for name, given in self.coolprop.items() if name != fluid}
        return replace(self, coolprop={**earlier, fluid: arguments})


def composition_of(fluid: Fluid) -> Composition:
    """The same for every name of a fluid and every order of its components."""
    parts = zip(fluid.components, fluid.nominal_fractions or fluid.mole_fractions, strict=True)
    return tuple(sorted((component.name, round(x, 10)) for component, x in parts))


def affects(key: str) -> bool:
    """Whether the value of a canonical key may depend on the reference state."""
    return _AFFECTED.search(key) is not None


_settings = Settings()
_pinned: ContextVar[Settings | None] = ContextVar("reference_states", default=None)
_lock = ForkSafeLock()


def of_process() -> Settings:
    return _settings


def in_force() -> Settings:
    """A snapshot of what a call made here and now would use."""
    return _pinned.get() or _settings


def change(edit: Callable[[Settings], Settings]) -> None:
    """Replace the settings of the process, one thread at a time."""
    global _settings
    with _lock.current:
        _settings = edit(_settings)


@contextmanager
def pinned(settings: Settings) -> Iterator[None]:
    """Use a snapshot in this thread alone. CoolProp's own fluids cannot follow it."""
    token = _pinned.set(settings)
    try:
        yield
    finally:
        _pinned.reset(token)
