from dataclasses import replace

import pytest

from stdprops import UnsupportedError
from stdprops.export.terms import residual_terms
from stdprops.fluids.catalogue import iso17584_catalogue
from stdprops.fluids.definition import Term


@pytest.mark.parametrize("shape", [(2, 1, 3, 1, 0, 0.5), (1, 1, 2, 1, 1.1, 0)])
def test_a_bell_times_another_decay_has_no_type(shape):
    fluid = replace(iso17584_catalogue().find("R32"), terms=(Term(0.25, 1, 1, *shape),))
    with pytest.raises(UnsupportedError, match=r"term of R32 with N = 0\.25.*l = m = 2"):
        residual_terms(fluid)
