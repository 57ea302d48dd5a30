"""A liquid at one concentration, as a `CompiledFluid`."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from stdprops import keys
from stdprops.backends.compiled import STORED, Inputs, KernelCall, Reader, Update, with_plan
from stdprops.backends.incompressible import messages
from stdprops.backends.incompressible.plan import THERMODYNAMIC, blank_plan
from stdprops.backends.protocol import FloatArray, ScalarCall
from stdprops.engine import codes
from stdprops.engine.kernels import kernels
from stdprops.engine.layout import in_liquid
from stdprops.fluids.liquids import Doubt, Liquid

_STORED = tuple(key if key in THERMODYNAMIC else None for key in STORED)


class MixedLiquid(NamedTuple):
    liquid: Liquid
    x: float | None

    @property
    def concentration(self) -> float:
        """As in CoolProp, a solution without one is undiluted, if its data go so far."""
        x = 1.0 if self.x is None else self.x
        if not self.liquid.holds(x):
            raise messages.outside_concentrations(self.liquid, self.x)
        return x

    def plan(self, outputs: Sequence[str | None], inputs: Inputs) -> FloatArray:
        plan = blank_plan(self.liquid, tuple(outputs), inputs).copy()
        kernels().set_concentration(plan.ctypes.data, self.concentration)
        return plan

    def _doubts(self, outputs: Sequence[str], inputs: Sequence[str]) -> list[Doubt]:
        x = 1.0 if self.x is None else self.x
        near = (each for each in self.liquid.doubts if each.x[0] <= x <= each.x[1])
        return [each for each in near if messages.affects(each, outputs, inputs)]

    def update(self, inputs: Inputs, solves_so_far: int = 1) -> Update:
        return with_plan(kernels().liquid_stored, self.plan(_STORED, inputs), self)

    def reader(self, output: str, others: Mapping[str, Reader]) -> Reader | None:
        if self._doubts([output], ()):
            return None
        return with_plan(kernels().read_liquid, self.plan([output], Inputs(("T", "P"))), self)

    def scalar_call(self, output: str, inputs: Inputs) -> ScalarCall | None:
        if self._doubts([output], inputs.pair):
            return None
        return with_plan(kernels().liquid_one, self.plan([output], inputs), self)

    def kernel_call(self, outputs: Sequence[str], inputs: Inputs) -> KernelCall | None:
        if not keys.CONSTANT_NAMES.isdisjoint(outputs):
            return None
        plan = self.plan(outputs, inputs)
        plan[in_liquid.WORST_STATUS] = abs(codes.SEVERAL)
        return KernelCall("liquid_one", "liquid_several", plan, self)

    def refusal(self, status: int, inputs: Inputs, first: float, second: float) -> Exception:
        given = dict(zip(inputs.pair, (first, second), strict=True))
        return messages.refusal(self.liquid, self.concentration, status, given)

    def standing_warnings(self) -> list[Warning]:
        """`update` gives the density and the vapour pressure at once, and cannot warn of them."""
        return [
            messages.doubt_warning(self.liquid, each) for each in self._doubts(["Dmass"], ["Q"])
        ]
