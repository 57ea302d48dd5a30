"""Write ``data/liquids/liquids.json`` from the installed CoolProp, with a scan of every fit."""

import json
from pathlib import Path

import numpy as np
from numpy.polynomial import chebyshev, polynomial

from stdprops._support.files import write_atomically
from stdprops.backends.coolprop import real_coolprop

FILE = Path(__file__).resolve().parents[1] / "data" / "liquids" / "liquids.json"
FITS = {
    "density_cheb": "Dmass",
    "specific_heat_cheb": "Cpmass",
    "conductivity": "conductivity",
    "viscosity": "viscosity",
    "saturation_pressure": "P",
}
_OTHERS = "description reference xid xmin xmax xbase Tmin Tmax Tbase TminPsat T_freeze mass2input"
# A gas, ices, water below its density maximum, and metals: what holds for a brine need not here.
_UNUSUAL = ("Air", "FoodIce", "FoodWater", "IceEA", "IceNA", "IcePG", "LBE", "LiqNa", "NaK")
MOST_CONDUCTIVITY, MOST_VISCOSITY = 0.75, 30.0
# Less than these is the scatter of a fit, or the density maximum of a dilute brine.
DENSITY_RISE, VISCOSITY_RISE = 1.003, 1.005


def _coolprops():
    """No call gives the coefficients. They lie as one JSON text in the compiled module."""
    code = Path(real_coolprop().__file__).read_bytes()
    inside = code.index(b'"density_cheb"')
    text = code[code.rfind(b"\0", 0, inside) + 1 : code.index(b"\0", inside)].decode("latin1")
    return json.JSONDecoder().raw_decode(text[text.index("[") :])[0]


def value(liquid, fit, T, x):
    form, c = liquid[fit]["type"], np.array(liquid[fit]["coeffs"])
    if form == "exponential":
        return np.exp(c[0] / (T + c[1]) - c[2])
    if form == "logexponential":
        return np.exp(c[1] * np.log(1 / (T + c[0]) + 1 / (T + c[0]) ** 2) + c[2])
    in_T = polynomial.polyval(x - liquid["xbase"], c.T)
    if form == "chebyshev":
        low, high = liquid[fit]["Trange"]
        return chebyshev.chebval((2 * T - low - high) / (high - low), in_T)
    series = polynomial.polyval(T - liquid["Tbase"], in_T)
    return np.exp(series) if form == "exppolynomial" else series


def _faults(name, fit, values):
    """By its words, where each fault is along a rising temperature."""
    yield "is not positive", values <= 0
    if name in _UNUSUAL:
        return
    is_rising = np.gradient(values) > 0
    rise = (values / np.minimum.accumulate(values)).max()
    if fit == "conductivity":
        yield "is above that of water", values > MOST_CONDUCTIVITY
    elif fit == "viscosity":
        yield "rises with the temperature", is_rising & (rise > VISCOSITY_RISE)
        yield "is that of a paste", values > MOST_VISCOSITY
    elif fit == "density_cheb":
        yield "rises with the temperature", is_rising & (rise > DENSITY_RISE)
    elif fit == "saturation_pressure":
        yield "falls as the temperature rises", ~is_rising


def doubts(name, liquid):
    """For each fault of a fit, the box of temperatures and concentrations that holds it."""
    places, step = {}, (liquid["xmax"] - liquid["xmin"]) / 60
    for x in np.linspace(liquid["xmin"], liquid["xmax"], 1 if liquid["xid"] == "pure" else 61):
        freezes = value(liquid, "T_freeze", liquid["Tbase"], x) if "T_freeze" in liquid else 0.0
        for fit in filter(liquid.__contains__, FITS):
            low = max(liquid["Tmin"], freezes, liquid["TminPsat"] * (FITS[fit] == "P"))
            T = np.linspace(low, liquid["Tmax"], 200)
            for fault, is_there in (
                _faults(name, fit, value(liquid, fit, T, x)) if T[1] > low else ()
            ):
                places.setdefault((fit, fault), []).extend((each, x) for each in T[is_there])
    for (fit, fault), points in places.items():
        if points:
            (T_low, x_low), (T_high, x_high) = np.min(points, axis=0), np.max(points, axis=0)
            x = [0.0, 1.0] if liquid["xid"] == "pure" else [x_low - step, x_high + step]
            box = {"T": [int(T_low) - 1, int(T_high) + 2], "x": np.round(x, 3).tolist()}
            yield {"output": FITS[fit], "fault": fault, **box}


def text():
    lines = []
    for liquid in sorted(_coolprops(), key=lambda each: each["name"]):
        name, own = liquid["name"], {}
        for key in (*_OTHERS.split(), *FITS):
            if not isinstance(entry := liquid.get(key), dict):
                own |= {} if entry is None else {key: entry}
            elif entry["type"] != "notdefined":
                own[key] = {k: entry[k] for k in ("type", "Trange", "coeffs") if k in entry}
        if not name.startswith("Example"):
            lines.append(
                f" {json.dumps(name)}: {json.dumps(own | {'doubts': [*doubts(name, own)]})}"
            )
    return "{\n" + ",\n".join(lines) + "\n}\n"


if __name__ == "__main__":
    write_atomically(FILE, text())
