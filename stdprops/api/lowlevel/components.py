"""The methods of `AbstractState` that concern a fluid's components."""

import math
from functools import lru_cache
from operator import index as whole_number

from stdprops.api.lowlevel.constants import key_of
from stdprops.api.lowlevel.mixture_state import MixtureState, equation_of
from stdprops.api.lowlevel.stored import SLOTS
from stdprops.api.routing import recomposed
from stdprops.api.working_fluid import on_route
from stdprops.backends.helmholtz.expansion import residual_energy_density
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.helmholtz.taylor import variables
from stdprops.errors import InputError, StateError, UndefinedPropertyError
from stdprops.fluids.composition import with_equal_fractions
from stdprops.fluids.definition import Fluid, PureFluid


@lru_cache(maxsize=32)
def _alone(component: PureFluid) -> Model:
    return Model(Fluid.of_pure(component))


class Components(MixtureState):
    """A named blend counts as one fluid, whose values are those of the whole."""

    def _place(self, index: int) -> tuple[str, int]:
        """The name of a component, and how many there are."""
        names = self._names()
        if not 0 <= whole_number(index) < len(names):
            raise InputError(f"the components are numbered from 0 to {len(names) - 1}, not {index}")
        return names[index], len(names)

    def _present(self, output: str) -> dict[str, tuple[float, float]]:
        """By name, the mole fraction and the output of each component that is present."""
        self._given()
        fluid, readers = self._model().fluid, self._own().readers
        return {
            each.name: (fluid.mole_fractions[i], readers[f"{output} {i}"](self._address))
            for i, each in enumerate(fluid.components)
        }

    def _with_absent(self) -> Fluid:
        equal = recomposed(self.route, with_equal_fractions("&".join(self._names())))
        return equation_of(on_route(equal, self.settings)).model.fluid

    def fugacity(self, i: int) -> float:
        (name, count), present = self._place(i), self._present("fugacity")
        if count == 1:
            return math.prod((f / x) ** x for x, f in present.values())
        return present[name][1] if name in present else 0.0

    def chemical_potential(self, i: int) -> float:
        (name, count), present = self._place(i), self._present("chemical_potential")
        if count == 1:
            return sum(x * potential for x, potential in present.values())
        return present[name][1] if name in present else -math.inf

    def fugacity_coefficient(self, i: int) -> float:
        (name, count), present = self._place(i), self._present("fugacity")
        T, p, Q, rho = (self.values[SLOTS[key]] for key in ("T", "P", "Q", "Dmolar"))
        if 0.0 < Q < 1.0:
            raise UndefinedPropertyError("each of two phases has its own fugacity coefficient")
        if count == 1:
            return float(self.fugacity(0) / p)
        if name in present:
            return float(present[name][1] / (present[name][0] * p))
        # At infinite dilution.
        fluid = self._with_absent()
        names = [each.name for each in fluid.components]
        c = variables([rho * present[each][0] if each in present else 0.0 for each in names], 1)
        potential = residual_energy_density(fluid, T, c).derivative(names.index(name))
        return math.exp(potential) / self.output("Z")

    def fugacities(self) -> list[float]:
        return [self.fugacity(i) for i in range(len(self._names()))]

    def fugacity_coefficients(self) -> list[float]:
        return [self.fugacity_coefficient(i) for i in range(len(self._names()))]

    def chemical_potentials(self) -> list[float]:
        return [self.chemical_potential(i) for i in range(len(self._names()))]

    def get_fluid_constant(self, i: int, parameter: int) -> float:
        name, count = self._place(i)
        if count == 1:
            return self._own().constant(key_of(parameter))
        (component,) = (each for each in self._with_absent().components if each.name == name)
        return _alone(component).constant(key_of(parameter))

    def excess(self, quantity: str, by_mass: bool) -> float:
        """Over the ideal solution of the components, each in its stable phase at this T and p."""
        self._given()
        fluid, offsets = self._model().fluid, equation_of(self._own()).offsets
        if len(self._names()) == 1 or len(fluid.components) == 1:
            return 0.0
        R, (T, p, _, rho, h, s) = fluid.gas_constant, self.values[:6]
        v, h, s = 1.0 / rho, h - offsets[0], s - offsets[1]
        for x, component in zip(fluid.mole_fractions, fluid.components, strict=True):
            own = [_alone(component).value(key, T=T, P=p) for key in ("Dmolar", "Hmolar", "Smolar")]
            if math.isnan(own[0]):
                raise StateError(f"pure {component.name} has no single phase at this T and P")
            # On the mixture's gas constant, so that ideal gases mix without any excess.
            share = x * R / component.gas_constant
            v, h, s = v - share / own[0], h - share * own[1], s - share * own[2]
            s += R * x * math.log(x)
        u = h - p * v
        molar = {"volume": v, "h": h, "s": s, "u": u, "gibbs": h - T * s, "helmholtz": u - T * s}
        return float(molar[quantity] / (fluid.molar_mass if by_mass else 1.0))
