"""Backends for the tests of the registry, the harness and the command."""

import numpy as np

from stdprops.backends.protocol import Evaluation
from stdprops.plugins import get_backend, hookimpl


class Altered:
    """The ISO backend under another name, with `alter(request, values)` applied to each answer.

    `alter` edits the values in place, or returns the whole answer.
    """

    description = "the standard's equations, altered"
    version = "1"

    def __init__(self, alter=lambda request, values: None, name="Altered", only=None):
        self.alter, self.name, self.only = alter, name, only

    def fluids(self):
        return self.only or get_backend("ISO17584").fluids()

    def resolve(self, fluid):
        return fluid if fluid in self.fluids() else None

    def evaluate(self, request):
        exact = get_backend("ISO17584").evaluate(request).values
        values = {key: np.array(row) for key, row in exact.items()}
        answer = self.alter(request, values)
        return Evaluation(values) if answer is None else answer


class Plugin:
    def __init__(self, *backends):
        self.offered = backends

    @hookimpl
    def stdprops_backends(self):
        return self.offered
