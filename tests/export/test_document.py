from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial import Chebyshev

from stdprops import PropsSI, set_reference_state
from stdprops.export.document import fluid_document

exported = cache(fluid_document)
FLUIDS = st.sampled_from(["R22", "R123", "R717", "R744", "Acetone"])
LINES = [("pS", "p", "P", 1), ("rhoL", "rhoL", "Dmolar", 0), ("rhoV", "rhoV", "Dmolar", 1)]


@given(FLUIDS, st.floats(0, 0.999), st.sampled_from(LINES))
def test_both_kinds_of_fit_follow_the_saturation_lines(fluid, share, line):
    ancillary, series, key, Q = line
    curve = exported(fluid)["ANCILLARIES"][ancillary]
    T = curve["Tmin"] + share * (curve["Tmax"] - curve["Tmin"])
    solved = PropsSI(key, "T", T, "Q", Q, fluid)

    total = np.dot(curve["n"], (1 - T / curve["T_r"]) ** np.array(curve["t"]))
    ratio = np.exp(total * curve["T_r"] / T) if curve["using_tau_r"] else 1 + total
    assert curve["reducing_value"] * ratio == pytest.approx(solved, rel=5e-3)

    pieces = exported(fluid)["EOS"][0]["SUPERANCILLARY"][f"jexpansions_{series}"]
    piece = next(piece for piece in pieces if piece["xmin"] <= T <= piece["xmax"])
    polynomial = Chebyshev(piece["coef"], [piece["xmin"], piece["xmax"]])
    assert polynomial(T) == pytest.approx(solved, rel=1e-9)


def test_the_reference_state_in_force_is_not_exported():
    before = fluid_document("R32")
    set_reference_state("R32", "ASHRAE")
    try:
        assert fluid_document("R32") == before
    finally:
        set_reference_state("R32", "DEF")
