"""Columns that follow from the standard's properties: volume, and changes on vaporisation."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.clauses.annex_a2 import tolerance
from stdprops.conformance.clauses.judging import Answers, compare
from stdprops.conformance.reference import standard_values
from stdprops.conformance.series import Series, States
from stdprops.sheets.headings import CHANGES, VOLUME

# For each, the property whose tolerance it has.
DERIVED = {VOLUME: "Dmass", **CHANGES}


def judge_derived(
    fluid: str, states: States, values: Mapping[str, FloatArray], rounding: Mapping[str, FloatArray]
) -> tuple[Series, ...]:
    """No offset is allowed, since none of these depends on the reference state."""
    keys = list({DERIVED[key] for key in values})
    liquid = {}
    if values.keys() & CHANGES.keys():
        liquid = standard_values(fluid, replace(states, Q=states.Q * 0), keys)[1]
    states, own = standard_values(fluid, states, keys)
    expected, tolerances = {}, {}
    for key in values:
        of = DERIVED[key]
        power = -1 if of == "Dmass" else 1
        expected[key] = own[of] ** power - (liquid[of] ** power if key in CHANGES else 0)
        tolerances[key] = tolerance(fluid, of, own[of] ** power)
    answers = {key: Answers.of(values[key], rounding[key]) for key in values}
    return compare(states, answers, expected, tolerances, np.zeros(len(states)))[0]
