"""Starting a program under the drop-in. It waits for this module's imports, so they are few."""

import os
import sys

_STARTUP = os.path.join(os.path.dirname(os.path.realpath(__file__)), "dropin", "startup")
_PROBE = "import sys; sys.exit('_CoolPropFinder' not in [type(f).__name__ for f in sys.meta_path])"


def _environment() -> dict[str, str]:
    search_path = os.pathsep.join(filter(None, [_STARTUP, os.environ.get("PYTHONPATH")]))
    return os.environ | {"PYTHONPATH": search_path}


def obstacle() -> str | None:
    """Why the program's Python would not run our start-up module."""
    if hasattr(sys, "frozen") or not sys.executable:
        return "this application has no Python to start"
    if os.pathsep in _STARTUP:
        return f"PYTHONPATH cannot name a folder with {os.pathsep!r} in it, such as {_STARTUP}"
    # A ._pth file sets this flag. So do -E and -I, which the program's Python does not get.
    if sys.flags.ignore_environment:
        import subprocess

        probe = [sys.executable, "-c", _PROBE]
        if subprocess.call(probe, env=_environment(), stdin=subprocess.DEVNULL):
            return f"{sys.executable} ignores PYTHONPATH (a ._pth file has that effect)"
    return None


def become_python(*arguments: str) -> None:
    """This process ends as that Python does."""
    command = [sys.executable, *arguments]
    if os.name == "posix":
        os.execve(sys.executable, command, _environment())
    sys.exit(_status_of(command, _environment()))


def wait_for_python(*arguments: str, **variables: str) -> int:
    """Its exit status, as a shell gives it."""
    status = _status_of([sys.executable, *arguments], _environment() | variables)
    return 128 - status if os.name == "posix" and status < 0 else status


def _status_of(command: list[str], environment: dict[str, str]) -> int:
    """Wait for the program. It gets the console's Ctrl-C too, and decides what that means."""
    import signal
    import subprocess

    for name in ("SIGINT", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: None)
    status = subprocess.call(command, env=environment)
    # Windows reports a status without a sign, and sys.exit takes a signed one.
    return status - 2**32 if status >= 2**31 else status
