"""`fast_evaluate`, which CoolProp has for its tables: many states, into the caller's arrays."""

from typing import Any

import numpy as np

from stdprops.api.call import Call
from stdprops.api.lowlevel.constants import INPUTS_OF, KEY_OF, imposed_phase
from stdprops.api.warn import issue_warnings
from stdprops.api.working_fluid import WorkingFluid
from stdprops.backends import reference
from stdprops.backends.protocol import Status
from stdprops.errors import InputError, UnsupportedError

# CoolProp's `fast_evaluate_status`.
OK, OUT_OF_RANGE, TWO_PHASE_DISALLOWED, UNSUPPORTED_INPUT, UNSUPPORTED_OUTPUT = range(5)


def fill(
    working: WorkingFluid,
    pair: int,
    first: Any,
    second: Any,
    outputs: Any,
    out: Any,
    status: Any,
    phase: int,
) -> None:
    shape = len(first), len(outputs)
    if np.shape(out) != shape or not len(first) == len(second) == len(status):
        raise InputError(f"the two inputs and status need one length, and out the shape {shape}")
    out[...] = np.nan
    wanted = [KEY_OF.get(int(each), "") for each in outputs]
    if pair not in INPUTS_OF or "" in wanted:
        status[:] = UNSUPPORTED_OUTPUT if pair in INPUTS_OF else UNSUPPORTED_INPUT
        return
    given = dict(zip(INPUTS_OF[pair], np.array([first, second], float), strict=True))
    call = Call(working.route, (*wanted, "Q"), INPUTS_OF[pair], imposed_phase(phase))
    try:
        with reference.pinned(working.settings):
            found = call.evaluate(given)
    except UnsupportedError:
        status[:] = UNSUPPORTED_OUTPUT
        return
    issue_warnings(found.warnings)
    for column, key in enumerate(wanted):
        out[:, column] = found.values[key]
    is_wet = (found.values["Q"] >= 0.0) & (found.values["Q"] <= 1.0)
    lacking = np.where(is_wet, TWO_PHASE_DISALLOWED, UNSUPPORTED_OUTPUT)
    status[:] = np.where(np.isnan(out).any(axis=1), lacking, OK)
    assert found.status is not None
    status[found.status > Status.EXTRAPOLATED] = OUT_OF_RANGE
