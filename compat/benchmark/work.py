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
    states: int = 15_000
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

TRANSPORT_FLOORS: dict[str, float] = {"viscosity": 1, "conductivity": 1}
_PURE = {"T-D": 8, "T-P": 12, "T-Q": 8, "P-H": 50, "P-S": 50, "H-S": 25, "scalar": 20}
_BLEND = {"T-D": 100, "T-P": 100, "T-Q": 50, "P-H": 500, "P-S": 500, "H-S": 500, "scalar": 100}

# CoolProp takes up to seconds for one state of a blend.
_BLEND_SAMPLES = {job.name: 150 for job in JOBS} | {"P-H": 90, "P-S": 90, "H-S": 9}

FLUIDS = [
    *(
        Fluid(name, name, floors=_PURE | TRANSPORT_FLOORS)
        for name in ("R134a", "R744", "R717", "R32")
    ),
    *(
        Fluid(name, f"{name}.mix", floors=dict(_BLEND), coolprop_states=_BLEND_SAMPLES)
        for name in ("R407C", "R410A", "R404A")
    ),
]
