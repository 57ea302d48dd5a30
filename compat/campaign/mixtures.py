"""Seeded round trips on every named blend and on random mixtures. Exit status 1: a wrong state."""

import argparse
import sys
import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from compat.campaign.states import States, answered, select
from compat.campaign.trips import PAIRS, PAIRS_WITHOUT_DEFAULT, same_state
from compat.teqp_mixtures import TeqpMixture
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.protocol import Status
from stdprops.engine.layout import in_fluid, in_stored
from stdprops.fluids import mixtures
from stdprops.fluids.published import published_library
from stdprops.plugins import get_backend

REFRIGERANTS = ["R32", "R125", "R134a", "R143a", "R152A", "R1234yf", "R1234ze(E)", "R227EA", "R22"]
HYDROCARBONS = ["Ethane", "Propane", "Propylene", "n-Butane", "IsoButane", "n-Pentane"]
GASES = ["CO2", "Nitrogen", "Methane"]
FAMILIES = (
    [*REFRIGERANTS, "CO2"],
    [*HYDROCARBONS, *GASES],
    [*REFRIGERANTS, *HYDROCARBONS, *GASES],
)
KEYS = {"T": "T", "P": "P", "Q": "Q"} | {letter: f"{letter}molar" for letter in "DHSU"}
# Stability makes the answer to these unique.
UNIQUE_PAIRS = ("TP", "TD", "PH", "PS", "HS", "DS", "DU")
# These search a whole line, and take one state in so many.
SCANNED_PAIRS, SCANNED_SHARE = ("DQ", *PAIRS_WITHOUT_DEFAULT), 16
# In units of RT, or of rho R T for a pressure.
EQUILIBRIUM_TOLERANCE = 1e-7
INPUT_TOLERANCE = 1e-6


@dataclass
class Tally:
    counts: Counter[str] = field(default_factory=Counter)
    unmade: Counter[str] = field(default_factory=Counter)
    refused: Counter[str] = field(default_factory=Counter)
    refusals: list[str] = field(default_factory=list)
    wrong: list[str] = field(default_factory=list)

    def show(self, title: str, with_refusals: bool) -> None:
        print(f"{title}: {dict(self.counts)}")
        print(f"  starting states refused: {dict(self.unmade)}")
        print(f"  round trips refused: {dict(self.refused)}")
        print(f"  wrong: {len(self.wrong)}", *self.wrong, sep="\n", flush=True)
        if with_refusals:
            print(*self.refusals, sep="\n")


class Mixture:
    def __init__(self, name: str) -> None:
        standard = get_backend("ISO17584")
        backend = standard if standard.resolve(name) else get_backend("LIBRARY")
        self.name = name
        self.model: Model = backend.helmholtz_model(name)
        self.z = np.array(self.model.fluid.mole_fractions)
        self.teqp = TeqpMixture(self.model.fluid, self.model[in_fluid.GAS_CONSTANT])
        self._of_phases = [
            [f"{side}.Dmolar"]
            + [f"{side}.mole_fraction[{each.name}]" for each in self.model.fluid.components]
            for side in ("liquid", "vapour")
        ]

    def generator(self, seed: int) -> np.random.Generator:
        return np.random.default_rng([seed, zlib.crc32(self.name.encode())])

    def extent(self) -> tuple[float, float, float]:
        """The lowest temperature to try, and the critical T and p or stand-ins for them."""
        T_c, p_c = self.model[in_fluid.T_CRITICAL], self.model[in_fluid.P_CRITICAL]
        if np.isnan(T_c):
            T_c, p_c = self.model[in_fluid.T_REDUCING], 5e6
        return max(self.model[in_fluid.T_MIN], 0.4 * T_c), T_c, p_c

    def solve(self, inputs: States, on_tables: bool = False, root: str | None = None) -> States:
        """A named blend is always on its tables."""
        outputs = [*KEYS.values(), *self._of_phases[0], *self._of_phases[1]]
        size = in_stored.WORTH_TABLES if on_tables else 1
        plan = self.model.plan((0.0, 0.0), outputs, list(inputs), None, root, size)
        values, status, _ = plan.run(*map(np.ascontiguousarray, inputs.values()))
        return dict(zip(outputs, values, strict=True)) | {"status": status}

    def phases(self, state: dict[str, float]) -> list[np.ndarray]:
        """The concentrations of each."""
        rows = [[state["Dmolar"], *self.z]]
        if state["Q"] >= 0:
            rows = [[state[key] for key in keys] for keys in self._of_phases]
        return [rho * np.maximum(x, 1e-100) for rho, *x in rows]

    def flaw(self, state: dict[str, float]) -> str | None:
        """Why teqp finds that this is no stable state."""
        T, p, Q, phases = state["T"], state["P"], state["Q"], self.phases(state)
        for c in phases:
            error = abs(self.teqp.pressure(T, c) - p) / (c.sum() * self.teqp.R * T)
            if not (p > 0 and error < EQUILIBRIUM_TOLERANCE):
                return f"pressure off by {error:.1e}"
        if Q >= 0:
            liquid, vapour = (self.teqp.log_fugacities(T, c) for c in phases)
            if not (error := np.abs(liquid - vapour)[self.z > 0].max()) < EQUILIBRIUM_TOLERANCE:
                return f"fugacities off by {error:.1e}"
            whole = (1 - Q) * phases[0] / phases[0].sum() + Q * phases[1] / phases[1].sum()
            if not (error := np.abs(whole - self.z).max()) < EQUILIBRIUM_TOLERANCE:
                return f"mass balance off by {error:.1e}"
        distance = self.teqp.searched_distance(T, p, phases[-1])
        return f"unstable by {distance:.1e}" if distance < -EQUILIBRIUM_TOLERANCE else None


def one(states: States, index: int) -> dict[str, float]:
    return {key: float(values[index]) for key, values in states.items()}


def named_blends() -> list[str]:
    return [name for name in mixtures.blend_names() if published_library().resolve(name)]


def random_mixtures(count: int, seed: int) -> Iterator[str]:
    """One in five has a trace of 1e-10, and one in ten of the larger an exact zero."""
    generator, library = np.random.default_rng(seed), published_library()
    for turn in range(count):
        size, family = 2 + turn % 5, FAMILIES[turn % len(FAMILIES)]
        while True:
            names = generator.choice(family, size, replace=False)
            if all(mixtures.pair(*two) for two in combinations(map(library.find, names), 2)):
                break
        x, lot = generator.dirichlet(np.ones(size)), generator.uniform()
        x[0] = 1e-10 if lot < 0.2 else 0.0 if lot < 0.3 and size > 2 else x[0]
        yield "&".join(f"{n}[{v!r}]" for n, v in zip(names, (x / x.sum()).tolist(), strict=True))


def regions(mixture: Mixture, count: int, seed: int) -> Iterator[States]:
    """All around the envelope, inside it, and from 5 % to 0.01 % below the critical point."""
    generator, (T_min, T_c, p_c) = mixture.generator(seed), mixture.extent()

    def uniform(low: float, high: float) -> np.ndarray:
        return generator.uniform(low, high, count)

    yield {"T": uniform(T_min, 1.3 * T_c), "P": p_c * np.exp(uniform(-6, 1.2))}
    yield {"T": T_c * uniform(0.98, 1.02), "P": p_c * uniform(0.9, 1.05)}
    for T in (uniform(T_min, T_c), T_c * (1 - 10 ** uniform(-4, -1.3))):
        yield {"T": T, "Q": np.clip(uniform(-0.1, 1.1), 0, 1)}


def _call(mixture: Mixture, inputs: States, index: int) -> str:
    return f"{mixture.name} " + ", ".join(f"{k}={v!r}" for k, v in one(inputs, index).items())


def _place(state: dict[str, float]) -> str:
    return " ".join(f"{key}={state[key]:.9g}" for key in ("T", "P", "Dmolar", "Q"))


def _flaw_of_other(
    mixture: Mixture, answer: dict[str, float], given: dict[str, float]
) -> str | None:
    """Why an answer that is not the original state is no second one."""
    R = mixture.teqp.R
    floors = {"Q": 1.0, "Smolar": R, "Hmolar": R * answer["T"], "Umolar": R * answer["T"]}
    again = answer
    if answer["Q"] < 0:
        again = one(mixture.solve({key: np.array([answer[key]]) for key in ("T", "Dmolar")}), 0)
    for key, value in given.items():
        if not abs(again[key] - value) <= INPUT_TOLERANCE * max(abs(value), floors.get(key, 0.0)):
            return f"another {key}"
    return mixture.flaw(answer)


def round_trip(mixture: Mixture, pair: str, origin: States, on_tables: bool, tally: Tally) -> None:
    inputs = {KEYS[letter]: origin[KEYS[letter]] for letter in pair}
    answer = mixture.solve(inputs, on_tables)
    if (is_ambiguous := answer["status"] == Status.AMBIGUOUS).any():
        chosen = mixture.solve(select(inputs, is_ambiguous), on_tables, "lowest_pressure")
        for key, values in answer.items():
            values[is_ambiguous] = chosen[key]
    tally.counts["round trips"] += len(origin["T"])
    for i in np.flatnonzero(~same_state(answer, origin)):
        found, wanted = one(answer, i), one(origin, i)
        call = f"{_call(mixture, inputs, i)}{', on tables' * on_tables}, from {_place(wanted)}"
        if not answered(answer)[i]:
            cause = Status(answer["status"][i]).name
            tally.refused[cause] += 1
            tally.refusals.append(f"{cause} by {pair}: {call}")
            continue
        flaw = _flaw_of_other(mixture, found, one(inputs, i))
        # With a mere trace of a second component, T and p are both those of the whole glide.
        is_unresolved = pair == "TP" and np.sort(mixture.z)[-2] < 1e-8
        if pair in UNIQUE_PAIRS and not (flaw or is_unresolved):
            flaw = f"a second answer (the first: {mixture.flaw(wanted)})"
        if flaw:
            tally.wrong.append(f"{flaw} by {pair}: {call} gives {_place(found)}")
        else:
            tally.counts["other answers that teqp confirms"] += 1


def starting_states(mixture: Mixture, given: States, judged: int, tally: Tally) -> States:
    """Those that have an answer, of which teqp judges the coldest few."""
    states = mixture.solve(given)
    tally.counts["states"] += len(states["T"])
    for i in np.flatnonzero(~answered(states)):
        cause = Status(states["status"][i]).name
        tally.unmade[cause] += 1
        tally.refusals.append(f"{cause} at first: {_call(mixture, given, i)}")
    states = select(states, answered(states))
    for i in np.argsort(states["T"])[:judged]:
        tally.counts["states judged by teqp"] += 1
        if flaw := mixture.flaw(one(states, i)):
            tally.wrong.append(f"{flaw}: {mixture.name} {_place(one(states, i))}")
    return states


def run_mixture(name: str, count: int, judged: int, seed: int, tally: Tally) -> None:
    """Round trips from `count` states in each region."""
    mixture = Mixture(name)
    made = [starting_states(mixture, each, judged, tally) for each in regions(mixture, count, seed)]
    origin = {key: np.concatenate([states[key] for states in made]) for key in made[0]}
    for pair in (*PAIRS, *PAIRS_WITHOUT_DEFAULT):
        which = np.flatnonzero(origin["Q"] >= (0 if "Q" in pair else -1))
        if pair in SCANNED_PAIRS:
            round_trip(mixture, pair, select(origin, which[::SCANNED_SHARE]), True, tally)
            continue
        for on_tables in (False, True) if "&" in name else (True,):
            round_trip(mixture, pair, select(origin, which), on_tables, tally)


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m compat.campaign.mixtures", description=__doc__)
    parser.add_argument("--fluid", action="append", help="a blend or a mixture string")
    parser.add_argument("--mixtures", type=int, default=200, help="random ones (200)")
    parser.add_argument("--states", type=int, default=8, help="per mixture and region (8)")
    parser.add_argument("--judged", type=int, default=1, help="of those, by teqp (1)")
    parser.add_argument("--seed", type=int, default=17584)
    parser.add_argument("--refusals", action="store_true", help="list each")
    arguments = parser.parse_args(argv)
    groups = {"Chosen": arguments.fluid}
    if not arguments.fluid:
        strings = list(random_mixtures(arguments.mixtures, arguments.seed))
        groups = {"Named blends": named_blends(), "Random mixtures": strings}
    is_wrong = False
    for title, names in groups.items():
        tally = Tally()
        for name in names:
            run_mixture(name, arguments.states, arguments.judged, arguments.seed, tally)
        tally.show(f"{title} ({len(names)})", arguments.refusals)
        is_wrong |= bool(tally.wrong)
    return int(is_wrong)


if __name__ == "__main__":
    sys.exit(main())
