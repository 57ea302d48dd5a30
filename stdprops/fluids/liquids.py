"""Brines and heat-transfer liquids: their fits, and the ways to write a concentration."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from stdprops._support.arrays import FloatArray
from stdprops._support.datafiles import DATA
from stdprops.errors import InputError, UnsupportedError

_MARKS = {"mass": "wt%", "volume": "vol%"}
_BASES = {mark: basis for basis, mark in _MARKS.items()}
_SPELLING = re.compile(r"(\w+)(?:-(.+)%|\[(.*?)\s*(wt%|vol%|%)?\s*\])?")


class Doubt(NamedTuple):
    """A region in which a fit is unphysical."""

    output: str
    fault: str
    T: tuple[float, float]
    x: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Liquid:
    name: str
    description: str
    reference: str
    basis: str | None
    """Of its concentration: ``mass`` or ``volume``. A pure liquid has none."""
    T_range: tuple[float, float]
    x_range: tuple[float, float]
    doubts: tuple[Doubt, ...]
    fits: Mapping[str, Any]
    """As `data/liquids/README.md` describes them."""

    @property
    def source(self) -> str:
        return f"CoolProp's fit for {self.description} ({self.reference})"

    def share(self, x: float) -> str:
        return f"{100 * x:.6g} % by {self.basis}"

    @property
    def shares(self) -> str:
        return f"{100 * self.x_range[0]:.6g} to {self.share(self.x_range[1])}"

    def holds(self, x: Any) -> Any:
        return (self.x_range[0] - 1e-12 <= x) & (x <= self.x_range[1] + 1e-12)

    def _of_concentration(self, fit: str, x: Any) -> FloatArray:
        found = polynomial.polyval(x - self.fits["xbase"], self.fits[fit]["coeffs"][0])
        return np.asarray(np.exp(found) if self.fits[fit]["type"] == "exppolynomial" else found)

    def freezing_point(self, x: Any) -> FloatArray:
        if "T_freeze" not in self.fits:
            raise UnsupportedError(f"the data of {self.name} have no freezing point")
        return self._of_concentration("T_freeze", np.where(self.holds(x), x, np.nan))

    def on_own_basis(self, x: Any, basis: str) -> Any:
        if self.basis in (None, basis):
            return x
        if basis != "mass" or "mass2input" not in self.fits:
            raise InputError(
                f"the concentration of {self.name} is by {self.basis}, and its data do not convert "
                f"one by {basis}"
            )
        return self._of_concentration("mass2input", x)[()]

    def at(self, x: float) -> str:
        """The name of one concentration, which says its basis."""
        return f"{self.name}[{100 * x:.15g}{_MARKS[self.basis]}]" if self.basis else self.name


@cache
def liquids() -> dict[str, Liquid]:
    """By name in lower case."""
    return {
        name.lower(): Liquid(
            name,
            fits["description"],
            fits["reference"].strip("; "),
            fits["xid"] if fits["xid"] in _MARKS else None,
            (fits["Tmin"], fits["Tmax"]),
            (fits["xmin"], fits["xmax"]),
            tuple(Doubt(**each) for each in fits["doubts"]),
            fits,
        )
        for name, fits in json.loads((DATA / "liquids" / "liquids.json").read_bytes()).items()
    }


def parse_liquid(text: str) -> tuple[Liquid, float | None] | None:
    """``MEG-30%``, ``MEG[0.3]`` or ``MEG[30wt%]``, with the fraction on the liquid's own basis."""
    found = _SPELLING.fullmatch(text.strip())
    if found is None or (liquid := liquids().get(found[1].lower())) is None:
        return None
    percent, amount, mark = found.groups()[1:]
    if liquid.basis is None or (percent is None and amount is None):
        return liquid, None
    try:
        x = float(percent or amount) / (100 if percent or mark else 1)
    except ValueError:
        x = math.nan
    if not 0.0 <= x <= 1.0:
        name = liquid.name
        raise InputError(f"write the concentration in {text!r} as in {name}-30% or {name}[0.3]")
    return liquid, float(liquid.on_own_basis(x, _BASES.get(mark, liquid.basis)))
