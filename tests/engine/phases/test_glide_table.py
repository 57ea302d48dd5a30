import numpy as np
import pytest
from numpy.testing import assert_allclose

from stdprops import PropsSI

WORTH_GLIDE_TABLE = 60_000  # states in the glide, for the widest one


@pytest.mark.filterwarnings("ignore::stdprops.errors.EstimateWarning")
@pytest.mark.parametrize("blend", ["R407C", "R455A", "R513A", "R438A"])
@pytest.mark.parametrize("key", ["T", "P"])
def test_a_large_array_agrees_with_the_solver(blend, key):
    random = np.random.default_rng(5)
    T = random.uniform(200, 0.999 * PropsSI("Tcrit", blend), WORTH_GLIDE_TABLE)
    Q = random.uniform(0, 1, WORTH_GLIDE_TABLE)
    given = T if key == "T" else PropsSI("P", "T", T, "Q", 1, blend)
    outputs = ["T", "P", "D", "H", "S"]
    read = PropsSI(outputs, key, given, "Q", Q, blend)[::8]
    solved = PropsSI(outputs, key, given[::8], "Q", Q[::8], blend)
    assert (read != solved).any(axis=1).mean() > 0.5, "the table was not used"
    assert_allclose(read, solved, rtol=1e-10, equal_nan=False)


@pytest.mark.filterwarnings("ignore::stdprops.errors.EstimateWarning")
@pytest.mark.parametrize("blend", ["R407C", "R455A", "R438A"])
@pytest.mark.parametrize("pair", ["TP", "PH", "PS"])
def test_a_large_array_inside_the_glide_agrees_with_the_solver(blend, pair):
    random = np.random.default_rng(5)
    T = random.uniform(220, 0.999 * PropsSI("Tcrit", blend), WORTH_GLIDE_TABLE)
    # A third lie near the bubble point, where the density is most sensitive.
    Q = random.uniform(0.01, 1, WORTH_GLIDE_TABLE) ** random.choice([1, 1, 3], WORTH_GLIDE_TABLE)
    first, second = PropsSI(list(pair), "T", T, "Q", Q, blend).T
    outputs = ["T", "P", "D", "H", "S"]
    read = PropsSI(outputs, pair[0], first, pair[1], second, blend)[::8]
    solved = PropsSI(outputs, pair[0], first[::8], pair[1], second[::8], blend)
    assert (read != solved).any(axis=1).mean() > 0.5, "the table was not used"
    assert_allclose(read, solved, rtol=1e-10, equal_nan=False)


def test_a_quality_far_from_the_lever_rules_is_found():
    random = np.random.default_rng(5)
    T, Q = (random.uniform(*ends, WORTH_GLIDE_TABLE) for ends in ((190, 203), (0.1, 0.2)))
    p = PropsSI("P", "T", T, "Q", Q, "R499A")
    assert_allclose(PropsSI("Q", "T", T, "P", p, "R499A"), Q, rtol=1e-9)
