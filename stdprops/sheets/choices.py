"""What the user says about a table, and what the reader has to say back."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from stdprops.errors import InputError
from stdprops.sheets.vocabulary import read_heading

_MOST_PROBLEMS_LISTED = 40


def plain(title: str) -> str:
    return " ".join(title.casefold().split())


def spellings(title: str) -> tuple[str, str]:
    """The names by which ``--column`` may call a heading: with its unit, and without."""
    return plain(title), plain(re.split(r"[\[(]", title)[0])


@dataclass(frozen=True)
class Choices:
    fluids: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    columns: Mapping[str, str] = field(default_factory=dict)
    """By `plain` heading or by column number, the heading to read in its place."""
    atmosphere: float | None = None
    usual_fluids: tuple[str, ...] = ()
    """Those to pick among several, if `fluids` is empty."""


def column_choices(
    given: str | Iterable[str] | Mapping[str, str] | None,
    read: Callable[[str], object] = read_heading,
    examples: str = "T, p, rho, v, h, hf, hfg, 'p dew', phase, fluid",
) -> dict[str, str]:
    """From a mapping, or from texts such as ``Druck=p [bar]``."""
    if isinstance(given, Mapping):
        given = [f"{heading}={reading}" for heading, reading in given.items()]
    chosen = {}
    for text in [given] if isinstance(given, str) else given or ():
        heading, _, reading = str(text).rpartition("=")
        if not heading.strip() or not (read(reading) or plain(reading) == "ignore"):
            raise InputError(
                f'cannot read --column {str(text)[:80]!r}; write "HEADING=key [unit]" with a key '
                f"such as {examples} or ignore"
            )
        chosen[plain(heading)] = reading.strip()
    return chosen


@dataclass
class Account:
    """How a file was read, for the report, and all that kept it from being read."""

    notes: list[str] = field(default_factory=list)
    columns: list[tuple[str, str]] = field(default_factory=list)
    left_out: list[tuple[str, int, str, str]] = field(default_factory=list)
    problems: list[tuple[str, str]] = field(default_factory=list)
    """Each with the option that would settle it, if there is one."""

    def leave_out(self, reason: str, count: int, where: str, unit: str = "row") -> None:
        self.left_out.append((reason, count, where, unit))

    def require_no_problem(self) -> None:
        if not self.problems:
            return
        listed = self.problems[:_MOST_PROBLEMS_LISTED]
        lines = [problem for problem, _ in listed]
        if len(self.problems) > 1:
            lines = [f"{len(self.problems)} things are unclear:", *(f"  {line}" for line in lines)]
        if options := dict.fromkeys(option for _, option in listed if option):
            lines += ["If this is what the table means, add:", f"  {' '.join(options)}"]
        raise InputError("\n".join(lines))
