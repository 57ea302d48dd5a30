"""A program in any language, which reads calls from its input and prints a number for each."""

import os
import re
import shlex
import shutil
from collections.abc import Sequence
from contextlib import closing
from dataclasses import KW_ONLY, dataclass
from pathlib import Path

from stdprops.errors import InputError
from stdprops.subjects.calls import Call, NoValue, Reply, Why, finite, quoted
from stdprops.subjects.child import Child, Printed
from stdprops.subjects.external import DEFAULT_TIMEOUT, ExternalProgram, require_timeout
from stdprops.subjects.identity import Subject, checksum

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
# C prints a sign with some, and Microsoft's C prints nan(ind).
_NAN = re.compile(r"[+-]?nan(\(\w*\))?", re.IGNORECASE)
# Interpreters and launchers, whose own checksum says nothing of the values.
_INTERPRETER = re.compile(
    r"(bash|bun|cscript|dash|deno|dotnet|env|go|groovy|java|julia|lua|luajit|matlab|mono|node|"
    r"nodejs|npx|octave|octave-cli|perl|php|powershell|pwsh|py|pypy|python|rscript|ruby|scilab|sh|"
    r"tclsh|tsx|uv|wasmtime|wine|zsh|awk|gawk|nice|qemu-\w+|stdbuf|time|timeout|valgrind)"
    r"[\d.]*(\.exe)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Command:
    """A program that reads lines such as ``P T 273.15 Q 1 R32``, and prints a number for each.

    `command` is a line such as ``"node r32.js"``, a list of its words, or a path. No shell runs it.
    `timeout` is the longest wait for its next answer, in seconds.
    """

    command: str | os.PathLike[str] | Sequence[str | os.PathLike[str]]
    _: KW_ONLY
    timeout: float = DEFAULT_TIMEOUT

    def __post_init__(self) -> None:
        require_timeout(self.timeout)


class CommandProgram(ExternalProgram):
    """It is started for each batch, whose end is the end of its input, so it need never flush."""

    tries_long_keys = False
    can_say_not_offered = True

    def __init__(self, command: Command) -> None:
        words = _words(command)
        self._arguments, self._timeout = [_executable(words[0]), *words[1:]], command.timeout
        files = (word for word in self._arguments if not _INTERPRETER.fullmatch(Path(word).name))
        judged, *others = [*filter(os.path.isfile, files)] or [""]
        description = f"run as {shlex.join(words)}"
        description += "".join(f"; {file} has the SHA-256 {checksum(file)}" for file in others)
        name = Path(judged or words[0]).name
        super().__init__(Subject(name, description, "", "command", checksum(judged)))

    def run(self, calls: Sequence[Call]) -> Printed:
        with closing(Child(self._arguments)) as child:
            return child.exchange(list(map(str, calls)), self._timeout, is_last=True)

    def read(self, line: str) -> Reply:
        if _NUMBER.fullmatch(line):
            return finite(float(line))
        if line.lower() == "none":
            return NoValue(Why.NOT_OFFERED, "the program printed none")
        if _NAN.fullmatch(line):
            return NoValue(Why.REFUSED, "the program printed nan")
        has_comma = _NUMBER.fullmatch(line.replace(",", "."))
        wanted = "a number needs a decimal point" if has_comma else "expected a number, nan or none"
        return NoValue(Why.FAULT, f"the program printed {quoted(line)!r}; {wanted}")


def _words(command: Command) -> list[str]:
    given = command.command
    try:
        if isinstance(given, str):
            reader = shlex.shlex(given, posix=True)
            reader.whitespace_split, reader.commenters = True, ""
            if os.name == "nt":
                reader.escape = ""  # a backslash parts folders there
            words = list(reader)
        else:
            words = [
                os.fspath(word) for word in ([given] if isinstance(given, os.PathLike) else given)
            ]
    except (TypeError, ValueError) as error:
        raise InputError(f"cannot read the command {given!r}: {error}") from None
    if not words:
        raise InputError("the command is empty")
    return words


def _executable(word: str) -> str:
    if found := shutil.which(word):
        return found
    if not os.path.isfile(word):
        cause = "there is no such program"
    elif os.access(word, os.X_OK) and not os.path.dirname(word) and os.name == "posix":
        cause = f"write ./{word} for the program in this folder"
    else:
        cause = "the file is not executable; a script needs its interpreter before it"
    raise InputError(f"cannot start {word!r}: {cause}")
