"""Our round trips, and what counts as a fault."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np

from compat.campaign.conditioning import gas_error, rounding_error
from compat.campaign.phases import (
    AIR,
    GLIDING,
    LIQUID,
    TWO_PHASE,
    VAPOUR,
    allowed_phases,
    is_allowed,
    is_solid,
    teqp_model,
)
from compat.campaign.states import WITH_DENSITY_MAXIMUM, States, answered, regions, select, solve
from compat.library.referee import referee
from compat.states import Array
from stdprops import PropsSI
from stdprops.backends.protocol import Backend, Status
from stdprops.keys import ROOTS, TEMPERATURE_ROOTS

T_TOLERANCE = 1e-6
DENSITY_TOLERANCE = 1e-4
# How closely another answer must have the given inputs: relative, but absolute for a quality.
INPUT_TOLERANCE = 1e-6
QUALITY_TOLERANCE = 1e-5

PAIRS = ("TP", "TD", "TQ", "PQ", "TS", "PH", "PS", "PU", "PD", "HS", "DH", "DS", "DU", "DQ")
# With several answers these must say so, but for the library's T-H and T-U. Others give a default.
PAIRS_WITHOUT_DEFAULT = ("TH", "TU", "HQ", "SQ")
# In the dome or a very thin gas, these can fix the density less finely than its tolerance.
ILL_CONDITIONED_PAIRS = ("HS", "TP", "TS", "TH", "TU", "PH", "PS", "PU")
OUTER_ROOTS = ("lowest_pressure", "highest_pressure")
FAULTS = ("refused", "wrong value", "wrong phase")
# Refused until a root is chosen, and rightly so.
AMBIGUOUS = "ambiguous"
SOLID = "solid"


class Trip(NamedTuple):
    """A round trip with one answer, for another program to repeat."""

    keys: tuple[str, str]
    state: dict[str, float]
    allowed: int


@dataclass
class Tally:
    counts: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)
    forgiven: list[str] = field(default_factory=list)
    several: Counter[str] = field(default_factory=Counter)
    examples: dict[str, str] = field(default_factory=dict)
    sample: list[Trip] = field(default_factory=list)

    def add(self, other: "Tally") -> None:
        self.counts += other.counts
        self.faults += other.faults
        self.forgiven += other.forgiven
        self.several += other.several
        self.examples = other.examples | self.examples


def same_state(first: States, second: States, in_T: float = 0, in_density: float = 0) -> Array:
    """Within the tolerances, widened by `in_T` and `in_density`."""
    return (np.abs(first["T"] / second["T"] - 1) <= T_TOLERANCE + in_T) & (
        np.abs(first["Dmolar"] / second["Dmolar"] - 1) <= DENSITY_TOLERANCE + in_density
    )


def _spellings(pair: str) -> list[tuple[str, str]]:
    """Both orders, with each input by mole and by mass."""
    forms = {"T": ["T"], "P": ["P"], "Q": ["Q", "Qmass"]}
    keys = product(*(forms.get(letter, [f"{letter}molar", f"{letter}mass"]) for letter in pair))
    return [ordered for a, b in keys for ordered in ((a, b), (b, a))]


def _agrees(states: States, inputs: States) -> Array:
    agrees = answered(states)
    for key, given in inputs.items():
        # An energy or entropy may be at its zero.
        size = np.maximum(np.abs(given), 1.0 if key[0] in "HSU" else 0.0)
        limit = QUALITY_TOLERANCE if key[0] == "Q" else INPUT_TOLERANCE * size
        agrees &= np.abs(states[key] - given) <= limit
    return agrees


def _has_inputs(backend: Backend, fluid: str, answer: States, inputs: States) -> Array:
    """Whether the answer, solved afresh from its temperature, gives the inputs."""
    # A step into the dome, so that a saturated state keeps its quality.
    inwards = 1 + 1e-10 * ((answer["Q"] == 1).astype(float) - (answer["Q"] == 0))
    again = solve(backend, fluid, {"T": answer["T"], "Dmolar": answer["Dmolar"] * inwards})
    matches = _agrees(again, inputs)
    if "T" not in inputs and any(key[0] == "Q" for key in inputs):
        # Within a millikelvin of the critical point, T and density hardly fix the quality.
        doubtful = np.flatnonzero(~matches)
        answer, inputs = select(answer, doubtful), select(inputs, doubtful)
        quality = {key: given for key, given in inputs.items() if key[0] == "Q"}
        for root in OUTER_ROOTS:
            again = solve(backend, fluid, {"T": answer["T"], **quality}, root)
            matches[doubtful] |= _agrees(again, inputs) & same_state(again, answer)
        # Nearer still, as on R161's flat top, T does not fix the phases, and they are as one.
        others = {key: given for key, given in inputs.items() if key not in quality}
        whole = solve(backend, fluid, {"T": answer["T"], "Dmolar": answer["Dmolar"]})
        is_critical = np.abs(answer["T"] / PropsSI("Tcrit", fluid) - 1) < T_TOLERANCE
        matches[doubtful] |= is_critical & _agrees(whole, others) & _agrees(answer, quality)
    return matches


def _describe(states: States, index: int) -> str:
    if not answered(states)[index]:
        return Status(states["status"][index]).name
    return " ".join(f"{key}={states[key][index]:.10g}" for key in ("T", "P", "Dmolar", "Q"))


def _call(fluid: str, inputs: States, index: int) -> str:
    return f"{fluid} " + ", ".join(f"{key}={float(x[index])!r}" for key, x in inputs.items())


def _choose_root(
    backend: Backend, fluid: str, pair: str, inputs: States, origin: States, tally: Tally
) -> tuple[States, Array]:
    """The answers to judge, and which states truly have several.

    The root that is the original state stands in for the default only if the lowest and the
    highest root differ, both have the inputs, and the default is as documented.
    """
    default = solve(backend, fluid, inputs)
    outer = TEMPERATURE_ROOTS if pair == "PD" else OUTER_ROOTS
    lowest, highest = (solve(backend, fluid, inputs, root) for root in outer)
    differ = (lowest["T"] != highest["T"]) | (lowest["Dmolar"] != highest["Dmolar"])
    several = answered(lowest) & answered(highest) & differ
    which = np.flatnonzero(several)
    given, lowest, highest = (select(states, which) for states in (inputs, lowest, highest))
    true = _has_inputs(backend, fluid, lowest, given) & _has_inputs(backend, fluid, highest, given)
    if pair in ("TH", "TU") and fluid.startswith("LIBRARY::"):
        true &= default["Dmolar"][which] == lowest["Dmolar"]
    elif pair in PAIRS_WITHOUT_DEFAULT:
        true &= default["status"][which] == Status.AMBIGUOUS
    else:
        true &= _has_inputs(backend, fluid, select(default, which), given)
    several[which] = true
    tally.counts[AMBIGUOUS] += int((several & (default["status"] == Status.AMBIGUOUS)).sum())
    inner = [solve(backend, fluid, given, root) for root in ROOTS if root not in OUTER_ROOTS]
    wanted = select(origin, which)
    for root in (*inner, highest, lowest):
        # Beside the bubble line a liquid and a two-phase root can share T and density.
        found = true & same_state(root, wanted) & is_allowed(root["Phase"], wanted["allowed"])
        for key, values in default.items():
            values[which[found]] = root[key][found]
    if true.any():
        i = int(true.argmax())
        tally.several[pair] += int(true.sum())
        both = f"{_describe(lowest, i)}\n    {_describe(highest, i)}"
        tally.examples.setdefault(pair, f"{_call(fluid, given, i)}\n    {both}")
    return default, several


def _forgive_rounding(
    backend: Backend,
    fluid: str,
    pair: str,
    inputs: States,
    answer: States,
    origin: States,
    tally: Tally,
) -> None:
    """An answer may miss the tolerances by what the rounding of its inputs explains."""
    saturated = (answer["Q"] >= 0) & (origin["Q"] >= 0)
    is_gas = (origin["allowed"] == VAPOUR) & (pair in ("TH", "TU"))
    is_right = same_state(answer, origin) & (
        is_allowed(answer["Phase"], origin["allowed"]) | ~is_gas
    )
    for i in np.flatnonzero(answered(answer) & (saturated | is_gas) & ~is_right):
        found, wanted, given = (select(each, np.array([i])) for each in (answer, origin, inputs))
        state = {key: values[0] for key, values in wanted.items()}
        error = abs(answer["Dmolar"][i] / origin["Dmolar"][i] - 1)
        if is_gas[i]:
            in_density = gas_error(fluid, state, pair)
            explained = error <= in_density
        else:
            in_T, in_density = rounding_error(fluid, state, pair)
            explained = same_state(found, wanted, in_T, in_density)
        if not (explained & _has_inputs(backend, fluid, found, given)).all():
            continue
        tally.forgiven.append(
            f"{_call(fluid, inputs, i)}: density off by {error:.1e}, rounding {in_density:.1e}"
        )
        for key in ("T", "Dmolar", "Phase") if is_gas[i] else ("T", "Dmolar"):
            answer[key][i] = origin[key][i]


def _accept_liquid_air(inputs: States, answer: States, origin: States, tally: Tally) -> None:
    """Air's lines are no equilibrium, so a liquid can have the H and S of a barely wet state."""
    for i in np.flatnonzero(answered(answer) & (answer["Q"] < 0) & (origin["Q"] > 0)):
        exact = teqp_model(AIR).properties(answer["T"][i], answer["Dmolar"][i])
        wanted = {key: origin[key][i] for key in ("Hmolar", "Smolar")}
        is_liquid = allowed_phases(AIR, select(answer, np.array([i])))[0] & LIQUID
        if is_liquid and referee("Air").distance(wanted, exact) < 1e-12:
            tally.several["HS"] += 1
            both = f"{_describe(answer, i)}\n    {_describe(origin, i)}"
            tally.examples.setdefault("HS", f"{_call(AIR, inputs, i)}\n    {both}")
            for key in ("T", "Dmolar", "Phase"):
                answer[key][i] = origin[key][i]


def _judge(
    fluid: str, inputs: States, answer: States, origin: States, region: str, tally: Tally
) -> None:
    refused = ~answered(answer)
    wrong_phase = ~refused & ~is_allowed(answer["Phase"], origin["allowed"])
    wrong_value = ~refused & ~wrong_phase & ~same_state(answer, origin)
    tally.counts["trips"] += len(refused)
    for kind, faulty in zip(FAULTS, (refused, wrong_value, wrong_phase), strict=True):
        if faulty.any():
            i = int(faulty.argmax())
            tally.counts[kind] += int(faulty.sum())
            tally.faults.append(
                f"{kind} x{faulty.sum()} ({region}): {_call(fluid, inputs, i)} gives "
                f"{_describe(answer, i)}, not {_describe(origin, i)}"
            )


def _trips(fluid: str, origin: States) -> Iterator[tuple[str, tuple[str, str], States]]:
    """Each state goes once through each pair that defines it, in one of that pair's spellings."""
    saturated = origin["Q"] >= 0
    for pair in (*PAIRS, *PAIRS_WITHOUT_DEFAULT):
        defined = saturated if "Q" in pair else np.ones_like(saturated)
        if pair == "TP" and fluid not in GLIDING:
            defined = ~saturated
        if pair in ("TH", "TU"):
            # These prefer an answer in range, so one above p_max need not come back.
            defined = saturated | (origin["P"] <= PropsSI("pmax", fluid) * (1 + 1e-9))
        spellings = _spellings(pair)
        for turn, keys in enumerate(spellings):
            if len(which := np.flatnonzero(defined)[turn :: len(spellings)]):
                yield pair, keys, select(origin, which)


def _keep_sample(keys: tuple[str, str], origin: States, tally: Tally) -> None:
    """One trip in eight, spelt by mole: CoolProp takes no pair of one mass and one molar input."""
    first, second = (key.replace("Qmass", "Q").replace("mass", "molar") for key in keys)
    for i in range(0, len(origin["T"]), 8):
        state = {key: float(origin[key][i]) for key in ("T", "P", "Q")}
        tally.sample.append(Trip((first, second), state, int(origin["allowed"][i])))


def _check_solids(backend: Backend, fluid: str, solids: States, tally: Tally) -> None:
    """A solid may be refused or warned of. An answer in silence must be a fluid with its inputs."""
    for pair, keys, origin in _trips(fluid, select(solids, answered(solids))):
        inputs = {key: origin[key] for key in keys}
        answer = solve(backend, fluid, inputs)
        silent = answer["status"] == Status.OK
        inputs, answer = select(inputs, silent), select(answer, silent)
        wrong = is_solid(fluid, answer) | ~_has_inputs(backend, fluid, answer, inputs)
        tally.counts["wrong value"] += int(wrong.sum())
        for i in np.flatnonzero(wrong)[:1]:
            tally.faults.append(f"silent solid by {pair}: {_call(fluid, inputs, i)}")


def _may_have_several(fluid: str, pair: str) -> bool:
    if pair in ("PD", "TS"):
        return fluid in WITH_DENSITY_MAXIMUM
    return pair in (*PAIRS_WITHOUT_DEFAULT, "DQ") or ("Q" in pair and fluid in GLIDING)


def run_fluid(backend: Backend, fluid: str, count: int, seed: int) -> Tally:
    """The round trips from `count` states in each region."""
    tally = Tally()
    for region, given in regions(fluid, count, seed):
        made = solve(backend, fluid, given)
        # Beyond the melting line, a state is outside the range.
        solid = is_solid(fluid, given)
        tally.counts[SOLID] += int(solid.sum())
        _check_solids(backend, fluid, select(made, solid), tally)
        given, made = select(given, ~solid), select(made, ~solid)
        refused = ~answered(made)
        lost = select(made, refused) | {"allowed": np.full(refused.sum(), TWO_PHASE)}
        _judge(fluid, select(given, refused), lost, lost, region, tally)
        made = select(made, ~refused)
        made["allowed"] = allowed_phases(fluid, made)
        for pair, keys, origin in _trips(fluid, made):
            inputs = {key: origin[key] for key in keys}
            if _may_have_several(fluid, pair):
                answer, several = _choose_root(backend, fluid, pair, inputs, origin, tally)
            else:
                answer, several = solve(backend, fluid, inputs), np.zeros(len(origin["T"]), bool)
            if (fluid, pair) == (AIR, "HS"):
                _accept_liquid_air(inputs, answer, origin, tally)
            if pair in ILL_CONDITIONED_PAIRS:
                _forgive_rounding(backend, fluid, pair, inputs, answer, origin, tally)
            _judge(fluid, inputs, answer, origin, region, tally)
            if pair in PAIRS:
                _keep_sample(keys, select(origin, ~several), tally)
    return tally
