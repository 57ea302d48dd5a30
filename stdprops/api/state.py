"""`state`: one solve, and every property of the result."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from stdprops import keys
from stdprops._message import Message, Phrase, message_of, preface
from stdprops.api.arrays.broadcast import flat_position, holds_lazy
from stdprops.api.columns import phase_names
from stdprops.api.mixture import Mixture, parse_mixture
from stdprops.api.solution import Solution
from stdprops.backends.protocol import FloatArray, Status
from stdprops.errors import InputError, StdpropsError, UnsupportedError, unknown_name
from stdprops.fluids.designation import among

if TYPE_CHECKING:
    from stdprops.api.lazy import LazySolutions

_SHOWN = ("T", "P", "Dmass", "Hmass", "Smass", "Q")


class _AbsentProperty(UnsupportedError, AttributeError):
    """Both kinds of error, so that `hasattr` works."""


def _values(key: str, solution: Solution) -> FloatArray:
    return solution.rows(key)[0]


def _models(key: str, solution: Solution) -> np.ndarray[Any, Any]:
    solution.rows(key)
    return solution.models(key)


def _status(solution: Solution) -> np.ndarray[Any, Any]:
    return solution.status


def _ok(solution: Solution) -> np.ndarray[Any, Any]:
    return solution.status <= Status.EXTRAPOLATED


def _phases(solution: Solution) -> np.ndarray[Any, Any]:
    return phase_names(solution.phases())


def _fraction(prefix: str, name: str, by_mass: bool, solution: Solution) -> FloatArray:
    molar_masses = solution.molar_masses
    rows = solution.rows(*(f"{prefix}mole_fraction[{each}]" for each in molar_masses))
    x = dict(zip(molar_masses, rows, strict=True))
    if not by_mass:
        return x[name]
    return x[name] * molar_masses[name] / sum(x[each] * molar_masses[each] for each in x)


class _ByComponent(dict[str, Any]):
    """A component's name may be spelt in any way."""

    def _own(self, name: Any) -> Any:
        return (isinstance(name, str) and among(name, list(self))) or name

    def __getitem__(self, name: str) -> Any:
        return super().__getitem__(self._own(name))

    def __contains__(self, name: object) -> bool:
        return super().__contains__(self._own(name))

    def get(self, name: str, default: Any = None) -> Any:
        return super().get(self._own(name), default)


class _Properties:
    """Outputs by key and as attributes, in any of CoolProp's spellings."""

    __iter__ = None  # Python would otherwise try the keys 0, 1, 2 ...

    def __init__(
        self, solution: Solution, prefix: str = "", chunks: "LazySolutions | None" = None
    ) -> None:
        """With `chunks`, `solution` holds no state and only says what there is to ask for."""
        self._solution, self._prefix, self._chunks = solution, prefix, chunks

    def _key(self, text: str) -> str:
        return keys.output_key(self._prefix + text if isinstance(text, str) else text)

    def _row(self, key: str) -> FloatArray:
        try:
            return self._solution.rows(key)[0]
        except UnsupportedError as error:
            owner = f"{self._solution.backend}::{self._solution.fluid}"
            raise UnsupportedError(f"{owner} has no {key}: {error}") from None

    def _shaped(
        self, read: Callable[[Solution], np.ndarray[Any, Any]], output: str | None = None
    ) -> Any:
        if self._chunks is not None:
            return self._chunks.result(read, output)
        return self._protected(read(self._solution), output)

    def _protected(self, row: np.ndarray[Any, Any], output: str | None) -> Any:
        given = self._solution.given
        if given.shape:
            row = row.view()
            row.setflags(write=False)
        return given.result(row, output)

    def __getitem__(self, text: str) -> Any:
        key = self._key(text)
        row = self._row(key)
        if not self._solution.is_constant(key):
            if self._chunks is None:
                return self._protected(row, key)
            return self._chunks.result(partial(_values, key), key)
        return (self._chunks or self._solution.given).wrapping.with_unit(float(row[0]), key)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except UnsupportedError as error:
            raise _AbsentProperty(str(error)) from None

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *self._solution.first_keys]

    def source(self, key: str) -> str:
        """The model that gives one output, or all of them if its elements differ."""
        canonical = self._key(key)
        self._row(canonical)
        if self._chunks is not None and not self._solution.is_constant(canonical):
            return self._chunks.source(canonical)
        return self._solution.sources[canonical]

    def model(self, key: str) -> Any:
        """The model behind each element of one output, and "" where that is NaN."""
        canonical = self._key(key)
        self._row(canonical)
        if self._solution.is_constant(canonical):
            return self._solution.models(canonical)[0]
        return self._shaped(partial(_models, canonical))


class SaturatedPhase(_Properties):
    """The liquid or the vapour of a two-phase state. Elsewhere its values are NaN."""

    def _fractions(self, by_mass: bool) -> dict[str, Any]:
        names = list(self._solution.molar_masses)
        if not names:
            raise _AbsentProperty(f"{self._solution.backend} gives no composition of a phase")
        fractions = {
            name: self._shaped(
                partial(_fraction, self._prefix, name, by_mass),
                f"{self._prefix}{'mass' if by_mass else 'mole'}_fraction[{name}]",
            )
            for name in names
        }
        return _ByComponent(fractions)

    def __getattr__(self, name: str) -> Any:
        # Python comes here when a property raises an AttributeError; let it say why.
        if name in ("mole_fractions", "mass_fractions"):
            return object.__getattribute__(self, name)
        return super().__getattr__(name)

    @property
    def mole_fractions(self) -> dict[str, Any]:
        """By component."""
        return self._fractions(by_mass=False)

    @property
    def mass_fractions(self) -> dict[str, Any]:
        """By component."""
        return self._fractions(by_mass=True)

    def __repr__(self) -> str:
        return f"<{self._prefix[:-1]} of {State(self._solution, chunks=self._chunks)._title()}>"


class State(_Properties):
    """What `state` returns. Properties are ``st.Hmass``, ``st.H`` or ``st["d(T)/d(P)|H"]``."""

    @property
    def fluid(self) -> str:
        """The backend's own name for the fluid."""
        return self._solution.fluid

    @property
    def backend(self) -> str:
        return self._solution.backend

    @property
    def shape(self) -> tuple[int, ...]:
        return (self._chunks or self._solution.given).shape

    @property
    def status(self) -> Any:
        """A `Status`, or an array of their numbers."""
        if self.shape or self._chunks:
            return self._shaped(_status)
        return Status(self._solution.status[0])

    @property
    def ok(self) -> Any:
        """True where there is a state, extrapolated or not."""
        return self._shaped(_ok)

    @property
    def phase(self) -> Any:
        """The names that `PhaseSI` gives, with ``unknown`` where there is none."""
        return self._shaped(_phases)

    @property
    def liquid(self) -> SaturatedPhase:
        return SaturatedPhase(self._solution, "liquid.", self._chunks)

    @property
    def vapour(self) -> SaturatedPhase:
        return SaturatedPhase(self._solution, "vapour.", self._chunks)

    @property
    def sources(self) -> dict[str, str]:
        """The model behind each output evaluated so far."""
        sources = self._solution.sources
        return {key: sources[key] for key in (self.keys() if self._chunks else sources)}

    def keys(self) -> tuple[str, ...]:
        """The outputs of the first solve, which ``dict(st)`` collects."""
        return self._solution.first_keys

    def __contains__(self, key: object) -> bool:
        return isinstance(key, str) and hasattr(self, key) and key not in vars(State)

    def message(self, index: int | tuple[int, ...] = (), key: str | None = None) -> str:
        """Why one element failed, is extrapolated or has no value of `key`; otherwise empty."""
        if self._chunks is not None:
            return State(self._chunks.element(index)).message((), key)
        position = flat_position(index, self._solution.given.shape)
        problem = self._solution.problem(position, self._key(key) if key else None)
        return message_of(problem) if problem else ""

    def raise_for_status(self) -> "State":
        """Raise the error of the first unmasked element without a state, or return this object."""
        if self._chunks is not None:
            if failed := self._chunks.first_failure():
                State(failed).raise_for_status()
            return self
        given = self._solution.given
        position = given.first(self._solution.status > Status.EXTRAPOLATED)
        if position is not None and (error := self._solution.problem(position, None)):
            inputs = {key: row[position] for key, row in given.flat.items()}
            shown = ", ".join(f"{key}={value:.9g}" for key, value in inputs.items())
            place = Message(f"{self.fluid} at ", keys.place(dict(list(inputs.items())[:2])))
            preface(error, Phrase(f"state({self.fluid!r}, {shown})", place), ": ")
            raise error
        return self

    def _title(self) -> str:
        return f"{self.fluid}, shape {self.shape}" if self.shape else self.fluid

    def __repr__(self) -> str:
        solution = self._solution
        if self._chunks is not None:
            parts = ["lazy"]
        elif self.shape:
            codes, counts = np.unique(solution.status, return_counts=True)
            parts = [f"{n} {Status(code).name}" for code, n in zip(codes, counts, strict=True)]
        elif _ok(solution)[0]:
            phase = str(_phases(solution)[0])
            shown = [key for key in _SHOWN if key in solution.values]
            shown = [key for key in shown if key != "Q" or phase == "twophase"]
            parts = [
                phase,
                *(f"{k}={solution.values[k][0]:.6g} {keys.KEYS[k].unit}" for k in shown),
            ]
            parts += [self.status.name] if self.status else []
        else:
            parts = [self.status.name, self.message()]
        source = next(iter(solution.sources.values()), self.backend)
        return f"<State of {self._title()}: {', '.join(parts) or 'empty'} ({source})>"


def _without_values(fractions: Mapping[str, Any]) -> str:
    return "{" + ", ".join(f"{name!r}: ..." for name in list(fractions)[:8]) + "}"


def _with_fractions(
    fluid: str | Mapping[str, Any], basis: str | None, inputs: dict[str, Any]
) -> tuple[str | Mixture, dict[str, Any]]:
    if not isinstance(fluid, Mapping):
        if basis is not None:
            raise InputError("basis is for fractions by name; in a fluid string, write wt%")
        return fluid, inputs
    mixture = parse_mixture(fluid, basis)
    if twice := inputs.keys() & mixture.keys:
        raise InputError(f"{min(twice)} is no input; the fractions go with the names")
    return mixture, inputs | dict(zip(mixture.keys, fluid.values(), strict=True))


def state(
    fluid: str | Mapping[str, Any],
    *,
    phase: str | None = None,
    root: str | None = None,
    basis: str | None = None,
    **inputs: Any,
) -> State:
    """Solve the states that two inputs fix, as in ``state("R407C", P=1e6, H=[2.5e5, 3e5])``.

    The inputs are CoolProp's keys, in SI units or as pint quantities, and broadcast. `P` also
    goes with `superheat` or `subcooling`. `phase` imposes a phase and `root` chooses among several
    answers. An element that fails has NaN and a status, and raises nothing.

    `fluid` may give the fractions of each component, as in ``{"R32": x, "R1234yf": 1 - x}``. They
    broadcast with the inputs, and are by mole unless `basis` is ``"mass"``. A brine's
    concentration is given likewise, as in ``{"INCOMP::MEG": x}``, on the basis of its data.
    """
    try:
        if not all(choice is None or isinstance(choice, str) for choice in (phase, root)):
            raise InputError("phase and root are text, such as 'liquid' and 'lowest_pressure'")
        if root is not None and root not in keys.ALL_ROOTS:
            raise unknown_name("root", root, keys.ALL_ROOTS)
        imposed = None if phase is None else keys.phase_name(phase)
        subject, given = _with_fractions(fluid, basis, inputs)
        if any(map(holds_lazy, given.values())):
            from stdprops.api.lazy import LazySolutions

            chunks = LazySolutions(subject, given, imposed, root)
            return State(chunks.blank, chunks=chunks)
        return State(Solution(subject, given, imposed, root))
    except StdpropsError as error:
        shown = "".join(f", {key:.40}=..." for key in list(inputs)[:4])
        named = repr(fluid) if not isinstance(fluid, Mapping) else _without_values(fluid)
        preface(error, Phrase(f"state({named:.80}{shown}): ", ""))
        raise error from None
