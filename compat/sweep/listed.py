"""The differences that the table of ``README.md`` lists."""

import math
import re
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import NamedTuple

PAGE = Path(__file__).with_name("README.md")


@cache
def _fits(name, pattern):
    """Without regard to case or underscores, so that `T_max` is also the method `Tmax`."""
    return fnmatchcase(name.lower().replace("_", ""), pattern.lower().replace("_", ""))


class Entry(NamedTuple):
    fluids: list[str]
    states: list[str]
    asked: list[str]
    bound: float | None
    """On the relative difference. None if we refuse."""

    def covers(self, difference):
        if self.bound is None or difference.size is None:
            is_within = self.bound is difference.size
        else:
            is_within = difference.size <= self.bound
        return is_within and all(
            any(_fits(getattr(difference, field), each) for each in patterns)
            for field, patterns in self._handles()
        )

    def _handles(self):
        return ("fluid", self.fluids), ("state", self.states), ("asked", self.asked)

    def needless(self, differences):
        """Each part of the entry that no difference calls for."""
        covered = list(filter(self.covers, differences))
        parts = [
            pattern
            for field, patterns in self._handles()
            for pattern in patterns
            if not any(_fits(getattr(each, field), pattern) for each in covered)
        ]
        if covered and self.bound and self.bound < math.inf:
            largest = max(each.size for each in covered)
            parts += [f"a bound of {self.bound:g} on {largest:.2g}"] * (self.bound > 5 * largest)
        return parts


def _names(cell):
    names = ["*"] if cell == "All" else re.findall(r"`([^`]+)`", cell)
    if not names:
        raise ValueError(f"{cell!r} is neither All nor names in backticks")
    return names


def _bound(cell):
    if within := re.fullmatch(r"Within ([\d.]+) %", cell):
        return float(within[1]) / 100
    return {"An error": None, "Another value": math.inf}[cell]


def entry_of(row):
    fluids, states, asked, ours, _ = (cell.strip() for cell in row.strip("|").split("|"))
    return Entry(_names(fluids), _names(states), _names(asked), _bound(ours))


def listed():
    rows = [line for line in PAGE.read_text(encoding="utf-8").splitlines() if line.startswith("|")]
    return [entry_of(row) for row in rows[2:]]


def unlisted(differences, entries):
    return [each for each in differences if not any(entry.covers(each) for entry in entries)]
