"""A Python function with the signature of ``PropsSI``, called in this process."""

from collections.abc import Sequence

from stdprops.subjects.calls import Call, PropsFunction, Reply, reply_of
from stdprops.subjects.identity import of_function
from stdprops.subjects.program import Program


class FunctionProgram(Program):
    """Calls the function with one state at a time, as not every function takes arrays."""

    def __init__(self, function: PropsFunction) -> None:
        super().__init__(of_function(function))
        self._function = function

    def replies(self, calls: Sequence[Call]) -> list[Reply]:
        return [reply_of(self._function, call) for call in calls]
