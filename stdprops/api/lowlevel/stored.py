"""A state that a kernel solves into an array, from which its outputs are then read."""

import math
from array import array
from typing import Any, NamedTuple

from stdprops import keys
from stdprops.api.arrays.broadcast import is_unreal
from stdprops.api.lowlevel.constants import (
    INPUTS_OF,
    KEY_OF,
    imposed_phase,
    key_of,
    phases,
    slope_key,
)
from stdprops.api.lowlevel.in_bulk import fill
from stdprops.api.portable import PortableRoute
from stdprops.api.props import SCALARS
from stdprops.api.working_fluid import WorkingFluid
from stdprops.backends.compiled import STORED, Inputs, Update
from stdprops.engine import codes
from stdprops.engine.layout import in_stored
from stdprops.errors import (
    AmbiguousStateWarning,
    InputError,
    RangeWarning,
    StateError,
    UndefinedPropertyError,
    UnknownNameError,
)

SLOTS = {key: slot for slot, key in enumerate(STORED)}
FIRST, SECOND = in_stored.INPUTS, in_stored.INPUTS + 1
_SLOT_OF = {number: SLOTS[key] for number, key in KEY_OF.items() if key in SLOTS}
_PHASES = tuple(phases)
_WARNINGS = {codes.EXTRAPOLATED: RangeWarning, codes.SEVERAL: AmbiguousStateWarning}
_UNSOLVED = array(
    "d", [keys.PHASES.index("unknown") if key == "Phase" else -math.inf for key in SLOTS]
)


class Solver(NamedTuple):
    update: Update
    inputs: Inputs


class StoredState:
    """All of `AbstractState` that needs no Helmholtz equation."""

    def __init__(self, made_of: tuple[str, str], working: WorkingFluid) -> None:
        self.made_of, self.route, self.settings = made_of, working.route, working.settings
        self.values = _UNSOLVED + array("d", [0.0] * (in_stored.SIZE - FIRST))
        self._address = self.values.buffer_info()[0]
        self._working: WorkingFluid | None = working
        """None while the fractions lack, and until it is needed once they have changed."""
        self._fractions: tuple[str, list[float]] | None = None
        """The setter that was last called, and its argument."""
        self._imposed: str | None = None
        self._solvers: dict[int, Solver] = {}
        self._last: Solver | None = None
        self._warned: set[type[Warning]] = set()

    def _at_fractions(self, setter: str, fractions: list[float]) -> WorkingFluid:
        raise NotImplementedError

    def _own(self) -> WorkingFluid:
        if self._working is None:
            if self._fractions is None:
                fluid = self.made_of[1]
                raise InputError(f"{fluid} needs set_mole_fractions or set_mass_fractions first")
            self._working = self._at_fractions(*self._fractions)
        return self._working

    def set_fractions(self, setter: str, fractions: list[float]) -> None:
        self._recompose(setter, fractions)
        self._fractions = setter, fractions
        self.clear()

    def _recompose(self, setter: str, fractions: list[float]) -> None:
        self._working, self._solvers = self._at_fractions(setter, fractions), {}

    def clear(self) -> bool:
        self._last = None
        self.values[:FIRST] = _UNSOLVED
        return True

    def update(self, pair: int, first: float, second: float) -> None:
        solver = self._solvers.get(pair) or self._prepare(pair)
        try:
            is_plain = type(first) in SCALARS and type(second) in SCALARS
            if not is_plain and (is_unreal(first) or is_unreal(second)):
                raise TypeError
            status = solver[0](first, second, self._address)
        except (TypeError, ValueError, OverflowError):
            self.clear()
            raise TypeError("update takes two real numbers; PropsSI takes arrays") from None
        self._last = solver
        if status:
            self._report(status)

    def update_with_root(self, inputs: Inputs, first: float, second: float) -> None:
        if status := self._attempt(inputs, first, second):
            self._report(status)

    def _inputs_of(self, pair: int) -> Inputs:
        if pair not in INPUTS_OF:
            raise UnknownNameError(f"{pair!r:.40} is no input pair, such as PT_INPUTS")
        # A quality fixes the phase, whatever is imposed.
        has_quality = "Q" in INPUTS_OF[pair] or "Qmass" in INPUTS_OF[pair]
        return Inputs(INPUTS_OF[pair], None if has_quality else self._imposed)

    def _prepare(self, pair: int) -> Solver:
        self.clear()
        inputs = self._inputs_of(pair)
        solver = self._solvers[pair] = Solver(self._update_for(inputs), inputs)
        return solver

    def _update_for(self, inputs: Inputs) -> Update:
        return self._own().update(inputs, int(self.values[in_stored.WITHOUT_TABLES]))

    def _attempt(self, inputs: Inputs, first: float, second: float) -> int:
        """Solve for one of several states, and leave the status to the caller."""
        self.clear()
        solver = Solver(self._own().update(inputs), inputs)
        status, self._last = solver.update(first, second, self._address), solver
        return status

    def _report(self, status: int) -> None:
        if status == codes.WANTS_TABLES:
            self._solvers = {}
            return
        kind = _WARNINGS.get(status)
        if kind in self._warned:
            return
        working, given = self._own(), self._given()
        if kind is None:
            self.clear()
            raise working.refusal(status, *given)
        if working.owes(kind):
            working.explained("Phase", *given, self._warned)
        self._warned.add(kind)

    def _given(self) -> tuple[Inputs, float, float]:
        if self._last is None:
            raise StateError("there is no state: call update first")
        return self._last.inputs, self.values[FIRST], self.values[SECOND]

    def output(self, key: str) -> float:
        if key in keys.CONSTANT_NAMES:
            return self._own().constant(key)
        if self._last is not None:
            if key == "Qmass" and not 0.0 <= self.values[SLOTS["Q"]] <= 1.0:
                raise UndefinedPropertyError("Qmass is defined only for a two-phase state")
            value = (self._working or self._own()).readers[key](self._address)
            if value == value:
                return value
        region = self.values[SLOTS["Phase"]], 0.0 < self.values[SLOTS["Q"]] < 1.0
        return self._own().explained(key, *self._given(), self._warned, region)

    def keyed_output(self, parameter: int) -> float:
        slot = _SLOT_OF.get(parameter)
        if slot is not None and (value := self.values[slot]) == value:
            return value
        return self.output(key_of(parameter))

    def first_partial_deriv(self, of: int, by: int, held: int) -> float:
        return self.output(slope_key(of, by, held))

    def fast_evaluate(
        self,
        input_pair: int,
        val1: Any,
        val2: Any,
        outputs: Any,
        out: Any,
        status: Any,
        imposed_phase: int = phases["iphase_not_imposed"],
    ) -> None:
        """Fill `out` with a row for each state, and `status` with 0 where it is whole."""
        fill(self._own(), input_pair, val1, val2, outputs, out, status, imposed_phase)

    def trivial_keyed_output(self, parameter: int) -> float:
        if (key := key_of(parameter)) not in keys.CONSTANT_NAMES:
            raise InputError(f"{key} depends on the state: use keyed_output")
        return self.output(key)

    def phase(self) -> Any:
        if self._last is None:
            return phases["iphase_unknown"]
        return _PHASES[int(self.values[SLOTS["Phase"]])]

    def specify_phase(self, phase: int) -> None:
        """Impose a phase on every later `update`, until `unspecify_phase`."""
        if (name := imposed_phase(phase)) != self._imposed:
            self._imposed, self._solvers = name, {}

    def unspecify_phase(self) -> None:
        self.specify_phase(phases["iphase_not_imposed"])

    def history(self) -> tuple[Any, ...]:
        """The arguments of `state._rebuild` after the class."""
        last = None
        if self._last is not None:
            (pair, phase, root), first, second = self._given()
            last = pair, first, second, phase, root
        route = PortableRoute.capture(self.route, self.settings)
        return self.made_of, self.settings, self._fractions, last, self._imposed, route
