"""The two parameters of viscosity that are fitted to pairs, and the blends that check them."""

import csv
from collections import defaultdict

import numpy as np
from scipy.optimize import least_squares

from compat.transport import REFERENCE, blend_deviations, state_of
from stdprops import PropsSI, plugins
from stdprops.backends.helmholtz.model import Model
from stdprops.fluids import substance

SOURCE = "Fitted by `python -m compat.transport_audit` to REFPROP's liquid R410A and R407C"


def _pairs(numbers):
    """What each adds to the coefficients of s^1.8, s^2.4, s^2.8 and s. R134a's keeps R407C."""
    a, b, c, d = (float(each) for each in numbers)
    return {"R32&R125": [a, 0.0, b, c], "R32&R134a": [0.0, 0.0, 0.0, d]}


def fitted_pairs():
    stored = substance.stored_viscosity_pairs()

    def misses(numbers):
        stored.update(_pairs(numbers))
        with plugins.changing():
            for name in ("R407C", "R410A"):
                model: Model = plugins.get_backend("ISO17584").helmholtz_model(name)
                model._plans.clear()
        found = blend_deviations()
        return [
            *found["R410A", "viscosity", "liquid"],
            *found["R407C", "viscosity", "liquid"],
            *numbers,
        ]

    fit = least_squares(misses, np.zeros(4), diff_step=1e-4)
    return {"source": SOURCE, "pairs": _pairs(np.round(fit.x, 5))}


def table_deviations():
    """From the pipe-sizing program's tables at 250 K and above, by fluid and phase, in per cent."""
    found = defaultdict(list)
    with (REFERENCE / "viscosity_tables.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            if float(row["T_K"]) >= 250 and row["state"] != "gas":
                ratio = PropsSI("V", *state_of(row), row["fluid"]) / float(row["viscosity_uPa_s"])
                found[row["fluid"], "liquid" if row["state"] == "Q=0" else "vapour"].append(
                    1e8 * ratio - 100
                )
    return found
