"""Columns that follow from the standard's properties: volume, and changes on vaporisation."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.clauses.annex_a2 import tolerance, tolerances_at
from stdprops.conformance.clauses.judging import Answers, compare
from stdprops.conformance.reference import standard_values
from stdprops.conformance.series import Series, States
from stdprops.sheets.vocabulary import CHANGES, VOLUME

# For each, the property whose tolerance it has.
DERIVED = {VOLUME: "Dmass", **CHANGES}


def expected_values(
    fluid: str, states: States, keys: Collection[str]
) -> tuple[States, dict[str, FloatArray], dict[str, FloatArray]]:
    """The states filled in, and the value and tolerance of any column, derived or not."""
    asked = list(dict.fromkeys(DERIVED.get(key, key) for key in keys))
    liquid = {}
    if CHANGES.keys() & keys:
        liquid = standard_values(fluid, replace(states, Q=states.Q * 0), asked)[1]
    states, own = standard_values(fluid, states, asked)
    expected = {key: own[key] for key in keys if key not in DERIVED}
    tolerances = tolerances_at(fluid, states, expected)
    for key in DERIVED.keys() & keys:
        of = DERIVED[key]
        power = -1 if of == "Dmass" else 1
        expected[key] = own[of] ** power - (liquid[of] ** power if key in CHANGES else 0)
        tolerances[key] = tolerance(fluid, of, own[of] ** power)
    return states, expected, tolerances


def judge_derived(fluid: str, states: States, answers: Mapping[str, Answers]) -> tuple[Series, ...]:
    """No offset is allowed, since none of these depends on the reference state."""
    states, expected, tolerances = expected_values(fluid, states, answers.keys())
    return compare(states, answers, expected, tolerances, np.zeros(len(states)))[0]
