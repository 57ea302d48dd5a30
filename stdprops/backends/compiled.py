"""What `AbstractState` and `bind` need of a fluid: kernels that solve one state at a time."""

from collections.abc import Callable, Mapping, Sequence
from types import MethodType
from typing import Any, NamedTuple, Protocol

from stdprops.backends.protocol import FloatArray, ScalarCall

# What an `Update` finds at once, in the order of `engine.layout.in_stored`.
STORED = (
    *("T", "P", "Q", "Dmolar", "Hmolar", "Smolar", "Dmass", "Hmass", "Smass", "Phase"),
    *("liquid.Dmolar", "vapour.Dmolar"),
)

Update = Callable[[float, float, int], int]
"""Solves two inputs into the array of `engine.layout.in_stored` at an address. Gives a status."""
Reader = Callable[[int], float]
"""From the address of such an array to one output, or to NaN if there is anything to report."""


class Inputs(NamedTuple):
    """All that fixes a solve but its two numbers."""

    pair: tuple[str, ...]
    phase: str | None = None
    root: str | None = None


class KernelCall(NamedTuple):
    """A plan that reports nothing, and the names of the kernels for one output and for several."""

    one: str
    several: str
    plan: FloatArray
    kept_alive: object


class CompiledFluid(Protocol):
    """One fluid on one reference state. None leaves an output to the backend's `evaluate`."""

    def update(self, inputs: Inputs, solves_so_far: int = 1) -> Update: ...

    def reader(self, output: str, others: Mapping[str, Reader]) -> Reader | None: ...

    def scalar_call(self, output: str, inputs: Inputs) -> ScalarCall | None:
        """It gives a state beyond the range too, of which `update` has already warned."""

    def kernel_call(self, outputs: Sequence[str], inputs: Inputs) -> KernelCall | None: ...

    def refusal(self, status: int, inputs: Inputs, first: float, second: float) -> Exception: ...

    def standing_warnings(self) -> list[Warning]: ...


class _Address(int):
    kept_alive: object


def with_plan(kernel: Callable[..., Any], plan: FloatArray, owner: object) -> Callable[..., Any]:
    """The kernel as a method of the plan's address, which Python calls sooner than a `partial`."""
    address = _Address(plan.ctypes.data)
    address.kept_alive = plan, owner
    return MethodType(kernel, address)
