"""Importing CoolProp without loading its fluids.

Its package reads every equation, for seconds, only to fill `__fluids__`. The library loads them by
itself once a call needs one, and most programs under the drop-in make no such call.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from types import ModuleType
from typing import Any

_LISTS = {
    "__fluids__": "fluids_list",
    "__incompressibles_pure__": "incompressible_list_pure",
    "__incompressibles_solution__": "incompressible_list_solution",
}


def execute_deferred(execute: Callable[[ModuleType], None], package: ModuleType) -> None:
    """Run the package's ``__init__``, but leave each list of fluids to its first reader."""
    library: Any = import_module(f"{package.__name__}.CoolProp")
    ask, namespace = library.get_global_param_string, vars(package)

    def unless_list(name: str) -> Any:
        return "" if name in _LISTS.values() else ask(name)

    def read_list(name: str) -> list[str]:
        if name not in _LISTS:
            raise AttributeError(f"module {package.__name__!r} has no attribute {name!r}")
        namespace[name] = names = str(ask(_LISTS[name])).split(",")
        return names

    library.get_global_param_string = unless_list
    try:
        execute(package)
    finally:
        library.get_global_param_string = ask
    for name in _LISTS:
        namespace.pop(name, None)
    namespace["__getattr__"] = read_list


def import_deferred() -> None:
    """Import CoolProp in that way, unless it is missing or has been imported."""
    # Not every finder is asked: that of `stdprops run` would defer a second time.
    spec = None if "CoolProp" in sys.modules else PathFinder.find_spec("CoolProp")
    if spec is None or spec.loader is None:
        return
    package = sys.modules["CoolProp"] = module_from_spec(spec)
    try:
        execute_deferred(spec.loader.exec_module, package)
    except BaseException:
        del sys.modules["CoolProp"]
        raise
