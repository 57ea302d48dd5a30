"""The backend: solve each state by ISO 17584, then apply the thesis's equations."""

from collections.abc import Sequence

import numpy as np

from stdprops import keys
from stdprops._message import Message, Phrase, preface
from stdprops._support.version import __version__
from stdprops.backends.boychuk.description import description
from stdprops.backends.boychuk.fluids import (
    BLENDS,
    COMPONENTS,
    ThesisFluid,
    densities,
    thesis_fluid,
)
from stdprops.backends.boychuk.model import TO_SI, Answer, States
from stdprops.backends.protocol import Evaluation, FloatArray, Request, Status, StatusArray
from stdprops.errors import UnsupportedError
from stdprops.fluids.names import unknown_fluid

_PLACE = ("T", "P")
_STATE = ("T", "P", "Dmass", "Q")


class BoychukBackend:
    name = "BOYCHUK"
    description = "Boychuk (2017): viscosity and conductivity of R32, R125, R134a and binaries"
    version = __version__

    def fluids(self) -> Sequence[str]:
        return [*COMPONENTS, *BLENDS]

    def resolve(self, fluid: str) -> str | None:
        found = thesis_fluid(fluid)
        return found.name if found else None

    def describe(self, fluid: str) -> dict[str, str]:
        found = self._fluid(fluid)
        return description(found, {key: _source(found, key) for key in TO_SI})

    def covers(self, fluid: str) -> bool:
        """Whether the thesis has equations for `fluid`, at whatever states."""
        return thesis_fluid(fluid) is not None

    def _fluid(self, fluid: str) -> ThesisFluid:
        found = thesis_fluid(fluid)
        if found is None:
            raise unknown_fluid(fluid, self.fluids(), "fluid of BOYCHUK")
        return found

    def transport(
        self, fluid: str, output: str, T: FloatArray, p: FloatArray, rho: FloatArray, Q: FloatArray
    ) -> tuple[FloatArray, StatusArray]:
        """Values and statuses at states that are already solved; `rho` is by mass."""
        values = Answer(self._fluid(fluid), output, States(T, p / 1e6, rho, Q)).values
        return values, np.where(np.isnan(values), Status.REFUSED, Status.OK).astype(np.int8)

    def evaluate(self, request: Request) -> Evaluation:
        found = self._fluid(request.fluid)
        for output in request.outputs:
            if output not in (*TO_SI, *_PLACE):
                raise UnsupportedError(f"BOYCHUK gives viscosity and conductivity, not {output}")
        solved = _solve(found, request)
        T, p, rho, Q = (solved.values[key] for key in _STATE)
        status = np.zeros(request.size, np.int8) if solved.status is None else solved.status.copy()
        # The thesis's ranges govern, and some reach past those of ISO 17584.
        status[status == Status.EXTRAPOLATED] = Status.OK
        unsolved = status != Status.OK
        wanted = [key for key in request.outputs if key in TO_SI]
        answers = {key: Answer(found, key, States(T, p / 1e6, rho, Q)) for key in wanted}
        values = {key: answer.values for key, answer in answers.items()}
        # A state keeps its status while any output has a value there.
        if values:
            status[~unsolved & np.isnan(list(values.values())).all(axis=0)] = Status.REFUSED
        sources = {key: _source(found, key) for key in values}
        for key in set(_PLACE).intersection(request.outputs):
            values[key] = np.where(status == Status.OK, solved.values[key], np.nan)
            sources[key] = solved.sources.get(key, "as given")

        def explain(index: int, output: str) -> Exception:
            if (unsolved[index] or not wanted) and solved.explain:
                return solved.explain(index, "Dmass")
            key = output if output in answers else wanted[0]
            error = answers[key].error(index)
            place = keys.place({"T": T[index], "P": p[index]})
            where = Phrase(Message(f" of {found.name} at ", place), "")
            preface(error, f"BOYCHUK gives no {key}", where, ": ")
            return error

        return Evaluation(values, status, sources, explain)


def _solve(found: ThesisFluid, request: Request) -> Evaluation:
    inputs = request.inputs
    if len(found.components) == 2 and not found.checked and set(inputs) == {"T", "P"}:
        # Only the limits need the mixture's own density and phase.
        unknown = np.full(request.size, np.nan)
        return Evaluation({**inputs, "Dmass": unknown, "Q": unknown})
    return densities().evaluate(
        Request(found.thermodynamic, _STATE, inputs, request.phase, request.root)
    )


def _source(found: ThesisFluid, output: str) -> str:
    numbers = ("3.4", "3.11", "4.4") if output == "viscosity" else ("3.12", "3.16", "4.5")
    number = numbers[2 if len(found.components) == 2 else int(found.direct)]
    return f"Boychuk (2017), Equation {number}" + ("" if found.checked else ", limits unchecked")
