"""The library against CoolProp, by every pair that it takes: ``python -m compat.library.parity``.

Exit status 1: somewhere CoolProp has a sound answer, and we have none or a worse one.
"""

import argparse
import math
import sys
from collections import Counter
from contextlib import suppress
from itertools import product

import numpy as np
from CoolProp import CoolProp

from compat.library import fluids
from compat.library.referee import KEYS, read, referee
from stdprops.backends.protocol import Request, Status
from stdprops.keys import ROOTS
from stdprops.plugins import get_backend

TOLERANCE = 1e-8
PAIRS = ("TP", "TD", "TQ", "PQ", "TS", "PH", "PS", "PU", "PD", "HS", "DH", "DS", "DU", "DQ")
PAIRS += ("TH", "TU")
SAME, THEY_REFUSE = "the same to 1e-8", "CoolProp refuses"
WE_ARE_CLOSER, UNSOUND = "ours is closer to the equation", "CoolProp's is no stable state"
ROUNDING, SEVERAL = "both fit the inputs to rounding", "two states fit, and ours is the origin"
LOST, WORSE = "we refuse a sound state", "ours is further from the equation"
OTHER_ROOT = "two states fit T and H, and a root chooses CoolProp's"
OUT_OF_RANGE = "two states fit T and H, and CoolProp's is above pmax where ours is in range"
NO_STATE = "CoolProp's supercooled liquid is off its equation, and no state has its T and H"
FAULTS = (LOST, WORSE)
# Our saturation tables are fitted to 1e-12 of ln p and h/RT, which reach 30 and more.
_TABLE_ERROR = 1e-11
# In temperature, or by T-H and T-U in density: two answers further apart are two states.
_APART = 1e-4


def _key(letter):
    return letter if letter in "TPQ" else f"{letter}molar"


def theirs(state, inputs):
    """CoolProp's answer, or None."""
    (a, x), (b, y) = ((CoolProp.get_parameter_index(k), v) for k, v in inputs.items())
    try:
        state.update(*CoolProp.generate_update_pair(a, x, b, y))
        Q = state.Q() if -1e-6 <= state.Q() <= 1 + 1e-6 else -1.0
        values = read(state, KEYS[:6] if 0 < Q < 1 else KEYS) | {"Q": Q}
    except (ValueError, RuntimeError):
        return None
    return values if all(math.isfinite(values[key]) for key in KEYS[:6]) else None


def ours(fluid, given, phase=None, root=None):
    """Our answer or status, for each of the inputs in `given`."""
    inputs = {key: np.array([each[key] for each in given]) for key in given[0]}
    found = get_backend("LIBRARY").evaluate(Request(fluid, (*KEYS, "Q"), inputs, phase, root))
    return [
        {key: float(column[i]) for key, column in found.values.items()}
        if math.isfinite(found.values["T"][i])
        else Status(status)
        for i, status in enumerate(found.status)
    ]


def grid(fluid, size):
    """The inputs of states in the range and beyond it: cold, hot and overcompressed."""
    T_min, T_c, T_max, p_c, p_max = (
        CoolProp.PropsSI(key, fluid) for key in ("Tmin", "Tcrit", "Tmax", "pcrit", "pmax")
    )
    below = [0.95 * T_min, *np.linspace(1.001 * T_min, 0.995 * T_c, size)]
    above = [*np.geomspace(1.01 * T_c, T_max, size // 2 + 1), 1.4 * T_max, 2.5 * T_max]
    pressures = [*np.geomspace(10.0, 0.9 * p_c, size), *np.geomspace(1.2 * p_c, p_max, size // 2)]
    single = [{"T": T, "P": p} for T, p in product(below + above, [*pressures, 1.5 * p_max])]
    return single + [{"T": T, "Q": Q} for T, Q in product(below, (0.0, 0.4, 1.0))]


def _edges(fluid, state, answer):
    judge = referee(fluid)
    # Air's edges are its published lines, at one pressure.
    along = {"T": answer["T"]} if judge.is_pure else {"P": answer["P"]}
    edges = [theirs(state, along | {"Q": Q}) for Q in (0.0, 1.0)]
    if None in edges:
        edges = ours(fluid, [along | {"Q": Q} for Q in (0.0, 1.0)])
    if not all(isinstance(edge, dict) for edge in edges):
        return None
    if judge.is_pure:
        return judge.coexisting(answer["T"], *(edge["Dmolar"] for edge in edges))
    return [judge.phase(edge["T"], edge["Dmolar"]) | {"P": edge["P"]} for edge in edges]


def _is_outside_dome(fluid, state, exact, inputs):
    judge = referee(fluid)
    if exact["T"] >= state.T_critical():
        return True
    rho, T = exact["Dmolar"], exact["T"]
    if edges := _edges(fluid, state, exact):
        liquid, vapour = edges
        if rho > (1 - 1e-7) * liquid["Dmolar"]:
            # A cold liquid's density hardly tells its pressure.
            return inputs.get("P", math.inf) > (1 - 1e-7) * liquid["P"]
        return rho < (1 + 1e-7) * vapour["Dmolar"]
    if T > state.Tmin() or rho > state.rhomolar_critical():
        return True
    # Clausius and Clapeyron's line from the lowest temperature lies above the vapour pressure.
    liquid, vapour = _edges(fluid, state, theirs(state, {"T": state.Tmin(), "Q": 1.0}))
    heat = vapour["Hmolar"] - liquid["Hmolar"]
    return exact["P"] < vapour["P"] * math.exp(heat / judge.R * (1 / vapour["T"] - 1 / T))


def _is_in_tension(phase):
    """A negative pressure, by more than a cold liquid's rounding."""
    return phase["P"] < -TOLERANCE * phase["stiffness"]


def misfit(fluid, state, answer, inputs):
    """How far an answer is from the equation and the inputs. Infinite if it is not stable."""
    judge = referee(fluid)
    with suppress(ValueError, ArithmeticError):
        if answer["Q"] < 0:
            phases = [exact := judge.phase(answer["T"], answer["Dmolar"])]
            if _is_in_tension(exact) or not _is_outside_dome(fluid, state, exact, inputs):
                return math.inf
        elif phases := _edges(fluid, state, answer):
            exact = judge.mixed(*phases, answer["Q"])
        if phases and all(each["stiffness"] > 0 and each["Cvmolar"] > 0 for each in phases):
            return max(judge.distance(answer, exact), judge.distance(inputs, exact))
    return math.inf


def _rounding(fluid, state, answer):
    """Of the equation, at the answer or at its liquid."""
    dense = (answer["Q"] >= 0 and _edges(fluid, state, answer)) or [answer]
    return referee(fluid).scatter(dense[0]["T"], dense[0]["Dmolar"])


def _is_apart(first, second, key):
    return abs(first[key] / second[key] - 1) > _APART


def _energy(inputs):
    """The key that goes with T in T-H and T-U."""
    return next((key for key in ("Hmolar", "Umolar") if key in inputs and "T" in inputs), None)


def _are_two_on_isotherm(fluid, inputs, own, other):
    """The lever rule has one root, and so has a gas so thin that its energy is flat."""
    if not (_energy(inputs) and _is_apart(own, other, "Dmolar")) or min(own["Q"], other["Q"]) >= 0:
        return False
    judge = referee(fluid)
    between = judge.phase(inputs["T"], (own["Dmolar"] + other["Dmolar"]) / 2)
    return max(own["Q"], other["Q"]) >= 0 or judge.distance(inputs, between) > _TABLE_ERROR


def _is_offered(fluid, state, inputs, other):
    """Whether one of our roots is a right answer, and the state that CoolProp found."""
    roots = (ours(fluid, [inputs], root=root)[0] for root in ROOTS)
    return any(
        not _is_apart(each, other, "Dmolar") and misfit(fluid, state, each, inputs) <= TOLERANCE
        for each in roots
        if isinstance(each, dict)
    )


def _is_below_bubble_point(fluid, state, inputs, other):
    """Below Tmin, CoolProp's saturated liquid may have less energy than the equation's has."""
    if not ((key := _energy(inputs)) and other["Q"] == 0 and other["T"] < state.Tmin()):
        return False
    return inputs[key] < _edges(fluid, state, other)[0][key]


def verdict(fluid, state, inputs, origin, own):
    if (other := theirs(state, inputs)) is None:
        return THEY_REFUSE
    judge, is_answered = referee(fluid), isinstance(own, dict)

    def apart(first, second):
        sizes = {"stiffness": 0.0 if second["Q"] >= 0 else second["Dmolar"] * judge.R * second["T"]}
        # On an edge, either name of the phase is right.
        on_edge = min(first["Q"], second["Q"]) < 0
        return judge.distance(first | ({"Q": second["Q"]} if on_edge else {}), second | sizes)

    if is_answered and apart(own, other) <= TOLERANCE:
        return SAME
    their_misfit = misfit(fluid, state, other, inputs)
    if not is_answered:
        if _is_below_bubble_point(fluid, state, inputs, other):
            return NO_STATE
        return LOST if their_misfit < 1e-6 else UNSOUND
    our_misfit = misfit(fluid, state, own, inputs)
    if their_misfit == math.inf:
        return UNSOUND if our_misfit <= TOLERANCE else WORSE
    both_fit = max(our_misfit, their_misfit) < 1e-6
    if both_fit and _is_apart(own, other, "T"):
        return WORSE if _is_apart(own, origin, "T") else SEVERAL
    if both_fit and _are_two_on_isotherm(fluid, inputs, own, other):
        if not _is_apart(own, origin, "Dmolar"):
            return SEVERAL
        if own["P"] <= state.pmax() < other["P"]:
            return OUT_OF_RANGE
        return OTHER_ROOT if _is_offered(fluid, state, inputs, other) else WORSE
    if our_misfit <= min(their_misfit, TOLERANCE):
        return WE_ARE_CLOSER
    # Each of the two evaluations has the rounding.
    return ROUNDING if our_misfit < _TABLE_ERROR + 2 * _rounding(fluid, state, own) else WORSE


def compare(fluid, size):
    """The count of each verdict, and a line for each fault."""
    state, counts, faults = CoolProp.AbstractState("HEOS", fluid), Counter(), []
    origins = [found for inputs in grid(fluid, size) if (found := theirs(state, inputs))]
    for pair in PAIRS:
        barred = {"TP": (True,), "TQ": (False,), "PQ": (False,), "DQ": (False,)}.get(pair, ())
        chosen = [each for each in origins if (each["Q"] >= 0) not in barred]
        given = [{key: each[key] for key in map(_key, pair)} for each in chosen]
        for inputs, origin, own in zip(given, chosen, ours(fluid, given), strict=True):
            # A failed update can leave CoolProp's phase imposed.
            state.unspecify_phase()
            counts[found := verdict(fluid, state, inputs, origin, own)] += 1
            if found in FAULTS:
                faults.append(f"{found}: {fluid} {inputs} gives {own!r}, not {origin}")
    return counts, faults


def main(argv=None):
    parser = argparse.ArgumentParser(prog="python -m compat.library.parity", description=__doc__)
    parser.add_argument("--fluid", action="append", choices=fluids.names(), metavar="NAME")
    parser.add_argument("--size", type=int, choices=range(2, 50), default=4, metavar="2..49")
    arguments, total = parser.parse_args(argv), Counter()
    for fluid in arguments.fluid or fluids.names():
        counts, faults = compare(fluid, arguments.size)
        total += counts
        for fault in faults:
            print(fault, flush=True)
    for name, count in total.most_common():
        print(f"{count:>8,} {name}")
    return int(any(total[fault] for fault in FAULTS))


if __name__ == "__main__":
    sys.exit(main())
