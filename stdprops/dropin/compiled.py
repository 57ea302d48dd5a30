"""CoolProp's classes that call its C++ directly. They warn where their zero is not ours."""

import sys
from collections.abc import Callable
from typing import Any

from stdprops.api.routing import warn_of_zeros

_MODULES = {"CoolProp.State": "State", "CoolProp.CoolProp.Plot": "PropertyPlot"}
_originals: dict[str, type] = {}


def _check(user: str, fluid: Any, backend: Any = None) -> None:
    fluid, backend = (x.decode() if isinstance(x, bytes) else x for x in (fluid, backend))
    if isinstance(fluid, str):
        prefix, _, name = fluid.rpartition("::")
        if (prefix or backend or "HEOS").endswith("HEOS"):
            warn_of_zeros(user, name)


def _warning_subclass(original: Any, user: str) -> type:
    class Subclass(original):
        if hasattr(original, "set_Fluid"):  # its constructor calls this too

            def set_Fluid(self, Fluid: Any, backend: Any) -> None:
                super().set_Fluid(Fluid, backend)
                _check(user, Fluid, backend)

        else:

            def __init__(self, fluid_name: str, *given: Any, **options: Any) -> None:
                super().__init__(fluid_name, *given, **options)
                _check(user, fluid_name)

    Subclass.__name__ = Subclass.__qualname__ = original.__name__
    if type(original) is not type:
        return Subclass

    class Lenient(type):
        def __instancecheck__(cls, instance: object) -> bool:
            # `copy` gives the compiled class.
            return type.__instancecheck__(original if cls is lenient else cls, instance)

    lenient = Lenient(original.__name__, (Subclass,), {})
    return lenient


def _finder(module: str, name: str, original: type) -> Callable[[str], type]:
    subclass = _warning_subclass(original, f"{module}.{name}")

    def find(wanted: str) -> type:
        if wanted != name:
            raise AttributeError(f"module {module!r} has no attribute {wanted!r}")
        # An extension that cimports the class, as PDSim does, needs the compiled one. It has no
        # frame of its own, so the import system seems to ask.
        asker = sys._getframe(1).f_code
        return original if asker.co_name == "_call_with_frames_removed" else subclass

    return find


def guard() -> None:
    for module, name in _MODULES.items():
        namespace = vars(sys.modules[module]) if module in sys.modules else {}
        if name in namespace:
            _originals[module] = namespace[name]
            namespace["__getattr__"] = _finder(module, name, namespace[name])
            namespace["__all__"] = [each for each in namespace if not each.startswith("_")]
            del namespace[name]


def unguard() -> None:
    while _originals:
        module, original = _originals.popitem()
        namespace = vars(sys.modules[module])
        namespace[_MODULES[module]] = original
        del namespace["__getattr__"], namespace["__all__"]
