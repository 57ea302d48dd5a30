"""The named measuring points of a log, as in ``suction=PT101,TT101``."""

from collections.abc import Mapping, Sequence
from itertools import permutations
from typing import NamedTuple

from stdprops.errors import InputError
from stdprops.sheets.choices import plain

MOST_POINTS = 32


class Point(NamedTuple):
    name: str
    choices: list[Mapping[str, str]]
    """The ways to read its columns. Their units tell which one fits."""
    fixed: tuple[str, ...] = ()
    """Inputs such as ``Q=0``, as typed."""


def _point(text: str, chosen: Mapping[str, str], usual: Sequence[str]) -> Point:
    name, _, rest = text.partition("=")
    parts = [part.strip() for part in rest.split(",")]
    columns = [plain(part) for part in parts if "=" not in part]
    if not (
        name.strip() and all(parts) and len(set(columns)) == len(columns) > 0 and parts[:3] == parts
    ):
        raise InputError(f'cannot read --point {text[:80]!r}; write it as in "suction=PT101,TT101"')
    stated = {column: chosen[column] for column in columns if column in chosen}
    unstated = [column for column in columns if column not in chosen]
    if len(unstated) > len(usual):
        raise InputError(
            f"--point {name[:40]!r} has three columns; say with --column what they hold"
        )
    orders = permutations(usual, len(unstated))
    choices = [stated | dict(zip(unstated, order, strict=True)) for order in orders]
    return Point(name.strip(), [*choices], tuple(part for part in parts if "=" in part))


def named_points(
    texts: Sequence[str], chosen: Mapping[str, str], usual: Sequence[str]
) -> list[Point]:
    """`chosen` is from `column_choices`. Any other column holds one of the `usual` quantities."""
    if not texts:
        return [Point("", [chosen])]
    if len(texts) > MOST_POINTS:
        raise InputError(f"a log takes at most {MOST_POINTS} points")
    points = [_point(text, chosen, usual) for text in texts]
    if len({plain(point.name) for point in points}) < len(points):
        raise InputError("two points have the same name")
    for unused in chosen.keys() - {column for point in points for column in point.choices[0]}:
        raise InputError(f"--column names {unused[:60]!r}, but no --point has it")
    return points
