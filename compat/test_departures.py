"""The table of compat/README.md, and the causes that the page gives."""

import pytest
from CoolProp import CoolProp

from compat import departures
from stdprops import PropsSI


def test_the_table_is_current():
    page = departures.PAGE.read_text(encoding="utf-8")
    assert departures.table() in page, "run python -m compat.departures"


@pytest.mark.parametrize("blend", ["R404A", "R407C", "R410A", "R507A"])
def test_only_the_plain_blend_has_the_reference_state_of_the_standard(blend):
    def liquid_at_0_celsius(name):
        return CoolProp.PropsSI(["H", "S"], "T", 273.15, "Q", 0, name)

    assert liquid_at_0_celsius(blend) == pytest.approx([200e3, 1e3], rel=1e-4)
    assert liquid_at_0_celsius(f"{blend}.mix")[1] > 1.05e3


def test_ammonia_has_another_reference_state():
    call = ("H", "T", 273.15, "Q", 0, "R717")
    assert PropsSI(*call) == pytest.approx(200e3, abs=10)
    assert CoolProp.PropsSI(*call) > 340e3
