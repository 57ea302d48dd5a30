"""The records that `AbstractState` returns, with CoolProp's names for their fields."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stdprops.backends.helmholtz.envelope import envelope_inputs
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.helmholtz.spinodal import criticality, spinodal
from stdprops.backends.protocol import FloatArray
from stdprops.engine.layout import in_fluid

_POINTS_ON_A_LINE = 200


@dataclass
class PyCriticalState:
    T: float = math.nan
    p: float = math.nan
    rhomolar: float = math.nan
    hmolar: float = math.nan
    smolar: float = math.nan
    stable: bool = False


@dataclass
class SimpleState:
    T: float
    p: float
    rhomolar: float


@dataclass
class SpinodalData:
    """In order of rising density. `M1` changes sign at a critical point."""

    tau: list[float]
    delta: list[float]
    M1: list[float]


@dataclass
class PhaseEnvelopeData:
    """Up the dew line (Q = 1) and down the bubble line (Q = 0).

    As in CoolProp, ``_vap`` and `y` are the bulk phase, and ``_liq`` and `x` the incipient one.
    """

    T: list[float]
    p: list[float]
    Q: list[float]
    rhomolar_liq: list[float]
    rhomolar_vap: list[float]
    hmolar_liq: list[float]
    hmolar_vap: list[float]
    smolar_liq: list[float]
    smolar_vap: list[float]
    x: list[list[float]]
    y: list[list[float]]

    @property
    def K(self) -> list[list[float]]:
        return list((np.array(self.y) / self.x).tolist())

    def __getattr__(self, name: str) -> list[float]:
        if name not in ("lnT", "lnp", "lnrhomolar_liq", "lnrhomolar_vap", "lnK"):
            raise AttributeError(f"the phase envelope has no {name}")
        return list(np.log(getattr(self, name[2:])).tolist())


def envelope_of(model: Model, offsets: tuple[float, float]) -> PhaseEnvelopeData:
    """The caller's own copy. CoolProp's plots ask twice for each isoline."""
    columns = vars(_traced(model, offsets))
    copies = {name: each.copy() for name, each in columns.items()}
    copies |= {name: [row.copy() for row in columns[name]] for name in ("x", "y")}
    return PhaseEnvelopeData(**copies)


@lru_cache(maxsize=16)
def _spinodal(model: Model) -> tuple[FloatArray, ...]:
    T, rho = spinodal(model)
    tau, delta = model[in_fluid.T_REDUCING] / T, rho * model[in_fluid.V_REDUCING]
    return tau, delta, criticality(model, T, rho)[1]


def spinodal_of(model: Model) -> SpinodalData:
    return SpinodalData(*(column.tolist() for column in _spinodal(model)))


def _densities(model: Model, inputs: Mapping[str, FloatArray | float]) -> FloatArray:
    columns = (np.full(_POINTS_ON_A_LINE, values) for values in inputs.values())
    rho: FloatArray = model.plan((0.0, 0.0), ["Dmolar"], list(inputs)).run(*columns)[0][0]
    return rho


@lru_cache(maxsize=16)
def _traced(model: Model, offsets: tuple[float, float]) -> PhaseEnvelopeData:
    lines = envelope_inputs(model, _POINTS_ON_A_LINE)
    # The last point of each line is the critical point, where there is no second phase.
    dew, bubble = _densities(model, lines.dew)[:-1], _densities(model, lines.bubble)[-2::-1]
    rho, Q = np.concatenate([dew, bubble]), np.repeat([1.0, 0.0], [len(dew), len(bubble)])
    fluid = model.fluid
    own = ["Dmolar", "Hmolar", "Smolar", *(f"mole_fraction[{c.name}]" for c in fluid.components)]
    sides = [f"{side}.{key}" for side in ("liquid", "vapour") for key in own]
    plan = model.plan(offsets, ["T", "P", "Hmolar", "Smolar", *sides], ("Dmolar", "Q"))
    T, p, h, s, *phases = plan.run(rho, Q).values
    incipient = np.where(Q == 1.0, phases[: len(own)], phases[len(own) :])
    rho_new, h_new, s_new, *x = incipient.tolist()
    return PhaseEnvelopeData(
        T=T.tolist(),
        p=p.tolist(),
        Q=Q.tolist(),
        rhomolar_liq=rho_new,
        rhomolar_vap=rho.tolist(),
        hmolar_liq=h_new,
        hmolar_vap=h.tolist(),
        smolar_liq=s_new,
        smolar_vap=s.tolist(),
        x=x,
        y=[[fraction] * len(Q) for fraction in fluid.mole_fractions],
    )
