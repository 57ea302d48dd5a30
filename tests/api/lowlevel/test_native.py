"""`update` and nine getters become machine code, where Python checks nothing for them."""

import inspect
import pickle
import subprocess
import sys

import numpy as np
import pytest

from stdprops import PT_INPUTS, QT_INPUTS, AbstractState, PropsSI, iphase_gas
from stdprops.api.lowlevel.core import GETTERS_AT_ONCE
from stdprops.api.lowlevel.subject import AT_ONCE


@pytest.fixture
def state():
    state = AbstractState("HEOS", "R32")
    state.update(PT_INPUTS, 1e5, 300.0)
    return state


def test_they_are_built_in_and_keep_their_help(state):
    assert inspect.isbuiltin(state.update)
    assert str(inspect.signature(state.update)) == "(pair, first, second, /)"
    assert "PT_INPUTS" in state.update.__doc__
    for name in GETTERS_AT_ONCE:
        assert inspect.isbuiltin(getattr(state, name))
        assert getattr(state, name).__name__ == name


def test_minus_one_is_a_number_although_it_is_how_conversions_fail(state):
    with pytest.raises(ValueError, match="P = -1"):
        state.update(PT_INPUTS, -1, 310.0)


@pytest.mark.parametrize("number", [4e5, np.float32(4e5), np.int64(400000)])
def test_each_getter_reads_its_own_output(state, number):
    state.update(PT_INPUTS, number, 310.0)
    for name, key in zip(GETTERS_AT_ONCE, AT_ONCE, strict=False):
        assert getattr(state, name)() == pytest.approx(PropsSI(key, "P", 4e5, "T", 310, "R32"))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "missing 3"),
        ((PT_INPUTS, 1e5), "missing 1"),
        ((PT_INPUTS, 1e5, 300.0, 1, 2, 3), "takes 4 positional"),
        (([], 1e5, 300.0), "unhashable"),
        ((PT_INPUTS, "1e5", 300.0), "two real numbers"),
        ((PT_INPUTS, 1e5, 10**400), "two real numbers"),
    ],
)
def test_bad_arguments_are_named(state, arguments, cause):
    with pytest.raises(TypeError, match=cause):
        state.update(*arguments)


def test_a_number_that_changes_the_state_meanwhile(state):
    class Meddling:
        def __float__(self):
            state.specify_phase(iphase_gas)
            state.update(QT_INPUTS, 0.5, 280.0)
            return 2e5

    state.update(PT_INPUTS, Meddling(), 320.0)
    copy = pickle.loads(pickle.dumps(state))
    assert (state.p(), state.T()) == (copy.p(), copy.T()) == (2e5, 320.0)


def test_an_object_that_was_never_built_raises(state):
    blank = object.__new__(AbstractState)
    with pytest.raises(AttributeError):
        blank.update(PT_INPUTS, 1e5, 300.0)
    with pytest.raises((AttributeError, SystemError)):
        blank.T()


def test_calls_keep_no_reference(state):
    p = float("1e5")
    watched = state, p, state._last, state._values
    before = list(map(sys.getrefcount, watched))
    for _ in range(3):
        state.update(PT_INPUTS, p, 300.0)
        state.T()
        with pytest.raises(TypeError):
            state.update(PT_INPUTS, p, None)
        state.update(PT_INPUTS, p, 300.0)
    assert list(map(sys.getrefcount, watched)) == before


def test_a_replaced_method_stays_and_the_others_outlive_the_modules():
    program = """
from stdprops import AbstractState, PT_INPUTS
original = AbstractState.T
AbstractState.T = lambda self: original(self) - 273.15
class Late:
    state, pair = AbstractState("HEOS", "R32"), PT_INPUTS
    def __del__(self):
        self.state.update(self.pair, 2e5, 300.0)
        print(self.state.p())
late = Late()
late.state.update(PT_INPUTS, 1e5, 273.15)
print(late.state.T())
"""
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed.split() == ["0.0", "200000.0"]
