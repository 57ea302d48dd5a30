"""A request whose states each have their own composition, on the COMPONENTS reference state.

The kernels take all compositions in one run. What they do not give is asked of the mixture string
of each distinct composition.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, Protocol

import numpy as np

from stdprops import keys
from stdprops.backends import reference
from stdprops.backends.helmholtz.derived import is_derived
from stdprops.backends.helmholtz.messages import doubt_warning, explain
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.helmholtz.plan import Compositions, Plan
from stdprops.backends.protocol import Backend, Evaluation, FloatArray, Request, Status
from stdprops.engine import codes
from stdprops.engine.kernels import kernels
from stdprops.engine.layout import in_fluid
from stdprops.engine.prepare.packing import pack_mixture
from stdprops.errors import (
    InputError,
    RangeWarning,
    StdpropsError,
    UndefinedPropertyError,
    UnsupportedError,
)
from stdprops.fluids import facts
from stdprops.fluids.catalogue import NEGLIGIBLE_FRACTION
from stdprops.fluids.composition import SUM_TOLERANCE, mixture_name
from stdprops.fluids.designation import among

Rows = np.ndarray[Any, np.dtype[np.intp]]

# How far below zero rounding may leave a fraction such as 1 - x - y.
_ROUNDING = 1e-12
# In mol/m3: a gas at any composition, on which a reference state can be anchored.
_DILUTE = 1e-6
# In the order of `in_fluid.FOUND_CRITICAL`, whose density has too few digits to serve.
_CRITICAL = ("T_critical", "p_critical")


def _bad_fractions(names: Sequence[str], row: FloatArray) -> InputError:
    for name, fraction in zip(names, row.tolist(), strict=True):
        if not -_ROUNDING <= fraction <= 1.0 + SUM_TOLERANCE:
            return InputError(f"the fraction of {name} is {fraction:.9g}, not between 0 and 1")
    return InputError(f"the fractions sum to {row.sum():.9g}, not 1")


class Mixtures(Backend, Protocol):
    def helmholtz_model(self, fluid: str) -> Model: ...

    def offsets(self, model: Model) -> tuple[float, float]: ...

    def component_offsets(
        self, model: Model, settings: reference.Settings, default: bool
    ) -> list[tuple[float, float]] | None: ...


class Screening:
    def __init__(
        self, backend: Mixtures, request: Request, fractions: FloatArray, by_mass: bool
    ) -> None:
        self._backend, self._request, self._given = backend, request, fractions
        self._model = model = backend.helmholtz_model(request.fluid)
        self._settings = reference.in_force()
        offsets = backend.component_offsets(model, self._settings, default=False)
        assert offsets is not None, "only a default zero can be no mean of the components'"
        self._offsets = offsets
        self._names = [each.name for each in model.fluid.components]
        masses = np.array([each.molar_mass for each in model.fluid.components])
        with np.errstate(invalid="ignore", over="ignore"):
            self._is_valid = abs(fractions.sum(axis=1) - 1.0) <= SUM_TOLERANCE
        self._is_valid &= (fractions >= -_ROUNDING).all(axis=1)
        x = np.where(self._is_valid[:, None], fractions, 1.0)
        if by_mass:
            x /= masses
        x /= x.sum(axis=1, keepdims=True)
        x[x <= NEGLIGIBLE_FRACTION] = 0.0
        self._x, self._molar_mass = x, np.where(self._is_valid, x @ masses, np.nan)
        self._is_mixed = self._is_valid & (np.count_nonzero(x, axis=1) > 1)
        self._values: dict[str, FloatArray] = {}
        self._sources: dict[str, str] = {}
        self._status = np.full(len(x), codes.OK, np.int8)
        self._warnings: dict[object, Warning] = {}

    def _by_composition(self, rows: Rows) -> list[Rows]:
        if not len(rows):
            return []
        rows = rows[np.lexsort(self._x[rows].T)]
        return np.split(rows, np.flatnonzero(np.diff(self._x[rows], axis=0).any(axis=1)) + 1)

    def _string(self, row: int) -> str:
        text = mixture_name(self._names, self._x[row].tolist())
        return self._backend.resolve(text) or text

    @contextmanager
    def _as_string(self, rows: Rows, outputs: Sequence[str]) -> Iterator[tuple[Model, Request]]:
        """Some states of one composition as an ordinary request, on the same reference state."""
        fluid = self._string(rows[0])
        model = self._backend.helmholtz_model(fluid)
        gas = {"T": model[in_fluid.T_MAX], "Dmolar": _DILUTE}
        own = [model.value(key, None, **gas) for key in ("Hmolar", "Smolar")]
        h, s = (own + self._x[rows[0]] @ np.array(self._offsets)).tolist()
        anchor = reference.Anchor(tuple(gas.items()), h, s, by_mass=False)
        inputs = {key: values[rows] for key, values in self._request.inputs.items()}
        settings = self._settings.with_anchor(self._backend.name, model.composition, anchor)
        with reference.pinned(settings):
            yield model, replace(self._request, fluid=fluid, outputs=tuple(outputs), inputs=inputs)

    def _collect(self, warnings: Sequence[Warning]) -> None:
        for warning in warnings:
            # These name the composition, and one of a kind says enough.
            kind = warning.cause if isinstance(warning, RangeWarning) else str(warning)
            self._warnings.setdefault(kind, warning)

    def _is_absent(self, output: str, row: int) -> bool:
        place = self._component_of(output)
        return place is not None and self._x[row, place] == 0.0

    def _component_of(self, output: str) -> int | None:
        name = among(keys.fraction_component(keys.split_side(output)[1]) or "", self._names)
        return None if name is None else self._names.index(name)

    def _solve_strings(self, rows: Rows, outputs: Sequence[str]) -> None:
        for group in self._by_composition(rows):
            # The fraction of an absent component is zero wherever its phase has a temperature.
            asked = {
                key: f"{keys.split_side(key)[0]}.T" if self._is_absent(key, group[0]) else key
                for key in outputs
            }
            with self._as_string(group, list(dict.fromkeys(asked.values()))) as (_, request):
                found = self._backend.evaluate(request)
            for key, own in asked.items():
                self._values[key][group] = found.values[own] * (key == own)
            assert found.status is not None
            self._status[group] = found.status
            self._collect(found.warnings)

    def _solve_in_kernels(self, outputs: Sequence[str]) -> None:
        request, fluid = self._request, self._model.fluid
        call = outputs, list(request.inputs), request.phase, request.root
        plan = Plan(fluid, pack_mixture(fluid)[0], (0.0, 0.0), *call)
        first, second = request.inputs.values()
        rows, self._status, doubtful = plan.run(
            np.where(self._is_mixed, first, np.nan),
            second,
            compositions=Compositions(self._x, self._offsets),
        )
        self._values |= dict(zip(outputs, rows, strict=True))
        self._collect([doubt_warning("/".join(self._names), key) for key in doubtful])
        for key in outputs:
            if (place := self._component_of(key)) is not None:
                self._values[key] *= self._x[:, place] > 0.0
        for noted in (codes.EXTRAPOLATED, codes.SEVERAL):
            if len(example := np.flatnonzero(self._status == noted)[:1]):
                with self._as_string(example, ["T"]) as (_, single):
                    self._collect(self._backend.evaluate(single).warnings)
        np.maximum(self._status, Status.OK.value, out=self._status)
        self._solve_strings(np.flatnonzero(self._is_valid & ~self._is_mixed), outputs)

    def _critical(self, key: str) -> FloatArray:
        """Without the tables that a mixture string would trace for it."""
        values = np.full(len(self._x), np.nan)
        for group in self._by_composition(np.flatnonzero(self._is_mixed)):
            x = tuple(self._x[group[0]].tolist())
            packed, address = pack_mixture(replace(self._model.fluid, mole_fractions=x))
            kernels().find_critical_point(address)
            values[group] = packed[in_fluid.FOUND_CRITICAL + _CRITICAL.index(key)]
        return values

    def _averaged(self, key: str) -> FloatArray:
        """NaN where a component is present whose own value is unknown."""
        components = self._model.fluid.components
        parts = [facts.of_component(each, key) for each in components]
        if not any(parts):
            facts.fact(self._model.fluid, key)  # which words the refusal
        self._sources[key] = facts.averaged_source(list(filter(None, parts)))
        own = [
            c.molar_mass * (p.value if p else np.nan)
            for c, p in zip(components, parts, strict=True)
        ]
        return np.asarray(np.where(self._x > 0, self._x * own, 0.0).sum(axis=1) / self._molar_mass)

    def _constant(self, key: str) -> FloatArray:
        if key == "molar_mass":
            return self._molar_mass
        if key in facts.AVERAGED:
            return self._averaged(key)
        values = self._critical(key) if key in _CRITICAL else np.full(len(self._x), np.nan)
        groups = self._by_composition(np.flatnonzero(self._is_valid & np.isnan(values)))
        refusals = 0
        for group in groups:
            try:
                found = self._backend.evaluate(Request(self._string(group[0]), (key,)))
                values[group] = found.values[key][0]
            except StdpropsError as error:
                refusals += isinstance(error, UnsupportedError)
                if refusals == len(groups) and not key.endswith("_critical"):
                    raise
        return values

    def _explain(self, index: int, output: str) -> Exception:
        if not self._is_valid[index]:
            return _bad_fractions(self._names, self._given[index])
        if output in keys.CONSTANT_NAMES:
            return UndefinedPropertyError(f"{self._string(index)} has no {output}")
        with self._as_string(np.array([index]), [output]) as (model, request):
            if (status := self._status[index]) > Status.EXTRAPOLATED:
                return explain(model, self._backend.offsets(model), request, status, 0, output)
            if self._is_absent(output, index):
                return explain(model, (0.0, 0.0), request, status, 0, output)
            found = self._backend.evaluate(request)
            assert found.explain is not None
            return found.explain(0, output)

    def evaluation(self) -> Evaluation:
        request, model = self._request, self._model
        varying = [key for key in request.outputs if key not in keys.CONSTANT_NAMES]
        # One state of NaN shows what is refused, the sources, and whether a pair is estimated.
        nothing = dict.fromkeys(request.inputs, np.array([np.nan]))
        blank = self._backend.evaluate(replace(request, outputs=(*varying, "T"), inputs=nothing))
        direct = [key for key in varying if not model.fluid.pure and not is_derived(model, key)]
        if direct:
            self._solve_in_kernels(direct)
        if others := [key for key in varying if key not in direct]:
            self._values |= {key: np.full(len(self._x), np.nan) for key in others}
            self._solve_strings(np.flatnonzero(self._is_valid), others)
        self._values |= {key: self._constant(key) for key in request.outputs if key not in varying}
        self._status[~self._is_valid] = codes.INVALID_INPUT
        self._status[np.isnan(self._given).any(axis=1)] = codes.NAN_INPUT
        self._collect(blank.warnings)
        sources = dict.fromkeys(request.outputs, model.fluid.source) | dict(blank.sources)
        sources |= self._sources
        warnings = sorted(self._warnings.values(), key=lambda w: not isinstance(w, RangeWarning))
        return Evaluation(self._values, self._status, sources, self._explain, warnings)
