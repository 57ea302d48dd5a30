"""A model on one reference state, as a `CompiledFluid`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from stdprops import keys
from stdprops.backends.compiled import Inputs, KernelCall, Reader, Update
from stdprops.backends.helmholtz.derived import is_derived, stored_reader
from stdprops.backends.helmholtz.messages import refusal
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.protocol import ScalarCall
from stdprops.engine.layout.in_stored import WORTH_TABLES
from stdprops.fluids.estimate import estimate_warnings


@dataclass(frozen=True)
class ReferencedModel:
    model: Model
    offsets: tuple[float, float]
    is_whole_answer: Callable[[Model, str], bool]
    """Whether the backend adds nothing to the model's output, not even a warning."""
    is_replaced: Callable[[Model, str], bool]
    """Whether it has another value."""

    def update(self, inputs: Inputs, solves_so_far: int = 1) -> Update:
        return self.model.plan(self.offsets, ["Hmolar"], *inputs, solves_so_far).update()

    def reader(self, output: str, others: Mapping[str, Reader]) -> Reader | None:
        if not self.is_whole_answer(self.model, output):
            return None
        return stored_reader(self.model, self.offsets, output, others)

    def scalar_call(self, output: str, inputs: Inputs) -> ScalarCall | None:
        if is_derived(self.model, output) or not self.is_whole_answer(self.model, output):
            return None
        return self.model.plan(self.offsets, [output], *inputs).scalar_call(extrapolate=True)

    def kernel_call(self, outputs: Sequence[str], inputs: Inputs) -> KernelCall | None:
        model = self.model
        for key in outputs:
            if key in keys.CONSTANT_NAMES or is_derived(model, key) or self.is_replaced(model, key):
                return None
        plan = model.plan(self.offsets, outputs, *inputs, WORTH_TABLES, with_glide_table=True)
        return KernelCall("solve_one", "solve_several", plan.silent_copy(), plan)

    def refusal(self, status: int, inputs: Inputs, first: float, second: float) -> Exception:
        given = dict(zip(inputs.pair, (first, second), strict=True))
        return refusal(self.model, self.offsets, status, given, inputs.phase, inputs.root)

    def standing_warnings(self) -> list[Warning]:
        return estimate_warnings(self.model.fluid)
