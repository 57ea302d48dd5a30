"""Time and memory to certify a large CSV table, each size in a new process."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from compat.benchmark import processes
from stdprops import PropsSI

ROWS = (250_000, 500_000, 1_000_000)
MOST_SECONDS, MOST_MEGABYTES = 60, 1000
# How much more a row of the largest table may cost than a row of the smallest.
MOST_GROWTH = 1.3

_COLUMNS = {
    "rho [kg/m3]": ("D", 1),
    "u [kJ/kg]": ("U", 1e3),
    "h [kJ/kg]": ("H", 1e3),
    "s [kJ/(kg K)]": ("S", 1e3),
    "cv [kJ/(kg K)]": ("Cvmass", 1e3),
    "cp [kJ/(kg K)]": ("Cpmass", 1e3),
    "w [m/s]": ("A", 1),
    "jt [K/MPa]": ("d(T)/d(P)|H", 1e-6),
}
_CERTIFY = """
from stdprops.conformance.tables import certify_table
certificate = certify_table({path!r})
assert certificate.conforms and certificate.fluids[0].total == {values}
"""


def cost(rows: int) -> processes.Cost:
    """Of a table of superheated R134a with every single-phase property of A.2."""
    T, p = (
        axis.ravel()
        for axis in np.meshgrid(np.arange(500) * 0.2 + 345, np.linspace(0.1, 2, rows // 500))
    )
    columns = [PropsSI(key, "T", T, "P", p * 1e6, "R134a") / u for key, u in _COLUMNS.values()]
    with TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        np.savetxt(
            path,
            np.column_stack([T, p, *columns]),
            fmt="R134a,vapour" + ",%.7g" * (len(columns) + 2),
            header=",".join(["fluid", "phase", "T [K]", "p [MPa]", *_COLUMNS]),
            comments="",
        )
        script = _CERTIFY.format(path=str(path), values=len(T) * len(columns))
        return processes.run(processes.OURS, script)


def print_tables() -> bool:
    """Whether the largest table keeps within the limits, and the cost grows linearly."""
    print("\nCertifying a CSV table of 12 columns: wall time, peak memory")
    costs = []
    for rows in ROWS:
        costs.append(cost(rows))
        print(f"{rows:>9} rows {costs[-1].seconds:8.1f} s {costs[-1].megabytes:8.0f} MB")
    first, last, allowed = costs[0], costs[-1], MOST_GROWTH * ROWS[-1] / ROWS[0]
    is_within = last.seconds < MOST_SECONDS and last.megabytes < MOST_MEGABYTES
    is_linear = max(last.seconds / first.seconds, last.megabytes / first.megabytes) <= allowed
    limits = f"{MOST_SECONDS} s and {MOST_MEGABYTES} MB"
    print(
        f"{'within' if is_within else 'OVER'} {limits}; {'linear' if is_linear else 'NOT LINEAR'}"
    )
    return is_within and is_linear
