"""`update` and the getters are ordinary methods, which programs patch, copy and inherit."""

import copy
import inspect
import pickle
import subprocess
import sys
import weakref
from unittest import mock

import numpy as np
import pytest

from stdprops import PT_INPUTS, QT_INPUTS, AbstractState, PropsSI, iphase_gas
from stdprops.api.lowlevel.coolprop_state import GETTERS_AT_ONCE
from stdprops.api.lowlevel.stored import SLOTS


@pytest.fixture
def state():
    state = AbstractState("HEOS", "R32")
    state.update(PT_INPUTS, 1e5, 300.0)
    return state


def test_they_keep_their_help(state):
    assert list(inspect.signature(state.update).parameters) == ["pair", "first", "second"]
    assert "PT_INPUTS" in state.update.__doc__
    for name in ("update", *GETTERS_AT_ONCE):
        method = getattr(AbstractState, name)
        assert getattr(state, name).__name__ == name
        assert pickle.loads(pickle.dumps(method)) is method


def test_they_can_be_patched_and_listed_as_functions(state):
    with mock.patch.object(AbstractState, "update", autospec=True) as update:
        state.update(PT_INPUTS, 1e5, 350.0)
        update.assert_called_once_with(state, PT_INPUTS, 1e5, 350.0)
        with pytest.raises(TypeError):
            state.update(PT_INPUTS)
    assert state.T() == 300.0
    imitation = mock.create_autospec(AbstractState, instance=True)
    imitation.update(PT_INPUTS, 1e5, 350.0)
    with pytest.raises(TypeError):
        imitation.T("K")
    functions = dict(inspect.getmembers(AbstractState, inspect.isfunction))
    assert {"update", *GETTERS_AT_ONCE} <= functions.keys()


def test_a_subclass_and_a_state_of_coolprop_are_read_too():
    class Reported(AbstractState):
        pass

    for state in (Reported("HEOS", "R32"), AbstractState("PR", "R32")):
        for T in (300.0, 320.0):
            state.update(PT_INPUTS, 1e5, T)
            assert (state.T(), state.p()) == pytest.approx((T, 1e5))


def test_a_bound_method_follows_its_state_into_a_copy(state):
    update, T = copy.deepcopy((state.update, state.T))
    update(PT_INPUTS, 1e5, 350.0)
    assert (state.T(), T(), weakref.WeakMethod(state.T)()()) == (300.0, 350.0, 300.0)


def test_another_object_is_not_read_as_a_state(state):
    with pytest.raises(AttributeError):
        AbstractState.T(1.5)
    with pytest.raises(TypeError):
        state.T(unit="K")
    assert AbstractState.T(self=state) == 300.0


def test_a_state_of_a_backend_without_phases_is_copied():
    oil = AbstractState("INCOMP", "T66")
    oil.update(PT_INPUTS, 1e5, 300.0)
    assert copy.copy(oil).rhomass() == oil.rhomass() > 900


def test_minus_one_is_a_number_although_it_is_how_conversions_fail(state):
    with pytest.raises(ValueError, match="P = -1"):
        state.update(PT_INPUTS, -1, 310.0)


@pytest.mark.parametrize("number", [4e5, np.float32(4e5), np.int64(400000)])
def test_each_getter_reads_its_own_output(state, number):
    state.update(PT_INPUTS, number, 310.0)
    for name, key in zip(GETTERS_AT_ONCE, SLOTS, strict=False):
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
    twin = copy.copy(state)
    assert (state.p(), state.T()) == (twin.p(), twin.T()) == (2e5, 320.0)


def test_an_object_that_was_never_built_raises(state):
    blank = object.__new__(AbstractState)
    with pytest.raises(AttributeError):
        blank.update(PT_INPUTS, 1e5, 300.0)
    with pytest.raises(AttributeError):
        blank.T()


def test_calls_keep_no_reference(state):
    p = float("1e5")
    watched = state, p
    before = list(map(sys.getrefcount, watched))
    for _ in range(3):
        state.update(PT_INPUTS, p, 300.0)
        state.T()
        with pytest.raises(TypeError):
            state.update(PT_INPUTS, p, None)
        state.update(PT_INPUTS, p, 300.0)
    assert list(map(sys.getrefcount, watched)) == before


REPLACED = """
original = AbstractState.T
AbstractState.T = lambda self: original(self) - 273.15
state = AbstractState("HEOS", "R32")
state.update(PT_INPUTS, 1e5, 273.15)
print(state.T())
"""
AT_EXIT = """
class Late:
    state, pair = AbstractState("HEOS", "R32"), PT_INPUTS
    def __del__(self):
        self.state.update(self.pair, 2e5, 300.0)
        print(self.state.p())
late = Late()
late.state.update(PT_INPUTS, 1e5, 273.15)
"""
TAKEN_EARLY = """
import pickle
getter = AbstractState.T
state = AbstractState("HEOS", "R32")
state.update(PT_INPUTS, 1e5, 273.15)
print(pickle.loads(pickle.dumps(getter))(state))
"""


@pytest.mark.parametrize(
    ("program", "printed"), [(REPLACED, "0.0"), (AT_EXIT, "200000.0"), (TAKEN_EARLY, "273.15")]
)
def test_a_replaced_method_stays_and_the_others_outlive_the_modules(program, printed):
    command = [sys.executable, "-c", f"from stdprops import AbstractState, PT_INPUTS{program}"]
    assert subprocess.check_output(command, text=True).split() == [printed]
