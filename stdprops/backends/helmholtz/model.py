"""One fluid, ready to be solved: its packed array, its constants and its own reference state."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from stdprops._support.caching import cached_property
from stdprops.backends.helmholtz.plan import HOMOGENEOUS, Plan, input_kinds, needs_scan
from stdprops.backends.protocol import FloatArray, Request
from stdprops.backends.reference import CONVENTIONS, Anchor, Composition, composition_of
from stdprops.engine.layout import in_curvature, in_fluid, in_stored
from stdprops.engine.prepare.envelope import pack_fluid
from stdprops.engine.prepare.glide_table import PAIRS_WITH_GLIDE_TABLE, glide_table
from stdprops.engine.prepare.initial_guess import PAIRS_WITH_GUESSES, with_initial_guesses
from stdprops.engine.prepare.packing import aligned_copy, pack_mixture, with_sections
from stdprops.errors import UndefinedPropertyError, UnsupportedError
from stdprops.fluids.definition import Fluid

CACHED_PLANS = 256
# Fitting a glide table costs about as much as solving this many states, times the square of the
# powers that the glide's curvature takes. That is 11,000 for R410A and 51,000 for R455A.
_SOLVES_PER_FIT = 300
_SAMPLE = 128  # states, which tell the share of an array that lies in the glide
# These need nothing of the two phases but their sums.
_OF_WHOLE = frozenset(
    {"T", "P", "Q", "Z", "Phase"}
    | {stem + basis for stem in "DHSUG" for basis in ("mass", "molar")}
)
_TRACED = frozenset(
    {
        in_fluid.T_CRITICAL,
        in_fluid.P_CRITICAL,
        in_fluid.RHO_CRITICAL,
        in_fluid.T_TOP,
        in_fluid.P_TOP,
        in_fluid.T_START,
    }
)


class Model:
    """A mixture string gets tables only for a request that repays them.

    The choice never depends on earlier calls, so the same call always gives the same digits.
    """

    def __init__(self, fluid: Fluid) -> None:
        self.fluid, self._is_named = fluid, "&" not in fluid.name
        self._last_offsets: tuple[Anchor, tuple[float, float]] | None = None
        self._plans: dict[object, Plan] = {}
        self._for_pair: dict[tuple[int, int], FloatArray] = {}
        self._for_most: dict[tuple[int, int], FloatArray] = {}
        self._glide_tables: dict[str, FloatArray] = {}
        self._first = self.packed if self._is_named else pack_mixture(fluid)[0]

    @cached_property
    def packed(self) -> FloatArray:
        """With the critical point, and with tables if the fluid can have them."""
        return pack_fluid(self.fluid, self._statuses if self._is_named else None)

    def _statuses(self, packed: FloatArray, inputs: dict[str, FloatArray]) -> FloatArray:
        plan = Plan(self.fluid, packed, (0.0, 0.0), ["Dmolar"], list(inputs))
        return plan.run(*inputs.values())[1].astype(float)

    @cached_property
    def composition(self) -> Composition:
        return composition_of(self.fluid)

    def __getitem__(self, slot: int) -> float:
        return float((self.packed if slot in _TRACED else self._first)[slot])

    def plan(
        self,
        offsets: tuple[float, float],
        outputs: Sequence[str],
        inputs: Sequence[str],
        phase: str | None = None,
        root: str | None = None,
        size: int = 1,
        with_glide_table: bool = False,
    ) -> Plan:
        """`size` is about how many states it will solve."""
        for_many, for_most = size >= in_stored.WORTH_TABLES, with_glide_table
        call = offsets, tuple(outputs), tuple(inputs), phase, root
        plan = self._plans.get((call, for_many, for_most))
        if plan is None:
            if len(self._plans) >= CACHED_PLANS:
                self._plans = {}
            wants_tables = for_many or self._is_named or root or needs_scan(*inputs)
            packed = self.packed_for(inputs) if wants_tables else self._first
            if for_most and root is None and _OF_WHOLE.issuperset(outputs):
                packed = self._with_glide_table(packed, inputs)
            plan = self._plans[call, for_many, for_most] = Plan(self.fluid, packed, *call)
        return plan

    def packed_for(self, inputs: Sequence[str]) -> FloatArray:
        """Named fluids get initial guesses, which a sweep of compositions would not repay."""
        first, second = sorted(input_kinds(*inputs))
        if (first, second) not in PAIRS_WITH_GUESSES or not (
            self._is_named and self.packed[in_fluid.HAS_TABLES]
        ):
            return self.packed
        if (first, second) not in self._for_pair:
            self._for_pair[first, second] = with_initial_guesses(
                self.packed, (first, second), self._to_fit
            )
        return self._for_pair[first, second]

    def _glide_key(self, inputs: Sequence[str]) -> str | None:
        first, second = sorted(input_kinds(*inputs))
        if self._is_named and len(self.fluid.components) > 1 and self.packed[in_fluid.HAS_TABLES]:
            return PAIRS_WITH_GLIDE_TABLE.get((first, second))
        return None

    def repays_glide_table(self, offsets: tuple[float, float], request: Request) -> bool:
        if request.size < in_stored.WORTH_TABLES or not self._glide_key(list(request.inputs)):
            return False
        powers = self.packed[int(self.packed[in_fluid.CURVATURE]) + in_curvature.POWERS]
        if request.size < (worth := _SOLVES_PER_FIT * powers**2):
            return False
        # A regular stride could keep to one column of a grid.
        sample = np.random.default_rng(0).integers(request.size, size=_SAMPLE)
        plan = self.plan(offsets, ["Q"], list(request.inputs), request.phase)
        Q = plan.run(*(values[sample] for values in request.inputs.values())).values[0]
        return bool(np.mean((Q > 0.0) & (Q < 1.0)) * request.size >= worth)

    def _with_glide_table(self, packed: FloatArray, inputs: Sequence[str]) -> FloatArray:
        first, second = sorted(input_kinds(*inputs))
        if not (key := self._glide_key(inputs)):
            return packed
        if key not in self._glide_tables:
            self._glide_tables[key] = glide_table(self.packed, key, self._to_fit)
        if (first, second) not in self._for_most:
            sections = {in_fluid.GLIDE_TABLE: self._glide_tables[key]}
            self._for_most[first, second] = with_sections(packed, sections)
        return self._for_most[first, second]

    def _to_fit(
        self, packed: FloatArray, outputs: list[str], inputs: dict[str, FloatArray]
    ) -> FloatArray:
        """Within the tables. A state below them would be slow to solve, and is not fitted."""
        if packed[in_fluid.T_LIQUID] != packed[in_fluid.T_FLOOR]:
            packed = aligned_copy(packed)[0]
            packed[in_fluid.T_LIQUID] = packed[in_fluid.T_FLOOR]
        plan = Plan(self.fluid, packed, (0.0, 0.0), outputs, list(inputs))
        return plan.run(*inputs.values())[0]

    def value(self, output: str, phase: str | None = None, **inputs: float) -> float:
        """One value on the equation's own reference state, or NaN."""
        return self.plan((0.0, 0.0), [output], list(inputs), phase).scalar_call(extrapolate=True)(
            *inputs.values()
        )

    def offsets(self, anchor: Anchor | None) -> tuple[float, float]:
        """What must be added to the molar enthalpy and entropy. NaN if the anchor is no state."""
        if anchor is None:
            return self.default_offsets
        last = self._last_offsets
        if last is None or last[0] != anchor:
            plan = self.plan((0.0, 0.0), ["Hmolar", "Smolar"], [key for key, _ in anchor.inputs])
            h, s = plan.run(*(np.array([value]) for _, value in anchor.inputs))[0][:, 0].tolist()
            scale = self.fluid.molar_mass if anchor.by_mass else 1.0
            last = self._last_offsets = anchor, (anchor.h * scale - h, anchor.s * scale - s)
        return last[1]

    @cached_property
    def default_offsets(self) -> tuple[float, float]:
        fluid = self.fluid
        if fluid.reference is not None:
            f3, f4 = fluid.reference
            return fluid.gas_constant * f4, -fluid.gas_constant * f3
        offsets = self.offsets(CONVENTIONS["IIR"])
        # A mixture with no liquid at 0 degC keeps its components' reference states.
        return (0.0, 0.0) if math.isnan(offsets[0]) else offsets

    def has_constant(self, key: str) -> bool:
        return key in self.fluid.constants or (
            key in _CONSTANTS and not math.isnan(_CONSTANTS[key](self))
        )

    def constant(self, key: str) -> float:
        if key in self.fluid.constants:
            return self.fluid.constants[key]
        if key not in _CONSTANTS:
            raise UnsupportedError(f"the equation of state of {self.fluid.name} gives no {key}")
        if key.endswith("_critical") and math.isnan(self[in_fluid.T_CRITICAL]):
            raise UndefinedPropertyError(f"no critical point of {self.fluid.name} is found")
        value = _CONSTANTS[key](self)
        if math.isnan(value):
            raise UndefinedPropertyError(f"the {key} of {self.fluid.name} lies outside its range")
        return value


def _bubble_pressure(model: Model, T: float) -> float:
    return model.value("P", T=T, Q=0.0)


def _acentric_factor(model: Model) -> float:
    # A blend's is at the dew point, as CoolProp's is.
    p = model.value("P", T=0.7 * model[in_fluid.T_CRITICAL], Q=1.0)
    return -1.0 - math.log10(p / model[in_fluid.P_CRITICAL])


_CONSTANTS: dict[str, Callable[[Model], float]] = {
    "gas_constant": lambda m: m[in_fluid.GAS_CONSTANT],
    "molar_mass": lambda m: m[in_fluid.MOLAR_MASS],
    "acentric": _acentric_factor,
    "T_reducing": lambda m: m[in_fluid.T_REDUCING],
    "rhomolar_reducing": lambda m: 1.0 / m[in_fluid.V_REDUCING],
    "rhomass_reducing": lambda m: m[in_fluid.MOLAR_MASS] / m[in_fluid.V_REDUCING],
    "p_reducing": lambda m: m.value(
        "P", HOMOGENEOUS, T=m[in_fluid.T_REDUCING], Dmolar=1.0 / m[in_fluid.V_REDUCING]
    ),
    "T_critical": lambda m: m[in_fluid.T_CRITICAL],
    "p_critical": lambda m: m[in_fluid.P_CRITICAL],
    "rhomolar_critical": lambda m: m[in_fluid.RHO_CRITICAL],
    "rhomass_critical": lambda m: m[in_fluid.MOLAR_MASS] * m.constant("rhomolar_critical"),
    "T_triple": lambda m: m.fluid.solid.T_triple or m[in_fluid.T_MIN],
    "p_triple": lambda m: _bubble_pressure(m, m.constant("T_triple")),
    "T_min": lambda m: m[in_fluid.T_MIN],
    "T_max": lambda m: m[in_fluid.T_MAX],
    "P_min": lambda m: _bubble_pressure(m, m[in_fluid.T_MIN]),
    "P_max": lambda m: m[in_fluid.P_MAX],
}
