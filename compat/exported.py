"""Exported fluids inside the real CoolProp, set against the engine.

``python -m compat.exported`` prints the figures of compat/README.md. CoolProp cannot unload a
fluid, so tests call these functions in a process of their own.
"""

from pathlib import Path
from typing import Any

import numpy as np
from CoolProp import CoolProp

from stdprops import PropsSI, certify, load_fluid
from stdprops.export.document import fluid_document, fluid_text

FLUIDS = ["R12", "R22", "R32", "R123", "R125", "R134a", "R143a", "R152a", "R717", "R744", "Acetone"]
FLASHES = ["T Q", "P Q", "T P", "P H", "P S"]
OUTPUTS = ["T", "P", "D", "H", "S"]


def add(document: dict[str, Any], replace: bool = False) -> str:
    """Load a fluid into CoolProp, and give its name there."""
    CoolProp.set_config_bool(CoolProp.OVERWRITE_FLUIDS, replace)
    CoolProp.add_fluids_as_JSON("HEOS", fluid_text(document))
    return str(document["INFO"]["NAME"])


def install(fluid: str, replace: bool = False) -> str:
    return add(fluid_document(fluid, replace=replace), replace)


def install_file(path: Path) -> str:
    return install(load_fluid(path)[0])


def coolprop_value(*arguments: Any) -> Any:
    """``PropsSI``, in a form that another process can be sent."""
    return CoolProp.PropsSI(*arguments)


def beside_coolprops_own(name: str) -> list[list[float]]:
    """Values of a library fluid's export, and of the fluid that CoolProp came with."""
    copy, own = (
        CoolProp.AbstractState("HEOS", each) for each in (install(f"LIBRARY::{name}"), name)
    )
    values = []
    for each in (copy, own):
        each.update(CoolProp.DmolarT_INPUTS, own.rhomolar_critical(), 1.05 * own.T_critical())
        values.append([each.p(), each.hmolar(), each.smolar(), each.cpmolar()])
        if own.has_melting_line():
            values[-1].append(each.melting_line(CoolProp.iT, CoolProp.iP, 1e7))
    return values


def a1_verdict(fluid: str, name: str) -> str:
    """The verdict on CoolProp's fluid `name` as an implementation of `fluid`."""
    certificate = certify(lambda *call: coolprop_value(*call[:-1], name), [fluid], "A.1")
    (result,) = certificate.fluids
    if result.offsets and result.verdict == "conforms":
        return "conforms on another reference state"
    return str(result.verdict)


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
    """The same at 1 to 10 times `distance` from Tc: wet, and near the vapour pressure."""
    Tc, pc = PropsSI("Tcrit", fluid), PropsSI("pcrit", fluid)
    offsets = distance * np.geomspace(1, 10, 8)[:, None]
    wet = _states(fluid, "Q", Tc - offsets, [0, 0.3, 1])
    gaps = pc - PropsSI("P", "T", Tc - offsets, "Q", 0, fluid)
    T, p = np.vstack([Tc - offsets, Tc + offsets]), np.vstack([pc - gaps, pc + gaps])
    dry = _states(fluid, "P", T, p + np.vstack([gaps, gaps]) * [-0.5, 0.5, 1.5])
    return _errors(fluid, name, wet, dry)


def strays(fluid: str, name: str, count: int = 2000) -> Any:
    """T - Tc and p/pc of the random states near the critical point where a flash goes wrong.

    The inputs are CoolProp's own, so that its built-in fluids can be judged alike.
    """
    Tc, pc, random = PropsSI("Tcrit", fluid), PropsSI("pcrit", fluid), np.random.default_rng(1)
    T, p = Tc + random.uniform(-2, 6, count), pc * random.uniform(0.95, 1.15, count)
    D = PropsSI("D", "T", T, "P", p, fluid)
    known = {"T": T} | {key: CoolProp.PropsSI(key, "T", T, "D", D, name) for key in "PHS"}
    found = [CoolProp.PropsSI("D", key, known[key], "P", known["P"], name) for key in "THS"]
    wrong = ~(abs(np.array(found) / D - 1) < 1e-4).all(axis=0)
    return np.column_stack([T - Tc, p / pc])[wrong]


def main() -> None:
    print("Worst errors of", ", ".join(FLASHES))
    for fluid in FLUIDS:
        name = install(fluid)
        rows = {"usual": usual_errors(fluid, name)}
        rows |= {f"{d:g} K": critical_errors(fluid, name, d) for d in (1, 0.1, 0.01, 1e-3, 1e-4)}
        for label, errors in rows.items():
            print(f"{fluid:8}{label:9}", *(f"{error:8.0e}" for error in errors.values()))
        for each in (name, fluid):
            found = strays(fluid, each)
            span = (found.min(axis=0), "to", found.max(axis=0)) if len(found) else ()
            print(f"{each}: {len(found)} strays", *span)


if __name__ == "__main__":
    main()
