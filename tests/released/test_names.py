"""Programs and scripts written against the release keep working."""

from enum import IntEnum
from pathlib import Path
from types import SimpleNamespace

import click
import pytest

import stdprops
from stdprops import plugins
from tests.released import listing, reading

HERE = Path(__file__).parent
NAMES, COMMANDS = (reading.of_each_release(HERE, name) for name in ("names", "commands"))


@pytest.fixture(scope="module")
def owners():
    return listing.owners(HERE / reading.RELEASES[0])


@pytest.mark.parametrize("label", NAMES)
def test_public_names_are_kept(owners, label):
    assert NAMES[label]
    assert listing.name_breaks(NAMES[label], owners[label.partition(":")[2]]) == []


@pytest.mark.parametrize("name", COMMANDS)
def test_commands_are_kept(name):
    assert listing.command_breaks(COMMANDS[name], listing.commands()[name.partition(":")[2]]) == []


def test_a_backend_needs_no_more_than_the_released_protocol(register):
    class Doubling:
        name, description, version = "Doubling", "Twice the temperature", "1"

        def fluids(self):
            return ["R134a"]

        def resolve(self, fluid):
            return fluid

        def evaluate(self, request):
            return plugins.Evaluation({"P": 2 * request.inputs["T"]})

    class Plugin:
        @plugins.hookimpl
        def stdprops_backends(self):
            return [Doubling()]

        @plugins.hookimpl
        def stdprops_fluid_files(self):
            return []

    register(Plugin())
    assert isinstance(Doubling(), plugins.Backend)
    assert stdprops.PropsSI("P", "T", 300, "Dmolar", 1, "Doubling::R134a") == 600


MARKER = object()


def released(a, /, b, c=1, *, d=None, **more): ...


@pytest.mark.parametrize(
    ("old", "new", "is_broken"),
    [
        (released, released, False),
        (released, lambda z, b=0, c=1.0, e=2, d=None, *, f=3, **others: 0, False),
        (released, lambda a, z, c=1, *, d=None, **more: 0, True),
        (released, lambda a, b, e=2, c=1, *, d=None, **more: 0, True),
        (released, lambda a, b, *, c=1, d=None, **more: 0, True),
        (released, lambda a, b, /, c=1, *, d=None, **more: 0, True),
        (released, lambda a, b, c=2, *, d=None, **more: 0, True),
        (released, lambda a, b, c, *, d=None, **more: 0, True),
        (released, lambda a, b, c=1, **more: 0, True),
        (released, lambda a, b, c=1, *, d=None: 0, True),
        (released, lambda a, b, c=1, *, d=None, e, **more: 0, True),
        (lambda *paths: 0, lambda first=None, *paths: 0, True),
        (lambda a=MARKER: 0, lambda a=None: 0, False),
        (lambda a=MARKER: 0, lambda a: 0, True),
        (lambda: 0, 0.0, True),
        ("ISO 17584:2005", "ISO 17584", True),
        (IntEnum("Code", "A B"), IntEnum("Code", "A B C"), False),
        (IntEnum("Code", "A B"), IntEnum("Code", "A C B"), True),
        (IntEnum("Code", "A B"), IntEnum("Code", "A"), True),
        (stdprops.StateError, stdprops.RangeError, False),
        (stdprops.RangeError, stdprops.InputError, True),
    ],
)
def test_growth_of_a_name_passes_and_a_break_fails(old, new, is_broken):
    stored = {"name": listing.describe(old)}
    assert bool(listing.name_breaks(stored, SimpleNamespace(name=new, added=1))) == is_broken


def test_a_lost_name_fails():
    stored = {"a": {}, "b": {"field": True}, "c": {"exported": True}}
    found = listing.name_breaks(stored, SimpleNamespace(c=1, __all__=[]))
    assert found == ["a: is gone", "b: is gone", "c: has left __all__"]


def units(*spellings, choices=("si", "ip"), default="si", **more):
    return click.Option(
        spellings or ["--units"], type=click.Choice(choices), default=default, **more
    )


FLUID = click.Argument(["fluid"])


@pytest.mark.parametrize(
    ("parameters", "is_broken"),
    [
        ([click.Argument(["renamed"]), units("--units", "-u"), click.Option(["--more"])], False),
        ([FLUID, units(choices=("si", "ip", "eng"))], False),
        ([FLUID], True),
        ([units()], True),
        ([FLUID, units("--unit")], True),
        ([FLUID, units(choices=("si",))], True),
        ([FLUID, units(default="ip")], True),
        ([FLUID, units(required=True)], True),
        ([FLUID, click.Option(["--units"], is_flag=True)], True),
        ([FLUID, units(), click.Argument(["more"])], True),
    ],
)
def test_growth_of_a_command_passes_and_a_break_fails(parameters, is_broken):
    stored = listing.describe_command(click.Command("old", params=[FLUID, units()]))
    assert (
        bool(listing.command_breaks(stored, click.Command("new", params=parameters))) == is_broken
    )
