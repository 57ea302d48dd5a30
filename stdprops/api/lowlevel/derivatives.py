"""The derivatives of `AbstractState` that follow two phases in equilibrium."""

from array import array
from functools import lru_cache

import numpy as np

from stdprops.api.lowlevel.constants import key_of
from stdprops.api.lowlevel.mixture_state import MixtureState, equation_of
from stdprops.api.lowlevel.stored import SLOTS
from stdprops.api.working_fluid import WorkingFluid
from stdprops.backends.compiled import Inputs
from stdprops.backends.helmholtz.surfaces import Read, Surface, kind_of, two_phases
from stdprops.backends.helmholtz.taylor import Taylor, variables
from stdprops.engine import codes
from stdprops.engine.layout import in_stored
from stdprops.errors import InputError, UndefinedPropertyError, UnsupportedError
from stdprops.keys import TWO_PHASE

_T_AND_P = {codes.TEMPERATURE, codes.PRESSURE}


@lru_cache(maxsize=256)
def _key(is_pure: bool, of: int, *pairs: int | None) -> str:
    """`pairs` are what varies and what is held, for each order. None holds the quality."""
    key, names = key_of(of), ["Q" if each is None else key_of(each) for each in pairs]
    for by, held in zip(names[::2], names[1::2], strict=True):
        kinds = {kind_of(by), kind_of(held)}
        if len(kinds - {None}) < 2 - (None in kinds) or (is_pure and kinds == _T_AND_P):
            raise InputError(f"{by} cannot vary in the two-phase region while {held} is constant")
        key = f"d({key})/d({by})|{held}"
    return key


def _surface(working: WorkingFluid, read: Read) -> Surface:
    return two_phases(equation_of(working).model, equation_of(working).offsets, read)


def _at_quality(working: WorkingFluid, p: float, Q: float) -> Read:
    stored, inputs = array("d", [0.0] * in_stored.SIZE), Inputs(("P", "Q"))
    if not codes.has_values(status := working.update(inputs)(p, Q, stored.buffer_info()[0])):
        raise working.refusal(status, inputs, p, Q)
    return lambda key: np.float64(working.readers[key](stored.buffer_info()[0]))


def _spline(working: WorkingFluid, at_p: float, at_h: float, Q_end: float) -> Taylor:
    """The molar density, as a series in p and the molar enthalpy.

    It is the cubic in h that has the density and the slope of the saturated liquid, and those of
    the two phases at `Q_end`: Quoilin, Bell, Desideri, Dewallef and Lemort, Energies 7 (2014) 1621.
    """
    p, h = variables([at_p, at_h], 1)
    slope = "d(Dmolar)/d(Hmolar)|P"
    liquid = _at_quality(working, at_p, 0.0)
    end = _surface(working, _at_quality(working, at_p, Q_end))
    h_0, rho_0 = (
        p.through([liquid(key), liquid(f"d({key})/d(P)|sigma")]) for key in ("Hmolar", "Dmolar")
    )
    by_p, by_h = liquid(f"d({slope})/d(P)|Hmolar"), liquid(f"d({slope})/d(Hmolar)|P")
    slope_0 = p.through([liquid(slope), by_p + by_h * h_0.derivative(0)])
    h_1, rho_1, slope_1 = (
        p.through([end[key].value, end[f"d({key})/d(P)|Q"].value])
        for key in ("Hmolar", "Dmolar", slope)
    )
    span = h_1 - h_0
    along, chord = (h - h_0) / span, (rho_1 - rho_0) / span
    bend = chord * 3.0 - slope_0 * 2.0 - slope_1 + along * (slope_0 + slope_1 - chord * 2.0)
    return rho_0 + (h - h_0) * (slope_0 + along * bend)


def _finite(value: float, key: str) -> float:
    if not np.isfinite(value):
        raise UndefinedPropertyError(f"{key} has no finite value at this two-phase state")
    return float(value)


class TwoPhaseDerivatives(MixtureState):
    def _split(self) -> WorkingFluid:
        if not 0.0 <= self.values[SLOTS["Q"]] <= 1.0:
            self._given()
            raise UndefinedPropertyError("this derivative is defined only for a two-phase state")
        return self._own()

    def _two_phase(self, of: int, *pairs: int | None) -> float:
        working = self._split()
        key = _key(len(equation_of(working).model.fluid.components) == 1, of, *pairs)
        return _finite(working.readers[TWO_PHASE + key](self._address), key)

    def first_saturation_deriv(self, of: int, by: int) -> float:
        return self._two_phase(of, by, None)

    def second_saturation_deriv(self, of: int, by: int, by2: int) -> float:
        return self._two_phase(of, by, None, by2, None)

    def first_two_phase_deriv(self, of: int, by: int, held: int) -> float:
        return self._two_phase(of, by, held)

    def second_two_phase_deriv(self, of: int, by: int, held: int, by2: int, held2: int) -> float:
        return self._two_phase(of, by, held, by2, held2)

    def first_two_phase_deriv_splined(self, of: int, by: int, held: int, x_end: float) -> float:
        """As in CoolProp, three times the same density asks for the splined density itself."""
        working, names = self._split(), [key_of(each) for each in (of, by, held)]
        basis = names[0].removeprefix("D")
        orders = {(f"D{basis}",) * 2: (), ("P", f"H{basis}"): (0,), (f"H{basis}", "P"): (1,)}
        order = orders.get((names[1], names[2]))
        if kind_of(names[0]) != codes.DENSITY or basis not in ("mass", "molar") or order is None:
            raise UnsupportedError(
                "the spline gives the density, and its derivatives by H at constant P and by P at "
                "constant H, all by mass or all by mole"
            )
        p, Q, h = (self.values[SLOTS[key]] for key in ("P", "Q", "Hmolar"))
        if not (0.0 < x_end <= 1.0 and x_end >= Q):
            raise InputError(f"x_end must be above 0, and from the quality {Q:.6g} to 1")
        M = equation_of(working).model.fluid.molar_mass if basis == "mass" else 1.0
        with np.errstate(all="ignore"):
            value = _spline(working, p, h, x_end).derivative(*order)
        return _finite(value * (M * M if order == (1,) else M), "the spline")
