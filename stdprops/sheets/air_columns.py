"""Which columns of a log fix a state of humid air."""

import re
from collections.abc import Collection, Iterable, Mapping

from stdprops._support.units import Unit, parse_unit
from stdprops.errors import InputError
from stdprops.sheets.choices import plain
from stdprops.sheets.header import Header
from stdprops.sheets.vocabulary import bare_unit, with_unit_signs

# In the order in which they are taken, where a logger has worked out more than it measured.
_NAMES = {
    "T": r"t|t ?db|db ?t?|dry ?bulb|(?:air )?temp(?:erature)?|t air",
    "RH": r"r ?h|r|phi|\N{GREEK SMALL LETTER PHI}|(?:rel(?:ative)? ?)?hum(?:idity)?",
    "Twb": r"t ?wb|wb ?t?|b|wet ?bulb",
    "Tdp": r"t ?dp?|dp ?t|d|dew ?(?:point|pt)?",
    "W": r"w|x|hum(?:idity)? ?rat(?:io)?|moisture content|mixing ratio",
    "Hda": r"h|hda|enthalpy",
    "P": r"p|(?:air |atm(?:ospheric)? |baro(?:metric)? )?press(?:ure)?|p ?(?:atm|amb|baro)|baro",
}
_EXAMPLES = {
    "T": "°C",
    "RH": "%",
    "Twb": "°C",
    "Tdp": "°C",
    "W": "g/kg",
    "Hda": "kJ/kg",
    "P": "kPa",
}
_NAME_AND_UNIT = re.compile(r"(.*?)[\s_,/]*(?:([\[(].*|%.*|°.*)|(?<=[\s_])(\S+))")


def _key(name: str) -> str | None:
    words = " ".join(re.sub(r"[_.-]", " ", name).lower().split())
    for key, pattern in _NAMES.items():
        if re.fullmatch(f"(?:{pattern})(?: temp(?:erature)?)?", words):
            return key
    return None


def read_air_heading(title: str) -> tuple[str, str] | None:
    """The key, and the unit, which may be empty."""
    title = with_unit_signs(title[:120]).strip().lstrip("# ")
    if re.fullmatch(r"% ?rh", title, re.I):
        return "RH", "%"
    if key := _key(title):
        return key, ""
    found = _NAME_AND_UNIT.fullmatch(title)
    if found is None or (key := _key(found[1])) is None:
        return None
    unit = bare_unit(found[2] or found[3])
    try:
        parse_unit(key, unit)
    except InputError:
        return (key, "") if found[2] else None
    return key, unit


def as_headings(cells: Iterable[str], chosen: Mapping[str, str]) -> dict[str, str]:
    """Choices that lead the search for a header, which knows a fluid's words, to this one."""
    known = (plain(cell) for cell in cells if len(cell) < 120 and read_air_heading(cell))
    return dict.fromkeys([*known, *chosen], "T [K]")


def _unit(header: Header, index: int, key: str, text: str, zero: float) -> Unit:
    if not text:
        option = header.option(index, f"{key} [{_EXAMPLES[key]}]")
        raise InputError(f"{header.place(index)} has no unit that fits; give it, as in {option}")
    return parse_unit(key, text, zero)


def air_inputs(header: Header, fixed: Collection[str], zero: float) -> dict[int, Unit]:
    """Two inputs in all, and the pressure if a column has it."""
    own = {index: read_air_heading(title) for index, title in header.titles.items()}
    inputs = {}
    for index, reading in header.readings.items():
        if chosen := read_air_heading(reading):
            text = chosen[1] or bare_unit(
                "".join(re.findall(r"[\[(].*", header.titles.get(index, "")))
            )
            inputs[index] = _unit(header, index, chosen[0], text, zero)
    for key in _NAMES:
        given = [*fixed, *(unit.key for unit in inputs.values())]
        if len(set(given)) < len(given) or len(set(given) - {"P"}) > 2:
            raise InputError(f"humid air needs two inputs beside P, not {', '.join(given)}")
        if key in given or (key != "P" and len(set(given) - {"P"}) == 2):
            continue
        rivals = {i: h[1] for i, h in own.items() if h and h[0] == key and i not in header.readings}
        if len(rivals) > 1:
            options = (
                header.option(i, f"{key} [{u or _EXAMPLES[key]}]") for i, u in rivals.items()
            )
            raise InputError(f"several columns may hold {key}; give {' or '.join(options)}")
        inputs |= {i: _unit(header, i, key, text, zero) for i, text in rivals.items()}
    if len({*fixed, *(unit.key for unit in inputs.values())} - {"P"}) < 2:
        raise InputError(
            "the headings do not settle the two inputs; give each by its heading or number, as in "
            '--column "2=T [°C]" --column "3=RH [%]"'
        )
    return inputs
