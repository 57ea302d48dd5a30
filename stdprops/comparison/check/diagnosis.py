"""Why CoolProp's answer is not ours. Its state is put to its own equation, and ours too."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from stdprops import keys
from stdprops.backends.coolprop import real_coolprop
from stdprops.comparison.check.pairing import OF_DENSITY, FluidPairing, Pairing

SOLVER, EQUATION, TRANSPORT, UNKNOWN = "solver", "equation", "transport model", "unknown"
# A state that misses its own equation by this share of a tolerance has not been solved.
_UNSOLVED = 0.25
_PAPERS = {
    "viscosity": "VISCOSITY",
    "conductivity": "CONDUCTIVITY",
    "surface_tension": "SURFACE_TENSION",
}
_OF_GIBBS = 1e-6  # in units of RT


class Diagnosis(NamedTuple):
    cause: str
    words: str
    is_other_phase: bool = False


def coolprop_source(pairing: Pairing, output: str) -> str:
    if not isinstance(pairing, FluidPairing) or not pairing.is_equation:
        return f"CoolProp's own routine for {pairing.name}"
    coolprop, papers = real_coolprop(), []
    with suppress(ValueError, RuntimeError):
        parts = ("viscosity", "conductivity") if output == "Prandtl" else (output,)
        names = pairing.coolprop_state("HEOS").fluid_names()
        papers = [
            coolprop.get_BibTeXKey(n, _PAPERS.get(part, "EOS")) for n in names for part in parts
        ]
    tables = f"{pairing.backend} tables of " * ("&" in pairing.backend)
    return tables + (", ".join(filter(None, papers)) or "an unnamed model")


def _solved(pairing: FluidPairing, given: Mapping[str, float], phase: str | None) -> Any:
    coolprop, state = real_coolprop(), pairing.coolprop_state()
    if phase:
        state.specify_phase(coolprop.get_phase_index(f"phase_{phase}"))
    (first, a), (second, b) = ((coolprop.get_parameter_index(k), v) for k, v in given.items())
    state.update(*coolprop.generate_update_pair(first, a, second, b))
    return state


def _read(state: Any, key: str) -> float:
    index = real_coolprop().get_parameter_index
    parts = keys.split_derivative(key)
    return float(
        state.first_partial_deriv(*map(index, parts)) if parts else state.keyed_output(index(key))
    )


def _bare(pairing: FluidPairing, T: float, rho: float, fractions: Any = None) -> Any:
    """CoolProp's equation at a temperature and a molar density, without any solver."""
    coolprop, state = real_coolprop(), pairing.coolprop_state("HEOS")
    if fractions is not None:
        state.set_mole_fractions(list(fractions))
    state.specify_phase(coolprop.iphase_gas)
    state.update(coolprop.DmolarT_INPUTS, rho, T)
    return state


def _miss(pairing: FluidPairing, bare: Any, claimed: Mapping[str, float]) -> str | None:
    """The first claimed value that the equation does not bear out, in words."""
    for key, value in claimed.items():
        found, allowed = _read(bare, key), float(pairing.tolerance(key, value))
        if key == "P":
            # A liquid's pressure is as good as its density.
            allowed = max(allowed, OF_DENSITY * bare.rhomolar() * _read(bare, "d(P)/d(Dmolar)|T"))
        if not abs(found - value) <= _UNSOLVED * allowed:
            return (
                f"at its own T and density the equation gives {key} = {found:.6g}, not {value:.6g}"
            )
    return (
        None
        if _read(bare, "d(P)/d(Dmolar)|T") > 0
        else "the equation is unstable at its T and density"
    )


def _miss_of_two_phases(
    pairing: FluidPairing, state: Any, claimed: Mapping[str, float]
) -> str | None:
    coolprop, count = real_coolprop(), len(state.fluid_names())
    if (
        "&" in pairing.backend
        or coolprop.get_fluid_param_string(state.fluid_names()[0], "pure") != "true"
    ):
        exact = pairing.coolprop_state("HEOS")
        exact.update(coolprop.PQ_INPUTS, state.p(), state.Q())
    else:
        exact = state
        sides = (state.saturated_liquid_keyed_output, state.saturated_vapor_keyed_output)
        shares = (
            (state.mole_fractions_liquid(), state.mole_fractions_vapor())
            if count > 1
            else (None, None)
        )
        liquid, vapour = (
            _bare(pairing, state.T(), side(coolprop.iDmolar), x)
            for side, x in zip(sides, shares, strict=True)
        )
        if not liquid.rhomolar() > 1.001 * vapour.rhomolar():
            return "its liquid and its vapour are one and the same phase"
        gap = max(
            abs(liquid.chemical_potential(i) - vapour.chemical_potential(i)) for i in range(count)
        )
        if not gap < _UNSOLVED * OF_DENSITY * state.gas_constant() * state.T():
            return "its liquid and its vapour are not in equilibrium"
    for key, value in claimed.items():
        if not abs((found := _read(exact, key)) - value) <= _UNSOLVED * pairing.tolerance(
            key, value
        ):
            return f"its own two phases have {key} = {found:.6g}, not {value:.6g}"
    return None


def _phase_name(Q: float, rho: float, rho_reducing: float) -> str:
    return "two phases" if 0.0 < Q < 1.0 else "a liquid" if rho > rho_reducing else "a gas"


def _of_equation(
    pairing: FluidPairing, given: Mapping[str, float], phase: str | None, output: str, value: float
) -> Diagnosis:
    state = _solved(pairing, given, phase)
    T, rho, Q, rho_reducing = (
        state.T(),
        state.rhomolar(),
        state.Q(),
        pairing.working.constant("rhomolar_reducing"),
    )
    inputs = {key: np.array([each]) for key, each in given.items()}
    own_T, own_rho, own_Q = (
        float(row[0])
        for row in pairing.evaluate(["T", "Dmolar", "Q"], inputs, phase).values.values()
    )
    theirs, ours = _phase_name(Q, rho, rho_reducing), _phase_name(own_Q, own_rho, rho_reducing)
    is_other = theirs != ours and (
        abs(math.log(rho / own_rho)) > 0.05 or "two phases" in (theirs, ours)
    )
    start = f"CoolProp has {theirs}, and we have {ours}. " * is_other
    is_of_state = output not in (*keys.TRANSPORT, "Phase", "Q", "Qmass")
    claimed = {key: each for key, each in given.items() if key[0] != "Q"} | (
        {output: value} if is_of_state else {}
    )
    is_wet = 0.0 <= Q <= 1.0
    miss = (
        _miss_of_two_phases(pairing, state, claimed)
        if is_wet
        else _miss(pairing, _bare(pairing, T, rho), claimed)
    )
    if miss:
        return Diagnosis(
            SOLVER, f"{start}CoolProp's state fails its own equation: {miss}", is_other
        )
    if not is_other:
        cause = TRANSPORT if output in keys.TRANSPORT else EQUATION
        return Diagnosis(cause, f"CoolProp's state meets its own equation; the {cause}s differ")
    if given.keys() == {"T", "P"} and not (is_wet or 0.0 <= own_Q <= 1.0):
        rival = _bare(pairing, own_T, own_rho)
        excess = (_bare(pairing, T, rho).gibbsmolar() - rival.gibbsmolar()) / (
            state.gas_constant() * T
        )
        if not _miss(pairing, rival, given) and excess > _OF_GIBBS:
            words = (
                "By CoolProp's own equation, ours has the lower Gibbs energy, and is the stable one"
            )
            return Diagnosis(SOLVER, start + words, True)
    words = "CoolProp's state meets its own equation: the equations or the stability tests differ"
    return Diagnosis(EQUATION, start + words, True)


def _of_air(pairing: Pairing, given: Mapping[str, float]) -> Diagnosis:
    def ask(key: str, inputs: Mapping[str, float]) -> float:
        return float(
            real_coolprop().HAPropsSI(key, *(each for pair in inputs.items() for each in pair))
        )

    state = {"T": ask("T", given), "W": ask("W", given), "P": given["P"]}
    for key, value in given.items():
        if not abs((found := ask(key, state)) - value) <= _UNSOLVED * pairing.tolerance(key, value):
            return Diagnosis(
                SOLVER, f"at CoolProp's own T and W, it gives {key} = {found:.6g}, not {value:.6g}"
            )
    return Diagnosis(
        EQUATION, "CoolProp's state meets its own model; near 0 °C, air may have two such states"
    )


def diagnose(
    pairing: Pairing, given: Mapping[str, float], phase: str | None, output: str, value: float
) -> Diagnosis:
    with suppress(ValueError, RuntimeError):
        if isinstance(pairing, FluidPairing) and pairing.is_equation:
            return _of_equation(pairing, given, phase, output, value)
        if output in keys.TRANSPORT:
            return Diagnosis(TRANSPORT, "the transport models differ")
        if isinstance(pairing, FluidPairing):
            return Diagnosis(EQUATION, "the fits differ, or one fit has two such states")
        return _of_air(pairing, given)
    return Diagnosis(UNKNOWN, "CoolProp's state could not be put to its own equation")
