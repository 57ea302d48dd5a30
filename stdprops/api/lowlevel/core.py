"""The part of `AbstractState` that changes: its fluid, its imposed phase and its solved state."""

import math
from array import array
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, Self, TypeVar, cast

from stdprops import keys
from stdprops.api.lowlevel.constants import INPUTS_OF, KEY_OF, PHASE_OF
from stdprops.api.lowlevel.naming import lacks_fractions, own_route, recomposed, routed_state
from stdprops.api.lowlevel.subject import AT_ONCE, Pair, Subject, subject_of, variable_copy
from stdprops.api.portable import PortableRoute
from stdprops.api.routing import Route
from stdprops.backends.helmholtz import reference
from stdprops.backends.helmholtz.plan import Plan, needs_scan
from stdprops.backends.helmholtz.reference import Settings
from stdprops.backends.helmholtz.variable import VariableMixture
from stdprops.engine import codes, layout
from stdprops.engine.kernels import kernels
from stdprops.errors import (
    AmbiguousStateWarning,
    InputError,
    RangeWarning,
    StateError,
    UndefinedPropertyError,
    UnknownNameError,
)
from stdprops.fluids.composition import mixture_name

Method = TypeVar("Method", bound=Callable[..., Any])
# For one input pair: the plan's address, the pair, the phase, the root and what keeps it alive.
Entry = tuple[int, int, str | None, str | None, Plan | VariableMixture]

FIRST, SECOND = layout.KEPT_INPUTS, layout.KEPT_INPUTS + 1
SLOTS = {key: slot for slot, key in enumerate(AT_ONCE)}
_WARNINGS = {codes.EXTRAPOLATED: RangeWarning, codes.SEVERAL: AmbiguousStateWarning}
_UNSOLVED = array("d", [-math.inf] * len(AT_ONCE))
_NOT_NUMBERS = "update takes two real numbers; PropsSI takes arrays"
GETTERS_AT_ONCE = ("T", "p", "Q", "rhomolar", "hmolar", "smolar", "rhomass", "hmass", "smass")


def or_real(method: Method) -> Method:
    """Leave the call to CoolProp if the fluid is one of its own."""

    @wraps(method)
    def choose(self: "Core", *arguments: Any, **options: Any) -> Any:
        if self._real is None:
            return method(self, *arguments, **options)
        return getattr(self._real, method.__name__)(*arguments, **options)

    return cast(Method, choose)


def key_of(parameter: int) -> str:
    try:
        return KEY_OF[parameter]
    except (KeyError, TypeError):
        raise UnknownNameError(f"{parameter!r:.40} is no parameter, such as iT") from None


class _RealValues:
    """Stands in for the array of outputs, so that the quickest getters need no branch."""

    def __init__(self, real: Any) -> None:
        self._getters = [getattr(real, name) for name in GETTERS_AT_ONCE]

    def __getitem__(self, slot: int) -> Any:
        return self._getters[slot]()


class Core:
    __slots__ = (
        "__dict__",
        "__weakref__",
        "_address",
        "_fractions",
        "_imposed",
        "_last",
        "_made_of",
        "_plans",
        "_real",
        "_route",
        "_settings",
        "_solve",
        "_subject",
        "_twin",
        "_values",
        "_variable",
        "_warned",
    )
    _made_of: tuple[str, str]
    _route: Route | None
    """As it was when the object was made."""
    _warned: set[type[Warning]]
    _settings: Settings
    _subject: Subject | None
    """None while there are no fractions, and until it is needed while `_variable` has them."""
    _variable: VariableMixture | None
    """Once the fractions have been set twice, this takes them for far less than a `Subject`."""
    _real: Any
    _twin: Any
    _values: Any
    _address: int
    _solve: Any
    _fractions: tuple[str, list[float]] | None
    """The setter that was last called, and its argument."""
    _imposed: str | None
    _plans: dict[int, Entry]
    _last: Any
    """The entry of `_plans` that gave the state; for CoolProp's fluids, the arguments of update."""

    def __new__(cls, backend: str = "", fluid: str = "", *more: Any, **options: Any) -> Self:
        # All is done here, as subclasses of CoolProp's class need not call __init__.
        self = super().__new__(cls)
        self._build(backend, fluid, reference.in_force(), own_route(backend, fluid))
        return self

    def __init__(self, backend: str = "", fluid: str = "") -> None:
        pass

    def _build(self, backend: str, fluid: str, settings: Settings, route: Route | None) -> None:
        self._route, self._warned = route, set()
        self._made_of, self._settings, self._plans = (backend, fluid), settings, {}
        self._subject = self._variable = self._real = self._twin = None
        self._fractions = self._imposed = self._last = None
        if route is None:
            self._hand_over(routed_state(backend, fluid))
            return
        self._values = _UNSOLVED + array("d", [0.0] * (layout.KEPT_SIZE - FIRST))
        self._address, self._solve = self._values.buffer_info()[0], kernels().solve_kept
        if not lacks_fractions(fluid):
            self._subject = subject_of(route, settings)

    def _hand_over(self, real: Any) -> None:
        self._real, self._values, self._plans, self._last = real, _RealValues(real), {}, None

    def _own(self) -> Subject:
        if self._subject is None:
            if self._fractions is None:
                fluid = self._made_of[1]
                raise InputError(f"{fluid} needs set_mole_fractions or set_mass_fractions first")
            self._subject = self._subject_at(*self._fractions)
        return self._subject

    def _subject_at(self, setter: str, fractions: list[float]) -> Subject:
        names = self._names()
        if len(fractions) != len(names):
            raise InputError(f"give one fraction for each of {', '.join(names)}")
        text = mixture_name(names, fractions, by_mass=setter == "set_mass_fractions")
        assert self._route is not None
        return subject_of(recomposed(self._route, text), self._settings)

    def _forget(self) -> None:
        self._last = None
        self._values[:FIRST] = _UNSOLVED

    def update(self, pair: int, first: float, second: float, /) -> None:
        """Solve the state that two inputs fix, as in ``update(PT_INPUTS, 1e5, 300)``."""
        entry = self._plans.get(pair)
        if entry is None:
            if self._real is not None:
                self._last = None
                self._real.update(pair, first, second)
                self._last = pair, first, second
                return
            entry = self._prepare(pair)
        try:
            status = self._solve(entry[0], first, second, self._address)
        except (TypeError, ValueError, OverflowError):
            self._forget()
            raise TypeError(_NOT_NUMBERS) from None
        self._last = entry
        if status:
            self._report(status)

    # The slots are those of `subject.AT_ONCE`. `AbstractState` hides these and `update` behind
    # machine code, and a pickle still finds them here.
    def T(self) -> float:
        return self._values[0]  # type: ignore[no-any-return]

    def p(self) -> float:
        return self._values[1]  # type: ignore[no-any-return]

    def Q(self) -> float:
        return self._values[2]  # type: ignore[no-any-return]

    def rhomolar(self) -> float:
        return self._values[3]  # type: ignore[no-any-return]

    def hmolar(self) -> float:
        return self._values[4]  # type: ignore[no-any-return]

    def smolar(self) -> float:
        return self._values[5]  # type: ignore[no-any-return]

    def rhomass(self) -> float:
        return self._values[6]  # type: ignore[no-any-return]

    def hmass(self) -> float:
        return self._values[7]  # type: ignore[no-any-return]

    def smass(self) -> float:
        return self._values[8]  # type: ignore[no-any-return]

    def _prepare(self, pair: int) -> Entry:
        self._forget()
        if pair not in INPUTS_OF:
            raise UnknownNameError(f"{pair!r:.40} is no input pair, such as PT_INPUTS")
        inputs = INPUTS_OF[pair]
        # A quality fixes the phase, whatever is imposed.
        phase = None if "Q" in inputs or "Qmass" in inputs else self._imposed
        size = min(int(self._values[layout.KEPT_WITHOUT_TABLES]), layout.WORTH_TABLES)
        if self._variable and size < layout.WORTH_TABLES and not needs_scan(*inputs):
            address = self._variable.plan(inputs, phase)
            self._plans[pair] = address, pair, phase, None, self._variable
            return self._plans[pair]
        plan = self._own().plan(inputs, phase, None, size)
        self._plans[pair] = plan.address, pair, phase, None, plan
        return self._plans[pair]

    def _attempt(
        self, pair: int, first: float, second: float, phase: str | None, root: str | None
    ) -> int:
        """Solve for one of several states, and leave the status to the caller."""
        plan = self._own().plan(INPUTS_OF[pair], phase, root)
        self._forget()
        try:
            status: int = self._solve(plan.address, first, second, self._address)
        except (TypeError, ValueError, OverflowError):
            raise TypeError(_NOT_NUMBERS) from None
        self._last = plan.address, pair, phase, root, plan
        return status

    def _report(self, status: int) -> None:
        if status == codes.WANTS_TABLES:
            self._plans = {}
            return
        kind = _WARNINGS.get(status)
        if kind in self._warned:
            return
        subject, given = self._own(), self._given()
        if kind is None:
            self._forget()
            raise subject.refusal(status, *given)
        if subject.owes(kind):
            subject.explained("Phase", *given, self._warned)
        self._warned.add(kind)

    def _given(self) -> tuple[Pair, float, float, str | None, str | None]:
        if self._last is None:
            raise StateError("there is no state: call update first")
        _, pair, phase, root, _ = self._last
        return INPUTS_OF[pair], self._values[FIRST], self._values[SECOND], phase, root

    def _output(self, key: str) -> float:
        if key in keys.CONSTANT_NAMES:
            return self._own().constant(key)
        if self._last is not None:
            if key == "Qmass" and not 0.0 <= self._values[SLOTS["Q"]] <= 1.0:
                raise UndefinedPropertyError("Qmass is defined only for a two-phase state")
            value: float = (self._subject or self._own()).readers[key](self._address)
            if value == value:
                return value
        return self._own().value(key, *self._given(), self._warned)

    def _impose(self, phase: str | None) -> None:
        if phase != self._imposed:
            self._imposed, self._plans = phase, {}

    def specify_phase(self, phase: int) -> None:
        """Impose a phase on every later `update`, until `unspecify_phase`."""
        if phase not in PHASE_OF:
            raise UnknownNameError(f"{phase!r:.40} is no phase, such as iphase_liquid")
        if self._real is not None:
            self._real.specify_phase(int(phase))
        name = PHASE_OF[phase]
        self._impose(None if name in ("not_imposed", "unknown") else name)

    def unspecify_phase(self) -> None:
        if self._real is not None:
            self._real.unspecify_phase()
        self._impose(None)

    def _set_fractions(self, setter: str, given: Sequence[float]) -> None:
        try:
            fractions = [float(x) for x in given]
        except (TypeError, ValueError):
            raise InputError(f"{setter} takes a list of numbers, not {given!r:.60}") from None
        if self._real is not None:
            getattr(self._real, setter)(fractions)
        elif setter == "set_volu_fractions":
            raise InputError("an equation of state takes mole or mass fractions, not volume ones")
        else:
            self._recompose(setter, fractions)
        self._fractions = setter, fractions

    def _recompose(self, setter: str, fractions: list[float]) -> None:
        variable = self._variable
        if (
            variable is None
            and self._fractions
            and len(self._own().model.fluid.components) == len(self._names()) > 1
        ):
            variable = variable_copy(self._own(), self._settings)
        if variable and variable.change(fractions, setter == "set_mass_fractions"):
            self._subject, self._variable = None, variable
            self._plans = {
                pair: entry for pair, entry in self._plans.items() if entry[4] is variable
            }
        else:
            self._subject = self._subject_at(setter, fractions)
            self._variable, self._plans = None, {}
        self._twin, self._values[layout.KEPT_WITHOUT_TABLES] = None, 0.0
        self._forget()

    def set_mole_fractions(self, fractions: Sequence[float]) -> None:
        self._set_fractions("set_mole_fractions", fractions)

    def set_mass_fractions(self, fractions: Sequence[float]) -> None:
        self._set_fractions("set_mass_fractions", fractions)

    def set_volu_fractions(self, fractions: Sequence[float]) -> None:
        self._set_fractions("set_volu_fractions", fractions)

    def _names(self) -> list[str]:
        """As in CoolProp, a named blend is one fluid unless its name ends in ``.mix``."""
        fluid, route = self._made_of[1], self._route
        assert route is not None
        if "&" in fluid:
            parts = [part.partition("[")[0] for part in fluid.split("&")]
            return [route.backend.resolve(part) or part for part in parts]
        if fluid.lower().endswith(".mix"):
            return [each.name for each in subject_of(route, self._settings).model.fluid.components]
        return [route.fluid]

    def __reduce__(self) -> tuple[Any, ...]:
        last: tuple[Any, ...] | None = None
        if self._last is not None and self._real is not None:
            last = INPUTS_OF[self._last[0]], *self._last[1:], self._imposed
        elif self._last is not None:
            last = self._given()
        route = self._route and PortableRoute.capture(self._route, self._settings)
        history = self._made_of, self._settings, self._fractions, last, self._imposed, route
        return _rebuild, (type(self), *history), self.__getstate__()

    def __getstate__(self) -> object:
        """What a program or a subclass has added, in its attributes or its slots."""
        attributes, slots = cast(tuple[Any, dict[str, Any]], super().__getstate__())
        added = {name: value for name, value in slots.items() if name not in Core.__slots__}
        return (attributes, added) if added else attributes

    def __repr__(self) -> str:
        return f"{type(self).__name__}{self._made_of!r}"


def _rebuild(
    cls: type[Core],
    made_of: tuple[str, str],
    settings: Settings,
    fractions: tuple[str, list[float]] | None,
    last: tuple[Any, ...] | None,
    imposed: str | None,
    route: PortableRoute | None = None,
) -> Core:
    """A pickle holds names, not numbers, so another version of CoolProp may read it."""
    state = object.__new__(cls)
    state._build(*made_of, settings, route.found() if route else own_route(*made_of))
    if fractions:
        state._set_fractions(*fractions)
    if last:
        inputs, first, second, phase = last[:4]
        root = last[4] if len(last) > 4 else None
        pair = next(number for number, each in INPUTS_OF.items() if each == inputs)
        if phase:
            Core.specify_phase(state, keys.PHASES.index(phase))
        if root is None:
            Core.update(state, pair, first, second)
        elif status := state._attempt(pair, first, second, phase, root):
            state._report(status)
    if imposed:
        Core.specify_phase(state, keys.PHASES.index(imposed))
    elif state._imposed:  # which not every backend of CoolProp's can do
        Core.unspecify_phase(state)
    return state
