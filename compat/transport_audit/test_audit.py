"""Every pure fluid's transport is near its references, or it warns."""

import numpy as np
import pytest

from compat.transport_audit.findings import deviations
from compat.transport_audit.opinions import QUANTITIES
from compat.transport_audit.pairs import table_deviations
from stdprops.fluids.published import published_library


@pytest.mark.parametrize("name", published_library().names())
def test_no_value_is_off_in_silence(name):
    for quantity in QUANTITIES:
        found = deviations(name, quantity)
        assert found.warns[found.excess > 1].all(), quantity


def test_the_blends_with_olefins_are_near_the_tables():
    found = table_deviations()
    for name in ("R454B", "R455A", "R448A", "R449A", "R450A", "R513A"):
        assert np.abs(found[name, "liquid"]).max() < 4 and np.abs(found[name, "vapour"]).max() < 6
