"""The modules that earlier releases named in their pickles, and where their contents are now."""

from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# The longest name that fits decides, and stands for all the modules below it too.
_MOVED = {
    "stdprops._support.subject": "stdprops.subjects.identity",
    "stdprops.api.lowlevel.core": "stdprops.api.lowlevel.state",
    "stdprops.backends.helmholtz.reference": "stdprops.backends.reference",
    "stdprops.interface": "stdprops.api",
    "stdprops.interface.arrays": "stdprops.api.arrays.broadcast",
    "stdprops.interface.labels": "stdprops.api.arrays.labels",
    "stdprops.interface.quantities": "stdprops.api.arrays.quantities",
    "stdprops.presentation.cycle": "stdprops.cycles.cycle",
    "stdprops.presentation.performance": "stdprops.cycles.performance",
}


def _successor(name: str) -> str | None:
    fitting = [former for former in _MOVED if f"{name}.".startswith(f"{former}.")]
    former = max(fitting, key=len, default="")
    return _MOVED[former] + name.removeprefix(former) if former else None


class MovedModules:
    """A finder and a loader, which gives each former module the names of its successor."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=True) if _successor(name) else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        successor = import_module(str(_successor(module.__name__)))
        vars(module)["__getattr__"] = lambda name: getattr(successor, name)
