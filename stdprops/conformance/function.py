"""A plain function with the signature of ``PropsSI``, seen as a backend."""

import math
import sys
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from stdprops.backends.protocol import Evaluation, Request, Status
from stdprops.conformance.printed import standard_fluids
from stdprops.errors import StateError, UnsupportedError

PropsFunction = Callable[[str, str, float, str, float, str], Any]

# The spellings that a hand-written function is most likely to know, the likelier first.
_SPELLINGS = {
    "Dmass": ("D", "Dmass"),
    "Umass": ("U", "Umass"),
    "Hmass": ("H", "Hmass"),
    "Smass": ("S", "Smass"),
    "Cvmass": ("O", "Cvmass", "CVMASS"),
    "Cpmass": ("C", "Cpmass", "CPMASS"),
    "speed_of_sound": ("A", "speed_of_sound"),
}
# How a function says no. Any other exception is a fault in it.
_REFUSALS = (ValueError, LookupError, NotImplementedError)


class FunctionBackend:
    """Calls the function with one state at a time, as not every function takes arrays."""

    def __init__(self, function: PropsFunction) -> None:
        self._function = function
        module = str(getattr(function, "__module__", None) or "")
        self.name = str(getattr(function, "__name__", type(function).__name__))
        self.description = f"a function of {module}" if module else "a function"
        self.version = str(getattr(sys.modules.get(module.partition(".")[0]), "__version__", ""))

    def fluids(self) -> Sequence[str]:
        return standard_fluids()

    def resolve(self, fluid: str) -> str | None:
        return fluid

    def evaluate(self, request: Request) -> Evaluation:
        (output,) = request.outputs
        causes = []
        for spelling in _SPELLINGS.get(output, (output,)):
            values, errors = self._values(spelling, request)
            if len(errors) < request.size:
                break
            causes.append(errors[0])
        else:
            # The function is given each state alone only after a fault, and then offers something.
            raise (UnsupportedError if request.size > 1 else StateError)(causes[0])
        status = np.full(request.size, Status.OK, np.int8)
        status[list(errors)] = Status.REFUSED
        return Evaluation(
            {output: np.array(values)}, status, explain=lambda index, _: StateError(errors[index])
        )

    def _values(self, output: str, request: Request) -> tuple[list[float], dict[int, str]]:
        (first_key, firsts), (second_key, seconds) = request.inputs.items()
        values, errors = [], {}
        for index, (first, second) in enumerate(zip(firsts, seconds, strict=True)):
            try:
                value = self._function(
                    output, first_key, float(first), second_key, float(second), request.fluid
                )
            except _REFUSALS as error:
                value, errors[index] = math.nan, f"{type(error).__name__}: {error}"
            if value is None:
                value, errors[index] = math.nan, "the function returned None"
            values.append(float(value))
        return values, errors
