"""A private copy of a mixture, whose composition is changed in place between single solves."""

import math
from array import array
from collections.abc import Sequence

from stdprops.backends.compiled import Update, with_plan
from stdprops.backends.helmholtz.plan import Plan
from stdprops.backends.protocol import FloatArray
from stdprops.backends.reference import CONVENTIONS
from stdprops.engine import codes
from stdprops.engine.kernels import kernels
from stdprops.engine.layout import in_plan, in_stored
from stdprops.engine.prepare.packing import pack_mixture
from stdprops.fluids.catalogue import NEGLIGIBLE_FRACTION
from stdprops.fluids.composition import SUM_TOLERANCE, mole_fractions
from stdprops.fluids.definition import Fluid

_IIR = CONVENTIONS["IIR"]
_IIR_INPUTS, _IIR_VALUES = zip(*_IIR.inputs, strict=True)


class VariableMixture:
    def __init__(self, fluid: Fluid, offsets: Sequence[tuple[float, float]] | None) -> None:
        """`offsets` are the components'. None puts each composition on the IIR reference state."""
        self._fluid, self._component_offsets = fluid, offsets
        self._masses = [each.molar_mass for each in fluid.components]
        self._packed, self._address = pack_mixture(fluid)
        self._plans: dict[tuple[tuple[str, ...], str | None], tuple[FloatArray, int]] = {}
        self._offsets = 0.0, 0.0
        self._stored = array("d", [0.0] * in_stored.SIZE)
        self._anchor = self._new_plan(_IIR_INPUTS, None)

    def _new_plan(self, inputs: Sequence[str], phase: str | None) -> tuple[FloatArray, int]:
        plan = Plan(self._fluid, self._packed, (0.0, 0.0), [], inputs, phase)
        own = plan.own_copy(self._address, self._component_offsets or ())
        own[in_plan.CALORIC] = True
        return own, own.ctypes.data

    def _follow(self, plan: FloatArray, address: int) -> None:
        kernels().follow_composition(address)
        if self._component_offsets is None:
            plan[in_plan.ENTHALPY_OFFSET], plan[in_plan.ENTROPY_OFFSET] = self._offsets

    def update(self, inputs: tuple[str, ...], phase: str | None) -> Update:
        """It follows every later composition."""
        if (inputs, phase) not in self._plans:
            self._plans[inputs, phase] = self._new_plan(inputs, phase)
            self._follow(*self._plans[inputs, phase])
        return with_plan(kernels().solve_stored, self._plans[inputs, phase][0], self)

    def change(self, fractions: Sequence[float], by_mass: bool) -> bool:
        """False, and no change, unless every component has a fraction and they sum to one."""
        total = sum(fractions) if len(fractions) == len(self._masses) else math.nan
        if not (abs(total - 1.0) <= SUM_TOLERANCE and min(fractions) > 10.0 * NEGLIGIBLE_FRACTION):
            return False
        x = array(
            "d",
            mole_fractions(fractions, self._masses)
            if by_mass
            else [each / total for each in fractions],
        )
        molar_mass = kernels().compose(self._address, x.buffer_info()[0])
        if self._component_offsets is None:
            stored, self._offsets = self._stored, (0.0, 0.0)
            status = kernels().solve_stored(self._anchor[1], *_IIR_VALUES, stored.buffer_info()[0])
            if codes.has_values(status):
                h, s = stored[in_stored.ENTHALPY], stored[in_stored.ENTROPY]
                self._offsets = _IIR.h * molar_mass - h, _IIR.s * molar_mass - s
        for plan, address in self._plans.values():
            self._follow(plan, address)
        return True
