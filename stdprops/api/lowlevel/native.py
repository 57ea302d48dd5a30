"""Replace the busiest methods of `AbstractState` by those of `engine.compiler.methods`."""

from collections.abc import Callable, Sequence
from ctypes import c_void_p, sizeof
from typing import Any

from stdprops.engine.compiler import linking
from stdprops.engine.compiler.target import Hooks
from stdprops.engine.kernels import loaded_engine


def _offset(cls: type, slot: str) -> int:
    """Of a slot in an object's memory, found by putting a marker there."""
    probe: Any = object.__new__(cls)
    setattr(probe, slot, marker := object())
    words = (c_void_p * (cls.__basicsize__ // sizeof(c_void_p))).from_address(id(probe))
    return list(words).index(id(marker)) * sizeof(c_void_p)


def install(cls: Any, update: Callable[..., Any], getters: Sequence[Any]) -> None:
    """`getters` are in the order of a kept state. A method that a program has replaced stays."""
    engine = loaded_engine()
    offsets = (_offset(cls, slot) for slot in ("_values", "_address", "_plans", "_last"))
    objects = map(linking.everlasting, (update, cls._report, None))
    linking.set_hooks(engine, Hooks(*offsets, *objects))
    entries = {"update": update} | {f"get_{i}": each for i, each in enumerate(getters)}
    for entry, original in entries.items():
        if getattr(cls, original.__name__) is original:
            setattr(cls, original.__name__, linking.method(engine, entry, cls, original))
