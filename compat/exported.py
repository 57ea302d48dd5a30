"""Exported fluids inside the real CoolProp, set against the engine.

``python -m compat.exported`` prints the figures of docs/export.md. CoolProp cannot unload a
fluid, so tests call these functions in a process of their own.
"""

from typing import Any

import numpy as np
from CoolProp import CoolProp

from stdprops import PropsSI
from stdprops.export.document import fluid_document, fluid_text

FLUIDS = ["R12", "R22", "R32", "R123", "R125", "R134a", "R143a", "R152a", "R717", "R744", "Acetone"]
FLASHES = ["T Q", "P Q", "T P", "P H", "P S"]
OUTPUTS = ["T", "P", "D", "H", "S"]


def install(fluid: str, replace: bool = False) -> str:
    """Load `fluid` into CoolProp, and give its name there."""
    document = fluid_document(fluid, replace=replace)
    CoolProp.set_config_bool(CoolProp.OVERWRITE_FLUIDS, replace)
    CoolProp.add_fluids_as_JSON("HEOS", fluid_text(document))
    return str(document["INFO"]["NAME"])


def _states(fluid: str, key: str, T: Any, other: Any) -> dict[str, Any]:
    T, other = (grid.ravel() for grid in np.broadcast_arrays(T, other))
    return {key: other} | {k: PropsSI(k, "T", T, key, other, fluid) for k in OUTPUTS}


def _worst(fluid: str, name: str, flash: str, states: dict[str, Any]) -> float:
    """The largest relative error; in h it is over RT, and in s over R. A refusal is infinite."""
    first, second = flash.split()
    try:
        found = CoolProp.PropsSI(OUTPUTS, first, states[first], second, states[second], name)
    except ValueError:
        return np.inf
    R = PropsSI("gas_constant", fluid) / PropsSI("M", fluid)
    scales = states | {"H": R * states["T"], "S": R}
    columns = np.reshape(found, (-1, len(OUTPUTS))).T
    errors = [abs(c - states[k]) / scales[k] for k, c in zip(OUTPUTS, columns, strict=True)]
    return float(np.nan_to_num(errors, nan=np.inf, posinf=np.inf).max())


def _errors(fluid: str, name: str, wet: dict[str, Any], dry: dict[str, Any]) -> dict[str, float]:
    both = {key: np.concatenate([wet[key], dry[key]]) for key in OUTPUTS}
    states = dict(zip(FLASHES, [wet, wet, dry, both, both], strict=True))
    return {flash: _worst(fluid, name, flash, states[flash]) for flash in FLASHES}


def usual_errors(fluid: str, name: str) -> dict[str, float]:
    """Each flash's worst error from 200 K or 1 K above the lowest temperature, up to 3 pc."""
    T_min, Tc, T_max, pc = (PropsSI(key, fluid) for key in ("Tmin", "Tcrit", "Tmax", "pcrit"))
    coldest = max(T_min + 1, 200)
    wet = _states(fluid, "Q", np.linspace(coldest, Tc - 1, 40)[:, None], [0, 0.3, 1])
    T = np.linspace(coldest, min(T_max - 1, 1.5 * Tc), 25)[:, None]
    return _errors(fluid, name, wet, _states(fluid, "P", T, np.geomspace(1e4, 3 * pc, 20)))


def critical_errors(fluid: str, name: str, distance: float) -> dict[str, float]:
    """The same at 1 to 10 times `distance` from Tc: wet, and to each side of the vapour pressure."""
    Tc, pc = PropsSI("Tcrit", fluid), PropsSI("pcrit", fluid)
    offsets = distance * np.geomspace(1, 10, 8)[:, None]
    wet = _states(fluid, "Q", Tc - offsets, [0, 0.3, 1])
    gaps = pc - PropsSI("P", "T", Tc - offsets, "Q", 0, fluid)
    T, p = np.vstack([Tc - offsets, Tc + offsets]), np.vstack([pc - gaps, pc + gaps])
    dry = _states(fluid, "P", T, p + np.vstack([gaps, gaps]) * [-0.5, 0.5, 1.5])
    return _errors(fluid, name, wet, dry)


def main() -> None:
    print("Worst errors of", ", ".join(FLASHES))
    for fluid in FLUIDS:
        name = install(fluid)
        rows = {"usual": usual_errors(fluid, name)}
        rows |= {f"{d:g} K": critical_errors(fluid, name, d) for d in (1, 0.1, 0.01, 1e-3, 1e-4)}
        for label, errors in rows.items():
            print(f"{fluid:8}{label:9}", *(f"{error:8.0e}" for error in errors.values()))


if __name__ == "__main__":
    main()
