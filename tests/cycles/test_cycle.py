import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI as coolprop
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy.optimize import minimize_scalar

from stdprops import Cycle, InputError, draw_diagram


# A full internal exchanger can take the discharge past the stated range.
@pytest.mark.filterwarnings("ignore::stdprops.RangeWarning")
@given(
    st.sampled_from(["R290", "R454B", "R717"]),
    st.floats(235, 280),
    st.floats(300, 335),
    st.floats(0, 1),
)
def test_the_two_laws_hold(fluid, cold, warm, effectiveness):
    cycle = Cycle(evaporating_T=cold, condensing_T=warm, internal_exchanger=effectiveness)
    found = cycle.performance(fluid, cooling_capacity=1e3)
    assert found.heating_capacity == pytest.approx(1e3 + found.power)
    assert 0 < found.cop_cooling < cold / (warm - found.condenser_glide - cold)


def test_mean_temperatures_lie_halfway_along_the_glide():
    cycle = Cycle(evaporating_T=263, condensing_T=313, saturation="mean", internal_exchanger=0.3)
    found, fluid = cycle.performance("R407C"), "R407C.mix"
    bubble, dew = (coolprop("T", "P", found.condensing_P, "Q", Q, fluid) for Q in (0, 1))
    assert ((bubble + dew) / 2, dew - bubble) == pytest.approx(
        (313, found.condenser_glide), abs=0.02
    )
    dew = coolprop("T", "P", found.evaporating_P, "Q", 1, fluid)
    assert (found.points["evaporator inlet"].T + dew) / 2 == pytest.approx(263, abs=0.02)


def test_the_best_pressure_is_that_of_a_search_with_coolprop():
    h1, s1 = (coolprop(key, "T", 268.15, "Q", 1, "CO2") for key in "HS")

    def best(T):
        def loss(p):
            h2, h3 = coolprop("H", "P", p, "S", s1, "CO2"), coolprop("H", "P", p, "T", T, "CO2")
            return (h3 - h1) / (h2 - h1)

        return minimize_scalar(loss, bounds=(7.5e6, 15e6), method="bounded").x

    outlets = [305.15, 308.15, 318.15]
    found = Cycle(evaporating_T=268.15, condensing_P="best", outlet_T=outlets).performance("R744")
    assert found.condensing_P == pytest.approx(list(map(best, outlets)), rel=1e-4)
    assert np.isnan(found.condenser_glide).all()


@pytest.mark.parametrize("saturation", ["dew", "mean"])
def test_a_map_is_its_cycles_with_nan_where_they_fail(saturation):
    cold, warm, superheat = [[260], [275]], [270, 320, 400], [[0], [5]]
    grid = Cycle(evaporating_T=cold, condensing_T=warm, superheat=superheat, saturation=saturation)
    found = grid.performance("R454B")
    assert found.ok.tolist() == [[True, True, False], [False, True, False]]
    assert (np.isnan(found.cop_heating) == ~found.ok).all()
    assert grid.states("R454B").shape == (4, 2, 3)
    for i, j in np.argwhere(found.ok):
        one = Cycle(
            evaporating_T=cold[i][0],
            condensing_T=warm[j],
            superheat=superheat[i][0],
            saturation=saturation,
        )
        assert found.cop_heating[i, j] == pytest.approx(one.performance("R454B").cop_heating)


@pytest.mark.parametrize(
    "options",
    [
        {"superheat": [1, 2, 3]},
        {"superheat": [1, -2]},
        {"superheat": [[1], [1, 2]]},
        {"superheat": None},
        {"superheat": "5"},
        {"efficiency": [0.7, 70]},
        {"saturation": "bubble"},
    ],
)
def test_bad_conditions(options):
    with pytest.raises(InputError, match=next(iter(options))):
        Cycle(evaporating_T=[260, 270], condensing_T=320, **options)


def test_a_chart_shows_the_conditions_and_the_states():
    cycle = Cycle(evaporating_T=273.15, condensing_T=313.15, internal_exchanger=0.5)
    ax = draw_diagram("R134a", ax=Figure().add_subplot(), cycle=cycle)
    (text,) = (text.get_text() for text in ax.texts if text.get_gid() == "caption")
    assert "evaporating 0 °C (dew)" in text
    # ISO 17584:2005 prints 0.29280 MPa, 398.60 kJ/kg and 1.7271 kJ/(kg K) for this vapour.
    assert text.splitlines()[-2].split()[:5] == ["5", "0.0", "2.928", "398.6", "1.727"]
