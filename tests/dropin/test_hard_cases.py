"""What other people's programs do with CoolProp, under the drop-in."""

import copy
import json
import multiprocessing
import pickle
import re
import warnings
from functools import wraps
from pathlib import Path

import CoolProp
import CoolProp.CoolProp as CP
import numpy as np
import pytest

import stdprops
from stdprops import RangeWarning, StdpropsWarning, keys
from stdprops.api import handover
from stdprops.backends.coolprop import coolprop_name, real_coolprop
from tests.process import loaded_files, restore_files

REAL = real_coolprop()
R32, R125 = "75-10-5", "354-33-6"
DENSE = ("P", "T", 360.0, "Dmolar", 5000.0)
MIXTURE = "R32[0.4]&R125[0.6]"
BLENDS = ["R404A", "R407C", "R410A", "R507A"]
ISO = stdprops.plugins.get_backend("ISO17584")
PURE = [name for name in ISO.fluids() if len(ISO.components_of(name)) == 1]
MIXES = [f"{name}.mix" for name in ISO.fluids() if name not in PURE]


def replace():
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*took names")  # as other tests have
        stdprops.replace_coolprop()


def forked(test):
    """CoolProp cannot undo every change, and a fresh process takes seconds to load it."""

    @wraps(test)
    def run(**arguments):
        if "fork" not in multiprocessing.get_all_start_methods():
            pytest.skip("needs fork")
        REAL.PropsSI("M", "Water")
        child = multiprocessing.get_context("fork").Process(target=test, kwargs=arguments)
        child.start()
        child.join()
        assert child.exitcode == 0

    return run


def is_ours(fluid):
    return CP.PropsSI(*DENSE, fluid) == stdprops.PropsSI(*DENSE, f"ISO17584::{fluid}")


@pytest.mark.parametrize("fluid", [*PURE, "Acetone", *BLENDS, *MIXES, MIXTURE])
def test_every_constant_of_coolprop_has_a_value(fluid):
    state = stdprops.AbstractState("HEOS", fluid)
    is_mixture = fluid.endswith((".mix", "]"))
    for key in keys.CONSTANT_NAMES:
        try:
            # CoolProp's search for a mixture's critical point takes seconds.
            if not (is_mixture and "critical" in key):
                REAL.PropsSI(key, coolprop_name(fluid))
        except ValueError:
            continue
        if key in ("FH", "HH", "PH") and is_mixture and fluid[:-4] not in BLENDS:
            # CoolProp gives the first component's rating, which says nothing of a mixture.
            with pytest.raises(ValueError, match=f"no {key} is known"):
                stdprops.PropsSI(key, fluid)
            continue
        value = stdprops.PropsSI(key, fluid)
        assert np.isfinite(value)
        assert stdprops.Props1SI(fluid, key) == value
        assert state.trivial_keyed_output(CP.get_parameter_index(key)) == value


def test_the_acentric_factor_of_carbon_dioxide():
    assert stdprops.PropsSI("acentric", "CO2") == pytest.approx(0.22394, abs=2e-5)


@pytest.mark.parametrize("fluid", ["Water", "R32"])
@pytest.mark.parametrize("outputs", ["D", ["D"], ["T", "Dmass"], ["M", "Tcrit"]])
@pytest.mark.parametrize("p", [[], 1e5, [1e5]])
def test_empty_inputs(fluid, outputs, p):
    call = (outputs, "T", [], "P", p, fluid)
    assert stdprops.PropsSI(*call).shape == REAL.PropsSI(*call).shape == (0,)


def guessed(fluid, pair, first, second, **fields):
    state, guesses = stdprops.AbstractState("HEOS", fluid), stdprops.PyGuessesStructure()
    for name, value in fields.items():
        setattr(guesses, name, value)
    state.update_with_guesses(pair, first, second, guesses)
    return state


@pytest.mark.parametrize("T", [327.676, 365.0])
@pytest.mark.parametrize("field", ["T", "p", "rhomolar", "smolar"])
def test_a_guess_chooses_the_root(T, field):
    real = REAL.AbstractState("HEOS", "R134a")
    real.update(CP.QT_INPUTS, 1, T)
    guess = {field: 1.001 * getattr(real, field)()}
    state = guessed("R134a", CP.HmassQ_INPUTS, real.hmass(), 1, **guess)
    for each in (state, pickle.loads(pickle.dumps(state))):
        assert (each.T(), each.cpmass()) == pytest.approx((T, real.cpmass()), rel=1e-4)


def test_guesses_with_other_pairs():
    h = REAL.PropsSI("H", "T", 250, "P", 2e7, "R134a")
    assert guessed("R134a", CP.HmassT_INPUTS, h, 250, p=1e7).p() == pytest.approx(2e7, rel=1e-4)
    assert 0 < guessed("R134a", CP.HmassT_INPUTS, h, 250, p=1e5).Q() < 1
    p = stdprops.PropsSI("P", "T", 300, "Q", 0, "R134a")
    for Q in (0, 1):
        rho = REAL.PropsSI("Dmolar", "T", 300, "Q", Q, "R134a")
        state = guessed("R134a", CP.PT_INPUTS, p, 300, rhomolar=1.2 * rho)
        assert state.rhomolar() == pytest.approx(rho, rel=1e-5)
    with pytest.raises(stdprops.AmbiguousStateError):
        guessed("R134a", CP.HmassQ_INPUTS, 425e3, 1)


def alter_pair_data():
    CP.set_mixture_binary_pair_data(R125, R32, "F", 0.5)


def alter_by_rule():
    CP.set_config_bool(CP.OVERWRITE_BINARY_INTERACTION, True)
    CP.apply_simple_mixing_rule(R125, R32, "linear")


def alter_by_parameters():
    CP.set_config_bool(CP.OVERWRITE_BINARY_INTERACTION, True)
    names = {"CAS1": R125, "CAS2": R32, "Name1": "R125", "Name2": "R32", "BibTeX": ""}
    numbers = {"betaT": 1.0, "betaV": 1.0, "gammaT": 1.02, "gammaV": 1.0, "F": 0.0}
    CP.set_interaction_parameters(json.dumps([names | numbers]))


def alter_departure_function():
    CP.set_config_bool(CP.OVERWRITE_DEPARTURE_FUNCTION, True)
    name = CP.get_mixture_binary_pair_data(R125, R32, "function")
    terms = {"n": [0.01], "d": [1], "t": [1], "l": [1], "type": "Exponential"}
    CP.set_departure_functions(json.dumps([{"Name": name, "aliases": [], "BibTeX": ""} | terms]))


def alter_gas_constant():
    CP.set_config_double(CP.R_U_CODATA, 8.3)


def overwrite(name, factor):
    fluid = json.loads(CP.get_fluid_param_string(name, "JSON"))
    fluid[0]["EOS"][0]["alphar"][0]["n"][0] *= factor
    CP.set_config_bool(CP.OVERWRITE_FLUIDS, True)
    CP.add_fluids_as_JSON("HEOS", json.dumps(fluid))


def alter_component():
    overwrite("R125", 1.001)


@pytest.mark.parametrize(
    "alter",
    [
        alter_pair_data,
        alter_by_rule,
        alter_by_parameters,
        alter_departure_function,
        alter_gas_constant,
        alter_component,
    ],
)
@forked
def test_an_altered_mixture_goes_to_coolprop(alter):
    replace()
    before, old = CP.PropsSI(*DENSE, MIXTURE), CP.AbstractState("HEOS", "R32&R125")
    alter()
    with pytest.warns(StdpropsWarning, match="CoolProp answers.*reference state") as seen:
        values = [
            CP.PropsSI(*DENSE, each) for each in (MIXTURE, "R407C.mix", "r-32[0.4]&r125[0.6]")
        ]
    assert len(seen) == 1
    assert values == [REAL.PropsSI(*DENSE, each) for each in (MIXTURE, "R407C.mix", MIXTURE)]
    assert values[0] != pytest.approx(before, rel=1e-4)
    new = CP.AbstractState("HEOS", "R32&R125")
    for state, expected in ((new, values[0]), (old, before), (copy.copy(old), before)):
        state.set_mole_fractions([0.4, 0.6])
        state.update(CP.DmolarT_INPUTS, 5000.0, 360.0)
        assert state.p() == pytest.approx(expected, rel=1e-12)
    assert CP.PropsSI(*DENSE, f"ISO17584::{MIXTURE}") == before
    assert is_ours("R32") and is_ours("R410A")  # CoolProp's R410A is no mixture


@forked
def test_an_overwritten_fluid_goes_to_coolprop():
    replace()
    overwrite("R22", 1.0)
    assert is_ours("R22")
    overwrite("R22", 1.001)
    with pytest.warns(StdpropsWarning, match="add_fluids_as_JSON"):
        assert CP.PropsSI(*DENSE, "R-22") == REAL.PropsSI(*DENSE, "R22")
    assert not is_ours("R22")


@forked
def test_no_change_and_an_undone_change_keep_our_values():
    replace()
    CP.set_mixture_binary_pair_data(R125, R32, "F", 1.0)
    CP.set_config_bool(CP.NORMALIZE_GAS_CONSTANTS, True)
    CP.set_reference_state("R32", "IIR")
    assert is_ours(MIXTURE)
    alter_pair_data()
    CP.set_mixture_binary_pair_data(R125, R32, "F", 1.0)
    assert is_ours(MIXTURE)
    with pytest.warns(StdpropsWarning, match="ENABLE_SUPERANCILLARIES"):
        CP.set_config_bool(CP.ENABLE_SUPERANCILLARIES, False)


@forked
def test_a_predefined_mixture_is_coolprops():
    replace()
    blend = {"name": "r410a", "fluids": ["R32", "R125"], "mole_fractions": [0.4, 0.6]}
    CP.set_predefined_mixtures(json.dumps([blend]))
    with pytest.warns(StdpropsWarning, match="set_predefined_mixtures"):
        assert CP.PropsSI(*DENSE, "r410a.mix") == REAL.PropsSI(*DENSE, MIXTURE)


@forked
def test_a_components_reference_state_reaches_its_mixtures_and_the_legacy_state():
    replace()
    CP.set_reference_state("R32", "ASHRAE")
    assert CoolProp.State.State("R32", {"T": 233.15, "Q": 0}).h == pytest.approx(0, abs=1e-6)
    assert is_ours("R32")
    call = ("H", "T", 300, "P", 1e5, "R410A.mix")
    with pytest.warns(StdpropsWarning, match="reference state of R32"):
        assert CP.PropsSI(*call) == REAL.PropsSI(*call)
    CP.set_reference_state("R32", "DEF")
    assert is_ours("R410A.mix")


@forked
def test_changes_made_before_the_replacement():
    REAL.set_reference_state("R143a", "NBP")
    REAL.set_config_bool(CP.NORMALIZE_GAS_CONSTANTS, False)
    REAL.set_config_bool(CP.OVERWRITE_FLUIDS, True)
    with pytest.warns(StdpropsWarning, match="OVERWRITE_FLUIDS"):
        replace()
    with pytest.warns(StdpropsWarning, match="reference state of R143a"):
        assert CP.PropsSI("H", "P", 101325, "Q", 0, "R143a") == pytest.approx(0, abs=1e-3)
    with pytest.warns(StdpropsWarning, match="NORMALIZE_GAS_CONSTANTS"):
        assert CP.PropsSI(*DENSE, MIXTURE) == REAL.PropsSI(*DENSE, MIXTURE)
    assert is_ours("R134a")


@pytest.mark.parametrize(
    ("first", "second", "key"),
    [
        ("R125", "R32", "xi"),
        ("R125", "R32", "F"),
        ("EthylBenzene", "Benzene", "betaT"),
        ("R1234yf", "R1234ze(E)", "gammaT"),
        ("R22", "R1234yf", None),
    ],
)
@forked
def test_a_pair_altered_or_added_before_the_replacement(first, second, key):
    numbers = sorted(REAL.get_fluid_param_string(name, "CAS") for name in (first, second))
    if key:
        REAL.set_mixture_binary_pair_data(*numbers, key, 0.9)
    else:
        REAL.apply_simple_mixing_rule(*numbers, "linear")
    replace()
    call = ("P", "T|gas", 600.0, "Dmolar", 500.0, f"{first}[0.4]&{second}[0.6]")
    with pytest.warns(StdpropsWarning, match="the pair .* set before replace_coolprop"):
        assert CP.PropsSI(*call) == REAL.PropsSI(*call)
    assert is_ours("R404A.mix")


@forked
def test_the_pairs_that_coolprop_comes_with_stay_ours():
    replace()
    assert not [each for each in handover._alterations.values() if "the pair" in each.cause]


@forked
def test_every_mutator_of_coolprop_is_replaced():
    replace()
    mutators = {name for name in dir(REAL) if re.match("set_|add_|apply_", name)}
    kept = {name for name in mutators if getattr(CP, name) is getattr(REAL, name)}
    # Paths and punctuation, logging, and a backend that is never ours.
    assert kept == {"set_config_string", "set_debug_level", "set_mixture_binary_pair_pcsaft"}


@forked
def test_another_zero_is_never_silent():
    replace()
    from CoolProp.State import State

    gas = {"T": 300, "P": 500}
    for route in (
        lambda: State("Ammonia", gas),
        lambda: State("R410A.mix", gas),
        lambda: State("Water", gas).set_Fluid("NH3", "HEOS"),
        lambda: CP.Plot.PropertyPlot("Ammonia", CP.iP, CP.iHmass),
        lambda: CP.AbstractState("HEOS", "Ammonia&Argon"),
        lambda: CP.PropsSI("M", "Ammonia[0.5]&Argon[0.5]"),
    ):
        with pytest.raises(StdpropsWarning, match="CoolProp's reference state"):
            route()
    for fluid in {"Water", *PURE, *BLENDS} - {"R717"}:
        assert isinstance(State(coolprop_name(fluid), {"T": 400, "P": 100}).copy(), State)


def hot():
    stdprops.AbstractState("HEOS", "R134a").update(CP.PT_INPUTS, 1e5, 500)


def test_a_new_object_raises_after_a_warning_was_ignored():
    with warnings.catch_warnings(action="ignore"):
        hot()
    for _ in range(2):
        with warnings.catch_warnings(action="error"), pytest.raises(RangeWarning):
            hot()


def test_many_objects_warn_once_under_the_default_filter():
    with warnings.catch_warnings(record=True) as seen:
        warnings.resetwarnings()
        for _ in range(5):
            with warnings.catch_warnings():  # as pandas does: Python then forgets what it showed
                hot()
    assert len(seen) == 1


@pytest.mark.filterwarnings("ignore::stdprops.EstimateWarning")
def test_older_objects_keep_their_equation(tmp_path):
    data = Path(stdprops.__file__).parents[1] / "data" / "iso17584"
    text = next(p for p in data.rglob("*.toml") if p.stem.lower() == "r32").read_text()
    text = re.sub(r"(?m)^(aliases|cas) =.*\n", "", text).replace('"R32"', '"Mine"')
    other = re.sub(r"(molar_mass\w* = )[\d.]+", r"\g<1>60.0", text).replace("1.046634", "1.0467")
    files, path = loaded_files(), tmp_path / "mine.toml"

    def objects():
        low = stdprops.AbstractState("HEOS", "Mine")
        low.update(CP.PT_INPUTS, 1e5, 300)
        return stdprops.state("Mine", T=300, P=1e5), low

    def readings(high, low):
        dew = low.get_phase_envelope_data().p[50]
        return [high.Bvirial, high.viscosity, low.Bvirial(), low.viscosity(), low.cpmass(), dew]

    try:
        path.write_text(text)
        stdprops.load_fluid(path)
        old = objects()
        expected = readings(*objects())
        stdprops.api.lowlevel.records._traced.cache_clear()
        path.write_text(other)
        stdprops.load_fluid(path)
        assert all(np.array(readings(*objects())) != expected)
        for kept in (copy.deepcopy(old), pickle.loads(pickle.dumps(old)), old):
            assert readings(*kept) == expected
    finally:
        restore_files(files)
