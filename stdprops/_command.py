"""The entry point of the ``stdprops`` command."""

import os
import signal
import sys
from contextlib import suppress

from stdprops import _launch


def main(name: str | None = None) -> None:
    """A plain ``run`` of a script does not wait for Click, which still words all its faults."""
    match sys.argv[1:]:
        case ["run", script, *arguments] if not script.startswith("-") and os.path.exists(script):
            with suppress(OSError):
                if not _launch.obstacle():
                    _launch.become_python("--", script, *arguments)
    from stdprops import cli

    # By default Python would end at once, and leave its temporary files.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    cli.main(prog_name=name)
