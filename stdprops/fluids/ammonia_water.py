"""Ammonia with water. Its model is built on the ammonia of ISO 17584, and not on the library's."""

import tomllib
from dataclasses import replace
from functools import cache
from typing import Any

from stdprops._support.datafiles import DATA
from stdprops.engine.prepare.equation import TillnerRothFriend
from stdprops.fluids.catalogue import iso17584_catalogue
from stdprops.fluids.definition import BinaryPair, PureFluid, Term
from stdprops.fluids.system import System

NAMES = ("Ammonia", "Water")
# What is left of the mixture without its water.
WITHOUT_WATER = "Ammonia[without water]"


@cache
def ammonia() -> PureFluid:
    standard = iso17584_catalogue().find("R717")
    assert isinstance(standard, PureFluid)
    return replace(standard, name="Ammonia", aliases=("R717", "NH3"))


def _freezing_piece(piece: dict[str, Any]) -> tuple[float, ...]:
    from numpy.polynomial import Polynomial

    gap = Polynomial([-piece["x_0"], 1.0])
    T = piece["T_K"] * sum((a * gap**n for a, n in piece["terms"]), Polynomial([1.0]))
    return piece["x_end"], *T.coef.tolist()


def system(names: tuple[str, ...], water: PureFluid) -> System:
    file = tomllib.loads((DATA / "library" / "ammonia_water.toml").read_text("utf-8"))
    departures = tuple(
        tuple(Term(N, t, d, l, float(l > 0)) for N, t, d, l, k in file["terms"] if k == power)
        for power in range(3)
    )
    constants = (
        file[key] for key in ("gas_constant_J_molK", "k_T", "alpha", "k_v", "beta", "gamma")
    )
    freezing = tuple(map(_freezing_piece, file["freezing"]))
    rules = TillnerRothFriend._make((names.index("Ammonia"), *constants, departures, freezing))
    pair = BinaryPair(names, file["source"], 0.0, 0.0, (), power_law=rules)
    components = tuple(water if name == "Water" else ammonia() for name in names)
    return System(names, components, {(0, 1): pair}, True, ((0.0, 0.0),) * 2)
