"""Reads stored files through public names, as plain data.

As a script it prints what the fluid files and pickles of a folder give. That takes a process of
its own, since a loaded fluid stays loaded.
"""

import json
import pickle
import sys
import traceback
import warnings
from pathlib import Path

import numpy as np

import stdprops

RELEASES = ("f68ba2c", "fcd7eb0")
USER_FLUIDS = ("Rig290", "RigR744", "RigR410A", "RigBlend", "R32[0.7]&RigPropane[0.3]")
FORMAT_2_FLUIDS = ("RigFormat2", "R125[0.1]&RigFormat2[0.9]")


def of_each_release(folder, name):
    """The sections of one JSON file of all releases that have it, as ``release:section``."""
    paths = [folder / release / f"{name}.json" for release in RELEASES]
    return {
        f"{path.parent.name}:{title}": section
        for path in filter(Path.exists, paths)
        for title, section in json.loads(path.read_text(encoding="utf-8")).items()
    }


def _plain(values):
    """With None for NaN."""
    array = np.asarray(values, dtype=float)
    return np.where(np.isnan(array), None, array).tolist()


def _is_positive(values):
    return bool(np.all(np.asarray(values) > 0))


def read_user_fluid(name):
    outputs = ("P", "Dmass", "Hmass", "Smass", "Cpmass", "speed_of_sound")
    states = stdprops.state(name, T=[260, 280], Q=[0, 1]), stdprops.state(name, T=320, P=2e5)
    return [{key: _plain(state[key]) for key in outputs} for state in states]


def read_state(state, name):
    found = {key: _plain(state[key]) for key in state.keys()}  # noqa: SIM118
    found |= {"shape": list(state.shape), "status": np.asarray(state.status).tolist()}
    found |= {"phase": np.asarray(state.phase).tolist(), "kind": type(state.T).__name__}
    found["is a State"] = isinstance(state, stdprops.State)
    found["has a source"] = bool(state.source("Hmass") and state.backend and repr(state))
    # None of the following is in the first solve.
    found["molar_mass"] = _plain(state.molar_mass)
    if "two_phase" in name:
        for side in ("liquid", "vapour"):
            phase = getattr(state, side)
            fractions = {key: _plain(x) for key, x in phase.mass_fractions.items()}
            found[side] = {"Hmass": _plain(phase.Hmass), "mass_fractions": fractions}
        return found
    for key in ("d(Hmass)/d(P)|T", "d(Gmass)/d(T)|P"):  # the second moves with the reference state
        found[key] = _plain(state[key])
    if "pandas" in name:
        found["labels"] = [list(state[key].index) for key in ("T", "d(Hmass)/d(P)|T")]
    if "array" in name:
        found["explains its failure"] = bool(state.message((0, 0)))
    if "transport" in name:
        found["has transport"] = [_is_positive(state[key]) for key in ("viscosity", "conductivity")]
        found["has a model"] = all(map(bool, state.model("viscosity")))
    return found


def read_abstract_state(state):
    def now():
        getters = ("T", "p", "rhomass", "hmass", "smass", "molar_mass")
        return {name: getattr(state, name)() for name in getters} | {"phase": int(state.phase())}

    found = {"as stored": now(), "mole_fractions": list(state.get_mole_fractions())}
    found["is an AbstractState"] = isinstance(state, stdprops.AbstractState)
    # R134a is just a liquid here, unless the gas is still imposed.
    state.update(stdprops.PT_INPUTS, 7.1e5, 300.0 if len(found["mole_fractions"]) == 1 else 330.0)
    return found | {"after an update": now()}


def read_performance(found):
    figures = {name: _plain(getattr(found, name)) for name in ("cop_heating", "discharge_T")}
    return figures | {name: _plain(point.Smass) for name, point in found.points.items()}


def read_object(stored, name):
    readers = {
        "state": lambda: read_state(stored, name),
        "abstract": lambda: read_abstract_state(stored),
        "bound": lambda: {"value": _plain(stored(1e6, 4.5e5))},
        "cycle": lambda: read_performance(stored.performance("R454B")),
        "performance": lambda: read_performance(stored),
        "claim": lambda: read_claim(stored) | {"in words": bool(str(stored))},
        "certificate": lambda: read_certificate(stored) | {"is stored": bool(stored.to_json())},
    }
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", stdprops.StdpropsWarning)
        return readers[name.partition("_")[0]]()


def user_fluids(folder):
    return USER_FLUIDS + (
        FORMAT_2_FLUIDS if (folder / "inputs/fluids/format2.toml").exists() else ()
    )


def _read_check(check):
    numbers = _plain([check.expected, check.tolerance, check.actual, check.offset])
    return [check.output, dict(check.state), *numbers, str(check.outcome), check.row]


def read_claim(claim):
    fields = ("fluids", "properties", "regions", "T_min", "T_max", "p_min", "p_max")
    return claim and json.loads(json.dumps({name: getattr(claim, name) for name in fields}))


def _read_result(result):
    checks = list(result.checks)
    columns = [[check.expected, check.tolerance, check.actual] for check in checks]
    counted = ("checks", "failures", "errata", "gaps", "notes")
    return {
        "heading": [result.fluid, result.clause, str(result.verdict), result.total],
        "counts": {name: len(getattr(result, name)) for name in counted},
        "sums": np.nansum(np.abs(columns), axis=0).tolist(),
        "worst": result.worst and _read_check(result.worst),
        "offsets": result.offsets,
        "claim": read_claim(result.claim),
        "other": result.other and _read_result(result.other),
    }


def read_certificate(certificate):
    subject = certificate.subject
    return {
        "heading": [certificate.standard, certificate.created, str(certificate.verdict)],
        "subject": [subject.name, subject.kind, subject.version, subject.sha256],
        "software": dict(certificate.software),
        "checksums": dict(certificate.checksums),
        "claim": read_claim(certificate.claim),
        "fluids": [_read_result(result) for result in certificate.fluids],
    }


def _attempt(read, *arguments):
    try:
        return read(*arguments)
    except Exception:
        return {"error": traceback.format_exc()}


def _read_pickle(path):
    return read_object(pickle.loads(path.read_bytes()), path.stem)


def _read_folder(folder):
    found = {"loaded": _attempt(lambda: sorted(stdprops.load_fluid(folder / "inputs" / "fluids")))}
    found |= {name: _attempt(read_user_fluid, name) for name in user_fluids(folder)}
    return found | {p.stem: _attempt(_read_pickle, p) for p in sorted(folder.glob("pickles/*"))}


if __name__ == "__main__":
    print(json.dumps(_read_folder(Path(sys.argv[1]))))
