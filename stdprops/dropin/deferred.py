"""Importing CoolProp without loading its fluids.

Its package reads every equation, for seconds, only to fill `__fluids__`. The library loads them by
itself once a call needs one, and most programs under the drop-in make no such call.
"""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from threading import get_ident
from types import ModuleType
from typing import Any

_LISTS = {
    "__fluids__": "fluids_list",
    "__incompressibles_pure__": "incompressible_list_pure",
    "__incompressibles_solution__": "incompressible_list_solution",
}


def _add_dll_folder(package: ModuleType) -> None:
    """On Windows the library needs it, and the ``__init__`` that adds it has not run yet."""
    folder = Path(package.__path__[0]).absolute().with_name(f"{package.__name__.lower()}.libs")
    if hasattr(os, "add_dll_directory") and folder.is_dir():
        os.add_dll_directory(str(folder))


def execute_deferred(execute: Callable[[ModuleType], None], package: ModuleType) -> None:
    """Run the package's ``__init__``, but leave each list of fluids to its first reader."""
    _add_dll_folder(package)
    library: Any = import_module(f"{package.__name__}.CoolProp")
    ask, namespace, importing = library.get_global_param_string, vars(package), {get_ident()}

    def unless_list(name: str) -> Any:
        # Another thread may take this function meanwhile, and keep it.
        return "" if name in _LISTS.values() and get_ident() in importing else ask(name)

    def read_list(name: str) -> list[str]:
        if name not in _LISTS:
            raise AttributeError(f"module {package.__name__!r} has no attribute {name!r}")
        delimiter = library.get_config_string(library.LIST_STRING_DELIMITER)
        listed = library.get_global_param_string(_LISTS[name])
        namespace[name] = names = str(listed).split(delimiter)
        return names

    library.get_global_param_string = unless_list
    try:
        execute(package)
    finally:
        library.get_global_param_string = ask
        importing.clear()
    for name in _LISTS:
        namespace.pop(name, None)
    namespace["__getattr__"] = read_list


class _DeferringFinder:
    """Goes through Python's own import, whose locks make other threads wait."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name) if name == "CoolProp" else None
        if spec is not None and spec.loader is not None:
            spec.loader.exec_module = partial(execute_deferred, spec.loader.exec_module)  # type: ignore[method-assign]
        return spec


def import_deferred() -> None:
    """Import CoolProp in that way, unless it is missing or has been imported."""
    if "CoolProp" in sys.modules:
        return
    # It stays: taking it out would make an import in another thread skip a finder.
    sys.meta_path.insert(0, _DeferringFinder())
    with suppress(ImportError):  # `real_coolprop` words it
        import_module("CoolProp")
