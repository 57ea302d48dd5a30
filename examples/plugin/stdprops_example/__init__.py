"""A plug-in with one fluid, propane, and one backend."""

from pathlib import Path

from stdprops.plugins import Evaluation, Request, get_backend, hookimpl


class Rounded:
    """The ISO 17584 equations in single precision. Put your own program in `evaluate`."""

    name = "Rounded"
    description = "ISO 17584 values rounded to single precision"
    version = "1.0"

    def fluids(self) -> list[str]:
        return ["R134a"]

    def resolve(self, fluid: str) -> str | None:
        return "R134a" if fluid.lower() == "r134a" else None

    def evaluate(self, request: Request) -> Evaluation:
        exact = get_backend("ISO17584").evaluate(request)
        values = {key: row.astype("float32").astype(float) for key, row in exact.values.items()}
        return Evaluation(values, exact.status, explain=exact.explain, warnings=exact.warnings)


@hookimpl
def stdprops_backends() -> list[Rounded]:
    return [Rounded()]


@hookimpl
def stdprops_fluid_files() -> list[Path]:
    return [Path(__file__).with_name("propane.toml")]
