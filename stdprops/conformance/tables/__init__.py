"""Users' tables: certifying one, and writing the states for one."""

from stdprops.conformance.tables.points import write_points
from stdprops.conformance.tables.verdict import certify_table

__all__ = ["certify_table", "write_points"]
