"""A program in another process, and the search for the call at which it breaks down."""

import math
from abc import abstractmethod
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from numbers import Real

from stdprops.errors import InputError
from stdprops.subjects.calls import Call, NoValue, Reply, Why
from stdprops.subjects.child import Printed
from stdprops.subjects.identity import Subject
from stdprops.subjects.program import Program

DEFAULT_TIMEOUT = 60.0
# Only the part that hangs costs a timeout, so many parts at each step beat halving.
_PARTS = 10
# Two, so that a breakdown under A.1 still leaves A.2 its turn.
_BREAKDOWNS_OF_A_FLUID = _HANGS_IN_ALL = 2


def require_timeout(timeout: object) -> None:
    if isinstance(timeout, bool) or not isinstance(timeout, Real) or not 0 < float(timeout) < 1e6:
        raise InputError(f"a timeout is a number of seconds, above 0 and below 1e6: {timeout!r}")


class ExternalProgram(Program):
    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self._breakdowns: Counter[str] = Counter()
        self._hangs = 0
        self._last_breakdown: dict[str | None, NoValue] = {}

    @abstractmethod
    def run(self, calls: Sequence[Call]) -> Printed:
        """Without `trouble`, there is a line for each call."""

    @abstractmethod
    def read(self, line: str) -> Reply: ...

    def replies(self, calls: Sequence[Call]) -> list[Reply]:
        fluid = calls[0].fluid
        if self._hangs >= _HANGS_IN_ALL:
            return [self._last_breakdown[None]] * len(calls)
        if self._breakdowns[fluid] >= _BREAKDOWNS_OF_A_FLUID:
            return [self._last_breakdown[fluid]] * len(calls)
        printed = self.run(calls)
        if not printed.trouble:
            return list(map(self.read, printed.lines))
        lines, trouble = self._up_to_breakdown(calls, printed)
        call = calls[len(lines)]
        unasked = NoValue(Why.NOT_ASKED, f"not asked, since the program broke down at '{call}'")
        self._breakdowns[fluid] += 1
        self._hangs += printed.hung
        self._last_breakdown[fluid] = self._last_breakdown[None] = unasked
        breakdown = NoValue(Why.BREAKDOWN, f"asked '{call}', the program {trouble}")
        return [*map(self.read, lines), breakdown, *[unasked] * (len(calls) - len(lines) - 1)]

    def _up_to_breakdown(self, calls: Sequence[Call], printed: Printed) -> tuple[list[str], str]:
        """The answers before the first call that breaks the program, and how it does.

        Buffered output dies with a program, and one line too many shifts the rest. So the calls
        are sent again in parts, and then the parts of the first part that has trouble. The call
        after the last answer is the likeliest cause, and is a part by itself.
        """
        if len(calls) == 1:
            return [], printed.trouble
        likeliest = min(len(printed.lines), len(calls) - 1)
        cuts = {*range(0, len(calls), math.ceil(len(calls) / _PARTS)), len(calls)}
        lines: list[str] = []
        for start, end in pairwise(sorted({*cuts, likeliest, likeliest + 1})):
            part = self.run(calls[start:end])
            if part.trouble:
                before, trouble = self._up_to_breakdown(calls[start:end], part)
                return lines + before, trouble
            lines += part.lines
        return lines[:likeliest], (
            f"{printed.trouble}; this happened in a batch of {len(calls)} calls, and not again "
            "in its parts"
        )
