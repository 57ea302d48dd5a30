"""The blocks of one fluid, end to end as the parts of one set of states."""

from collections.abc import Mapping, Sequence

import numpy as np

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.origins import Origin
from stdprops.conformance.reference import extent
from stdprops.conformance.tables.layouts import Block


def joined(parts: Sequence[Mapping[str, FloatArray]], sizes: list[int]) -> dict[str, FloatArray]:
    """The columns of several blocks end to end, with NaN where a block lacks one."""
    if len(parts) == 1:
        return dict(parts[0])
    return {
        key: np.concatenate(
            [part.get(key, np.full(size, np.nan)) for part, size in zip(parts, sizes, strict=True)]
        )
        for key in dict.fromkeys(key for part in parts for key in part)
    }


def part_numbers(sizes: list[int]) -> FloatArray:
    return np.repeat(np.arange(len(sizes), dtype=np.float64), sizes)


def origins_of(blocks: list[Block]) -> tuple[dict[str, Origin], ...]:
    """Also per mole, which is how Annex D has its values, and a critical row its density."""
    found = []
    for block in blocks:
        mass = extent(block.fluid).molar_mass
        own = {key: cells.origin for key, cells in block.cells.items()}
        for key in [key for key in own if key.endswith("mass") and key.isalpha()]:
            own[key.replace("mass", "molar")] = own[key].times(1 / mass if key == "Dmass" else mass)
        found.append(own)
    return tuple(found)
