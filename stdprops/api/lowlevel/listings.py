"""What programs ask CoolProp as they start. It would load every fluid, for seconds, to answer.

`compat.listings` has recorded the answers of one version, and they stand for that version alone.
"""

import json
import sys
from functools import cache
from typing import Any

from stdprops._support.datafiles import DATA
from stdprops.backends.coolprop import real_coolprop

_is_outdated = False


def outdate() -> None:
    """The program is adding fluids or blends to CoolProp."""
    global _is_outdated
    _is_outdated = True


def _installed_version() -> str:
    if "CoolProp" in sys.modules:
        return str(real_coolprop().get_global_param_string("version"))
    from importlib.metadata import distributions

    return next((each.version for each in distributions(name="CoolProp")), "")


@cache
def _recorded() -> Any:
    recorded = json.loads((DATA / "library" / "coolprop_listings.json").read_bytes())
    return recorded if recorded["version"] == _installed_version() else {"lists": {}, "fluids": {}}


def delimiter() -> str:
    if "CoolProp" not in sys.modules:
        return ","
    return str(real_coolprop().get_config_string(real_coolprop().LIST_STRING_DELIMITER))


def listing(name: str) -> str | None:
    names = _recorded()["lists"].get("fluids_list" if name == "FluidsList" else name)
    return None if _is_outdated or not names else delimiter().join(names.split(","))


def fact(fluid: str, parameter: str) -> str | None:
    return None if _is_outdated else _recorded()["fluids"].get(fluid, {}).get(parameter)
