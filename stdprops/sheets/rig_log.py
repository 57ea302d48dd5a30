"""A test-rig log once it is read: the user's cells, and the inputs found among them."""

from dataclasses import dataclass

from stdprops._support.arrays import FloatArray
from stdprops.sheets.writing import Cell


@dataclass(frozen=True)
class RigLog:
    lines: list[list[Cell]]
    """Every line of the file, titles and headings too, all of one length."""
    header: int
    """The position of the headings in `lines`."""
    rows: list[int]
    """The positions of the lines with measurements."""
    inputs: dict[str, FloatArray]
    """By key, a value in SI for each of `rows`."""
    faults: dict[int, str]
    """Why a line gives no inputs, by its position."""
    readings: list[str]
    """How the file was read, in sentences."""
    atmosphere: float
    """The zero of its gauge pressures, in Pa."""
    qualities: FloatArray
    """For each of `rows`, 0 or 1 if a column calls it liquid or vapour, and else NaN."""
