"""What is timed. A new fluid or input pair is a new row here."""

from dataclasses import dataclass, field, replace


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
    scalar_calls: int = 3000
    """After the other side's turn, the first calls take 0.1 ms longer in all."""
    floors: dict[str, float] = field(default_factory=dict)
    coolprop_states: dict[str, int] = field(default_factory=dict)
    """For each job where CoolProp is slow, how many of the first states it solves, once."""
    T_range: tuple[float, float] = (250.0, 400.0)

    @property
    def is_blend(self) -> bool:
        return self.coolprop_name.endswith(".mix")


_PAIRS = [
    Job("T-D", "P", ("T", "D"), 0),
    Job("T-P", "D", ("T", "P"), 0),
    Job("T-Q", "D", ("T", "Q"), 1),
    Job("P-Q", "D", ("P", "Q"), 1),
    Job("P-H", "T", ("P", "H"), 1 / 3),
    Job("P-S", "T", ("P", "S"), 1 / 3),
    Job("H-S", "T", ("H", "S"), 1 / 3),
]
_ARRAYS = [*_PAIRS, Job("viscosity", "V", ("T", "P"), 0), Job("conductivity", "L", ("T", "P"), 0)]
JOBS = [*_ARRAYS, *(replace(job, name=f"scalar {job.name}", scalar=True) for job in _ARRAYS)]

TRANSPORT_FLOORS: dict[str, float] = {"viscosity": 15, "conductivity": 15}
TRANSPORT_FLOORS |= {"scalar viscosity": 50, "scalar conductivity": 50}
_PURE = {"T-D": 12, "T-P": 20, "T-Q": 12, "P-H": 100, "P-S": 100, "H-S": 50}
_PURE |= {f"scalar {job.name}": 50 for job in _PAIRS}
_BLEND = {"T-D": 100, "T-P": 500, "T-Q": 150, "P-Q": 150, "P-H": 2000, "P-S": 2000}
_BLEND |= {"H-S": 500, "scalar T-P": 100}
_BLEND |= TRANSPORT_FLOORS | {"viscosity": 300, "conductivity": 300}

# CoolProp takes up to seconds for one state of a blend.
_BLEND_SAMPLES = {job.name: 150 for job in JOBS} | {"P-H": 90, "P-S": 90, "H-S": 9}
_BLEND_SAMPLES |= {f"scalar {job.name}": _BLEND_SAMPLES[job.name] // 3 for job in _ARRAYS}

FLUIDS = [
    *(
        Fluid(name, name, floors=_PURE | TRANSPORT_FLOORS)
        for name in ("R134a", "R744", "R717", "R32", "R290", "R600a", "R1234yf")
    ),
    Fluid("Water", "Water", floors=_PURE | TRANSPORT_FLOORS, T_range=(285.0, 800.0)),
    Fluid("Nitrogen", "Nitrogen", floors=_PURE | TRANSPORT_FLOORS, T_range=(70.0, 400.0)),
    *(
        Fluid(name, f"{name}.mix", floors=dict(_BLEND), coolprop_states=_BLEND_SAMPLES)
        for name in ("R407C", "R410A", "R404A", "R454B", "R454C", "R455A", "R448A", "R513A")
    ),
]
