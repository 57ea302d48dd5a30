"""The size of a plant as people type it: a capacity or a displacement."""

import math
import re

from stdprops._support.units import split_measure
from stdprops.errors import InputError

BTU, CUBIC_FOOT = 1055.05585262, 0.3048**3
_WATTS = {"W": 1.0, "kW": 1e3, "MW": 1e6, "Btu/h": BTU / 3600, "TR": 12000 * BTU / 3600}
_WATTS |= {"MBH": 1000 * _WATTS["Btu/h"], "kcal/h": 4186.8 / 3600}
_HOURLY = r"/?(h|hr|hour)"
# The trade says "36000 BTU" for Btu/h. MBtu/h is left out: its M is a thousand or a million.
_SPELLINGS = {
    "W": r"w|watts?",
    "kW": r"kw|kilowatts?",
    "MW": r"mw|megawatts?",
    "Btu/h": rf"btus?({_HOURLY})?",
    "TR": r"tr|rt|usrt|(refrigeration)?tons?|tons?(of)?refrigeration",
    "MBH": rf"mbh|kbtu({_HOURLY})?",
    "kcal/h": rf"kcal{_HOURLY}",
}
# Only before Btu is a comma surely no decimal mark.
_GROUPED_BTU = re.compile(r"^\s*[1-9]\d{0,2}(,\d{3}){1,3}(?= ?btu)", re.I)
_FLOWS = {"m3/s": 1.0, "m3/min": 1 / 60, "m3/h": 1 / 3600, "l/s": 1e-3, "l/min": 1e-3 / 60}
_FLOWS |= dict.fromkeys(("cfm", "ft3/min"), CUBIC_FOOT / 60)
_FLOWS |= dict.fromkeys(("cfh", "ft3/h"), CUBIC_FOOT / 3600)


def read_capacity(text: str) -> float:
    """A rate of heat in W."""
    number, unit = split_measure(_GROUPED_BTU.sub(lambda found: found[0].replace(",", ""), text))
    spelt = re.sub(r"[ .]", "", unit.lower().replace(" per ", "/"))
    for name, watts in _WATTS.items():
        is_meant = re.fullmatch(_SPELLINGS[name], spelt) and unit != "mW"
        if is_meant and 0 < number * watts < math.inf:
            return number * watts
    raise InputError(f"a capacity is above 0 and in {', '.join(_WATTS)}, not {text!r:.40}")


def read_displacement(text: str) -> float:
    """A flow of volume in m3/s."""
    number, unit = split_measure(text)
    spelt = re.sub(r"[ ^]|(?<=/h)r$", "", unit.lower().replace("³", "3"))
    if spelt not in _FLOWS or number <= 0:
        raise InputError(f"a displacement is above 0 and in {', '.join(_FLOWS)}, not {text!r:.40}")
    return number * _FLOWS[spelt]
