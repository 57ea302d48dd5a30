"""One fluid as CoolProp has it and as we do: the gap between their zeros, and the tolerances."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from stdprops import keys
from stdprops.api.call import Call
from stdprops.api.handover import PSEUDO_PURE
from stdprops.api.lowlevel.lookups import fluid_of
from stdprops.api.working_fluid import WorkingFluid
from stdprops.backends import reference
from stdprops.backends.capabilities import EquationBackend, LiquidBackend, offers
from stdprops.backends.coolprop import real_coolprop
from stdprops.backends.protocol import Evaluation, FloatArray
from stdprops.conformance.clauses.annex_a2 import tolerance
from stdprops.fluids.composition import mixture_name
from stdprops.psychrometrics.air_keys import FLUID, air_key
from stdprops.psychrometrics.plan import air_plan, source_of

# Annex A.2 has the first two, and has none for transport.
OF_DENSITY, OF_RESPONSES, OF_TRANSPORT = 0.002, 0.01, 0.05
_LIKE_DENSITY = {"P", "Dmass", "Dmolar", "Z", "W", "RH", "psi_w", "P_w", "Vda", "Vha"}
# In K, and as a quality. `judging` adds what the tolerances of the inputs make of them.
_ABSOLUTE = dict.fromkeys(("T", "Twb", "Tdp"), 0.01) | dict.fromkeys(("Q", "Qmass"), 0.002)
# In J/kg and J/(kg K), where no latent heat sets them: about those of a refrigerant.
_CALORIC = {"H": 500.0, "U": 500.0, "S": 2.0}
_THIN_GAS = 1e-3  # mol/m3


def is_caloric(key: str) -> bool:
    return key[0] in "HUS" and key[1:] in ("mass", "molar", "da", "ha")


class Pairing:
    """Our side of it. Keys and values are as the program has them, on CoolProp's zeros."""

    name = FLUID
    is_equation = False

    def __init__(self) -> None:
        self.offsets: dict[str, float] = {}
        """CoolProp's h, u and s less ours."""
        self._caloric = dict(_CALORIC)
        self._molar_mass = 1.0

    def key(self, text: str) -> str:
        return air_key(text)

    def _evaluate(
        self, outputs: Sequence[str], inputs: Mapping[str, FloatArray], phase: str | None
    ) -> Evaluation:
        found = air_plan(tuple(outputs), tuple(inputs), False).evaluate(list(inputs.values()))
        sources = {key: source_of(key) for key in outputs}
        return Evaluation(found.values, found.status, sources, found.explain)

    def evaluate(
        self, outputs: Sequence[str], inputs: Mapping[str, FloatArray], phase: str | None
    ) -> Evaluation:
        own = {key: row - self.offsets.get(key, 0.0) for key, row in inputs.items()}
        found = self._evaluate(list(dict.fromkeys(outputs)), own, phase)
        values = {key: row + self.offsets.get(key, 0.0) for key, row in found.values.items()}
        return Evaluation(values, found.status, found.sources, found.explain)

    def can_judge(self, key: str) -> bool:
        """Not so what rests on a zero, or on the form of an equation, and has no tolerance."""
        is_plain = key in (*_LIKE_DENSITY, *_ABSOLUTE, *keys.TRANSPORT, "Phase") or is_caloric(key)
        if parts := keys.split_derivative(key):
            return not any(part.startswith(("G", "Helmholtz", "d(")) for part in parts)
        return is_plain or key.lower().startswith(("cp", "cv", "speed", "iso"))

    def tolerance(self, key: str, values: Any) -> Any:
        if is_caloric(key):
            return (
                self._caloric[key[0]] * (self._molar_mass if "molar" in key else 1.0) + 0 * values
            )
        if key in _ABSOLUTE:
            return _ABSOLUTE[key] + 0 * values
        share = (
            OF_DENSITY
            if key in _LIKE_DENSITY
            else OF_TRANSPORT
            if key in keys.TRANSPORT
            else OF_RESPONSES
        )
        return share * np.abs(values) + 1e-30


class FluidPairing(Pairing):
    def __init__(
        self, backend: str, names: str, fractions: tuple[float, ...], working: WorkingFluid
    ) -> None:
        """The fractions are molar, or a liquid's own."""
        super().__init__()
        self.backend, self.name, self.fractions, self.working = backend, names, fractions, working
        self.is_equation = offers(working.route.backend, EquationBackend)
        # A pseudo-pure fit has one composition, so its quality is also by mass.
        self._is_fit = working.route.fluid in PSEUDO_PURE and "." not in names
        with suppress(ValueError, RuntimeError):
            self._find_offsets()
        if self.is_equation:
            self._molar_mass = working.constant("molar_mass")
            self._find_tolerances()

    def coolprop_state(self, backend: str | None = None) -> Any:
        state = real_coolprop().AbstractState(backend or self.backend, self.name)
        if self.fractions and self.is_equation:
            state.set_mole_fractions(list(self.fractions))
        elif self.fractions:
            by_volume = state.using_volu_fractions()
            (state.set_volu_fractions if by_volume else state.set_mass_fractions)(
                list(self.fractions)
            )
        return state

    def _find_offsets(self) -> None:
        coolprop, constant = real_coolprop(), self.working.constant
        state = self.coolprop_state("HEOS" if self.is_equation else None)
        if self.is_equation:
            given = {"Dmolar": _THIN_GAS, "T": max(0.8 * constant("T_reducing"), constant("T_min"))}
            state.specify_phase(coolprop.iphase_gas)
            state.update(coolprop.DmolarT_INPUTS, *given.values())
        else:
            given = {"P": 1e7, "T": constant("T_max")}
            state.update(coolprop.PT_INPUTS, *given.values())
        wanted = [
            stem + basis for stem in "HUS" for basis in ("mass", "molar")[: 1 + self.is_equation]
        ]
        inputs = {key: np.array([value]) for key, value in given.items()}
        ours = self._evaluate(wanted, inputs, "gas" if self.is_equation else None).values
        self.offsets = {key: getattr(state, key.lower())() - float(ours[key][0]) for key in wanted}

    def _find_tolerances(self) -> None:
        """Those of Table A.1, or by its rule, which would be slow for each of many mixtures."""
        if "&" not in (fluid := self.working.route.fluid):
            with suppress(ValueError):
                self._caloric = {
                    k: float(tolerance(fluid, f"{k}mass", np.zeros(()))) for k in "HUS"
                }

    def key(self, text: str) -> str:
        return keys.output_key(text.partition("|")[0] if text[:2] != "d(" else text)

    def _evaluate(
        self, outputs: Sequence[str], inputs: Mapping[str, FloatArray], phase: str | None
    ) -> Evaluation:
        def own(key: str) -> str:
            return "Qmass" if key == "Q" and self._is_fit else key

        call = Call(self.working.route, tuple(map(own, outputs)), tuple(map(own, inputs)), phase)
        with reference.pinned(self.working.settings):
            found = call.evaluate({own(key): row for key, row in inputs.items()})
        values = {key: found.values[own(key)] for key in outputs}
        sources = {key: found.sources.get(own(key), "") for key in outputs}
        return Evaluation(values, found.status, sources, found.explain)


def pairing_of(backend: str, names: str, fractions: tuple[float, ...]) -> FluidPairing | None:
    """None for a backend or a fluid of which we have no model of our own."""
    backend, text = "HEOS" if backend in ("?", "") else backend, names
    if fractions:
        text = mixture_name(names.split("&"), fractions)
    with suppress(ValueError):
        working = fluid_of(backend, text)
        if working and any(
            offers(working.route.backend, each) for each in (EquationBackend, LiquidBackend)
        ):
            return FluidPairing(backend, names, fractions, working)
    return None
