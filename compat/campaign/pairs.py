"""Seeded round trips on every published binary pair, however unlike. Exit status 1: a wrong state.

The test of stability is the weak point of a mixture that is far from ideal. So states inside the
envelope are made from T and Q, which needs no search, and must come back from T-P and P-H.
States from T and P, up to the highest pressure, must pass teqp's scan of the tangent plane.
"""

import argparse
import json
import sys
from collections.abc import Iterator

import numpy as np

from compat.campaign.mixtures import (
    EQUILIBRIUM_TOLERANCE,
    Mixture,
    Tally,
    one,
    round_trip,
    starting_states,
)
from compat.campaign.states import answered
from stdprops._support.datafiles import DATA
from stdprops.engine.layout import in_fluid

FIRST_FRACTIONS = (0.03, 0.1, 0.3, 0.5, 0.7, 0.9, 0.97)
# A phase is hardest to find where there is little of it.
QUALITIES = (0.01, 0.1, 0.5, 0.9, 0.99)
SCANNED_COMPOSITIONS = 24


def published_binaries(seed: int) -> Iterator[str]:
    generator = np.random.default_rng(seed)
    for pair in json.loads((DATA / "library" / "pairs.json").read_bytes())["pairs"]:
        (first, second), x = pair.split("&"), generator.choice(FIRST_FRACTIONS)
        yield f"{first}[{x:g}]&{second}[{1 - x:g}]"


def scan_states(mixture: Mixture, T: np.ndarray, p: np.ndarray, tally: Tally) -> None:
    states = mixture.solve({"T": T, "P": p})
    for i in np.flatnonzero(answered(states)):
        tally.counts["states scanned by teqp"] += 1
        plane = mixture.teqp.log_fugacities(T[i], mixture.phases(one(states, i))[-1])
        distance = mixture.teqp.scanned_distance(T[i], p[i], plane, SCANNED_COMPOSITIONS)
        if distance < -EQUILIBRIUM_TOLERANCE:
            place = f"T={float(T[i])!r}, P={float(p[i])!r}"
            tally.wrong.append(f"unstable by {distance:.1e}: {mixture.name} {place}")


def run_binary(name: str, count: int, seed: int, tally: Tally) -> None:
    mixture = Mixture(name)
    generator, (T_min, T_c, _) = mixture.generator(seed), mixture.extent()
    # With much of a light gas, the whole envelope may lie above the critical temperature.
    anywhere = generator.uniform(T_min, max(T_c, 1.5 * T_min), count)
    T = np.append(anywhere, T_c * generator.uniform(0.95, 1, count))
    given = {"T": T, "Q": generator.choice(QUALITIES, T.size)}
    origin = starting_states(mixture, given, 1, tally)
    for pair in ("TP", "PH"):
        round_trip(mixture, pair, origin, False, tally)
    p = mixture.model[in_fluid.P_MAX] * 10 ** -generator.uniform(0, 3, count)
    scan_states(mixture, generator.uniform(T_min, 1.3 * max(T_c, T_min), count), p, tally)


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m compat.campaign.pairs", description=__doc__)
    parser.add_argument("--states", type=int, default=8, help="per pair and region (8)")
    parser.add_argument("--seed", type=int, default=17584)
    parser.add_argument("--refusals", action="store_true", help="list each")
    arguments = parser.parse_args(argv)
    names, tally = list(published_binaries(arguments.seed)), Tally()
    for name in names:
        run_binary(name, arguments.states, arguments.seed, tally)
    tally.show(f"Published pairs ({len(names)})", arguments.refusals)
    return int(bool(tally.wrong))


if __name__ == "__main__":
    sys.exit(main())
