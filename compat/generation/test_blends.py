"""The default functions of every named blend."""

import pytest

from stdprops.fluids.mixtures import blend_names
from stdprops.fluids.published import published_library
from stdprops.generation.verdict import Emulation, judge_subject
from tests.generation.cases import generated, worst_share

BLENDS = [name for name in blend_names() if published_library().resolve(name)]


def test_the_list_is_whole():
    assert len(BLENDS) >= 173


@pytest.mark.parametrize("blend", BLENDS)
def test_the_default_functions_keep_their_limits(blend):
    wanted, listing = generated(blend)
    assert wanted.T_max - wanted.T_min >= 30
    assert max(worst_share(wanted, function) for function in listing.public) <= 1
    certificate = judge_subject(wanted, Emulation(listing))
    assert certificate and certificate.fluids[0].worst.ratio <= 0.5
