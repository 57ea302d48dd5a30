"""The kind of a packed fluid."""

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined
from stdprops.engine.layout import in_fluid


@inlined
def is_mixture(fluid: Pointer) -> bool:
    return fluid[in_fluid.KIND] == codes.MIXTURE


@inlined
def is_pseudo_pure(fluid: Pointer) -> bool:
    return fluid[in_fluid.KIND] == codes.PSEUDO_PURE


@inlined
def has_glide(fluid: Pointer) -> bool:
    """Whether the bubble and dew points differ."""
    return fluid[in_fluid.KIND] != codes.PURE
