"""``stdprops fluids``: what can be asked for, and where its values come from."""

import textwrap
from dataclasses import dataclass

import click

from stdprops import plugins
from stdprops.backends.capabilities import offers
from stdprops.backends.protocol import Backend, DescribingBackend
from stdprops.errors import InputError, StdpropsError
from stdprops.fluids.names import respelt

_LABEL_WIDTH, _WIDTH = 21, 100
_NAME_WIDTH, _ALIAS_WIDTH = 19, 25
_MOST_DETAILED = 6
_MOST_SEARCHED = 200


def _searched(text: str) -> str:
    return respelt(text).casefold()


@dataclass(frozen=True)
class _Entry:
    name: str
    details: dict[str, str]

    @property
    def aliases(self) -> list[str]:
        """Without those that only repeat another name in capitals."""
        unique = {_searched(self.name): self.name}
        for alias in filter(None, self.details.get("aliases", "").split(", ")):
            unique.setdefault(_searched(alias), alias)
        return list(unique.values())[1:]

    def has(self, search: str) -> bool:
        names = self.name, *self.aliases, self.details.get("CAS", "")
        in_source = search.strip().casefold() in self.details.get("source", "").casefold()
        return in_source or any(_searched(search) in _searched(name) for name in names)

    def gwp(self, key: str = "GWP100") -> str:
        return self.details.get(key, "").partition(" ")[0]

    def line(self) -> str:
        numbers_first = sorted(self.aliases, key=lambda alias: not alias[1:2].isdigit())
        short = [alias for alias in numbers_first if len(alias) < _ALIAS_WIDTH]
        aliases = textwrap.shorten(
            ", ".join(short), _ALIAS_WIDTH, placeholder="", break_on_hyphens=False
        )
        start = f"  {self.name:{_NAME_WIDTH}} {aliases.rstrip(','):{_ALIAS_WIDTH}} "
        start += f"{self.details.get('safety class', ''):3} {self.gwp():>6} "
        room = max(_WIDTH - len(start), _ALIAS_WIDTH)
        source = textwrap.shorten(self.details.get("source", ""), room, placeholder=" ...")
        return (start + source).rstrip()


def _entry(backend: Backend, name: str) -> _Entry:
    # What a name without a prefix gets may be more.
    for each in (getattr(backend, "unprefixed", None), backend):
        if offers(each, DescribingBackend):
            return _Entry(name, {k: str(v or "") for k, v in each.describe(name).items()})
    return _Entry(name, {})


def _entries(backend: Backend, search: str | None) -> list[_Entry]:
    entries = [_entry(backend, name) for name in backend.fluids()]
    if search is None:
        return entries
    named = backend.resolve(search) or backend.resolve(respelt(search))
    return [entry for entry in entries if entry.name == named or entry.has(search)]


def _is_chosen(entry: _Entry, gwp_max: float | None, classes: tuple[str, ...]) -> bool:
    """What is unknown passes no filter."""
    if gwp_max is not None and not float(entry.gwp() or "nan") <= gwp_max:
        return False
    return not classes or entry.details.get("safety class") in classes


def _show(entries: list[_Entry], detailed: bool, is_filtered: bool) -> None:
    if not any(entry.details for entry in entries):
        names = ", ".join(entry.name for entry in entries) or "no fluids"
        click.echo(click.wrap_text(names, _WIDTH, "  ", "  "))
        return
    blends = [entry.name for entry in entries if "mass percent" in entry.details]
    blends *= not (detailed or is_filtered)
    if not detailed and any(entry.gwp() for entry in entries):
        click.echo(f"{'class GWP100':>{_NAME_WIDTH + _ALIAS_WIDTH + 14}}")
    for entry in entries:
        if entry.name in blends:
            continue
        click.echo(f"  {entry.name}" if detailed else entry.line())
        for label, text in entry.details.items() if detailed else ():
            start = f"    {label} ".ljust(_LABEL_WIDTH)
            shown = ", ".join(entry.aliases) if label == "aliases" else text
            click.echo(click.wrap_text(shown or "none", _WIDTH, start, " " * _LABEL_WIDTH))
    if blends:
        text = f"Blends (search for one to see its recipe and sources): {', '.join(blends)}"
        click.echo(click.wrap_text(text, _WIDTH, "  ", "    "))


@click.command()
@click.argument("search", required=False)
@click.option("--backend", "chosen", metavar="NAME", help="List this backend alone.")
@click.option("--details", is_flag=True, help="Add ranges and transport models, however many.")
@click.option(
    "--gwp-max", type=float, metavar="GWP", help="List only those with GWP100 up to this."
)
@click.option(
    "--class",
    "classes",
    multiple=True,
    type=click.Choice(["A1", "A2L", "A2", "A3", "B1", "B2L", "B2", "B3"], case_sensitive=False),
    help="List only this safety class; repeat for more.",
)
def fluids(
    search: str | None,
    chosen: str | None,
    details: bool,
    gwp_max: float | None,
    classes: tuple[str, ...],
) -> None:
    """List each backend's fluids, one to a line, with aliases, safety class, GWP and source.

    SEARCH is part of a name, an alias, a CAS number or a source. Where few fluids match, their
    ranges and transport models are shown too. A backend that does not describe its fluids lists
    their names alone. The safety classes are second-hand, and no basis for a safety decision.

    \b
    Examples:
      stdprops fluids R-290
      stdprops fluids Lemmon --backend LIBRARY
      stdprops fluids --gwp-max 150 --class A1
      stdprops fluids --backend GOST --details
    """
    if search is not None and len(search) > _MOST_SEARCHED:
        raise InputError(f"a search has at most {_MOST_SEARCHED} characters")
    faults, found, is_filtered = [], [], gwp_max is not None or bool(classes)
    for backend in [plugins.get_backend(chosen)] if chosen else plugins.backends():
        try:
            if is_filtered and not offers(backend, DescribingBackend):
                continue
            entries = [e for e in _entries(backend, search) if _is_chosen(e, gwp_max, classes)]
            if entries or (search is None and not is_filtered):
                found.append((backend, entries))
        except Exception as error:  # one plug-in's fault must not hide the other backends
            cause = error if isinstance(error, StdpropsError) else repr(error)
            faults.append(f"{backend.name} cannot be listed: {cause}")
    described = sum(bool(entry.details) for _, entries in found for entry in entries)
    for backend, entries in found:
        click.secho(f"{backend.name}: {backend.description}", bold=True)
        _show(entries, details or described <= _MOST_DETAILED, is_filtered)
        click.echo()
    if faults:
        raise InputError("; ".join(faults))
    if not found and is_filtered:
        raise InputError("no fluid is known to have this GWP and class")
    if not found:
        raise InputError(f"no fluid has {search!r} in its name, aliases, CAS number or source")
