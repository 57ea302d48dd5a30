"""The child's side of `hosted`: load a subject, then answer a line of JSON with a line of JSON."""

import ctypes
import json
import math
import os
import sys
from dataclasses import asdict
from functools import reduce
from importlib import import_module
from pathlib import Path

from stdprops.errors import InputError
from stdprops.subjects.calls import Call, PropsFunction, named, quoted, reply_of
from stdprops.subjects.identity import Subject, checksum, of_function

_MESSAGE_BYTES = 2000


def serve() -> None:
    # The subject must neither read our calls nor print among our answers.
    with open(os.dup(0), "rb") as calls, open(os.dup(1), "wb") as answers:
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)

        def send(answer: object) -> None:
            answers.write(json.dumps(answer).encode() + b"\n")
            answers.flush()

        kind, name = json.loads(calls.readline())
        try:
            function, subject = _LOADERS[kind](name)
        except (Exception, SystemExit) as error:
            send(quoted(error) if isinstance(error, InputError) else named(error))
            return
        send(asdict(subject))
        for line in calls:
            send(reply_of(function, Call(*json.loads(line))))


def _function(name: str) -> tuple[PropsFunction, Subject]:
    place, _, attributes = name.rpartition(":")
    if not place or not attributes:
        raise InputError("name it as module:name or file.py:name")
    folder = Path.cwd()
    if place.endswith(".py"):
        if not os.path.isfile(place):
            raise InputError("there is no such file")
        folder, place = Path(place).absolute().parent, Path(place).stem
        sys.modules.pop(place, None)  # the file is meant, even if one of Python's has its name
    sys.path.insert(0, str(folder))
    function: object = reduce(getattr, attributes.split("."), import_module(place))
    if not callable(function):
        raise InputError(f"{attributes} is no function")
    return function, of_function(function)


def _library(path: str) -> tuple[PropsFunction, Subject]:
    if not os.path.isfile(path):
        raise InputError("there is no such file")
    library = ctypes.CDLL(os.path.abspath(path))
    if not hasattr(library, "PropsSI"):
        raise InputError('it exports no C function PropsSI; in C++, declare it extern "C"')
    text, number = ctypes.c_char_p, ctypes.c_double
    library.PropsSI.argtypes = [text, text, number, text, number, text]
    library.PropsSI.restype = number

    def parameter(key: bytes) -> str:
        """CoolProp's library tells its version and its last error. Another need not."""
        answer = ctypes.create_string_buffer(_MESSAGE_BYTES)
        if hasattr(library, "get_global_param_string"):
            library.get_global_param_string(key, answer, _MESSAGE_BYTES)
        return answer.value.decode(errors="replace")

    def props_si(*call: str | float) -> float:
        value: float = library.PropsSI(*(x.encode() if isinstance(x, str) else x for x in call))
        if value == math.inf:
            raise ValueError(parameter(b"errstring") or "the library returned HUGE_VAL")
        return value

    name, version = os.path.basename(path), quoted(parameter(b"version"))
    return props_si, Subject(name, "a shared library", version, "library", checksum(path))


def _backend(name: str) -> tuple[PropsFunction, Subject]:
    from stdprops.subjects.coolprop import load_backend

    return load_backend(name)


_LOADERS = {"function": _function, "library": _library, "backend": _backend}
