"""A child process that reads lines and prints lines, and that cannot block or outlive us."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, NamedTuple

from stdprops.errors import InputError
from stdprops.subjects.calls import quoted

_CHUNK = 1 << 16
_LONGEST_LINE = 1 << 13
_ERROR_OUTPUT_KEPT = 1 << 12
# In seconds: between two looks at whether it has ended, and for a killed one's pipes to close.
_POLL, _GRACE = 0.05, 1.0


class Printed(NamedTuple):
    lines: list[str]
    trouble: str = ""
    """How the program broke down, as in ``ended with status 3``."""
    hung: bool = False


class Child:
    """Each pipe has a thread, since Windows cannot wait for a pipe with a timeout."""

    def __init__(self, arguments: Sequence[str]) -> None:
        try:
            self._process = subprocess.Popen(
                arguments,
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=os.name == "posix",
            )
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"cannot start {arguments[0]!r}: {cause}") from error
        self._kill_family: Callable[[], object] | None = _family_killer(self._process.pid)
        self._output: SimpleQueue[bytes] = SimpleQueue()
        self._errors = b""
        self._writer: Thread | None = None
        self._readers = [
            _started(_read, self._process.stdout, self._output.put),
            _started(_read, self._process.stderr, self._keep_errors),
        ]

    def exchange(self, lines: Sequence[str], timeout: float, *, is_last: bool) -> Printed:
        """Send lines, and read as many. After the last ones the program must end, with status 0."""
        text = "".join(f"{line}\n" for line in lines)
        self._writer = _started(_write, self._process.stdin, text.encode(), is_last)
        found: list[str] = []
        unfinished, blank = b"", 0
        deadline = time.monotonic() + timeout
        while is_last or len(found) < len(lines):
            chunk = self._next_chunk(deadline)
            if chunk is None:
                return _hung(found, len(lines), timeout)
            *complete, unfinished = (unfinished + (chunk or b"\n")).split(b"\n")
            for line in complete:
                # Empty lines at the very end mean nothing.
                if len(found) == len(lines) and not line.strip():
                    blank += 1
                elif chunk or line.strip():
                    found.append(line.decode("utf-8-sig", "replace").strip())
                    deadline = time.monotonic() + timeout
            if len(found) > len(lines) or blank > _LONGEST_LINE:
                first = ", then ".join(repr(quoted(line)) for line in found[:2])
                return Printed(found, f"printed more lines than it was sent: {first}")
            if len(unfinished) > _LONGEST_LINE:
                return Printed(found, "printed a line without an end")
            if not chunk:
                return self._ended(found, len(lines), timeout)
        return Printed(found)

    def close(self) -> None:
        """Kill the program and all that it has started."""
        self._kill()
        self._process.wait()
        for thread in filter(None, (*self._readers, self._writer)):
            thread.join(_GRACE)
        if self._process.stdin and not (self._writer and self._writer.is_alive()):
            self._process.stdin.close()

    def _kill(self) -> None:
        if self._kill_family:
            with suppress(OSError):
                self._kill_family()
            self._kill_family = None
        self._process.kill()

    def _next_chunk(self, deadline: float) -> bytes | None:
        """Empty at the end of the output, and None at the deadline."""
        while True:
            with suppress(Empty):
                return self._output.get(timeout=_POLL)
            if time.monotonic() > deadline:
                return None
            if self._process.poll() is not None:
                self._kill()  # what it has left running may hold the pipe open

    def _ended(self, found: list[str], wanted: int, timeout: float) -> Printed:
        try:
            status = self._process.wait(timeout)
        except subprocess.TimeoutExpired:
            return _hung(found, wanted, timeout)
        if not status and len(found) == wanted:
            return Printed(found)
        self.close()
        trouble = _ending(status) if status else "ended without an answer"
        said = self._errors.decode(errors="replace").strip().splitlines()
        # Some languages print a stack or their version after the message.
        telling = [line for line in said if "error:" in line.lower()] or said
        return Printed(found, f"{trouble} ({quoted(telling[-1])})" if telling else trouble)

    def _keep_errors(self, chunk: bytes) -> None:
        self._errors = (self._errors + chunk)[-_ERROR_OUTPUT_KEPT:]


def _started(work: Callable[..., None], *arguments: object) -> Thread:
    thread = Thread(target=work, args=arguments, daemon=True)
    thread.start()
    return thread


def _read(pipe: IO[bytes], deliver: Callable[[bytes], None]) -> None:
    with suppress(OSError), pipe:
        while chunk := pipe.read(_CHUNK):
            deliver(chunk)
    deliver(b"")


def _write(pipe: IO[bytes], data: bytes, then_close: bool) -> None:
    # A program that stops reading is found out by its answers.
    with suppress(OSError, ValueError):
        rest = memoryview(data)
        while rest:
            rest = rest[pipe.write(rest) :]
        if then_close:
            pipe.close()


def _hung(found: list[str], wanted: int, timeout: float) -> Printed:
    lack = "gave no answer" if len(found) < wanted else "answered, but did not end"
    return Printed(found, f"{lack} within the timeout of {timeout:g} s", hung=True)


def _ending(status: int) -> str:
    if status < 0:
        return f"crashed with signal {-status}, {signal.strsignal(-status)}"
    # Windows gives a crash a status such as 0xC0000005.
    return f"crashed with status 0x{status:X}" if status >= 2**31 else f"ended with status {status}"


def _family_killer(pid: int) -> Callable[[], object]:
    """A function that kills the process and its descendants: a process group, or a job object."""
    if sys.platform == "win32":
        import ctypes
        from ctypes.wintypes import HANDLE

        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = kernel.OpenProcess.restype = HANDLE
        set_quota_and_terminate = 0x0101
        job = HANDLE(kernel.CreateJobObjectW(None, None))
        process = HANDLE(kernel.OpenProcess(set_quota_and_terminate, False, pid))
        kernel.AssignProcessToJobObject(job, process)
        kernel.CloseHandle(process)
        return lambda: (kernel.TerminateJobObject(job, 1), kernel.CloseHandle(job))
    return lambda: os.killpg(pid, signal.SIGKILL)
