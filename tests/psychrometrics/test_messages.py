import pytest

from stdprops import InputError, humid_air


def test_a_wet_bulb_above_the_dry_bulb_is_named():
    assert humid_air(T=297, Twb=298, P=1e5).message() == "the wet bulb is above the dry bulb"


@pytest.mark.parametrize("T", [300, [300]])
def test_an_index_out_of_the_shape_is_named(T):
    with pytest.raises(InputError, match="not the index of one element"):
        humid_air(T=T, R=0.5, P=1e5).message(3)
