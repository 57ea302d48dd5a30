"""A stored state of a brine or a heat-transfer liquid."""

from typing import Any, NoReturn

from stdprops.api.lowlevel.constants import key_of
from stdprops.api.lowlevel.coolprop_state import real_state
from stdprops.api.lowlevel.stored import StoredState
from stdprops.api.working_fluid import WorkingFluid, on_route
from stdprops.backends.capabilities import LiquidBackend, offers
from stdprops.errors import InputError, UnsupportedError

_BASES = {
    "set_mass_fractions": "mass",
    "set_volu_fractions": "volume",
    "set_mole_fractions": "mole",
}


class LiquidState(StoredState):
    def __init__(self, made_of: tuple[str, str], working: WorkingFluid) -> None:
        super().__init__(made_of, working)
        backend, fluid, _ = working.route
        assert offers(backend, LiquidBackend)
        self._liquid = liquid = backend.liquid_of(fluid)
        # As in CoolProp, a solution starts as plain water.
        if fluid == liquid.name and liquid.basis and liquid.holds(0.0):
            self._working = self._at(0.0)

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        raise UnsupportedError(
            f"{self._liquid.name} is modelled only as a liquid: it has no {name}"
        )

    def _at(self, x: float) -> WorkingFluid:
        return on_route(self.route._replace(fluid=self._liquid.at(x)), self.settings)

    def _at_fractions(self, setter: str, fractions: list[float]) -> WorkingFluid:
        if len(fractions) != 1 or not 0.0 <= fractions[0] <= 1.0:
            raise InputError(f"{self._liquid.name} takes one fraction from 0 to 1, such as [0.3]")
        return self._at(float(self._liquid.on_own_basis(fractions[0], _BASES[setter])))

    def name(self) -> str:
        return self._liquid.name

    def fluid_names(self) -> list[str]:
        return [self._liquid.name]

    def backend_name(self) -> str:
        return "IncompressibleBackend"

    def fluid_param_string(self, parameter: str) -> str:
        if parameter not in ("long_name", "name"):
            raise InputError(f"a liquid has a long_name, and no {parameter!r:.40}")
        return self._liquid.name

    def using_mole_fractions(self) -> bool:
        return False

    def using_mass_fractions(self) -> bool:
        return self._liquid.basis != "volume"

    def using_volu_fractions(self) -> bool:
        return self._liquid.basis == "volume"

    def has_melting_line(self) -> bool:
        return False

    def melting_line(self, parameter: int, given: int, value: float) -> float:
        if (key_of(parameter), key_of(given)) != ("T", "P"):
            raise InputError("the melting line of a liquid gives T from P")
        return self._own().constant("T_freeze")

    def get_reducing_state(self) -> Any:
        return self.twin().get_reducing_state()

    def twin(self) -> Any:
        return real_state("INCOMP", self._liquid.name)
