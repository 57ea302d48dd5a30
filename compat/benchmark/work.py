"""What is timed. A new fluid or input pair is a new row here."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Job:
    """A PropsSI call: on whole arrays, or state by state if `scalar`."""

    name: str
    output: str
    inputs: tuple[str, str]
    share_in_dome: float
    scalar: bool = False


@dataclass(frozen=True)
class Fluid:
    """A fluid as each side names it, with the least speed ratio that we accept for each job."""

    name: str
    coolprop_name: str
    states: int = 6000
    scalar_calls: int = 600
    floors: dict[str, float] = field(default_factory=dict)
    coolprop_states: dict[str, int] = field(default_factory=dict)
    """For each job where CoolProp is slow, how many of the first states it solves, once."""

    @property
    def is_blend(self) -> bool:
        return self.coolprop_name.endswith(".mix")


JOBS = [
    Job("T-D", "P", ("T", "D"), 0),
    Job("T-P", "D", ("T", "P"), 0),
    Job("T-Q", "D", ("T", "Q"), 1),
    Job("P-H", "T", ("P", "H"), 1 / 3),
    Job("P-S", "T", ("P", "S"), 1 / 3),
    Job("H-S", "T", ("H", "S"), 1 / 3),
    Job("viscosity", "V", ("T", "P"), 0),
    Job("conductivity", "L", ("T", "P"), 0),
    Job("scalar", "D", ("T", "P"), 0, scalar=True),
]

_FLOORS: dict[str, float] = {"T-D": 4, "T-P": 5, "P-H": 15, "scalar": 10}
TRANSPORT_FLOORS: dict[str, float] = {"viscosity": 1, "conductivity": 1}
_FLOORS |= TRANSPORT_FLOORS

_BLEND_SAMPLES = {job.name: 150 for job in JOBS} | {"P-H": 90, "P-S": 90, "H-S": 9}

FLUIDS = [
    Fluid("R134a", "R134a", floors=_FLOORS),
    Fluid("R744", "R744", floors=_FLOORS),
    Fluid("R717", "R717", floors=TRANSPORT_FLOORS),
    Fluid("R32", "R32", floors=TRANSPORT_FLOORS),
    Fluid("R407C", "R407C.mix", floors={"P-H": 100, "P-S": 100}, coolprop_states=_BLEND_SAMPLES),
    Fluid("R410A", "R410A.mix", coolprop_states=_BLEND_SAMPLES),
    Fluid("R404A", "R404A.mix", coolprop_states=_BLEND_SAMPLES),
]
