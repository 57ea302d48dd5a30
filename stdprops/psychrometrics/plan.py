"""Some outputs of humid air from three inputs, as the kernels take them."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from stdprops.api.compiled.bound import bound
from stdprops.backends.batches import run_batches
from stdprops.backends.compiled import KernelCall, with_plan
from stdprops.backends.helmholtz.plan import HOMOGENEOUS, Plan
from stdprops.backends.protocol import Evaluation, FloatArray
from stdprops.engine import codes
from stdprops.engine.kernels import kernels
from stdprops.engine.layout import in_air
from stdprops.psychrometrics import messages
from stdprops.psychrometrics.air_keys import FLUID, KEYS, SOURCE
from stdprops.psychrometrics.tables import model_of, tables

_TRANSPORT = ["viscosity", "conductivity"]
_TRANSPORT_SOURCE = "the library's air and steam, each at the dry bulb, mixed by Wilke's rule"


@cache
def _transport_plans() -> list[tuple[FloatArray, Plan]]:
    air = model_of("Air").plan((0.0, 0.0), _TRANSPORT, ["T", "P"])
    steam = model_of("Water").plan((0.0, 0.0), _TRANSPORT, ["T", "Dmolar"], HOMOGENEOUS)
    return [(each.silent_copy(), each) for each in (air, steam)]


def source_of(key: str) -> str:
    return _TRANSPORT_SOURCE if key in _TRANSPORT else SOURCE


class AirPlan:
    """Keys are canonical. If it `condenses`, water beyond saturation is fog."""

    def __init__(self, outputs: tuple[str, ...], inputs: tuple[str, ...], condenses: bool) -> None:
        self.outputs, self.inputs, self._condenses = outputs, inputs, condenses
        # Threads may each have made their own, so a plan keeps those that it points to.
        self._tables = tables()
        self._transport = [] if set(_TRANSPORT).isdisjoint(outputs) else _transport_plans()
        header = np.zeros(in_air.HEADER)
        header[in_air.TABLES], header[in_air.CONDENSES] = self._tables[1], condenses
        for slot, (array, _) in enumerate(self._transport, in_air.AIR_TRANSPORT):
            header[slot] = array.ctypes.data
        given = [(KEYS[k].quantity, KEYS[k].is_per_humid_air, i) for i, k in enumerate(inputs)]
        first, second, pressure = sorted(given)
        header[in_air.FIRST : in_air.OUTPUTS] = *first, *second
        header[in_air.PRESSURE_PLACE], header[in_air.OUTPUTS] = pressure[-1], len(outputs)
        entries = [(KEYS[key].quantity, KEYS[key].is_per_humid_air) for key in outputs]
        self._array = np.append(header, entries)

    def scalar_call(self) -> Callable[[float, float, float], float]:
        """NaN says that there is something to report."""
        return with_plan(kernels().air_one, self._array, self)

    def kernel_call(self) -> KernelCall:
        silent = self._array.copy()
        silent[in_air.WORST_STATUS] = codes.EXTRAPOLATED
        return KernelCall("air_one", "air_several", silent, self)

    def evaluate(self, given: Sequence[FloatArray]) -> Evaluation:
        address, solve = self._array.ctypes.data, kernels().air_batch
        rows, status, _ = run_batches(
            lambda batch, _: solve(address, batch), given, len(self.outputs)
        )

        def explain(index: int, output: str) -> Exception:
            inputs = {key: float(row[index]) for key, row in zip(self.inputs, given, strict=True)}
            return messages.explain(status[index], inputs, output, self._condenses)

        is_supersaturated = status.any() and (status == codes.EXTRAPOLATED).any()
        warnings = [messages.supersaturated()] if is_supersaturated else []
        values = dict(zip(self.outputs, rows, strict=True))
        return Evaluation(values, status, explain=explain, warnings=warnings)


air_plan = lru_cache(maxsize=256)(AirPlan)


class AirCall(NamedTuple):
    """For `bind`, whose values are those of `HAPropsSI`."""

    outputs: tuple[str, ...]
    inputs: tuple[str, ...]
    fluid: str = FLUID

    def evaluate(self, inputs: Mapping[str, FloatArray]) -> Evaluation:
        return air_plan(self.outputs, self.inputs, False).evaluate(list(inputs.values()))

    def kernel_call(self) -> KernelCall:
        return air_plan(self.outputs, self.inputs, False).kernel_call()

    def reduced(self, is_several: bool) -> tuple[Any, ...]:
        return bound, (self, is_several)
