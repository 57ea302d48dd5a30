"""CoolProp as a backend. Its values pass through unchanged."""

import math
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

import numpy as np

from stdprops._support.locks import ForkSafeLock
from stdprops.backends import reference
from stdprops.backends.protocol import Evaluation, FloatArray, Request, ScalarCall, Status
from stdprops.backends.reference import Settings
from stdprops.errors import StateError, UnknownNameError, UnsupportedError

_MAX_FLUID_LENGTH = 4096
_lock = ForkSafeLock()
_first_copies: dict[str, ModuleType] = {}

# CoolProp has one exception type, so only its words tell a bad request from a bad state.
_NEVER_OFFERED = (
    "is not yet supported",
    "input pair variable is invalid",
    "output parameter parsing failed",
    "output string is invalid",
    "initialize failed",
    "not ready for mixtures",
)
_NO_SUCH_NAME = "was not found in string_to_index_map"
_COOLPROP_NAMES = {"R717": "Ammonia", "R744": "CarbonDioxide", "R152a": "R152A"}


def coolprop_name(name: str) -> str:
    return _COOLPROP_NAMES.get(name, name)


@cache
def real_coolprop() -> ModuleType:
    """A copy of ``CoolProp.CoolProp``, which `replace_coolprop` leaves alone.

    Nothing else in the package imports CoolProp.
    """
    try:
        module = import_module("CoolProp.CoolProp")
    except ImportError as error:
        raise UnsupportedError(f"CoolProp cannot be imported: {error}") from error
    copy = ModuleType(module.__name__)
    vars(copy).update(vars(module))
    # Under `stdprops run` that import itself copies the module, and then replaces its names.
    first = _first_copies.setdefault(module.__name__, copy)
    if first is copy:
        for fluid, arguments in reference.of_process().coolprop.items():
            with suppress(ValueError, RuntimeError):
                first.set_reference_state(fluid, *arguments)
    return first


class _ImportWatcher:
    """Hands CoolProp the waiting reference states when the program itself imports it."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name != "CoolProp":
            return None
        spec = PathFinder.find_spec(name)
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _FollowingLoader(name, spec.loader.path)
        return spec


class _FollowingLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        real_coolprop()


_watcher = _ImportWatcher()


def with_copy_following(
    settings: Settings, fluid: str, arguments: tuple[str | float, ...]
) -> Settings:
    """Give CoolProp's copy of one of our fluids the same reference state, once it is imported."""
    arguments = ("DEF",) if arguments == ("RESET",) else arguments
    if "CoolProp" in sys.modules:
        try:
            _set_reference_state(fluid, arguments)
        except StateError:  # whatever then uses its zero warns of the difference
            return settings
    elif _watcher not in sys.meta_path:
        # Behind the drop-in's finders, which wrap what this one finds.
        sys.meta_path.insert(sys.meta_path.index(PathFinder), _watcher)
    return settings.with_coolprop(fluid, arguments)


class CoolPropBackend:
    """Every fluid string that CoolProp's ``PropsSI`` takes."""

    name = "CoolProp"
    description = "CoolProp's own equations and correlations"

    @property
    def version(self) -> str:
        return str(real_coolprop().get_global_param_string("version"))

    def fluids(self) -> Sequence[str]:
        return sorted(real_coolprop().get_global_param_string("FluidsList").split(","))

    def resolve(self, fluid: str) -> str | None:
        if len(fluid) > _MAX_FLUID_LENGTH or not fluid.isprintable():
            return None
        real_coolprop()
        try:
            return _accepted(fluid)
        except ValueError:
            return None

    def refusal_of(self, fluid: str) -> Exception | None:
        if "wt%" in fluid and "::" not in fluid:
            return UnsupportedError(
                f"only CoolProp may have {fluid!r}, and it takes mole fractions"
            )
        if not fluid.isprintable():
            return None
        cause = _message("T", "T", 300.0, "P", 1e5, fluid).removeprefix("CoolProp: ")
        text = f"CoolProp refuses {fluid!r}: {cause.rpartition('failed with error: ')[2]}"
        if "::" in fluid:
            return UnknownNameError(text)
        return None if _NO_SUCH_NAME in cause else UnsupportedError(text)

    def native_state(self, prefix: str, fluid: str) -> Any:
        if prefix.lower().partition("::")[0] == "coolprop":
            prefix, _, fluid = f"{prefix}::{fluid}".partition("::")[2].rpartition("::")
            prefix = prefix or "HEOS"
        return real_coolprop().AbstractState(prefix, fluid)

    def with_reference_state(
        self, settings: Settings, fluid: str, anchor: object, given: tuple[str | float, ...]
    ) -> Settings:
        # With a prefix of its own, such as INCOMP, CoolProp would accept the call and do nothing.
        if "::" in fluid:
            raise UnsupportedError(f"{self.name} offers no other reference state for {fluid}")
        _set_reference_state(fluid, given)
        return settings.with_coolprop(fluid, given)

    @contextmanager
    def following(self, settings: Settings) -> Iterator[None]:
        """Tasks that need other reference states than the process has take turns."""
        with _lock.current:
            own = reference.of_process()
            _exchange_reference_states(own, settings)
            try:
                yield
            finally:
                _exchange_reference_states(settings, own)

    def evaluate(self, request: Request) -> Evaluation:
        if request.root is not None:
            raise UnsupportedError("CoolProp offers no choice between several roots")
        table = np.full((request.size, len(request.outputs)), np.nan)
        status = np.full(request.size, Status.OK, dtype=np.int8)
        if request.inputs:
            first, second = request.inputs.values()
            finite = np.isfinite(first) & np.isfinite(second)
            table[finite] = _states(request, request.outputs, first[finite], second[finite])
            # Without any value, either the state failed or only these outputs are undefined.
            empty = finite & np.isnan(table).all(axis=1)
            probe = next(key for key in ("T", "P", "Dmass") if key not in request.inputs)
            solved = finite.copy()
            solved[empty] = ~np.isnan(_states(request, [probe], first[empty], second[empty])[:, 0])
            status[~solved] = Status.REFUSED
            status[np.isnan(first) | np.isnan(second)] = Status.NAN_INPUT
        else:
            table[0] = [catalogue_constant(output, request.fluid) for output in request.outputs]
        return Evaluation(
            values=dict(zip(request.outputs, np.ascontiguousarray(table.T), strict=True)),
            status=status,
            explain=lambda index, output: StateError(_why_not(request, index, output)),
        )

    def scalar_call(self, request: Request) -> ScalarCall | None:
        if request.root is not None or len(request.outputs) != 1 or len(request.inputs) != 2:
            return None
        props_si = real_coolprop().PropsSI
        output, fluid = request.outputs[0], request.fluid
        first_key, second_key = _input_keys(request)

        def call(first: float, second: float) -> float:
            if not (math.isfinite(first) and math.isfinite(second)):
                return math.nan
            try:
                value: float = props_si(output, first_key, first, second_key, second, fluid)
            except ValueError:
                return math.nan
            return value if math.isfinite(value) else math.nan

        return call


def _set_reference_state(fluid: str, arguments: tuple[str | float, ...]) -> None:
    try:
        real_coolprop().set_reference_state(fluid, *arguments)
    except (ValueError, RuntimeError) as error:
        raise StateError(f"CoolProp: {error}") from None


def _exchange_reference_states(old: Settings, new: Settings) -> None:
    if list(old.coolprop.items()) != list(new.coolprop.items()):
        for fluid in old.coolprop:
            _set_reference_state(fluid, ("DEF",))
        for fluid, arguments in new.coolprop.items():
            _set_reference_state(fluid, arguments)


@lru_cache(maxsize=1024)
def _accepted(fluid: str) -> str:
    """Raise unless CoolProp knows `fluid`. A refusal is not cached, as fluids can be added."""
    # An output that is also an input is echoed: the fluid is built but no state is solved.
    real_coolprop().PropsSI("T", "T", 300.0, "P", 1e5, fluid)
    return fluid


def _input_keys(request: Request) -> tuple[str, str]:
    first, second = request.inputs
    return (f"{first}|{request.phase}" if request.phase else first), second


def _states(
    request: Request, outputs: Sequence[str], first: FloatArray, second: FloatArray
) -> FloatArray:
    """A row for each state and a column for each output, with NaN where CoolProp has no value."""
    shape = (len(first), len(outputs))
    if not len(first):
        return np.empty(shape)
    first_key, second_key = _input_keys(request)
    props_si = real_coolprop().PropsSI
    try:
        answer = props_si(list(outputs), first_key, first, second_key, second, request.fluid)
    except ValueError:
        answer = np.full(shape, np.nan)
    table = np.asarray(answer, dtype=np.float64).reshape(shape)
    table = np.where(np.isfinite(table), table, np.nan)
    if np.isnan(table).all():
        # The array call keeps the cause to itself; a scalar call gives it.
        for output in outputs:
            message = _message(output, first_key, first[0], second_key, second[0], request.fluid)
            if any(words in message.lower() for words in _NEVER_OFFERED):
                raise UnsupportedError(message)
    return table


def catalogue_constant(output: str, fluid: str) -> float:
    props_si = real_coolprop().PropsSI
    try:
        return float(props_si(output, "", 0.0, "", 0.0, fluid))
    except ValueError as error:
        raise UnsupportedError(f"{_cause(error)} ({output} of {fluid})") from None


def _why_not(request: Request, index: int, output: str) -> str:
    first, second = (float(values[index]) for values in request.inputs.values())
    if not (math.isfinite(first) and math.isfinite(second)):
        return "an input is not a finite number"
    first_key, second_key = _input_keys(request)
    return _message(output, first_key, first, second_key, second, request.fluid)


def _message(output: str, *state_and_fluid: object) -> str:
    try:
        real_coolprop().PropsSI(output, *state_and_fluid)
    except ValueError as error:
        return _cause(error)
    return f"CoolProp gives no finite {output} here"


def _cause(error: ValueError) -> str:
    """CoolProp's message, less its repetition of the call."""
    return f"CoolProp: {str(error).partition(' : PropsSI(')[0].strip() or 'no value'}"
