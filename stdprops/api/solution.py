"""The flat arrays behind a `State`: one solve at once, and any further output on first need."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from stdprops import keys
from stdprops.api.arrays.broadcast import Broadcast
from stdprops.api.call import Call
from stdprops.api.mixture import Mixture
from stdprops.api.portable import PortableRoute
from stdprops.api.routing import Route
from stdprops.api.warn import issue_warnings
from stdprops.api.working_fluid import parse_call
from stdprops.backends import reference
from stdprops.backends.capabilities import CompiledBackend, EquationBackend, LiquidBackend, offers
from stdprops.backends.protocol import (
    Backend,
    ComposedBackend,
    Evaluation,
    FloatArray,
    Request,
    Status,
    StatusArray,
)
from stdprops.backends.saturation import cause_of, with_saturation_inputs
from stdprops.errors import RangeWarning, StateError, UnsupportedError

_PER_AMOUNT = ("D", "H", "S", "U", "G", "Helmholtz", "Cp", "Cv", "Cp0")
SOLVED_AT_ONCE = (
    *("T", "P", "Q", "Qmass", "Phase"),
    *(stem + basis for basis in ("mass", "molar") for stem in _PER_AMOUNT),
    *("speed_of_sound", "Z", "isothermal_compressibility", "isobaric_expansion_coefficient"),
)
_FIRST_KEYS = (*SOLVED_AT_ONCE, *keys.TRANSPORT)
# These move if a backend's reference state does.
_WITNESSES = ("T", "Dmass", "Hmass", "Smass")
# CoolProp says only in words that a fluid has no model for an output.
_NO_MODEL = ("not implemented", "not available", "not provided")


class Solution:
    """It keeps the model that it was made with, also through a pickle."""

    _mixture: Mixture | None = None

    def __init__(
        self, fluid: str | Mixture, inputs: Mapping[str, Any], phase: str | None, root: str | None
    ) -> None:
        """The fractions of a `Mixture` come last among the inputs."""
        if isinstance(fluid, Mixture):
            self._mixture, fluid = fluid, fluid.text
        fractions = self._mixture.keys if self._mixture else ()
        call = parse_call(["T"], list(inputs)[: len(inputs) - len(fractions)], fluid)
        backend = call.route.backend
        self._route: Route | PortableRoute = call.route
        self._settings = reference.in_force()
        self._phase, self._root = phase or call.phase, root or call.root
        self._follows_settings = offers(backend, EquationBackend)
        self.fluid, self.backend = call.route.fluid, backend.name
        self.molar_masses: dict[str, float] = {}
        if offers(backend, ComposedBackend):
            components = backend.components_of(self.fluid)
            self.molar_masses = {each.name: each.molar_mass for each in components}
        if self._mixture:
            self.fluid = "&".join(self.molar_masses)
        self.given = Broadcast(dict(zip(call.inputs + fractions, inputs.values(), strict=True)))
        # Later outputs must not see what the caller does to these arrays in the meantime.
        self.given.flat = {key: values.copy() for key, values in self.given.flat.items()}
        self.values: dict[str, FloatArray] = {}
        self.sources: dict[str, str] = {}
        self._description = backend.description
        evaluation = self._first_evaluation(backend)
        self._keep(evaluation, [key for key in _FIRST_KEYS if key in evaluation.values])
        self.status = self._status(evaluation)
        if not self._follows_settings and (self.status <= Status.EXTRAPOLATED).any():
            # Asked for one such output alone, a backend may say that it never offers it.
            for key in [key for key, row in self.values.items() if np.isnan(row).all()]:
                del self.values[key], self.sources[key]
        self.first_keys = tuple(self.values)
        issue_warnings(evaluation.warnings)

    def _portable(self) -> PortableRoute:
        if isinstance(self._route, PortableRoute):
            return self._route
        return PortableRoute.capture(self._route, self._settings)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_route": self._portable()}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        vars(self).update(stored)
        if "_route" not in stored:  # as version 0.1 stored it
            prefixed = stored["_fluid_string"].strip().find("::") > 1
            self._route = PortableRoute(self.backend, self.fluid, prefixed, self._settings, ())

    @property
    def inputs(self) -> dict[str, FloatArray]:
        """The two that fix the states, without any fractions."""
        return dict(list(self.given.flat.items())[:2])

    def is_constant(self, key: str) -> bool:
        """Whether all states share one value."""
        return key in keys.CONSTANT_NAMES and self._mixture is None

    def phases(self) -> FloatArray:
        if self._mixture:
            return self.rows("Phase")[0]
        return self.values.get("Phase", np.full(len(self.status), np.nan))

    def _call(self, route: Route, outputs: Sequence[str], where: slice) -> Evaluation:
        if mixture := self._mixture:
            assert offers(route.backend, CompiledBackend)
            given = {key: row[where] for key, row in self.inputs.items()}
            request = Request(route.fluid, tuple(outputs), given, self._phase, self._root)
            fractions = mixture.fractions(self.given.flat, where)
            evaluate = route.backend.evaluate_compositions
            by_rows = partial(evaluate, fractions=fractions, by_mass=mixture.by_mass)
            return with_saturation_inputs(by_rows, request)
        constant = keys.CONSTANT_NAMES.issuperset(outputs)
        inputs = {} if constant else {key: row[where] for key, row in self.given.flat.items()}
        return Call(route, tuple(outputs), tuple(inputs), self._phase, self._root).evaluate(inputs)

    def _evaluate(self, outputs: Sequence[str], where: slice = slice(None)) -> Evaluation:
        route = self._route.found() if isinstance(self._route, PortableRoute) else self._route
        with reference.pinned(self._settings):
            return self._call(route, outputs, where)

    def _first_evaluation(self, backend: Backend) -> Evaluation:
        if offers(backend, LiquidBackend):
            return self._evaluate(backend.first_outputs())
        if self._mixture:
            # The phase may need the critical point of each composition.
            return self._evaluate([key for key in SOLVED_AT_ONCE if key != "Phase"])
        try:
            return self._evaluate(SOLVED_AT_ONCE)
        except UnsupportedError:
            offered = [key for key in SOLVED_AT_ONCE if self._offers(key)]
            if "Hmass" not in offered:
                # A backend without an equation of state is there for something else.
                offered += filter(self._offers, keys.TRANSPORT)
            if set(offered) <= set(self.given.flat):
                raise
            return self._evaluate(offered)

    def _offers(self, key: str) -> bool:
        try:
            return key in self._evaluate([key], slice(1)).values
        except UnsupportedError:
            return False

    def _keep(self, evaluation: Evaluation, outputs: Sequence[str]) -> None:
        for key in outputs:
            row = np.asarray(evaluation.values[key], dtype=np.float64)
            infinite = np.isinf(row)
            self.sources[key] = evaluation.sources.get(key, self._description)
            self.values[key] = np.where(infinite, np.nan, row) if infinite.any() else row

    def models(self, key: str) -> np.ndarray[Any, Any]:
        """The model behind each element of an output that is known, or "" where it is NaN."""
        return np.where(np.isnan(self.values[key]), "", np.array(self.sources[key], dtype=object))

    def _status(self, evaluation: Evaluation) -> StatusArray:
        if evaluation.status is not None:
            return evaluation.status
        first, second = self.given.flat.values()
        found = [~np.isnan(row) for key, row in self.values.items() if key not in self.given.flat]
        status = np.full(len(first), Status.REFUSED, dtype=np.int8)
        for solved in found:
            status[solved] = Status.OK
        status[np.isnan(first) | np.isnan(second)] = Status.NAN_INPUT
        return status

    def _require_offered(self, evaluation: Evaluation, key: str) -> None:
        if key not in evaluation.values:
            raise UnsupportedError("the backend leaves it out of its answer")
        solved = self.status <= Status.EXTRAPOLATED
        if solved.any() and not self._follows_settings and np.isnan(evaluation.values[key]).all():
            cause = str(cause_of(evaluation, int(solved.argmax()), key))
            if any(words in cause for words in _NO_MODEL):
                raise UnsupportedError(cause)

    def rows(self, *outputs: str) -> list[FloatArray]:
        """The values of canonical keys. Those not yet known cost one solve together."""
        if missing := [key for key in outputs if key not in self.values]:
            at_risk = not self._follows_settings and not keys.CONSTANT_NAMES.issuperset(missing)
            at_risk &= any(map(reference.affects, (*missing, *self.given.flat)))
            witnesses = [key for key in _WITNESSES if at_risk and key in self.first_keys]
            evaluation = self._evaluate([*missing, *witnesses])
            for key in missing:
                self._require_offered(evaluation, key)
            for key in witnesses:
                now, then = evaluation.values[key], self.values[key]
                if not np.allclose(now[~np.isnan(then)], then[~np.isnan(then)], 1e-9, 1e-6):
                    raise StateError(
                        f"the reference state of {self.fluid} in {self.backend} has changed since "
                        f"this state was solved; call state() again for {missing[0]}"
                    )
            self._keep(evaluation, missing)
            issue_warnings([w for w in evaluation.warnings if not isinstance(w, RangeWarning)])
        return [self.values[key] for key in outputs]

    def _probe(self, where: slice) -> str:
        """The most basic output that shows what is wrong with one element."""
        found = [key for key in self.first_keys if key not in self.given.flat] or ["T"]
        first = self._evaluate(found[:1], where).values.get(found[0], np.nan)
        if not np.isfinite(first).all():
            return found[0]
        # A backend may tell the T and P of a state that it then refuses.
        return next((key for key in found if key not in ("T", "P", "Q")), found[0])

    def problem(self, position: int, key: str | None) -> Exception | None:
        """Why an element has no state, no value of `key`, or an extrapolated one."""
        status = self.status[position]
        undefined = False
        if key is not None and not self.is_constant(key):
            undefined = bool(np.isnan(self.rows(key)[0][position]))
        if status == Status.OK and not undefined:
            return None
        where = slice(position, position + 1)
        probe = key or self._probe(where)
        evaluation = self._evaluate([probe], where)
        if status == Status.EXTRAPOLATED and not undefined:
            return next(iter(evaluation.warnings), RangeWarning("the state is extrapolated"))
        return cause_of(evaluation, 0, probe)
