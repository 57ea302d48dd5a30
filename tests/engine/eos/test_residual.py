from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from stdprops import PropsSI
from stdprops.backends.helmholtz.plan import HOMOGENEOUS, Plan
from stdprops.engine.layout import LANES, in_residual
from stdprops.engine.prepare.packing import pack_equation
from stdprops.fluids.definition import Fluid
from stdprops.fluids.published import published_library


def bare_values(component):
    fluid = Fluid.of_pure(component)
    outputs, inputs = ["P", "Smolar", "Cvmolar"], ["T", "Dmolar"]
    plan = Plan(fluid, pack_equation(fluid), (0.0, 0.0), outputs, inputs, HOMOGENEOUS)
    return plan.run(np.array([380.0, 400.0, 600.0]), np.array([9000.0, 5000.0, 10.0]))[0]


def test_an_equation_with_more_terms_than_the_usual_blocks_hold():
    propane = published_library().find("R290")
    parts = 2 * in_residual.MOST_FAST_BLOCKS * LANES // len(propane.terms)
    terms = tuple(term._replace(N=term.N / parts) for term in propane.terms) * parts
    assert_allclose(bare_values(replace(propane, terms=terms)), bare_values(propane), rtol=1e-12)


@pytest.mark.parametrize("fluid", ["R134a", "R744", "R290", "R410A"])
def test_the_density_does_not_depend_on_what_else_is_asked(fluid):
    random = np.random.default_rng(3)
    given = "T", random.uniform(250, 400, 200), "P", random.uniform(1e5, 1e7, 200), fluid
    assert_array_equal(PropsSI("D", *given), PropsSI(["D", "H"], *given)[:, 0])
