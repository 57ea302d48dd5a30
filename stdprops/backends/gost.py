"""Acetone to GOST R 8.1032-2024, within the standard's own limits."""

from dataclasses import replace

import numpy as np

from stdprops import keys
from stdprops._message import Message
from stdprops.backends.helmholtz.backend import HelmholtzBackend
from stdprops.backends.helmholtz.messages import range_warning
from stdprops.backends.protocol import Evaluation, Request, ScalarCall, Status
from stdprops.backends.supplemented import SupplementedBackend
from stdprops.errors import Cause, RangeError
from stdprops.fluids.catalogue import gost_catalogue
from stdprops.keys import limit, measure

_JUDGED = ("T", "P", "Dmass", "Q")
# A saturated state given by its own density or enthalpy comes back with a Q this near 0 or 1.
_EDGE = 1e-9


class GostBackend(HelmholtzBackend):
    """Refuses where the plain name extrapolates or gives a mixture of liquid and vapour."""

    def __init__(self) -> None:
        super().__init__("GOST", "Acetone to GOST R 8.1032-2024", gost_catalogue())
        self.unprefixed = SupplementedBackend(self)

    def scalar_call(self, request: Request) -> ScalarCall | None:
        solve = super().scalar_call(request)
        quality = super().scalar_call(replace(request, outputs=("Q",)))
        if solve is None or quality is None or not {"Q", "Qmass"}.isdisjoint(request.inputs):
            return None
        return lambda first, second: np.nan if quality(first, second) >= 0 else solve(first, second)

    def evaluate(self, request: Request) -> Evaluation:
        if keys.CONSTANT_NAMES.issuperset(request.outputs):
            return super().evaluate(request)
        outputs = tuple(dict.fromkeys((*request.outputs, *_JUDGED)))
        found = super().evaluate(replace(request, outputs=outputs))
        status, explain_others = found.status, found.explain
        assert status is not None and explain_others is not None
        model = self.helmholtz_model(request.fluid)
        fluid = model.fluid
        T, p, rho, Q = (found.values[key] for key in _JUDGED)
        limits, T_critical = fluid.limits, fluid.components[0].T_reducing
        beyond = status == Status.EXTRAPOLATED
        wet = (Q > _EDGE) & (Q < 1.0 - _EDGE)
        refused = beyond | wet | ((Q >= 0) & (Q <= 1) & (T >= T_critical))

        def explain(index: int, output: str) -> Exception:
            if not refused[index]:
                return explain_others(index, output)
            if beyond[index]:
                text = Message(
                    f"{fluid.source} covers up to ",
                    measure("T", limits.T_max),
                    ", ",
                    measure("P", limits.p_max, 6),
                    " and ",
                    measure("Dmass", limits.rho_max * fluid.molar_mass, 4),
                    ", not ",
                    measure("T", T[index], 9),
                    ", ",
                    measure("P", p[index], 9),
                    " and ",
                    measure("Dmass", rho[index], 6),
                    f"; plain {fluid.name} extrapolates",
                )
                passed = range_warning(model, request.inputs, T[index], p[index])
                return RangeError(
                    text, cause=passed.cause, quantity=passed.quantity, limit=passed.limit
                )
            if wet[index]:
                return RangeError(
                    f"{fluid.source} covers single phases, and this state is two-phase with "
                    f"Q = {Q[index]:.6g}; plain {fluid.name} gives it"
                )
            text = Message(f"{fluid.source} has no saturation at or above ", limit("T", T_critical))
            return RangeError(text, cause=Cause.NO_SATURATION)

        return Evaluation(
            {key: np.where(refused, np.nan, found.values[key]) for key in request.outputs},
            np.where(refused, np.int8(Status.REFUSED), status),
            {key: found.sources[key] for key in request.outputs},
            explain,
        )
