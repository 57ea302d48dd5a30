"""Choosing among the states that fit two inputs, by CoolProp's ``PyGuessesStructure``."""

import math
from typing import Any

from stdprops import keys
from stdprops.api.lowlevel.mixture_state import MixtureState
from stdprops.api.lowlevel.stored import SLOTS
from stdprops.engine import codes

_POSITIVE = {
    "T": "T",
    "p": "P",
    "rhomolar": "Dmolar",
    "rhomolar_liq": "liquid.Dmolar",
    "rhomolar_vap": "vapour.Dmolar",
}
_SIGNED = {"hmolar": "Hmolar", "smolar": "Smolar"}


def _those_set(guesses: Any) -> dict[str, float]:
    """By key. CoolProp leaves a field infinite until it is set."""
    fields = {**_POSITIVE, **_SIGNED}
    values = {key: float(getattr(guesses, field, math.inf)) for field, key in fields.items()}
    return {
        key: value
        for key, value in values.items()
        if math.isfinite(value) and (value > 0.0 or key in _SIGNED.values())
    }


class Guessing(MixtureState):
    def _distance(self, guessed: dict[str, float]) -> float:
        """In logarithms, h/RT and s/R, so that no unit outweighs another."""
        values, R = self.values, self._model().fluid.gas_constant
        scales, gaps = {"Hmolar": R * values[SLOTS["T"]], "Smolar": R}, []
        for key, guess in guessed.items():
            value = values[SLOTS[key]]
            if key in scales:
                gaps.append((value - guess) / scales[key])
            else:
                # A single phase has no saturated densities, so its own stands in.
                gaps.append(math.log((value if value > 0.0 else values[SLOTS["Dmolar"]]) / guess))
        return math.hypot(*gaps)

    def update_with_guesses(self, pair: int, first: float, second: float, guesses: Any) -> None:
        """Like `update`, but of several states it takes the one nearest to the guesses."""
        guessed, inputs = _those_set(guesses), self._inputs_of(pair)
        status, choices = self._attempt(inputs, first, second), []
        if inputs.pair == ("P", "T") and inputs.phase is None and "Dmolar" in guessed:
            # As in CoolProp, the density picks the branch, even a metastable one.
            choices = [inputs._replace(phase=phase) for phase in (None, "liquid", "gas")]
        elif status in (codes.AMBIGUOUS, codes.SEVERAL) and guessed.keys() - set(inputs.pair):
            choices = [inputs._replace(root=root) for root in keys.ROOTS]
        distances = {
            choice: round(self._distance(guessed), 9)  # so that the first of equals is taken
            for choice in choices
            if codes.has_values(self._attempt(choice, first, second))
        }
        if choices:
            nearest = min(distances, key=distances.__getitem__, default=inputs)
            status = self._attempt(nearest, first, second)
        if status:
            self._report(status)
