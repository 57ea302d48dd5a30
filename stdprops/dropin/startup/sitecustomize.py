"""Run by each Python that starts under ``stdprops run``: replaces CoolProp once it is imported.

This folder is on PYTHONPATH, so child processes get it too, and some may lack stdprops.
"""

import os
import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from importlib.machinery import ModuleSpec
    from types import ModuleType


def _execute_and_replace(execute: "Callable[[ModuleType], None]", module: "ModuleType") -> None:
    is_package = module.__name__ == "CoolProp"
    if find_spec("stdprops") is None:
        if is_package:
            print(f"{sys.executable} lacks stdprops, so it uses CoolProp's values", file=sys.stderr)
        return execute(module)
    if folder := os.environ.get("STDPROPS_CHECK"):
        execute(module)
        if is_package:
            from stdprops.comparison.check.running import check_process

            check_process(folder)
        return None
    from stdprops.dropin import deferred, replace_coolprop

    if is_package:
        deferred.execute_deferred(execute, module)
    else:
        execute(module)
    return replace_coolprop(pseudo_pure=os.environ.get("STDPROPS_RUN") == "pseudo-pure")


class _CoolPropFinder:
    def find_spec(
        self, name: str, path: "Sequence[str] | None", target: object = None
    ) -> "ModuleSpec | None":
        # Another thread can read the inner module before the package is complete.
        if name not in ("CoolProp", "CoolProp.CoolProp"):
            return None
        others = (each for each in sys.meta_path if not isinstance(each, _CoolPropFinder))
        spec = next(filter(None, (each.find_spec(name, path) for each in others)), None)
        if spec is None or spec.loader is None:
            return spec
        execute = spec.loader.exec_module
        spec.loader.exec_module = lambda module: _execute_and_replace(execute, module)  # type: ignore[method-assign]
        return spec


def _run_hidden_sitecustomize() -> None:
    """Leave sys.path as Python would have it, and run the module that this one hides."""
    here = os.path.dirname(__file__)
    sys.path[:] = [folder for folder in sys.path if folder != here]
    spec = PathFinder.find_spec("sitecustomize")
    if spec is not None and spec.loader is not None:
        sys.modules["sitecustomize"] = module = module_from_spec(spec)
        spec.loader.exec_module(module)


if __name__ == "sitecustomize":
    sys.meta_path.insert(0, _CoolPropFinder())
    _run_hidden_sitecustomize()
