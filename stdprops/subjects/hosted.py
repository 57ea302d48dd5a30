"""A shared library, a function or a backend of CoolProp's, each loaded by a Python of its own.

A crash or a hang then ends that Python, which runs `worker`, and not ours.
"""

import json
import os
import sys
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from stdprops.errors import InputError
from stdprops.subjects.calls import Call, NoValue, Reply, Why
from stdprops.subjects.child import Child, Printed
from stdprops.subjects.external import DEFAULT_TIMEOUT, ExternalProgram, require_timeout
from stdprops.subjects.identity import Subject

_START = (
    "import sys; sys.path[:] = sys.argv[1:]; del sys.argv[1:]; "
    "from stdprops.subjects.worker import serve; serve()"
)
# In seconds. A short timeout is meant for the answers, not for Python's imports.
_TIME_TO_LOAD = 60.0


@dataclass(frozen=True)
class Catalogue:
    """A shared library that exports CoolProp's C function ``PropsSI``.

    `timeout` is the longest wait for one answer, in seconds.
    """

    path: str | os.PathLike[str]
    _: KW_ONLY
    timeout: float = DEFAULT_TIMEOUT

    def __post_init__(self) -> None:
        require_timeout(self.timeout)


@dataclass(frozen=True)
class Function:
    """A function named as ``module:name`` or ``file.py:name``, to be called in a child process.

    `timeout` is the longest wait for one answer, in seconds.
    """

    name: str
    _: KW_ONLY
    timeout: float = DEFAULT_TIMEOUT

    def __post_init__(self) -> None:
        require_timeout(self.timeout)


@dataclass(frozen=True)
class CoolPropsBackend:
    """A name that CoolProp's ``AbstractState`` takes, such as ``PR`` or ``BICUBIC&HEOS``."""

    name: str
    timeout: float = DEFAULT_TIMEOUT

    def __post_init__(self) -> None:
        require_timeout(self.timeout)


class HostedProgram(ExternalProgram):
    """One child answers every batch, since imports may be slow. A breakdown starts another."""

    def __init__(self, kind: str, name: str, timeout: float) -> None:
        if hasattr(sys, "frozen") or not sys.executable:
            raise InputError(f"this application has no Python to load {name!r} in")
        self._kind, self._name, self._timeout = kind, name, timeout
        self._child: Child | None = None
        super().__init__(self._load()[1])

    def run(self, calls: Sequence[Call]) -> Printed:
        child = self._child or self._load()[0]
        printed = child.exchange(list(map(json.dumps, calls)), self._timeout, is_last=False)
        if printed.trouble:
            self.close()
        return printed

    def read(self, line: str) -> Reply:
        reply = json.loads(line)
        return NoValue(Why(reply[0]), reply[1]) if isinstance(reply, list) else float(reply)

    def close(self) -> None:
        if self._child:
            self._child.close()
            self._child = None

    def _load(self) -> tuple[Child, Subject]:
        child = self._child = Child([sys.executable, "-c", _START, *map(str, sys.path)])
        try:
            order, timeout = json.dumps([self._kind, self._name]), max(self._timeout, _TIME_TO_LOAD)
            printed = child.exchange([order], timeout, is_last=False)
            loaded = f"it {printed.trouble}" if printed.trouble else json.loads(printed.lines[0])
            if isinstance(loaded, str):
                raise InputError(f"cannot load the {self._kind} {self._name!r}: {loaded}")
        except BaseException:
            self.close()
            raise
        return child, Subject(**loaded)
