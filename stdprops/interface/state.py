"""`state`: one solve, and every property of the result."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from stdprops import keys
from stdprops.backends.protocol import FloatArray, Status
from stdprops.errors import InputError, StdpropsError, UnsupportedError, unknown_name
from stdprops.interface.solution import Solution

_SHOWN = ("T", "P", "Dmass", "Hmass", "Smass", "Q")


class _AbsentProperty(UnsupportedError, AttributeError):
    """Both kinds of error, so that `hasattr` works."""


class _Properties:
    """Outputs by key and as attributes, in any of CoolProp's spellings."""

    __iter__ = None  # Python would otherwise try the keys 0, 1, 2 ...

    def __init__(self, solution: Solution, prefix: str = "") -> None:
        self._solution, self._prefix = solution, prefix

    def _key(self, text: str) -> str:
        return keys.output_key(self._prefix + text if isinstance(text, str) else text)

    def _row(self, key: str) -> FloatArray:
        try:
            return self._solution.rows(key)[0]
        except UnsupportedError as error:
            owner = f"{self._solution.backend}::{self._solution.fluid}"
            raise UnsupportedError(f"{owner} has no {key}: {error}") from None

    def _shaped(self, row: np.ndarray[Any, Any]) -> Any:
        view = row.view()
        view.flags.writeable = False
        return self._solution.given.restore(view)

    def __getitem__(self, text: str) -> Any:
        key = self._key(text)
        row = self._row(key)
        return float(row[0]) if key in keys.CONSTANT_NAMES else self._shaped(row)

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
        return self._solution.sources[canonical]

    def model(self, key: str) -> Any:
        """The model behind each element of one output, and "" where that is NaN."""
        canonical = self._key(key)
        self._row(canonical)
        names = self._solution.models(canonical)
        return names[0] if canonical in keys.CONSTANT_NAMES else self._shaped(names)


class SaturatedPhase(_Properties):
    """The liquid or the vapour of a two-phase state. Elsewhere its values are NaN."""

    def _mole_fractions(self) -> dict[str, FloatArray]:
        names = list(self._solution.molar_masses)
        if not names:
            raise _AbsentProperty(f"{self._solution.backend} gives no composition of a phase")
        rows = self._solution.rows(*(f"{self._prefix}mole_fraction[{name}]" for name in names))
        return dict(zip(names, rows, strict=True))

    def __getattr__(self, name: str) -> Any:
        # Python comes here when a property raises an AttributeError; let it say why.
        if name in ("mole_fractions", "mass_fractions"):
            return object.__getattribute__(self, name)
        return super().__getattr__(name)

    @property
    def mole_fractions(self) -> dict[str, Any]:
        """By component."""
        return {name: self._shaped(x) for name, x in self._mole_fractions().items()}

    @property
    def mass_fractions(self) -> dict[str, Any]:
        """By component."""
        molar_masses = self._solution.molar_masses
        masses = {name: x * molar_masses[name] for name, x in self._mole_fractions().items()}
        total = sum(masses.values())
        return {name: self._shaped(mass / total) for name, mass in masses.items()}

    def __repr__(self) -> str:
        return f"<{self._prefix[:-1]} of {State(self._solution)._title()}>"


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
        return self._solution.given.shape

    @property
    def status(self) -> Any:
        """A `Status`, or an array of their numbers."""
        status = self._shaped(self._solution.status)
        return status if self.shape else Status(status)

    @property
    def ok(self) -> Any:
        """True where there is a state, extrapolated or not."""
        return self._shaped(self._solution.status <= Status.EXTRAPOLATED)

    @property
    def phase(self) -> Any:
        """The names that `PhaseSI` gives, with ``unknown`` where there is none."""
        codes = self._solution.values.get("Phase", np.full(len(self._solution.status), np.nan))
        known = np.where(np.isnan(codes), keys.PHASES.index("unknown"), codes)
        return self._shaped(np.array(keys.PHASES)[known.astype(int)])

    @property
    def liquid(self) -> SaturatedPhase:
        return SaturatedPhase(self._solution, "liquid.")

    @property
    def vapour(self) -> SaturatedPhase:
        return SaturatedPhase(self._solution, "vapour.")

    @property
    def sources(self) -> dict[str, str]:
        """The model behind each output evaluated so far."""
        return dict(self._solution.sources)

    def keys(self) -> tuple[str, ...]:
        """The outputs of the first solve, which ``dict(st)`` collects."""
        return self._solution.first_keys

    def __contains__(self, key: object) -> bool:
        return isinstance(key, str) and hasattr(self, key) and key not in vars(State)

    def message(self, index: int | tuple[int, ...] = (), key: str | None = None) -> str:
        """Why one element failed, is extrapolated or has no value of `key`; otherwise empty."""
        position = self._solution.position(index)
        return str(self._solution.problem(position, self._key(key) if key else None) or "")

    def raise_for_status(self) -> "State":
        """Raise the error of the first element that has no state, or return this object."""
        for position in np.flatnonzero(self._solution.status > Status.EXTRAPOLATED)[:1]:
            if error := self._solution.problem(int(position), None):
                inputs = self._solution.given.flat.items()
                shown = ", ".join(f"{key}={values[position]:.9g}" for key, values in inputs)
                error.args = (f"state({self.fluid!r}, {shown}): {error}",)
                raise error
        return self

    def _title(self) -> str:
        return f"{self.fluid}, shape {self.shape}" if self.shape else self.fluid

    def __repr__(self) -> str:
        solution = self._solution
        if self.shape:
            codes, counts = np.unique(solution.status, return_counts=True)
            parts = [f"{n} {Status(code).name}" for code, n in zip(codes, counts, strict=True)]
        elif self.ok:
            shown = [key for key in _SHOWN if key in solution.values]
            shown = [key for key in shown if key != "Q" or self.phase == "twophase"]
            parts = [self.phase, *(f"{k}={self[k]:.6g} {keys.KEYS[k].unit}" for k in shown)]
            parts += [self.status.name] if self.status else []
        else:
            parts = [self.status.name, self.message()]
        source = next(iter(solution.sources.values()), self.backend)
        return f"<State of {self._title()}: {', '.join(parts) or 'empty'} ({source})>"


def state(fluid: str, *, phase: str | None = None, root: str | None = None, **inputs: Any) -> State:
    """Solve the states that two inputs fix, as in ``state("R407C", P=1e6, H=[2.5e5, 3e5])``.

    The inputs are CoolProp's keys, in SI units, and broadcast. `phase` imposes a phase and `root`
    chooses among several answers. An element that fails has NaN and a status, and raises nothing.
    """
    try:
        if not all(choice is None or isinstance(choice, str) for choice in (phase, root)):
            raise InputError("phase and root are text, such as 'liquid' and 'lowest_pressure'")
        if root is not None and root not in keys.ROOTS:
            raise unknown_name("root", root, keys.ROOTS)
        imposed = None if phase is None else keys.phase_name(phase)
        return State(Solution(fluid, inputs, imposed, root))
    except StdpropsError as error:
        shown = "".join(f", {key:.40}=..." for key in list(inputs)[:4])
        error.args = (f"state({fluid!r:.80}{shown}): {error}",)
        raise error from None
