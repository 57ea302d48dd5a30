"""A request as the kernels take it, and running it on arrays."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from stdprops import keys
from stdprops.backends.batches import CHUNK, run_batches
from stdprops.backends.compiled import Reader, Update, with_plan
from stdprops.backends.protocol import FloatArray, ScalarCall, StatusArray
from stdprops.engine import codes
from stdprops.engine.kernels import kernels
from stdprops.engine.layout import in_fluid, in_output, in_plan
from stdprops.engine.prepare.packing import aligned_copy
from stdprops.errors import InputError, UnsupportedError, unknown_name
from stdprops.fluids.definition import Fluid
from stdprops.fluids.designation import among

SCANNING_CHUNK = 256  # states that need a scan come in smaller batches

_PER_AMOUNT = {
    "H": codes.ENTHALPY,
    "S": codes.ENTROPY,
    "U": codes.ENERGY,
    "G": codes.GIBBS,
    "Helmholtz": codes.HELMHOLTZ,
    "Cp": codes.CP,
    "Cv": codes.CV,
    "Cp0": codes.IDEAL_CP,
}
# A key's code, and the power of the molar mass that turns the kernel's value into the key's.
QUANTITIES: dict[str, tuple[int, float]] = {
    "T": (codes.TEMPERATURE, 0),
    "P": (codes.PRESSURE, 0),
    "Dmolar": (codes.DENSITY, 0),
    "Dmass": (codes.DENSITY, 1),
    "Q": (codes.QUALITY, 0),
    "Qmass": (codes.MASS_QUALITY, 0),
    **{f"{stem}molar": (code, 0) for stem, code in _PER_AMOUNT.items()},
    **{f"{stem}mass": (code, -1) for stem, code in _PER_AMOUNT.items()},
    "Hmolar_idealgas": (codes.IDEAL_ENTHALPY, 0),
    "Hmass_idealgas": (codes.IDEAL_ENTHALPY, -1),
    "Smolar_idealgas": (codes.IDEAL_ENTROPY, 0),
    "Smass_idealgas": (codes.IDEAL_ENTROPY, -1),
    "speed_of_sound": (codes.SOUND_SPEED, -0.5),
    "Z": (codes.COMPRESSIBILITY_FACTOR, 0),
    "isothermal_compressibility": (codes.COMPRESSIBILITY, 0),
    "isobaric_expansion_coefficient": (codes.EXPANSIVITY, 0),
    "Phase": (codes.PHASE, 0),
    "PIP": (codes.PHASE_IDENTIFICATION, 0),
    "superheat": (codes.SUPERHEAT, 0),
    "subcooling": (codes.SUBCOOLING, 0),
    "T_dew": (codes.DEW_POINT, 0),
    "T_bubble": (codes.BUBBLE_POINT, 0),
    "glide": (codes.GLIDE, 0),
    "latent_heat": (codes.LATENT_HEAT, -1),
    "viscosity": (codes.VISCOSITY, 0),
    "conductivity": (codes.CONDUCTIVITY, 0),
    "Prandtl": (codes.PRANDTL, 0),
    "surface_tension": (codes.SURFACE_TENSION, 0),
}
# phi_r and its derivatives by ln tau (t) and ln delta (d), from which rarer outputs are made.
RESIDUAL_FIELDS = ("phi", "phi_t", "phi_d", "phi_tt", "phi_td", "phi_dd")
THIRD_FIELDS = ("phi_ttt", "phi_ttd", "phi_tdd", "phi_ddd")
# The derivative of the ideal gas's cv/R by ln T.
IDEAL_CV_SLOPE = "ideal_cv_slope"
# The phase that gives the bare equation at a temperature and density, stable or not.
HOMOGENEOUS = "homogeneous"
# An output that is 1 beyond the melting or the sublimation line.
IS_SOLID = "is_solid"

_DOUBT_FLAGS = {key: codes.doubt_flag(QUANTITIES[key][0]) for key in keys.TRANSPORT}
_DIFFERENTIABLE = {*range(codes.ENERGY + 1), codes.GIBBS, codes.HELMHOLTZ}
_RESPONSES = {codes.CV, codes.CP, codes.SOUND_SPEED}
_QUALITIES = {codes.QUALITY, codes.MASS_QUALITY}
# These take the places of components, as in "fugacity 0" or "potential_slope 0 1".
_OF_COMPONENTS = {
    "fugacity": codes.FUGACITY,
    "chemical_potential": codes.CHEMICAL_POTENTIAL,
    "potential_slope": codes.POTENTIAL_SLOPE,
}
_SIDES = {None: codes.NOT_IMPOSED, "liquid": codes.LIQUID, "vapour": codes.GAS}
_PHASES = {name: code for code, name in enumerate(keys.PHASES)} | {
    None: codes.NOT_IMPOSED,
    HOMOGENEOUS: codes.HOMOGENEOUS,
}
_ROOTS = {root: code for code, root in enumerate((None, *keys.ROOTS))}
_ROOTS |= dict(
    zip(keys.TEMPERATURE_ROOTS, (codes.LOWEST_PRESSURE, codes.HIGHEST_PRESSURE), strict=True)
)


def _kinds(text: str, parts: Sequence[str], allowed: set[int]) -> list[int]:
    """Of the quantity, and then of each pair of what varies and what is held."""
    kinds = [QUANTITIES[part][0] if part in QUANTITIES else -1 for part in parts]
    if not allowed.issuperset(kinds):
        raise UnsupportedError(f"the kernels give no {text}")
    if any(by == held for by, held in zip(kinds[1::2], kinds[2::2], strict=True)):
        raise InputError(f"{text} holds constant the quantity that it varies")
    return kinds


def _derivative(fluid: Fluid, text: str, parts: Sequence[str]) -> tuple[int, float, list[int]]:
    """The code, the power of the molar mass, and the arguments."""
    if parts[2] == "sigma" or text.startswith(keys.TWO_PHASE):
        parts = [*parts[:2], "Q" if parts[2] == "sigma" else parts[2]]
        # A pseudo-pure fluid's phases are not in equilibrium.
        allowed = set() if fluid.bubble_and_dew else _DIFFERENTIABLE | _QUALITIES
        code, kinds = codes.SPLIT_DERIVATIVE, _kinds(text, parts, allowed)
        if fluid.pure and all(map(codes.is_T_or_p, kinds[1:])):
            raise InputError(f"{text}: in two phases of a pure fluid, T and P fix each other")
    elif inner := keys.split_derivative(parts[0]):
        parts = [*inner, *parts[1:]]
        code, kinds = codes.SECOND_DERIVATIVE, _kinds(text, parts, _DIFFERENTIABLE)
    else:
        kinds = _kinds(text, parts, _DIFFERENTIABLE | _RESPONSES)
        code = codes.DERIVATIVE if _RESPONSES.isdisjoint(kinds) else codes.RESPONSE_DERIVATIVE
    return code, QUANTITIES[parts[0]][1] - sum(QUANTITIES[by][1] for by in parts[1::2]), kinds


def output_entry(fluid: Fluid, output: str) -> list[float]:
    side, key = keys.split_side(output)
    power: float = 0
    arguments: list[int] = []
    name, *places = key.split(" ")
    if key in QUANTITIES:
        code, power = QUANTITIES[key]
    elif key == keys.TWO_PHASE_SOUND and not fluid.bubble_and_dew:
        code, power = codes.SPLIT_SOUND_SPEED, -0.5
        arguments = [codes.PRESSURE, codes.DENSITY, codes.ENTROPY]
    elif key == IS_SOLID:
        code = codes.IS_SOLID
    elif key in RESIDUAL_FIELDS:
        code, arguments = codes.RESIDUAL, [RESIDUAL_FIELDS.index(key)]
    elif key in THIRD_FIELDS:
        code, arguments = codes.THIRD_RESIDUAL, [THIRD_FIELDS.index(key)]
    elif key == IDEAL_CV_SLOPE:
        code = codes.IDEAL_CV_SLOPE
    elif key == "fundamental_derivative_of_gas_dynamics":
        code = codes.FUNDAMENTAL_DERIVATIVE
        arguments = [codes.SOUND_SPEED, codes.DENSITY, codes.ENTROPY]
    elif name in _OF_COMPONENTS and {*places} <= {*map(str, range(len(fluid.components)))}:
        code, arguments = _OF_COMPONENTS[name], [*map(int, places)]
    elif parts := keys.split_derivative(key):
        code, power, arguments = _derivative(fluid, key, parts)
    elif side and (component := keys.fraction_component(key)):
        names = [each.name for each in fluid.components]
        if (own := among(component, names)) is None:
            raise unknown_name(f"component of {fluid.name}", component, names)
        code, arguments = codes.MOLE_FRACTION, [names.index(own)]
    else:
        raise UnsupportedError(f"the equation of state of {fluid.name} gives no {output}")
    # These read the equation at the composition of the whole.
    of_whole = codes.needs_third_derivatives(code) or codes.is_of_component(code)
    of_whole |= code in (codes.IDEAL_CV_SLOPE, codes.SPLIT_DERIVATIVE)
    has_no_side = codes.is_of_saturation(code) or key.startswith(keys.TWO_PHASE)
    if side and (has_no_side or (of_whole and len(fluid.components) > 1)):
        raise UnsupportedError(f"the equation of state of {fluid.name} gives no {output}")
    entry = [code, fluid.molar_mass**power, _SIDES[side], power, *arguments]
    return entry + [0.0] * (in_output.SIZE - len(entry))


@cache
def input_kinds(*inputs: str) -> tuple[int, int]:
    names = [key.name for key in keys.INPUTS]
    for key in inputs:
        if key not in names:
            raise unknown_name("input", key, names)
    if len(inputs) != 2:
        raise InputError(
            f"a state takes two different inputs, not {' and '.join(inputs) or 'none'}"
        )
    kinds = [QUANTITIES[key][0] for key in inputs]
    if codes.solver_of(*sorted(kinds)) == codes.NO_SOLVER:
        raise UnsupportedError(
            f"{inputs[0]} and {inputs[1]} are no input pair; the nearest is "
            f"{'T' if kinds[0] == codes.PRESSURE else 'P'} and {inputs[0]}"
        )
    return kinds[0], kinds[1]


def _solver(*inputs: str) -> int:
    return codes.solver_of(*sorted(input_kinds(*inputs)))


@cache
def needs_scan(*inputs: str) -> bool:
    """Whether a pair may have several answers, which a whole line is searched for."""
    return _solver(*inputs) in (codes.ISOTHERM_SCAN, codes.QUALITY_SCAN)


class Compositions(NamedTuple):
    mole_fractions: FloatArray
    """A row for each state, which sums to one."""
    offsets: Sequence[tuple[float, float]] = ()
    """What the reference state adds to the molar enthalpy and entropy of each component."""


class Run(NamedTuple):
    values: FloatArray
    """A row for each output."""
    status: StatusArray
    doubtful: list[str]
    """The transport properties of which some value comes from a continued correlation."""


class Plan:
    """Some outputs of one fluid from one input pair. It never changes, so threads may share it."""

    def __init__(
        self,
        fluid: Fluid,
        packed: FloatArray,
        offsets: tuple[float, float],
        outputs: Sequence[str],
        inputs: Sequence[str],
        phase: str | None = None,
        root: str | None = None,
    ) -> None:
        kinds = input_kinds(*inputs)
        if phase not in _PHASES:
            raise unknown_name("phase", str(phase), keys.PHASES)
        if root not in _ROOTS:
            raise unknown_name("root", str(root), keys.ROOTS)
        if root in keys.TEMPERATURE_ROOTS and codes.TEMPERATURE in kinds:
            raise InputError(f"T is given, so {root} cannot choose; choose by pressure")
        header = [0.0] * in_plan.HEADER
        header[in_plan.FLUID_ADDRESS] = packed.ctypes.data
        header[in_plan.SWAPPED] = kinds[0] > kinds[1]
        for place, (kind, power) in enumerate(sorted(QUANTITIES[key] for key in inputs)):
            header[in_plan.FIRST_KIND + place] = kind
            header[in_plan.FIRST_SCALE + place] = fluid.molar_mass**-power
            header[in_plan.INPUT_MASS_POWERS + place] = power
        header[in_plan.IMPOSED_PHASE], header[in_plan.ROOT] = _PHASES[phase], _ROOTS[root]
        if root is None and fluid.has_default_root and _solver(*inputs) == codes.ISOTHERM_SCAN:
            header[in_plan.ROOT] = codes.DEFAULT_ROOT
        header[in_plan.ENTHALPY_OFFSET], header[in_plan.ENTROPY_OFFSET] = offsets
        header[in_plan.OUTPUTS] = self._outputs = len(outputs)
        entries = [value for output in outputs for value in output_entry(fluid, output)]
        wanted = list(map(int, entries[in_output.CODE :: in_output.SIZE]))
        header[in_plan.CALORIC] = not all(
            codes.is_T_p_or_rho(each) or codes.is_transport(each) for each in (*kinds, *wanted)
        )
        if any(map(codes.is_transport, wanted)):
            from stdprops.backends.helmholtz.transport_records import record_of
            from stdprops.fluids.substance import viscosity_pairs

            with_tables = codes.SURFACE_TENSION in wanted and not fluid.pure
            self._records = [record_of(each, with_tables) for each in fluid.components]
            for i, record in enumerate(self._records):
                header[in_plan.TRANSPORT_RECORDS + i] = record.address
            pairs = viscosity_pairs(fluid.components)
            numbers = [len(pairs), *(each for pair in pairs for each in pair)]
            header[in_plan.VISCOSITY_PAIRS : in_plan.VISCOSITY_PAIRS + len(numbers)] = numbers
        self._array = np.array(header + entries, dtype=np.float64)
        self._chunk = (
            SCANNING_CHUNK if needs_scan(*inputs) or not packed[in_fluid.HAS_TABLES] else CHUNK
        )
        self._packed = packed  # kept alive for the address in the header
        self.address: int = self._array.ctypes.data

    def scalar_call(self, extrapolate: bool = False) -> ScalarCall:
        """NaN says that there is something to report, which may or may not include the range."""
        array = self._array.copy()
        array[in_plan.WORST_STATUS] = codes.EXTRAPOLATED if extrapolate else codes.OK
        assert self._outputs == 1, "the kernel has room for one output"
        return with_plan(kernels().solve_one, array, self)

    def silent_copy(self) -> FloatArray:
        """It gives every value that there is, with nothing to report. This plan must outlive it."""
        array = self._array.copy()
        array[in_plan.WORST_STATUS], array[in_plan.GIVES_DOUBTFUL] = codes.EXTRAPOLATED, True
        return array

    def update(self) -> Update:
        return with_plan(kernels().solve_stored, self._array, self)

    def reader(self) -> Reader:
        assert self._outputs == 1, "the kernel has room for one output"
        return with_plan(kernels().read_stored, self._array, self)

    def own_copy(self, fluid_address: int, offsets: Sequence[tuple[float, float]]) -> FloatArray:
        """For a copy of the fluid whose composition will change. `offsets` are its components'."""
        array = self._array.copy()
        array[in_plan.FLUID_ADDRESS] = fluid_address
        for i, (h, s) in enumerate(offsets):
            array[in_plan.COMPONENT_ENTHALPIES + i], array[in_plan.COMPONENT_ENTROPIES + i] = h, s
        return array

    def run(
        self, first: FloatArray, second: FloatArray, *, compositions: Compositions | None = None
    ) -> Run:
        def solve(batch: int, start: int) -> None:
            if compositions is None:
                kernels().solve_batch(self.address, batch)
                return
            assert not self._packed[in_fluid.HAS_TABLES], "tables hold for one composition"
            _kept_alive, address = aligned_copy(self._packed)
            plan = self.own_copy(address, compositions.offsets)
            x = np.ascontiguousarray(
                compositions.mole_fractions[start : start + self._chunk], float
            )
            kernels().solve_compositions(plan.ctypes.data, batch, x.ctypes.data)

        values, status, flags = run_batches(solve, (first, second), self._outputs, self._chunk)
        return Run(values, status, [key for key, flag in _DOUBT_FLAGS.items() if flags & flag])
