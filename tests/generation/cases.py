"""Generated listings, and their errors at seeded states that the fit has not seen."""

import warnings
from functools import cache

import numpy as np

from stdprops import StdpropsWarning, state
from stdprops.conformance.clauses.annex_a2 import tolerance
from stdprops.generation.arithmetic import evaluate
from stdprops.generation.listing import make_listing
from stdprops.generation.request import specify

EVERYTHING = {"regions": ("saturated", "superheated", "subcooled")}


@cache
def generated(fluid, **asked):
    with warnings.catch_warnings(action="ignore", category=StdpropsWarning):
        wanted = specify(fluid, **asked)
        return wanted, make_listing(wanted, None, ["stdprops", "generate"])


def named(listing, name):
    return next(function for function in listing.functions if function.name == name)


def seeded_states(wanted, name, count=1500):
    """Within the range of the function of that name, its corners included."""
    random = np.random.default_rng(2005)
    is_liquid = name.endswith(("bubble", "subcooled", "subcooling"))
    T = np.r_[[wanted.T_min, wanted.T_max] * 2, random.uniform(wanted.T_min, wanted.T_max, count)]
    line = state(wanted.fluid, T=T, Q=0 if is_liquid else 1)
    if name.endswith(("bubble", "dew")):
        return line, line
    most = -wanted.subcooling_max if is_liquid else wanted.superheat_max
    depth = np.r_[0, 0, 1, 1, random.random(count) ** 2] * most
    return line, state(wanted.fluid, P=line.P, T=T + depth, phase="liquid" if is_liquid else "gas")


def worst_share(wanted, function, compute=evaluate):
    """The worst error over the limit that is promised for it, or NaN if a value is missing."""
    with warnings.catch_warnings(action="ignore", category=StdpropsWarning):
        line, states = seeded_states(wanted, function.name)
        key, tightening = function.unit.key, wanted.share / 0.5
        true = states[key] if function.role else np.abs(states.T - line.T)
        arguments = [unit.from_si(states[unit.key]) for _, unit in function.parameters]
        if function.name == "t_ph":
            limit = 0.5 * tolerance(wanted.judged_as, "Hmass", true) / states.Cpmass
        elif key == "T":
            limit = 0.01
        elif key in ("viscosity", "conductivity"):
            limit = 0.005 * true
        else:
            limit = 0.5 * tolerance(wanted.judged_as, key, true)
    values = function.unit.to_si(compute(function, arguments, wanted.precision))
    return (np.abs(values - true) / (tightening * limit)).max()
