"""Making ``import CoolProp`` give our values."""

import sys
import warnings
from collections.abc import Iterator, Mapping
from types import ModuleType
from typing import Any

from stdprops._support.locks import ForkSafeLock
from stdprops.backends.coolprop import real_coolprop
from stdprops.dropin.deferred import import_deferred
from stdprops.errors import StdpropsWarning

__all__ = ["replace_coolprop", "restore_coolprop"]

_lock = ForkSafeLock()


def _replacements() -> dict[str, Any]:
    """Our functions and classes by CoolProp's names. Its constants stay, as we accept them."""
    from stdprops.api.lowlevel import names
    from stdprops.dropin import alterations, calls

    ours = {name: getattr(names, name) for name in names.__all__}
    for module in (calls, alterations):
        ours |= {name: getattr(module, name) for name in module.__all__}
    real = real_coolprop()
    return {
        name: value
        for name, value in ours.items()
        if callable(value) and hasattr(real, name) and not hasattr(value, "__members__")
    }


def namespaces() -> Iterator[tuple[str, dict[str, Any]]]:
    for name, module in list(sys.modules.items()):
        # An exact type, since looking into a lazy module would load it.
        if type(module) is ModuleType and name.partition(".")[0] != "stdprops":
            yield name, vars(module)


def _exchange(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[str]:
    """Rebind the names in CoolProp's modules, and list the other modules that hold an old one."""
    successors = {id(old[name]): new[name] for name in old}
    holders = {subclass.__module__ for subclass in old["AbstractState"].__subclasses__()}
    for module, namespace in namespaces():
        held = [name for name, value in list(namespace.items()) if id(value) in successors]
        if module.partition(".")[0] == "CoolProp":
            for name in held:
                namespace[name] = new.get(name, successors[id(namespace[name])])
        elif held:
            holders.add(module)
    packages = {name.partition(".")[0] for name in holders}
    return sorted(packages - {"CoolProp", "_nanobind", "stdprops"})


def _originals(names: Mapping[str, Any]) -> dict[str, Any]:
    return {name: getattr(real_coolprop(), name) for name in names}


def replace_coolprop(*, pseudo_pure: bool = False) -> None:
    """From now on, CoolProp's calls give the standards' values, in this process.

    Call it before importing a library that uses CoolProp. A warning names any that came earlier.
    `pseudo_pure` keeps CoolProp's fits for R404A, R407C, R410A and R507A.
    """
    # Imports come before the lock, since `stdprops run` calls this from within one.
    was_in_use = "__fluids__" in getattr(sys.modules.get("CoolProp"), "__dict__", ())
    import_deferred()
    from stdprops.api import handover
    from stdprops.dropin import alterations, compiled

    ours = _replacements()
    with _lock.current:
        holders = _exchange(_originals(ours), ours)
        compiled.guard()
    handover.stand_in(True, pseudo_pure)
    alterations.follow_earlier_changes(was_in_use)
    if holders:
        warnings.warn(
            f"{', '.join(holders)} took names from CoolProp before replace_coolprop() and will "
            "still get CoolProp's values: restart Python and call it first",
            StdpropsWarning,
            stacklevel=2,
        )


def restore_coolprop() -> None:
    """Undo `replace_coolprop`. Names imported from CoolProp in between keep our values."""
    from stdprops.api import handover
    from stdprops.dropin import compiled

    ours = _replacements()
    with _lock.current:
        compiled.unguard()
        _exchange(ours, _originals(ours))
    handover.stand_in(False)
