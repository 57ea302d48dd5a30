"""C functions that carry a plan with them: the ready-made ones of `engine/compiler/support.c`."""

import ctypes
import weakref

from stdprops.engine.compiler.library import address_of, kernel_library, support_library
from stdprops.engine.compiler.target import C_PREFIX

SLOTS = 0x400
_free = list(reversed(range(SLOTS)))


def borrow(owner: object, shape: str, kernel: str, plan: int) -> int | None:
    """The address of a function, such as ``one_of_2``, for as long as `owner` lives.

    None if all are in use.
    """
    try:
        number = _free.pop()
    except IndexError:
        return None
    weakref.finalize(owner, _free.append, number).atexit = False
    slots = (ctypes.c_void_p * 2 * SLOTS).in_dll(support_library(), "slots")
    slots[number][:] = [address_of(kernel_library(), C_PREFIX + kernel), plan]
    return address_of(support_library(), f"{shape}_{number:03x}")


def integrand(inputs: int) -> int:
    """``double (int, double *, void *)``, which gives its numbers to the function last."""
    return address_of(support_library(), f"integrand_of_{inputs}")
