"""What a check found, as text, as JSON and as a page."""

import json
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from stdprops import keys
from stdprops._support.files import write_atomically
from stdprops._support.version import __version__
from stdprops.comparison.stored import stored_json
from stdprops.errors import InputError

KIND, FORMAT = "stdprops check", 1
PHASE, VALUE, WE_REFUSE, THEY_REFUSE = (
    "phase",
    "value",
    "refused_by_stdprops",
    "refused_by_coolprop",
)
_TITLES = {
    PHASE: "another phase",
    VALUE: "{output} beyond its tolerance",
    WE_REFUSE: "CoolProp gives {output}, and we refuse",
    THEY_REFUSE: "CoolProp refuses, and we give {output}",
}
MAX_FINDINGS = 1000
_MOST_PRINTED = 20


class Finding(NamedTuple):
    """Some calls of one line that go wrong alike. The values are those of the worst call."""

    file: str
    line: int
    kind: str
    fluid: str
    output: str
    calls: int
    ratio: float
    """The deviation over its tolerance. A refusal has zero."""
    call: str
    coolprop: float | None
    stdprops: float | None
    """On CoolProp's zero of h and s."""
    cause: str
    """``solver``, ``equation``, ``transport model`` or ``unknown``."""
    explanation: str
    coolprop_source: str
    stdprops_source: str

    @property
    def rank(self) -> tuple[int, float]:
        return list(_TITLES).index(self.kind), -self.ratio

    @property
    def title(self) -> str:
        calls = f"{self.calls:,} call{'s' * (self.calls != 1)}"
        return f"{self.fluid}: {_TITLES[self.kind].format(output=self.output)}, in {calls}"

    @property
    def values(self) -> str:
        def shown(value: float) -> str:
            if self.output == "Phase":
                return keys.PHASES[int(value)]
            return f"{value:.6g} {keys.unit_of(self.output)}".rstrip()

        sides = ("CoolProp", self.coolprop), ("stdprops", self.stdprops)
        text = ", ".join(f"{side} {shown(value)}" for side, value in sides if value is not None)
        is_measured = self.ratio and self.output != "Phase"
        return f"{self.output}: {text}" + (f" ({self.ratio:.3g} tolerances)" if is_measured else "")

    @property
    def sources(self) -> str:
        return f"CoolProp has {self.coolprop_source}; stdprops has {self.stdprops_source}"


@dataclass(repr=False)
class Check:
    """What `cross_check` gives. It is complete once the block has ended."""

    checked: int = 0
    unchecked: int = 0
    """The calls of a fluid, a backend or an output that we have no model or tolerance for."""
    unlisted: int = 0
    """The calls whose findings found no room."""
    coolprop_version: str = ""
    _found: dict[tuple[object, ...], Finding] = field(default_factory=dict)

    def add(self, findings: Iterable[Finding]) -> None:
        for new in findings:
            key = *new[:5], new.cause
            if old := self._found.get(key):
                new = (new if new.ratio > old.ratio else old)._replace(calls=old.calls + new.calls)
            if old or len(self._found) < MAX_FINDINGS:
                self._found[key] = new
            else:
                self.unlisted += new.calls

    def merge(self, other: "Check") -> None:
        self.add(other.findings)
        self.checked, self.unchecked = (
            self.checked + other.checked,
            self.unchecked + other.unchecked,
        )
        self.unlisted += other.unlisted
        self.coolprop_version = self.coolprop_version or other.coolprop_version

    @property
    def findings(self) -> list[Finding]:
        """By line, and the worst first."""
        ranked = sorted(self._found.values(), key=lambda each: each.rank)
        places = {place: at for at, place in enumerate(dict.fromkeys(each[:2] for each in ranked))}
        return sorted(ranked, key=lambda each: places[each[:2]])

    def by_line(self) -> list[tuple[str, list[Finding]]]:
        lines = groupby(self.findings, lambda each: f"{each.file}, line {each.line}")
        return [(place, list(own)) for place, own in lines]

    @property
    def summary(self) -> str:
        lines = len(self.by_line())
        count = len(self._found)
        found = f"{count} finding{'s' * (count > 1)} on {lines} line{'s' * (lines > 1)}"
        text = (
            f"stdprops checked {self.checked:,} calls of CoolProp {self.coolprop_version}".rstrip()
        )
        text += f": {found if self._found else 'nothing found'}"
        text += f"; {self.unchecked:,} more could not be checked" * bool(self.unchecked)
        return (
            text + f"; the findings of {self.unlisted:,} are not listed" * bool(self.unlisted) + "."
        )

    def __repr__(self) -> str:
        lines, places = [self.summary], self.by_line()
        for place, own in places[:_MOST_PRINTED]:
            lines += ["", place]
            for each in own:
                details = each.call, each.values, each.explanation, each.sources
                lines += [f"  {each.title}", *(f"    {text}" for text in details if text)]
        if len(places) > _MOST_PRINTED:
            lines += [
                "",
                f"{len(places) - _MOST_PRINTED} more lines are in the JSON or HTML report.",
            ]
        return "\n".join(lines)

    def to_json(self) -> str:
        counts = {name: getattr(self, name) for name in ("checked", "unchecked", "unlisted")}
        head = {"kind": KIND, "format": FORMAT, "version": __version__}
        head |= {"coolprop_version": self.coolprop_version, **counts}
        findings = [each._asdict() for each in self.findings]
        return json.dumps(head | {"findings": findings}, indent=1, allow_nan=False) + "\n"

    def write_json(self, path: str | os.PathLike[str]) -> None:
        write_atomically(path, self.to_json())

    def write_html(self, path: str | os.PathLike[str]) -> None:
        from stdprops.conformance.reports.html import page

        write_atomically(
            path, page("stdprops.comparison.check", "check.html.jinja", {}, check=self)
        )


def load_check(path: str) -> Check | None:
    """None if the file is anything else."""
    if (stored := stored_json(path, KIND)) is None:
        return None
    if stored.get("format") != FORMAT:
        raise InputError(f"{path!r} is of a format that this version cannot read")
    try:
        check = Check(
            *(stored[name] for name in ("checked", "unchecked", "unlisted", "coolprop_version"))
        )
        check.add(Finding(**each) for each in stored["findings"])
        _ = (
            repr(check),
            [each.values for each in check.findings],
        )  # these find a field of a wrong type
    except (LookupError, TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{path!r} is a damaged check: {error!r}") from error
    return check
