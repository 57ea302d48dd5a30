"""Running the programs in a new process."""

import json
import os
import subprocess
import sys
from typing import NamedTuple

from compat.clients import programs


class Run(NamedTuple):
    results: dict
    seconds: dict
    stderr: str


def launch(names, *options, dropin):
    """Under ``stdprops run`` if `dropin`, and otherwise under plain Python."""
    runner = ["-m", "stdprops", "run"] if dropin else []
    done = subprocess.run(
        [sys.executable, *runner, programs.__file__, *names, *options],
        env=os.environ | {"MPLBACKEND": "Agg"},
        capture_output=True,
        text=True,
        timeout=600,
    )
    if done.returncode:
        raise RuntimeError(done.stderr)
    report = json.loads(done.stdout.splitlines()[-1])
    results, seconds = ({n: report[n][key] for n in names} for key in ("results", "seconds"))
    return Run(results, seconds, done.stderr)
