"""Describes public names and commands as plain data, and says where a description is broken."""

import inspect
from enum import Enum
from importlib import import_module
from inspect import Parameter

import click

import stdprops
from stdprops.cli import main

MODULES = (
    "stdprops",
    "stdprops.conformance",
    "stdprops.conformance.printed",
    "stdprops.conformance.tables",
    "stdprops.handbook",
    "stdprops.handbook.brines",
    "stdprops.handbook.tabulated",
    "stdprops.plugins",
    "stdprops.tespy",
)
_POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
_KEYWORD = ("POSITIONAL_OR_KEYWORD", "KEYWORD_ONLY")
_VARIADIC = ("VAR_POSITIONAL", "VAR_KEYWORD")
# A private marker or a factory. No caller can write it, so any default may take its place.
_UNSPELT = "<optional>"


def owners(folder):
    """All that has public names, by label. Objects come from public calls, so classes may move."""
    found = {name: import_module(name) for name in MODULES}
    conformance, plugins = stdprops.conformance, stdprops.plugins
    state = stdprops.state("R407C", P=1e6, Q=0.5)
    low_level = stdprops.AbstractState("HEOS", "R407C")
    low_level.build_phase_envelope("")
    certificate = conformance.load_report(folder / "reports" / "table.json")
    result = certificate.fluids[0]
    source_report = conformance.certify_source("GOST")
    comparison = stdprops.compare("ISO17584", "CoolProp", "R744")
    compared = comparison.fluids[0]
    rows = conformance.printed.verification_rows()
    cell = next(cell for row in rows for cell in row.values.values() if cell.erratum)
    cycle = stdprops.Cycle(evaporating_T=270, condensing_T=310)
    return found | {
        "State": state,
        "State.liquid": state.liquid,
        "AbstractState": low_level,
        "AbstractState.get_phase_envelope_data()": low_level.get_phase_envelope_data(),
        "PyCriticalState": stdprops.PyCriticalState(),
        "phase_envelope()": stdprops.phase_envelope("R134a", 5),
        "composition_effect()": stdprops.composition_effect("P", "T", 280, "Q", 0, "R410A"),
        "Cycle": cycle,
        "Cycle.performance()": cycle.performance("R134a"),
        "bind()": stdprops.bind("T", "P", "H", "R134a"),
        "Claim": conformance.Claim(),
        "Certificate": certificate,
        "Certificate.subject": certificate.subject,
        "FluidResult": result,
        "FluidResult.gaps[0]": result.gaps[0],
        "Check": result.worst,
        "SourceReport": source_report,
        "SourceReport.groups[0]": source_report.groups[0],
        "compare()": comparison,
        "compare().fluids[0]": compared,
        "compare().fluids[0].deviations[key]": compared.deviations["Dmass"],
        "compare().fluids[0].offsets[key]": compared.offsets["Hmass"],
        "compare().fluids[0].refusals[0]": compared.refusals[0],
        "PrintedRow": rows[0],
        "PrintedValue": cell,
        "Erratum": cell.erratum,
        "Backend": plugins.Backend,
        "Request": plugins.Request("R134a", ("P",)),
        "Evaluation": plugins.Evaluation({}),
        "handbook.Fluid": stdprops.handbook.Fluid,
        "StdpropsWrapper": stdprops.tespy.StdpropsWrapper,
    }


def _parameters(function):
    """Each as its name, its kind and, if it has one, its default."""
    return [
        [each.name, each.kind.name, *([] if each.default is Parameter.empty else [_default(each)])]
        for each in inspect.signature(function).parameters.values()
    ]


def _default(parameter):
    value = parameter.default
    if isinstance(value, Enum):
        value = value.value
    elif repr(value).startswith("<"):
        return _UNSPELT
    return repr(float(value) if type(value) is int else value)  # 0 and 0.0 are one default


def describe(value):
    if inspect.isclass(value) and issubclass(value, Enum):
        return {"members": {name: each.value for name, each in value.__members__.items()}}
    if inspect.isclass(value) and issubclass(value, BaseException):
        return {"bases": [base.__name__ for base in value.__mro__[1:-2]]}
    if not callable(value):
        return {"value": value} if type(value) in (int, str) else {}
    try:
        return {"callable": True, "parameters": _parameters(value)}
    except ValueError:  # compiled functions
        return {"callable": True}


def _parameter_breaks(old, new):
    positional = [each for each in new if each[1] in _POSITIONAL]
    by_keyword = {each[0]: each for each in new if each[1] in _KEYWORD}
    matched = []
    for place, (name, kind, *default) in enumerate(old):
        if kind in _VARIADIC:
            if kind not in [each[1] for each in new]:
                yield f"no longer takes *{name}"
            elif kind == "VAR_POSITIONAL" and len(positional) > place:
                yield f"a parameter comes before *{name}"
            continue
        by_place = positional[place] if place < len(positional) else None
        now = by_keyword.get(name) if kind in _KEYWORD else by_place
        matched.append(now)
        if now is None:
            yield f"no longer takes {name}"
        elif kind in _POSITIONAL and now is not by_place:
            yield f"{name} has moved"
        elif default and now[2:] != default and not (default == [_UNSPELT] and now[2:]):
            yield f"the default of {name} is no longer {default[0]}"
    for each in new:
        if each not in matched and each[1] not in _VARIADIC and not each[2:]:
            yield f"{each[0]} is required"


def _description_breaks(old, new):
    for field in ("callable", "value"):
        if field in old and new.get(field) != old[field]:
            yield f"{field} is no longer {old[field]!r}"
    for base in old.get("bases", ()):
        if base not in new.get("bases", ()):
            yield f"is no longer a {base}"
    members = new.get("members", {})
    for name, value in old.get("members", {}).items():
        if name not in members or value not in (None, members[name]):
            yield f"{name} is gone or has another value"
    if "parameters" in old:
        yield from _parameter_breaks(old["parameters"], new.get("parameters", []))


def name_breaks(stored, owner):
    """What a program written against the `stored` names would miss in `owner`."""
    found = []
    for name, old in stored.items():
        if old.get("field"):  # of a class, whose fields need no default
            if not hasattr(owner, name) and name not in getattr(owner, "__dataclass_fields__", ()):
                found.append(f"{name}: is gone")
        elif not hasattr(owner, name):
            found.append(f"{name}: is gone")
        elif old.get("exported") and name not in owner.__all__:
            found.append(f"{name}: has left __all__")
        else:
            new = describe(getattr(owner, name))
            found += [f"{name}: {text}" for text in _description_breaks(old, new)]
    return found


def describe_command(command):
    """Options by each of their spellings, and arguments by their place."""
    described, place = {}, 0
    for parameter in command.get_params(click.Context(command, **main.context_settings)):
        info = parameter.to_info_dict()
        entry = {key: info.get(key) for key in ("required", "nargs", "multiple", "is_flag")}
        entry["default"] = None if info["default"] in (None, False, ()) else str(info["default"])
        entry["choices"] = [str(each) for each in info["type"].get("choices", ())]
        entry["any_case"] = info["type"].get("case_sensitive") is False
        entry = {key: value for key, value in entry.items() if value}
        if isinstance(parameter, click.Argument):
            place += 1
            described[f"argument {place}"] = entry
        else:
            described |= dict.fromkeys([*parameter.opts, *parameter.secondary_opts], entry)
    return described


def commands():
    context = click.Context(main)
    named = {name: main.get_command(context, name) for name in main.list_commands(context)}
    return {"stdprops": main} | {f"stdprops {name}": each for name, each in named.items()}


def command_breaks(stored, command):
    """What a script written against the `stored` options and arguments would miss."""
    now = describe_command(command)
    found = [f"{name}: is gone" for name in stored if name not in now]
    for name, new in now.items():
        old = stored.get(name, {})
        if new.get("required") and not old.get("required"):
            found.append(f"{name}: is required")
        if name not in stored:
            continue
        changed = [key for key in ("nargs", "is_flag") if old.get(key) != new.get(key)]
        kept = ("multiple", "default", "any_case")
        changed += [key for key in kept if key in old and old[key] != new.get(key)]
        if "choices" in new and not set(old.get("choices", [None])) <= set(new["choices"]):
            changed.append("choices")
        found += [f"{name}: {key} changed" for key in changed]
    return found
