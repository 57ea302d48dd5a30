"""Stores what a release offers and writes: ``PYTHONPATH=checkout python write.py FOLDER``.

FOLDER already holds `inputs`, the files that a user writes by hand.
"""

import inspect
import json
import os
import pickle
import sys
from importlib import import_module
from pathlib import Path

import listing
import pandas as pd
import reading
from click.testing import CliRunner

import stdprops
from stdprops import AbstractState, set_reference_state, state
from stdprops.cli import main
from stdprops.conformance import load_report

REPORTS = {
    "backend_a1": "certify --fluid R123 --clause A.1",
    "backend_a2": "certify --backend CoolProp --clause A.2 --claim inputs/claim.toml",
    "table": "certify --table inputs/table.csv",
    "agreement": "certify --backend CoolProp --fluid R290 --claim inputs/claim.toml",
    "source": "certify --backend GOST",
    "comparison": "compare ISO17584 CoolProp --fluid R717",
}
PROPS = (
    "R410A T=5degC Q=1",
    "R134a P=150psia T=140F --units ip --transport",
    "R407C P=5bar x=30% --property T --property vapour.Dmass --property cp",
    "R717 P=2bar T=20C --units eng --reference ASHRAE --property h --property s",
    "Water P=1bar T=300 --property rho --property h",
    "R454B P=118psig Q=1 --gauge --atmosphere 12.1psia",
)
CYCLES = (
    "R290 R454B --evaporating -7C --condensing 55C --superheat 5K --heating-capacity 8kW",
    "R744 R134a --evaporating -5C --condensing 90bar --outlet 35C --internal-exchanger 0.5",
)
SAVED_TABLES = {
    "saturation.csv": "table R407C {} --t-min -20C --t-max 20C",
    "saturation_ip.xlsx": "table R32 {} --t-min 0F --t-max 40F --step 5F --units ip --gauge",
    "superheat.tsv": "table R717 {} --kind superheat --pressure 2bar --pressure 15bar --step 5K",
}
# Python's own protocols, where a class of ours takes part in one.
SPECIAL = ("__bool__", "__contains__", "__getitem__")
# CoolProp's functions and numbers, which follow the installed CoolProp.
PASSED_ON = ("FluidsList", "HAPropsSI", "HAProps_Aux", "cair_sat", "get_BibTeXKey")
NUMBERED_BY_COOLPROP = ("parameters", "input_pairs")


def store(path, sections):
    """JSON with a line for each entry of each section."""

    def block(section):
        lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in section.items())
        return "{\n" + ",\n".join(lines) + "\n }"

    blocks = (f" {json.dumps(title)}: {block(section)}" for title, section in sections.items())
    Path(path).write_text("{\n" + ",\n".join(blocks) + "\n}\n")


def is_ours(value):
    return getattr(value, "__module__", "").startswith("stdprops")


def module_names(module):
    own = [
        name
        for name, value in vars(module).items()
        if getattr(value, "__module__", None) == module.__name__ or name in ("STANDARD", "TABLES")
    ]
    exported = getattr(module, "__all__", [])
    names = exported or [name for name in own if not name.startswith("_")]
    found = {name: listing.describe(getattr(module, name)) for name in names}
    for name in exported:
        found[name]["exported"] = True
    if module is stdprops:
        for name in import_module("stdprops.api.lowlevel.names").__all__:
            value = getattr(stdprops, name)
            found.setdefault(name, {} if isinstance(value, int) else listing.describe(value))
        for name in NUMBERED_BY_COOLPROP:
            found[name]["members"] = dict.fromkeys(found[name]["members"])
        found |= {name: {"callable": True} for name in PASSED_ON}
        found |= {name: {} for name in ("__version__", "conformance", "handbook", "plugins")}
        del found["State"]["parameters"]  # only state() makes one
    if module is stdprops.plugins:
        del found["Backend"]["parameters"], found["hookimpl"]["parameters"]  # typing's, pluggy's
    return found


def member_names(owner):
    cls = owner if inspect.isclass(owner) else type(owner)
    ours = {name for base in cls.__mro__ if is_ours(base) for name in vars(base)}
    inherited = {name for name in dir(cls) if name not in ours}
    logarithms = ("lnT", "lnp", "lnrhomolar_liq", "lnrhomolar_vap", "lnK")  # not in dir()
    found = {}
    for name in [*dir(owner), *logarithms]:
        is_public = not name.startswith("_") or name in SPECIAL
        if not is_public or name in inherited or not hasattr(owner, name):
            continue
        value = getattr(owner, name)
        found[name] = listing.describe(value) if callable(value) else {}
        parameters = found[name].get("parameters")
        if name in SPECIAL or (parameters and parameters[0][1] == "VAR_POSITIONAL"):
            del found[name]["parameters"]  # Python or CoolProp says what these take
    if owner is cls:
        fields = getattr(cls, "__dataclass_fields__", ())
        found |= {name: {"field": True} for name in fields if not name.startswith("_")}
    return found


def low_level(fluid, *update, backend="HEOS", mass_fractions=None, mole_fractions=None, phase=None):
    made = AbstractState(backend, fluid)
    if mass_fractions:
        made.set_mass_fractions(mass_fractions)
    if mole_fractions:
        made.set_mole_fractions(mole_fractions)
    if phase is not None:
        made.specify_phase(phase)
    made.update(*update)
    return made


def objects():
    PT, PQ = stdprops.PT_INPUTS, stdprops.PQ_INPUTS
    cycle = stdprops.Cycle(evaporating_T=270, condensing_T=310, superheat=5, efficiency=0.7)
    made = {
        "state_scalar": state("R134a", P=1e6, T=350),
        "state_array": state("R32", P=[[1e5], [2e6]], T=[100, 280, 350]),
        "state_imposed_phase": state("R134a", P=7.1e5, T=300, phase="gas"),
        "state_two_phase_blend": state("R407C", P=1e6, H=3e5),
        "state_pandas": state("R744", P=pd.Series([1e6, 2e6], index=["in", "out"]), T=300),
        "state_transport": state("R134a", P=1e6, T=[280, 350]),
        "state_user_fluid": state("RigPropane", P=1e5, T=300),
        "state_acetone": state("Acetone", P=1e5, T=300),
        "state_water": state("Water", P=1e5, T=[300, 400]),
        "state_water_prefixed": state("CoolProp::Water", P=1e5, T=300),
        "abstract_pure": low_level("R134a", PQ, 5e5, 0.25),
        "abstract_blend": low_level("R410A", PT, 1e6, 320, backend="ISO17584"),
        "abstract_mass_fractions": low_level("R32&R125", PQ, 1e6, 0.5, mass_fractions=[0.6, 0.4]),
        "abstract_mole_fractions": low_level("R32&R134a", PT, 5e5, 320, mole_fractions=[0.3, 0.7]),
        "abstract_imposed_phase": low_level("R134a", PT, 7.2e5, 300, phase=stdprops.iphase_gas),
        "abstract_user_fluid": low_level("RigPropane", PT, 1e5, 300),
        "abstract_water": low_level("Water", PT, 1e5, 400),
        "abstract_library_blend": low_level("R454B.mix", PQ, 1e6, 0.5),
        "abstract_cubic": low_level("R134a", PT, 5e5, 320, backend="PR"),
        "state_library_blend": state("R454B", P=1e6, T=[260, 330]),
        "state_library_pure": state("R290", P=1e6, T=330),
        "state_format_2": state("RigFormat2", P=1e6, T=330),
        "state_compositions": state({"R32": [0.2, 0.8], "R1234yf": [0.8, 0.2]}, P=1e6, T=340),
        "bound_one": stdprops.bind("T", "P", "H", "R134a"),
        "bound_several": stdprops.bind(["T", "D"], "P", "H", "R454B"),
        "cycle": cycle,
        "performance": cycle.performance("R290"),
        "claim": stdprops.conformance.Claim("R32", "p", T_min=250),
        "certificate": load_report("reports/table.json"),
    }
    made["state_transport"]["viscosity"]
    set_reference_state("R717", "ASHRAE")
    made["state_reference"] = state("R717", P=2e5, H=1.5e6)
    made["abstract_reference"] = low_level("R717", stdprops.HmassP_INPUTS, 1.5e6, 2e5)
    set_reference_state("R717", "DEF")
    return made


def run(line):
    result = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    if result.exit_code > 1:
        sys.exit(f"{line}: {result.output}")
    return result


def write_all():
    for name in ("reports", "pickles", "tables"):
        Path(name).mkdir(exist_ok=True)
    reports = {}
    for name, line in REPORTS.items():
        path = f"reports/{name}.json"
        reports[name] = {"command": line, "exit": run(f"{line} --json {path}").exit_code}
        if name not in ("source", "comparison"):
            reports[name]["content"] = reading.read_certificate(load_report(path))
    store("reports.json", reports)
    store("props.json", {line: json.loads(run(f"props {line} --json").stdout) for line in PROPS})
    cycles = {}
    for line in CYCLES:
        run(f"cycle {line} --output cycle.json")
        cycles[line] = json.loads(Path("cycle.json").read_text())
        Path("cycle.json").unlink()
    store("cycles.json", cycles)
    for name, line in SAVED_TABLES.items():
        run(line.format(f"tables/{name}"))

    names = {
        label: module_names(owner) if inspect.ismodule(owner) else member_names(owner)
        for label, owner in listing.owners(Path()).items()
    }
    store("names.json", names)
    store("commands.json", {n: listing.describe_command(c) for n, c in listing.commands().items()})

    fluids = {"loaded": sorted(stdprops.load_fluid("inputs/fluids"))}
    fluids |= {name: reading.read_user_fluid(name) for name in reading.user_fluids(Path())}
    pickles = {}
    for name, made in objects().items():
        Path(f"pickles/{name}.pickle").write_bytes(pickle.dumps(made, protocol=4))
        pickles[name] = reading.read_object(made, name)
    store("values.json", {"fluids": fluids, "pickles": pickles})


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    write_all()
