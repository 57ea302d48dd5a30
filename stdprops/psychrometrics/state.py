"""`humid_air`: one solve, and every property of the result."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

from stdprops._message import Phrase, message_of, preface
from stdprops.api.arrays.broadcast import Broadcast, flat_position, holds_lazy, unwrap
from stdprops.backends.protocol import Evaluation, Status
from stdprops.errors import StdpropsError, UnknownNameError
from stdprops.psychrometrics.air_keys import KEYS, air_key, input_keys
from stdprops.psychrometrics.plan import air_plan, source_of

_STATUS = "status"


class _UnknownKey(UnknownNameError, AttributeError):
    """Both kinds of error, so that `hasattr` works."""


def _evaluated(given: Broadcast) -> Evaluation:
    return air_plan(tuple(KEYS), tuple(given.flat), True).evaluate(list(given.flat.values()))


def _rows(given: Broadcast) -> dict[str, Any]:
    found = _evaluated(given)
    return {**found.values, _STATUS: found.status}


def _of_chunk(names: tuple[str, ...], *chunks: Any) -> Any:
    given = Broadcast(dict(zip(names, chunks, strict=True)))
    return given.shaped(np.stack(list(_rows(given).values()), axis=-1))


class HumidAir:
    """What `humid_air` returns. Properties are ``air.W``, ``air.Twb`` or ``air["H"]``."""

    __iter__ = None  # Python would otherwise try the keys 0, 1, 2 ...

    def __init__(self, inputs: dict[str, Any]) -> None:
        bare, wrapping = unwrap(inputs)
        self._bare, self._given = bare, None
        if any(map(holds_lazy, bare.values())):
            from stdprops.api.lazy import Chunks

            chunks, names = Chunks(bare), [*KEYS, _STATUS]
            table = chunks.map(partial(_of_chunk, tuple(bare)), "humid_air", float, len(names))
            self._rows = {name: table[..., place] for place, name in enumerate(names)}
            self._rows[_STATUS] = self._rows[_STATUS].astype(np.int8)
            self.shape, self._wrapping = chunks.shape, wrapping.fitted(chunks.shape)
        else:
            self._given = given = Broadcast(bare, wrapping)
            given.flat = {key: row.copy() for key, row in given.flat.items()}
            self.shape, self._rows = given.shape, _rows(given)

    def _shaped(self, row: Any, key: str | None = None) -> Any:
        if self._given is None:
            return self._wrapping.around(row, key)
        return self._given.result(row.copy(), key)

    def __getitem__(self, text: str) -> Any:
        return self._shaped(self._rows[key := air_key(text)], key)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except UnknownNameError as error:
            raise _UnknownKey(str(error)) from None

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *KEYS]

    def keys(self) -> tuple[str, ...]:
        """Every property, which ``dict(air)`` collects."""
        return tuple(KEYS)

    @property
    def status(self) -> Any:
        """A `Status`, or an array of their numbers."""
        status = self._shaped(self._rows[_STATUS])
        return Status(status) if isinstance(status, int) else status

    @property
    def ok(self) -> Any:
        """True where there is a state."""
        return self._shaped(self._rows[_STATUS] == Status.OK)

    @property
    def is_fog(self) -> Any:
        """True where some of the water is liquid or ice."""
        return self._shaped(self._rows["W_condensed"] > 0.0)

    def source(self, key: str) -> str:
        """The model that gives one output."""
        return source_of(air_key(key))

    def _problem(self, index: int | tuple[int, ...], key: str) -> Exception | None:
        position = flat_position(index, self.shape)
        if self._given is None:
            columns = (np.broadcast_to(each, self.shape)[index] for each in self._bare.values())
        else:
            columns = (row[position] for row in self._given.flat.values())
        found = _evaluated(Broadcast(dict(zip(self._bare, map(float, columns), strict=True))))
        return found.explain(0, key) if found.explain and np.isnan(found.values[key][0]) else None

    def message(self, index: int | tuple[int, ...] = (), key: str = "T") -> str:
        """Why one element failed or has no value of `key`; otherwise empty."""
        problem = self._problem(index, air_key(key))
        return message_of(problem) if problem else ""

    def raise_for_status(self) -> "HumidAir":
        """Raise the error of the first unmasked element without a state, or return this object."""
        failed = self._rows[_STATUS] != Status.OK
        failed = np.ma.filled(
            failed.compute() if self._given is None else self._given.shaped(failed), False
        )
        for index in np.argwhere(failed)[:1].tolist():
            if error := self._problem(tuple(index), "T"):
                raise error
        return self

    def __repr__(self) -> str:
        if self.shape or self._given is None:
            return f"<HumidAir, shape {self.shape}>"
        shown = (f"{key}={self._rows[key][0]:.6g}" for key in ("T", "P", "RH", "W", "Hda"))
        return f"<HumidAir: {self.message() or ', '.join(shown)}>"


def humid_air(**inputs: Any) -> HumidAir:
    """Solve the humid air that P and two more inputs fix: ``humid_air(T=297.15, R=0.5, P=101325)``.

    The keys are those of `HAPropsSI`, in SI units or as pint quantities, and the values broadcast.
    Water beyond saturation is fog of liquid or ice, in saturated air. An element that fails has NaN
    and a status, and raises nothing.
    """
    try:
        return HumidAir(dict(zip(input_keys(list(inputs)), inputs.values(), strict=True)))
    except StdpropsError as error:
        shown = ", ".join(f"{key:.40}=..." for key in list(inputs)[:4])
        preface(error, Phrase(f"humid_air({shown}): ", ""))
        raise error from None
