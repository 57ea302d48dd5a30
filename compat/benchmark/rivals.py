"""The fastest ways that other programs offer: CoolProp's reused state and tables, and teqp."""

from collections.abc import Callable
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

import CoolProp.CoolProp as CoolProp
import numpy as np

import stdprops
from compat.benchmark.report import print_row, verdict
from compat.benchmark.speed import Timing, best_in_turns, best_seconds
from compat.benchmark.states import shuffled_states
from compat.benchmark.work import Fluid
from compat.states import Array
from compat.teqp_models import residual_model
from stdprops.backends.helmholtz.plan import HOMOGENEOUS
from stdprops.backends.iso17584 import Iso17584Backend

FLUID = Fluid("R134a", "R134a")
STATES = 6000
# The pair, its inputs and the share of states in the dome.
UPDATES = {
    "T-D": ("DmassT_INPUTS", ("D", "T"), 0),
    "T-P": ("PT_INPUTS", ("P", "T"), 0),
    "T-Q": ("QT_INPUTS", ("Q", "T"), 1),
    "P-H": ("HmassP_INPUTS", ("H", "P"), 1 / 3),
}
# By T and D, Python's own calls take most of the time on both sides.
UPDATE_FLOORS = {"T-D": 1}
UPDATE_FLOOR = 4


def _updates(state: Any, pair: int, a: Array, b: Array) -> Callable[[], None]:
    inputs = list(zip(a.tolist(), b.tolist(), strict=True))

    def run() -> None:
        for first, second in inputs:
            state.update(pair, first, second)
            state.T(), state.p(), state.rhomass(), state.hmass(), state.smass()

    return run


def _temperatures(state: Any, h: Array, p: Array) -> Callable[[], list[float]]:
    inputs = list(zip(h.tolist(), p.tolist(), strict=True))
    update, pair, get = state.update, CoolProp.HmassP_INPUTS, state.T
    return lambda: [update(pair, first, second) or get() for first, second in inputs]


def print_reused_states(fluids: list[Fluid], repeats: int) -> bool:
    """`AbstractState.update` and five getters. Says whether every floor is met."""
    print()
    print_row("update and five getters, µs", "stdprops", "CoolProp", "ratio", "floor")
    passed = True
    for fluid in (fluid for fluid in fluids if not fluid.is_blend):
        for name, (pair, inputs, share_in_dome) in UPDATES.items():
            states = shuffled_states(fluid, fluid.states, share_in_dome)
            runs = []
            for library in (stdprops, CoolProp):
                given = (
                    library.PropsSI(key, "P", states["P"], "D", states["D"], fluid.name)
                    if key == "H"
                    else states[key]
                    for key in inputs
                )
                state = library.AbstractState("HEOS", fluid.name)
                runs.append(_updates(state, getattr(library, pair), *given))
            seconds = [each / len(states["P"]) for each in best_in_turns(runs, repeats)]
            ratio = seconds[1] / seconds[0]
            floor = UPDATE_FLOORS.get(name, UPDATE_FLOOR)
            acceptable, note = verdict(Timing(*seconds), floor)
            passed &= acceptable
            cells = (*(f"{1e6 * each:.2f}" for each in seconds), f"{ratio:.1f}x", f"{floor}x")
            print_row(f"{fluid.name:<10}{name}", *cells, note=note)
    return passed


def _print_path(title: str, build: float, run: Callable[[], Any], T: Array, repeats: int) -> None:
    errors = np.abs(np.ravel(run()) - T)
    seconds = best_seconds(run, repeats) / len(T)
    lost = np.count_nonzero(~np.isfinite(errors))
    cells = f"{1e6 * seconds:.2f}", f"{np.nanmax(errors):.0e}", f"{build:.2f}"
    print_row(title, *cells, note=f"fails {lost} states" if lost else "")


def _print_tables(backend: str, states: dict[str, Array], repeats: int) -> None:
    start = perf_counter()
    state = CoolProp.AbstractState(f"{backend}&HEOS", FLUID.name)
    state.update(CoolProp.HmassP_INPUTS, states["H"][0], states["P"][0])
    build = perf_counter() - start
    run = _temperatures(state, states["H"], states["P"])
    _print_path(f"CoolProp {backend}, update", build, run, states["T"], repeats)
    outputs = np.array([int(CoolProp.iT)], dtype=np.int32)
    values, status = np.empty((len(states["T"]), 1)), np.empty(len(states["T"]), dtype=np.int32)

    h_molar = states["H"] * state.molar_mass()

    def on_arrays() -> Array:
        state.fast_evaluate(CoolProp.HmolarP_INPUTS, h_molar, states["P"], outputs, values, status)
        return values

    _print_path(f"CoolProp {backend}, arrays", build, on_arrays, states["T"], repeats)


def print_best_paths(repeats: int) -> None:
    """Each side's error is against the temperature from which it made the state itself."""
    print()
    print_row(f"{FLUID.name} P-H by the fastest paths", "µs", "worst, K", "build, s")
    states = shuffled_states(FLUID, STATES, 1 / 3)
    T, p, Q = states["T"], states["P"], states["Q"]
    in_dome = Q >= 0
    T_ours, h = T.copy(), np.empty_like(T)
    h[~in_dome] = stdprops.PropsSI("H", "T", T[~in_dome], "P", p[~in_dome], FLUID.name)
    T_ours[in_dome], h[in_dome] = stdprops.PropsSI(
        ["T", "H"], "P", p[in_dome], "Q", Q[in_dome], FLUID.name
    ).T
    start = perf_counter()
    Iso17584Backend().helmholtz_model(FLUID.name).packed_for(["P", "Hmass"])
    build = perf_counter() - start
    ours = ("T", "P", p, "H", h, FLUID.name)
    _print_path("stdprops PropsSI", build, lambda: stdprops.PropsSI(*ours), T_ours, repeats)
    exact = CoolProp.AbstractState("HEOS", FLUID.name)
    run = _temperatures(exact, states["H"], p)
    _print_path("CoolProp HEOS, update", 0.0, run, T, repeats)
    with TemporaryDirectory() as folder:
        for key in (
            CoolProp.ALTERNATIVE_TABLES_DIRECTORY,
            CoolProp.ALTERNATIVE_SVDTABLES_DIRECTORY,
        ):
            CoolProp.set_config_string(key, f"{folder}/")
        for backend in ("BICUBIC", "SVDSBTL"):
            _print_tables(backend, states, repeats)


def print_bare_derivatives(repeats: int) -> None:
    """The residual energy and its five derivatives, at a temperature and density."""
    print()
    print_row(f"{FLUID.name} bare derivatives", "µs")
    states = shuffled_states(FLUID, STATES, 0)
    model = Iso17584Backend().helmholtz_model(FLUID.name)
    T, rho = states["T"], states["D"] / model.fluid.molar_mass
    # Asking for the pressure computes them all once, and the ideal part besides.
    plan = model.plan((0.0, 0.0), ["P"], ["T", "Dmolar"], HOMOGENEOUS)
    one = plan.scalar_call()
    pairs, x = list(zip(T.tolist(), rho.tolist(), strict=True)), np.ones(1)
    derivatives = residual_model(FLUID.name).get_deriv_mat2
    for title, run in (
        ("stdprops, arrays", lambda: plan.run(T, rho)),
        ("stdprops, one call a state", lambda: [one(a, b) for a, b in pairs]),
        ("teqp, one call a state", lambda: [derivatives(a, b, x) for a, b in pairs]),
    ):
        print_row(title, f"{1e6 * best_seconds(run, repeats) / len(T):.2f}")
