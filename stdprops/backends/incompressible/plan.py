"""Some outputs of a liquid from one input pair, as the kernels take them."""

from functools import lru_cache

import numpy as np

from stdprops import keys
from stdprops.backends.compiled import Inputs
from stdprops.backends.incompressible.packing import packed
from stdprops.backends.protocol import FloatArray
from stdprops.engine import codes
from stdprops.engine.layout import in_liquid
from stdprops.errors import InputError, UnsupportedError
from stdprops.fluids.liquids import Liquid

_VARIABLES = {
    "T": codes.TEMPERATURE,
    "P": codes.PRESSURE,
    "Dmass": codes.DENSITY,
    "Hmass": codes.ENTHALPY,
    "Smass": codes.ENTROPY,
    "Umass": codes.ENERGY,
    "Gmass": codes.GIBBS,
}
THERMODYNAMIC = _VARIABLES | {
    "Q": codes.QUALITY,
    "Qmass": codes.MASS_QUALITY,
    "Phase": codes.PHASE,
    "Cpmass": codes.CP,
    "Cvmass": codes.CV,
    "isothermal_compressibility": codes.COMPRESSIBILITY,
    "isobaric_expansion_coefficient": codes.EXPANSIVITY,
}
# Each with the fits that it needs, which some liquids lack.
_OPTIONAL = {
    "viscosity": (codes.VISCOSITY, ["viscosity"]),
    "conductivity": (codes.CONDUCTIVITY, ["conductivity"]),
    "Prandtl": (codes.PRANDTL, ["viscosity", "conductivity"]),
    "T_freeze": (codes.FREEZING_POINT, ["T_freeze"]),
}
_PAIRS = {
    *(frozenset(("P", other)) for other in ("T", "Dmass", "Hmass", "Smass", "Umass", "Q", "Qmass")),
    *(frozenset(("T", quality)) for quality in ("Q", "Qmass")),
}


def lacking(liquid: Liquid, output: str) -> UnsupportedError:
    if "molar" in output:
        return UnsupportedError(f"{liquid.name} has no molar mass, and so no {output}")
    return UnsupportedError(
        f"{liquid.name} is modelled only as a liquid, by fits in T, and has no {output}"
    )


def _entry(liquid: Liquid, output: str | None) -> list[int]:
    if output is None or output in THERMODYNAMIC:
        return [THERMODYNAMIC[output] if output else in_liquid.NO_OUTPUT, 0, 0, 0]
    if output in _OPTIONAL:
        code, needed = _OPTIONAL[output]
        for fit in needed:
            if fit not in liquid.fits:
                raise UnsupportedError(f"the data of {liquid.name} have no {fit}")
        return [code, 0, 0, 0]
    parts = keys.split_derivative(output)
    if parts is None or not _VARIABLES.keys() >= set(parts):
        raise lacking(liquid, output)
    if parts[1] == parts[2]:
        raise InputError(f"{output} holds constant the quantity that it varies")
    return [codes.DERIVATIVE, *(_VARIABLES[each] for each in parts)]


def _input_kinds(liquid: Liquid, inputs: Inputs) -> list[int]:
    if frozenset(inputs.pair) not in _PAIRS:
        raise UnsupportedError(
            f"{liquid.name} is modelled only as a liquid, and takes P with T, D, H, S or U, "
            f"or Q = 0 with T or P, not {' and '.join(inputs.pair)}"
        )
    if inputs.phase not in (None, "liquid") or inputs.root:
        raise UnsupportedError(f"{liquid.name} is always liquid: give no other phase, and no root")
    kinds = [THERMODYNAMIC[key] for key in inputs.pair]
    if any(map(codes.is_quality, kinds)) and "saturation_pressure" not in liquid.fits:
        raise UnsupportedError(
            f"{liquid.name} is modelled only as a liquid, and its data have no vapour pressure; "
            "ask for its states by T and P"
        )
    return kinds


@lru_cache(maxsize=256)
def blank_plan(liquid: Liquid, outputs: tuple[str | None, ...], inputs: Inputs) -> FloatArray:
    """A copy needs only its concentration. An output of None is NaN."""
    kinds = _input_kinds(liquid, inputs)
    entries = [each for output in outputs for each in _entry(liquid, output)]
    plan = np.append(packed(liquid), entries)
    plan[in_liquid.FIRST_KIND], plan[in_liquid.SECOND_KIND] = sorted(kinds)
    plan[in_liquid.SWAPPED], plan[in_liquid.OUTPUT_COUNT] = kinds[0] > kinds[1], len(outputs)
    plan.flags.writeable = False
    return plan
