"""From whatever names a subject to a backend that can be asked."""

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager

from stdprops.backends.protocol import Backend
from stdprops.errors import InputError
from stdprops.plugins import find_backend, get_backend
from stdprops.subjects.calls import PropsFunction
from stdprops.subjects.command import Command, CommandProgram
from stdprops.subjects.external import DEFAULT_TIMEOUT
from stdprops.subjects.function import FunctionProgram
from stdprops.subjects.hosted import Catalogue, CoolPropsBackend, Function, HostedProgram
from stdprops.subjects.identity import Subject
from stdprops.subjects.program import Program

Implementation = str | Backend | PropsFunction | Command | Catalogue | Function | CoolPropsBackend


@contextmanager
def opened(given: Implementation) -> Iterator[Backend]:
    """No process of the subject's is left when this ends."""
    backend = _backend(named_backend(given) if isinstance(given, str) else given)
    if isinstance(backend, Program):
        with closing(backend):
            yield backend
    else:
        yield backend


def subject_of(backend: Backend) -> Subject:
    if isinstance(backend, Program):
        return backend.subject
    return Subject(str(backend.name), str(backend.description), str(backend.version))


def named_backend(name: str, timeout: float = DEFAULT_TIMEOUT) -> Backend | CoolPropsBackend:
    """A registered backend, or else one of CoolProp's."""
    if find_backend(name) is None and name.isascii() and name.isprintable():
        from stdprops.subjects.coolprop import is_backend

        for spelling in (name, name.upper()):
            if is_backend(spelling):
                return CoolPropsBackend(spelling, timeout)
    return get_backend(name)


def _backend(given: object) -> Backend:
    match given:
        case Command():
            return CommandProgram(given)
        case Catalogue():
            return HostedProgram("library", os.fspath(given.path), given.timeout)
        case Function():
            return HostedProgram("function", given.name, given.timeout)
        case CoolPropsBackend():
            return HostedProgram("backend", given.name, given.timeout)
    if not isinstance(given, type):
        if isinstance(given, Backend):
            return given
        if callable(given):
            return FunctionProgram(given)
    raise InputError(
        "expected a backend, its name, a function like PropsSI, a Command, a Catalogue or a "
        f"Function, not {given!r}"
    )
