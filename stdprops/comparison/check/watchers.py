"""CoolProp's calls, each with its own result and errors, but entered in a ledger."""

import math
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import cache, partial, wraps
from typing import Any

import numpy as np

from stdprops import keys
from stdprops.api.lowlevel.constants import (
    INPUTS_OF,
    KEY_OF,
    imposed_phase,
    input_pairs,
    parameters,
    slope_key,
)
from stdprops.api.lowlevel.state import GETTERS
from stdprops.backends.coolprop import real_coolprop
from stdprops.comparison.check.judging import Site
from stdprops.comparison.check.ledger import Ledger, shown_file, users_line
from stdprops.comparison.check.pairing import Pairing

_AIR, _CHUNK = Pairing(), 10_000
_GETTERS = {"T": "T", "p": "P", "Q": "Q", "phase": "Phase"} | {
    f"{stem}{basis}": f"{letter}{basis}"
    for stem, letter in (("rho", "D"), ("h", "H"), ("s", "S"))
    for basis in ("mass", "molar")
}
_GETTERS |= {name: key for name, key in GETTERS.items() if _AIR.can_judge(key)}
ledgers: list[Ledger] = []
"""The last is in use. Without any, a watcher that a program has kept only passes the call on."""


def _literal(text: object) -> str:
    return repr(text).replace("{", "{{").replace("}", "}}")


def _site_of_call(
    ledger: Ledger, place: Any, function: str, output: str, names: Any, fluid: Any
) -> Site | None:
    pairing: Pairing | None = _AIR
    if function != "HAPropsSI":
        coolprop = real_coolprop()
        backend, name = coolprop.extract_backend(fluid)
        components, fractions = coolprop.extract_fractions(name)
        is_mixed = len(components) > 1 or (backend == "INCOMP" and name != components[0])
        pairing = ledger.pairing(backend, "&".join(components), tuple(fractions) * is_mixed)
    parts = [_literal(output)] * (function != "PhaseSI") + [
        f"{_literal(each)}, {{}}" for each in names
    ]
    form = f"{function}({', '.join(parts + [_literal(fluid)] * bool(fluid))})"
    if pairing is None:
        return None
    return Site(shown_file(place[0]), place[1], pairing, output, names, None, form)


def _enter(place: Any, function: str, output: Any, arguments: tuple[Any, ...], result: Any) -> None:
    """`arguments` are the keys with their values, and then any fluid."""
    ledger, count = ledgers[-1], len(arguments) // 2 * 2
    names, values, fluid = arguments[:count:2], arguments[1:count:2], "".join(arguments[count:])
    if (
        isinstance(output, str)
        and type(result) is float
        and all(isinstance(v, float | int) for v in values)
    ):
        tables: Any = [(output, [(*values, result)])]
    else:
        outputs, given = (
            [output] if isinstance(output, str) else list(output),
            np.broadcast_arrays(*values),
        )
        size = given[0].size
        found = (
            np.broadcast_to(result, (size, len(outputs)))
            if np.ndim(result) == 0
            else np.reshape(result, (size, -1))
        )
        whole = [np.column_stack([*map(np.ravel, given), column]) for column in found.T]
        tables = (
            (each, list(rows[at : at + _CHUNK]))
            for each, rows in zip(outputs, whole, strict=True)
            for at in range(0, size, _CHUNK)
        )
    for each, rows in tables:
        key = place, function, each, names, fluid
        known = ledger.waiting.get(key)
        ledger.note(
            key,
            known[0] if known else _site_of_call(ledger, place, function, each, names, fluid),
            rows,
        )


def _watching(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def watcher(*arguments: Any, **options: Any) -> Any:
        result: Any = math.nan
        try:
            result = function(*arguments, **options)
            return result
        finally:
            if ledgers and len(arguments) > 4:
                # Whatever the call was, it is not for the check to break the program.
                with suppress(ValueError, TypeError, RuntimeError, OverflowError):
                    if name == "PhaseSI":
                        code = (
                            float(keys.PHASES.index(result)) if result in keys.PHASES else math.nan
                        )
                        _enter(users_line(), name, "Phase", arguments, code)
                    else:
                        _enter(users_line(), name, arguments[0], arguments[1:], result)

    return watcher


def _moving_zero(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def watcher(*arguments: Any, **options: Any) -> Any:
        for ledger in ledgers:
            ledger.settle()
            ledger.pairing.cache_clear()
        return function(*arguments, **options)

    return watcher


class _Watch:
    """What a state object has been told."""

    def __init__(self, backend: str, fluid: str) -> None:
        self.backend, self.fluid, self.phase = backend, fluid, None
        self.last: tuple[int, float, float] | None = None
        self.set_fractions(())

    def set_fractions(self, fractions: tuple[float, ...], setter: str = "") -> None:
        self.last, self.setting = None, f"s.{setter}({list(fractions)}); " * bool(fractions)
        is_whole = bool(fractions) or "&" not in self.fluid
        self.pairing = (
            ledgers[-1].pairing(self.backend, self.fluid, fractions)
            if ledgers and is_whole
            else None
        )

    def _site(self, place: Any, pair: int, output: str | None, getter: str) -> Site | None:
        if not (self.pairing and output and pair in INPUTS_OF):
            return None
        made_of = f"{_literal(self.backend)}, {_literal(self.fluid)}"
        form = f"s = CoolProp.AbstractState({made_of}); {self.setting}"
        form += f"s.specify_phase(CoolProp.iphase_{self.phase}); " * bool(self.phase)
        form += (
            f"s.update(CoolProp.{input_pairs(pair).name}, {{}}, {{}}); s.{getter or 'rhomass()'}"
        )
        role = "getter" if getter else "update"
        phase = None if any(key[0] == "Q" for key in INPUTS_OF[pair]) else self.phase
        return Site(
            shown_file(place[0]), place[1], self.pairing, output, INPUTS_OF[pair], phase, form, role
        )

    def enter(self, place: Any, output: str | None, getter: str, value: Any) -> None:
        if ledgers and self.last and output not in keys.CONSTANT_NAMES:
            key: Hashable = place, self.pairing, self.phase, self.last[0], getter
            known = ledgers[-1].waiting.get(key)
            site = known[0] if known else self._site(place, self.last[0], output, getter)
            ledgers[-1].note(key, site, [(*self.last[1:], float(value))])


def _getter(original: Any, name: str, key_of: Callable[..., str | None]) -> Callable[..., Any]:
    def getter(self: Any, *numbers: Any) -> Any:
        value: Any = math.nan
        try:
            value = getattr(original, name)(self, *numbers)
            return value
        finally:
            with suppress(ValueError, TypeError, KeyError, AttributeError):
                text = (
                    f"{name}({', '.join(f'CoolProp.{parameters(int(n)).name}' for n in numbers)})"
                )
                self._stdprops_watch.enter(users_line(), key_of(*numbers), text, value)

    return getter


def _watched_class(original: Any) -> type:
    class AbstractState(original):
        def __new__(cls, *arguments: Any, **options: Any) -> Any:
            self = super().__new__(cls, *arguments, **options)
            named = [each for each in (*arguments, *options.values()) if isinstance(each, str)]
            self._stdprops_watch = _Watch(*[*named, "", ""][:2])
            return self

        def update(self, *arguments: Any, **options: Any) -> None:
            watch, density, is_solved = self._stdprops_watch, math.nan, False
            try:
                original.update(self, *arguments, **options)
                is_solved = True
            finally:
                watch.last = None
                with suppress(ValueError, TypeError, RuntimeError):
                    pair, first, second = *arguments, *options.values()
                    density = original.rhomass(self) if is_solved else math.nan
                    watch.last = int(pair), float(first), float(second)
                    watch.enter(users_line(), "Dmass", "", density)
                watch.last = watch.last if is_solved else None

        def specify_phase(self, phase: Any) -> None:
            original.specify_phase(self, phase)
            self._stdprops_watch.phase, self._stdprops_watch.last = imposed_phase(int(phase)), None

        def unspecify_phase(self) -> None:
            original.unspecify_phase(self)
            self._stdprops_watch.phase = self._stdprops_watch.last = None

    def setter(name: str, self: Any, fractions: Any) -> None:
        getattr(original, name)(self, fractions)
        if "&" in (watch := self._stdprops_watch).fluid:
            watch.set_fractions(tuple(original.get_mole_fractions(self)), "set_mole_fractions")
        elif watch.backend == "INCOMP":
            watch.set_fractions(tuple(map(float, fractions)), name)

    def unwatched(name: str, self: Any, *arguments: Any, **options: Any) -> Any:
        """It solves in another way, or alters the model."""
        self._stdprops_watch.last = None
        if not name.startswith(("update", "clear")):
            self._stdprops_watch.pairing = None
        return getattr(original, name)(self, *arguments, **options)

    for name in dir(original):
        if name in ("set_mole_fractions", "set_mass_fractions", "set_volu_fractions"):
            setattr(AbstractState, name, lambda self, x, name=name: setter(name, self, x))
        elif name.startswith(("update_", "clear", "set_", "change_", "apply_")):
            setattr(
                AbstractState, name, lambda self, *a, name=name, **k: unwatched(name, self, *a, **k)
            )
        elif name in _GETTERS:
            setattr(AbstractState, name, _getter(original, name, partial(_GETTERS.get, name)))
    AbstractState.keyed_output = _getter(original, "keyed_output", KEY_OF.get)
    AbstractState.first_partial_deriv = _getter(original, "first_partial_deriv", slope_key)
    return AbstractState


@cache
def watchers() -> dict[str, Any]:
    """By the names of the functions and the class that they stand in for."""
    real = vars(real_coolprop())
    found = {name: _watching(name, real[name]) for name in ("PropsSI", "PhaseSI", "HAPropsSI")}
    found |= {
        name: _moving_zero(real[name]) for name in real if name.startswith("set_reference_state")
    }
    return found | {"AbstractState": _watched_class(real["AbstractState"])}
