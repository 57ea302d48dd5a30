"""Who solves the states that the clients' programs ask of CoolProp's ``HEOS`` backend.

``python -m compat.clients.solves`` runs them all under the drop-in, and prints the counts as JSON.
"""

import io
import json
import runpy
import warnings
from collections import Counter
from contextlib import redirect_stdout, suppress
from functools import partial
from importlib.util import find_spec

import numpy as np

import stdprops
from compat.clients.programs import PROGRAMS
from stdprops import keys
from stdprops.api import props
from stdprops.api.lowlevel.constants import DEFAULT_BACKENDS
from stdprops.api.lowlevel.coolprop_state import CoolPropState
from stdprops.api.lowlevel.lookups import fluid_of

counts = Counter()


def count(is_ours, states=1):
    counts["engine" if is_ours else "CoolProp"] += states


def counting_updates(update):
    def counted(self, *arguments):
        state = self._AbstractState__state
        if state.made_of[0] in DEFAULT_BACKENDS:
            count(not isinstance(state, CoolPropState))
        return update(self, *arguments)

    return counted


def counting_calls(function):
    """The drop-in has taken ``HEOS::`` off by then, so any prefix is another backend's."""

    def counted(*arguments):
        is_constant = len(arguments) == 6 and str(arguments[0]) in keys.CONSTANT_NAMES
        if len(arguments) >= 5 and "::" not in arguments[-1] and not is_constant:
            states = np.broadcast(arguments[-4], arguments[-2]).size
            with suppress(ValueError):
                count(fluid_of("HEOS", arguments[-1]) is not None, states)
        return function(*arguments)

    return counted


def main():
    warnings.simplefilter("ignore")
    stdprops.replace_coolprop()
    state = stdprops.AbstractState
    for name in ("update", "update_with_guesses"):
        setattr(state, name, counting_updates(getattr(state, name)))
    props.PropsSI, props.PhaseSI = map(counting_calls, (props.PropsSI, props.PhaseSI))
    absent = ("wrapper",) if find_spec("pyfluids") else ("wrapper", "pyfluids")
    programs = {name: run for name, run in PROGRAMS.items() if not name.startswith(absent)}
    for name in ("combustion", "chemistry"):
        programs[name] = partial(runpy.run_module, f"compat.clients.{name}", run_name="__main__")
    results = {}
    for name, run in programs.items():
        counts.clear()
        with redirect_stdout(io.StringIO()):
            run()
        results[name] = {side: counts[side] for side in ("engine", "CoolProp")}
    print(json.dumps(results))


if __name__ == "__main__":
    main()
